package tabular

import (
	"strings"
	"testing"

	"fairmile/internal/model"
)

type Cost struct {
	Amount model.Amount `json:"amount"`
}

type row struct {
	Name  string  `json:"name"`
	Share float64 `json:"share"`
	*Cost
	Before Cost     `json:"before" table:"-"`
	Notes  []string `json:"notes,omitempty"`
	Secret string   `json:"-"`
}

var rows = []row{
	{Name: "=1+1", Share: 1.0 / 3, Cost: &Cost{"-12.50"}, Before: Cost{"1.00"}, Secret: "hidden"},
	{Name: "Łódź\x1b[2J, \"Co\"", Share: -0.5},
}

func TestCSVKeepsTextAsTextAndNumbersAsNumbers(t *testing.T) {
	var out strings.Builder
	want := "name,share,amount,before_amount,notes\n" +
		"'=1+1,0.3333333333333333,-12.50,1.00,\n" +
		"\"Łódź\x1b[2J, \"\"Co\"\"\",-0.5,,,\n"
	if err := CSV(&out, rows); err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}

func TestColumnsMarkedLastShiftNoOthers(t *testing.T) {
	type Grown struct {
		Old  int `json:"old"`
		Cost `csv:"last"`
	}
	type outer struct {
		Grown
		After int `json:"after"`
	}
	var out strings.Builder
	err := CSV(&out, []outer{{Grown{1, Cost{"3.00"}}, 2}})
	if err != nil || out.String() != "old,after,amount\n1,2,3.00\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestTableAlignsAndCannotSteerTheTerminal(t *testing.T) {
	var out strings.Builder
	want := `name              share  amount
=1+1             0.3333  -12.50
Łódź [2J, "Co"  -0.5000
`
	if err := Table(&out, rows); err != nil || out.String() != want {
		t.Errorf("got, with error %v:\n%s", err, out.String())
	}
}
