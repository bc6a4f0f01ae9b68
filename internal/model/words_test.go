package model_test

import (
	"strconv"
	"strings"
	"testing"

	"fairmile/internal/model"
)

func TestListsInWords(t *testing.T) {
	for items, want := range map[string][2]string{
		"":          {"", ""},
		"a":         {"a", `"a"`},
		"a b":       {"a and b", `"a", "b"`},
		"a b c d":   {"a, b, c and d", `"a", "b" and 2 more`},
		"a b c d e": {"a, b, c and 2 others", `"a", "b" and 3 more`},
	} {
		list := strings.Fields(items)
		if got := [2]string{model.Few(list), model.ListFirst(list, 2, strconv.Quote)}; got != want {
			t.Errorf("%q: got %q, want %q", items, got, want)
		}
	}
}

func TestNamesakesGetTheirIDs(t *testing.T) {
	namesakes := model.Namesakes{}
	for _, name := range []string{"Red Lion", "RED LION", "Acme"} {
		namesakes.Add(name)
	}
	got := namesakes.Distinct("C1", "Red Lion") + ", " + namesakes.Distinct("C3", "Acme")
	if want := "Red Lion (C1), Acme"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
