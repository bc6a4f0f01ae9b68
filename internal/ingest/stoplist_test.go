package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

func TestStopListGivesEveryField(t *testing.T) {
	batch := mustRead(t, stopList(`date,route,vehicle,type,location,name,customer,x,y,quantity,revenue,service_minutes,stop_cost,route_cost
2026-12-14,R1,van,depot,DC,,,0,0,,,,,310.50
2026-12-14,R1,,stop,007,Mitte,Acme,100,-2.5,12,480.00,7.5,3,
2026-12-15,R1,,depot,DC,Main depot,,,,,,,,
2026-12-15,R1,,stop,007,,,,,,,,,
`), Options{})
	equal(t, outline(batch.Routes), "2026-12-14 R1: DC > 007 > DC\n2026-12-15 R1: DC > 007 > DC")
	first := batch.Routes[0]
	second := batch.Routes[1]
	equal(t, fmt.Sprint(first.Vehicle, " ", orBlank(first.Cost), " ", first.File, " ", second.Row), "van 310.5 stops.csv 4")
	equal(t, amounts(first.Stops[0]), "12 480 7.5 3")
	equal(t, amounts(second.Stops[0]), "- - 0 0")
	equal(t, first.Start, model.Location{ID: "DC", Name: "Main depot", Position: model.XY(0, 0), Row: 2})
	equal(t, second.Stops[0].Location, model.Location{ID: "007", Name: "Mitte", Customer: "Acme", Position: model.XY(100, -2.5), Row: 5})
	equal(t, first.Distances, model.Source{})
	wantNotice(t, batch.Notices, "")
}

func TestRoutesAndDepots(t *testing.T) {
	for _, c := range []struct {
		name, text   string
		Options      Options
		want, notice string
	}{
		{"first row", "location\nDC\nA\nB\nDC", Options{}, "1: DC > A B > DC", "first row is taken as its depot"},
		{"option", "location\nA\nDC\nB", Options{Depot: "DC"}, "1: DC > A B > DC", ""},
		{"option names another", "location\nA\nB", Options{Depot: "DC"}, "1: DC > A B > DC", ""},
		{"depot column", "route,depot,location\n1,N,A\n2,S,B\n1,,C", Options{}, "1: N > A C > N\n2: S > B > S", ""},
		{"open", "type,location\nstart,DC\n,A", Options{}, "1: DC > A", ""},
		{"start and end", "type,location\nEnd,S\nstop,A\nSTART,N", Options{}, "1: N > A > S", ""},
		{"two depots", "type,location\ndepot,N\nstop,A\ndepot,S", Options{}, "1: N > A > S", ""},
		{"end alone", "type,location\nstop,A\nend,S", Options{Depot: "N"}, "1: N > A > S", ""},
		{"stop at the depot", "type,location\ndepot,DC\nstop,DC\nstop,A", Options{}, "1: DC > DC A > DC", ""},
		{"depot listed once", "route,type,location\n,depot,DC\n1,stop,A\n2,stop,B", Options{}, "1: DC > A > DC\n2: DC > B > DC", ""},
		{"depots listed apart", "route,depot,id\n,,N\n,,S\n1,N,A\n2,S,B", Options{}, "1: N > A > N\n2: S > B > S", ""},
		{"file over option", "type,id\ndepot,N\nstop,A", Options{Depot: "S"}, "1: N > A > N", "wins over --depot"},
		{"flag", "location,is_depot\nA,0\nDC,1", Options{}, "1: DC > A > DC", ""},
		{"seq", "type,location,seq\ndepot,DC,\nstop,A,10\nstop,B,9\ndepot,DC,", Options{}, "1: DC > B A > DC", ""},
		{"seq picks the first row", "location,seq\nA,1\nDC,0", Options{}, "1: DC > A > DC", `here "DC"`},
		{"break", "type,location\ndepot,DC\nbreak,\nstop,A", Options{}, "1: DC > A > DC", "a break is not a stop"},
		{"no stops", "route,type,location\n1,depot,DC\n2,depot,DC\n2,stop,A", Options{}, "2: DC > A > DC", `route "1" has no stops`},
		{"week", "location\nA", Options{Depot: "DC", Week: week("2026-W53")}, "2026-12-28 1: DC > A > DC", ""},
		{"several weeks", "date,location\n2026-12-14,A\n2027-01-03,A", Options{Depot: "D"}, "2026-12-14 1: D > A > D\n2027-01-03 1: D > A > D", ""},
		{"ids are text", "location\n7\n007", Options{Depot: "D"}, "1: D > 7 007 > D", `"007" and "7" in row 2 count as two ids`},
		{"finer column", "customer,name\nAcme,North\nAcme,South", Options{Depot: "D"}, "1: D > North South > D", "identifies the locations"},
		{"mapping", "Nr,Ort,Art\n1,A,x", Options{Depot: "D", Columns: map[string]string{"location": "nr", "name": ""}}, "1: D > 1 > D", `"Ort", "Art"`},
		{"Total as a customer", "location,x,y\nA,1,1\nB,2,2\nTotal,5,1", Options{Depot: "D"}, "1: D > A B Total > D", ""},
		{"Total as totals", "location,x,y\nA,1,1\nB,2,2\nTotal,3,3", Options{Depot: "D"}, "1: D > A B > D", "row 4: the row was taken as totals"},
		{"subtotals", "route,location,qty\n1,A,2\n1 Total,,2\n2,B,3\n,,5", Options{Depot: "D"}, "1: D > A > D\n2: D > B > D", "totals"},
	} {
		t.Run(c.name, func(t *testing.T) {
			batch := mustRead(t, stopList(c.text), c.Options)
			equal(t, outline(batch.Routes), c.want)
			wantNotice(t, batch.Notices, c.notice)
		})
	}
}

