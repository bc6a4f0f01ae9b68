package ingest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
)

func TestLocations(t *testing.T) {
	const text = "Store No;Customer ID;Customer name;X (m);Y (m)\n1;C1;Acme;1500;-20\n2;;;;\n1;;;1500;-20"
	list, notices, err := ReadLocations(t.Context(), *file("a.csv", text), Options{})
	must(t, err)
	equal(t, len(list.Locations), 2)
	equal(t, list.CustomerNames["C1"], "Acme")
	equal(t, list.Locations[0], model.Location{ID: "1", Name: "Acme", Customer: "C1", Position: model.XY(1.5, -0.02), Row: 2})
	equal(t, list.Locations[1], model.Location{ID: "2", Row: 3})
	wantNotice(t, notices, "")
}

func TestProspects(t *testing.T) {
	const header = "id;lat;lon;visits per week;weekdays;quantity;revenue;service time;route\n"
	const rows = "P;52,5;13,4;2;;4;150 €;5;R2\nQ;;;;Sun, Mon-Wed;;;;\nR;;;2;4 1;;;;\nS;;;;;;;0;"
	list, _, err := ReadProspects(t.Context(), *file("a.csv", header+rows), Options{})
	must(t, err)
	var got []string
	for _, p := range list {
		line := fmt.Sprintf("%s %d %v %s %s %s %q",
			p.ID, p.VisitsPerWeek, p.Weekdays, orBlank(p.Quantity), orBlank(p.Revenue), orBlank(p.ServiceMinutes), p.Route)
		got = append(got, line)
	}
	equal(t, strings.Join(got, "\n"), `P 2 [] 4 150 5 "R2"
Q 4 [Monday Tuesday Wednesday Sunday] - - - ""
R 2 [Monday Thursday] - - - ""
S 0 [] - - 0 ""`)
	equal(t, list[0].Position, model.LatLon(52.5, 13.4))

	_, _, err = ReadProspects(t.Context(), *file("a.csv", "id,visits,weekdays,qty\nA,8,,\nB,2,Mon,\nC,,Mon-Wed-Fri,\nD,,,-1\nA,1,,"), Options{})
	wantProblem(t, err, "8 is not a number of visits", "2 visits but 1 weekdays", "not a list of weekdays", "-1 is negative", `"A" is also in row 2`)
}

func TestTemplatesReadBack(t *testing.T) {
	results := map[string]string{}
	for _, listed := range Templates() {
		stem, extension, _ := strings.Cut(listed.Name, ".")
		f := template(t, listed.Name)
		in := Input{Routes: *template(t, "stops."+extension)}
		var result string
		var notices []model.Problem
		var err error
		switch stem {
		case "locations":
			var list LocationList
			list, notices, err = ReadLocations(t.Context(), *f, Options{})
			equal(t, len(list.Locations), 4)
			result = fmt.Sprint(list)
		case "prospects":
			var list []Prospect
			list, notices, err = ReadProspects(t.Context(), *f, Options{})
			equal(t, len(list), 2)
			result = fmt.Sprint(list)
		case "orders":
			orders := mustReadOrders(t, Input{Routes: *f}, Options{})
			equal(t, windowsOf(orders.Orders), "08:00-12:00|until 07:30|any time")
			result = orderLines(orders)
			notices = orders.Notices
		case "stops":
			batch := mustRead(t, in, Options{})
			equal(t, outline(batch.Routes), "2026-12-14 R1: DC > S1 S2 > DC\n2026-12-15 R2: DC > S3 S1 > DC")
			result = contents(batch.Routes)
			notices = batch.Notices
		default:
			in.Distances = f
			batch := mustRead(t, in, Options{})
			result = legs(batch.Matrix)
			notices = batch.Notices
		}
		must(t, err)
		wantNotice(t, notices, "")
		if asCSV, ok := results[stem]; ok {
			equal(t, result, asCSV)
		}
		results[stem] = result
	}
	_, err := TemplateNamed("../stops.csv")
	equal(t, errors.Is(err, model.ErrNotFound), true)
}

func template(tb testing.TB, name string) *File {
	tb.Helper()
	found, err := TemplateNamed(name)
	if err != nil {
		tb.Fatal(err)
	}
	data, err := found.Bytes()
	if err != nil {
		tb.Fatal(err)
	}
	return &File{Name: name, Data: data}
}