func TestRepeatedRowsAreOneStop(t *testing.T) {
	const header = "location,quantity,revenue,service_minutes,stop_cost\n"
	route := mustRead(t, stopList(header+"A,2,0.1,10,1\nA,-1,0.2,15,2\nA,,,5,\nB,,,,"), Options{Depot: "D"}).Routes[0]
	equal(t, amounts(route.Stops[0]), "1 0.3 15 3")
	equal(t, route.Path == nil, true)

	route = mustRead(t, stopList(header+"A,1,,10,\nB,,,,\nA,1,,4,\nA,1,,5,"), Options{Depot: "D"}).Routes[0]
	equal(t, amounts(route.Stops[0]), "3 - 15 0")
	equal(t, slices.Equal(route.Path, []int{0, 1, 0}), true)
}

func TestStopListProblems(t *testing.T) {
	for _, c := range []struct {
		text    string
		Options Options
		want    string
	}{
		{"", Options{}, "the file is empty"},
		{"location,x,y\n", Options{}, "no rows below the header"},
		{"2026-12-14,R1,depot,DC,0,0\n2026-12-14,R1,stop,S1,1,1", Options{}, "row 1: no column of locations"},
		{"location,lat,lon\nDC,1,1\nA,151.2,-33.8", Options{}, `stops.csv row 3, column "lat": 151.2 is not a latitude; are lat and lon swapped?`},
		{"location,lat,lon\nA,52520008,13", Options{}, "52520008 is not a latitude; has it lost its decimal mark?"},
		{"location,lat,lon\nA,52,", Options{}, `lon beside it`},
		{"location,x,y\nD,0,0\nA,52,", Options{}, `row 3, column "y": the position is only half there`},
		{"location,x,y\nD,0,0\nA,1,1\nA,1,2", Options{}, `row 4: location "A" is at 1,2 here but at 1,1 in row 3`},
		{"location,customer\nD,\nA,X\nA,Y", Options{}, `belongs to "Y" here but to "X"`},
		{"location,x,y\nD,0,0\n,1,1\nA,1,1", Options{}, `row 3, column "location": the cell is blank`},
		{"route,location\n1,D\n,A\n1,B", Options{}, `row 3, column "route": the cell is blank`},
		{"location,x,y\nD,0,0\nA,1,5,2,5", Options{}, "row 3: the row has 5 cells, and the header 3"},
		{"location,name\nA,\"Acme\nB,\"Birch\"", Options{}, "row 2: a quote opens here"},
		{"location,name\nA,\"two\nlines\"\nB,\x01", Options{}, `row 4, column "name"`},
		{"location\nD\nA\x00", Options{}, "row 3: the file holds a NUL"},
		{"location\nD\n" + strings.Repeat("é", 101), Options{}, "is 202 bytes long, and the limit is 200"},
		{"location\nD\n1.23457E+11", Options{}, "an id that a spreadsheet has rounded"},
		{"location\nD\n#N/A", Options{}, "a spreadsheet's error"},
		{"location,x,y,x\nD,0,0,1", Options{}, "columns 2 and 4 both give x"},
		{"location,Breite\nD,1", Options{Columns: map[string]string{"lat": "Brete"}}, `--column lat=Brete names no column; choose among "location", "Breite"`},
		{"type,location\nbakery,A", Options{}, `"bakery" is not a type`},
		{"type,location\ndepot,N\ndepot,S\nstop,A", Options{}, `has both "S" and "N"`},
		{"route,type,location\n1,depot,D\n1,stop,A\n2,stop,B\n2,stop,C", Options{}, `row 4: route "2" has no depot`},
		{"type,depot,location\ndepot,N,S\nstop,N,A", Options{}, `has the depot "N" here but starts at "S"`},
		{"location\nD", Options{}, "the file has no stops"},
		{"location,seq\nD,0\nA,1\nB,1", Options{}, "are both number 1"},
		{"location,seq\nD,0\nA,1\nB,", Options{}, `row 4, column "seq": the stop has no number`},
		{"location,route_cost\nD,5\nA,6", Options{}, "give it once, or the same on each row"},
		{"location,vehicle\nD,van\nA,truck", Options{}, `has vehicle "truck" here but "van"`},
		{"location,stop_cost\nD,\nA,-6", Options{}, "-6 is negative"},
		{"location,quantity\nD,\nA,-6", Options{}, "comes to -6"},
		{"location,quantity\nD,\nA,1O", Options{}, `"1O" is not a number`},
		{"R1,depot,DC\nR1,stop,S1\nR1,stop,S2", Options{}, "no column of locations"},
		{"location,revenue\nA,$5\nB,€5", Options{}, `"€5" is not in "$"`},
		{"date,location\n2027-01-04,A", Options{Week: week("2026-W53")}, "2027-01-04 is in week 2027-W01, not 2026-W53"},
		{"\xD0\xCF\x11\xE0", Options{}, "save it as .xlsx"},
		{"<html><table>", Options{}, "HTML or XML"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := ReadRoutes(t.Context(), stopList(c.text), c.Options)
			wantProblem(t, err, c.want)
		})
	}
}

func TestProblemsComeTogetherAndCapped(t *testing.T) {
	in := stopList("date,location,revenue\nsoon,A,1\n" + strings.Repeat("2026-12-14,A,lots\n", 30))
	in.Distances = file("km.csv", "from,to,km\nA,B,-1")
	_, err := ReadRoutes(t.Context(), in, Options{})
	problems, _ := errors.AsType[*model.Problems](err)
	equal(t, problems.More, 1+30+1-model.MaxProblems)
	equal(t, problems.List[0].Column, "date")
	equal(t, problems.List[1], model.Problem{
		File: "stops.csv", Row: 3, Column: "revenue", Value: "lots",
		Message: `"lots" is not a number; write it like 1234.5, or leave the cell blank`,
	})
}

func TestLongestRoute(t *testing.T) {
	text := "location\nD\n"
	for i := range alloc.MaxStops {
		text += fmt.Sprintln("S", i)
	}
	equal(t, len(mustRead(t, stopList(text), Options{}).Routes[0].Stops), alloc.MaxStops)
	_, err := ReadRoutes(t.Context(), stopList(text+"last"), Options{})
	wantProblem(t, err, "more than the 200 stops", "no route column")
}

func TestWarnings(t *testing.T) {
	const berlin = "location,lat,lon\nD,52.5,13.4\nA,52.6,13.3\nB,52.4,13.5\n"
	for text, want := range map[string]string{
		berlin + "C,53.55,9.99":                      "",
		berlin + "C,0,0":                             `row 5: "C" is at 0,0`,
		berlin + "C,40.42,-3.70":                     `"C" is 1867 km from its depot "D"; check both`,
		"id,lat,lon\nD,41.9,12.5\nA,12.4,41.8":       "one of them swapped?",
		"id,lat,lon\nD,-74.0,40.7\nA,-73.9,40.8":     "are lat and lon swapped?",
		"id,lat,lon\nD,13.4,52.5\nA,13.3,52.6":       "are lat and lon swapped?",
		"id,x,y\nD,13.405,52.521\nA,13.312,52.617":   "use --column lat=Y --column lon=X",
		"id,x,y\nD,100,0\nA,105,0":                   "",
		"id,x,y\nD,390000,5820000\nA,398000,5826000": `head them "x (m)"`,
		"id,x,y,lat,lon\nD,0,0,1,1\nA,1,1,1,1":       "x and y are left out",
		"id,name,x,y,qty\nD,,0,0,\nA,1,2,3":          "row 3: the row has 4 cells",
	} {
		wantNotice(t, mustRead(t, stopList(text), Options{Depot: "D"}).Notices, want)
	}
}

func TestOptionsAreChecked(t *testing.T) {
	for flag, opts := range map[string]Options{
		"--date-order":    {DateOrder: "dym"},
		"--decimal":       {Decimal: "dot"},
		"--encoding":      {Encoding: "klingon"},
		"--distance-unit": {DistanceUnit: "ft"},
		"--duration-unit": {DurationUnit: "d"},
		"--column":        {Columns: map[string]string{"Breite": "lat"}},
		"--depot":         {Depot: "a\x00"},
	} {
		_, err := ReadRoutes(t.Context(), stopList("location\nD\nA"), opts)
		if !errors.Is(err, model.ErrInvalid) || !strings.HasPrefix(err.Error(), flag) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}
