package importing_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
)

// lists writes out the locations and customers that a world lists, a line each.
func lists(t *testing.T, w *fixture.World) []string {
	t.Helper()
	var lines []string
	for _, l := range fixture.Must(w.Store.Locations(t.Context(), "", store.Paging{}))(t).Items {
		position := fixture.Must(l.Position())(t)
		lines = append(lines, fmt.Sprintf("%s %q of %q at %v,%v", l.ID, l.Name, l.Customer, position.X, position.Y))
	}
	for _, c := range fixture.Must(w.Store.Customers(t.Context(), store.Paging{}))(t).Items {
		lines = append(lines, fmt.Sprintf("customer %s %q", c.ID, c.Name))
	}
	return lines
}

func wantLists(t *testing.T, w *fixture.World, when string, want []string) {
	t.Helper()
	if got := lists(t, w); !slices.Equal(got, want) {
		t.Fatalf("%s, the lists have\n%s\nwant\n%s", when, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// The control is a database that never got the mistaken file.
func TestWithdrawingTheWrongYearThawsTheLocations(t *testing.T) {
	mistaken, control := inDecember(t), inDecember(t)
	importMistake(t, mistaken, "three-weeks.xlsx", importing.RouteOptions{})
	importMistake(t, control, "three-weeks.xlsx", importing.RouteOptions{})
	wrongWeek := importMistake(t, mistaken, "wrong-year.xlsx", importing.RouteOptions{}).Weeks[0].Week
	importMistake(t, mistaken, "week-51-customer-numbers.xlsx", importing.RouteOptions{})
	importMistake(t, control, "week-51-customer-numbers.xlsx", importing.RouteOptions{})
	if slices.Equal(lists(t, mistaken), lists(t, control)) {
		t.Fatal("the wrong year froze nothing, so this test shows nothing")
	}

	if undone := withdraw(t, mistaken, wrongWeek.String(), "", ""); undone.RestoredLocations == 0 {
		t.Errorf("got %+v", undone.Restored)
	}
	wantLists(t, mistaken, "once withdrawn", lists(t, control))

	for _, w := range []*fixture.World{mistaken, control} {
		w.Import("date,route,type,location,customer,lat,lon\n2026-12-21,R,depot,DC,,51.4,-2.6\n2026-12-21,R,stop,New,N,51.5,-2.5\n")
	}
	wantLists(t, mistaken, "a week later", lists(t, control))
	mustVerify(t, mistaken)
}

func TestWhatPeopleStatedOutlastsWithdrawnRoutes(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.Import(fixture.Paper)
	fixture.Must(w.Importer.PutLocation(ctx, model.Location{ID: "Spare", Customer: "Cedar", Position: model.XY(7, 7)}))(t)
	fixture.Must(w.Importer.PutLocation(ctx, model.Location{ID: "S1", Position: model.XY(101, 0)}))(t)
	fixture.Must(w.Importer.PutCustomer(ctx, "Elm", "Elm & Sons"))(t)

	const mistaken = `date,route,type,location,customer,x,y
2027-12-14,R1,depot,S2,,1,1
2027-12-14,R1,stop,S1,Wrong,2,2
2027-12-14,R1,stop,Spare,Elm,3,3
2027-12-14,R1,stop,DC,Wrong,4,4
2027-12-14,R1,stop,Stray,Wrong,5,5
`
	w.Import(mistaken)
	// This names S1 while it has the wrong position and customer, and must not make those its own.
	fixture.Must(w.Importer.PutLocation(ctx, model.Location{ID: "S1", Name: "High Street"}))(t)
	whileMistaken := lists(t, w)

	undone := withdraw(t, w, "2027-W50", "", "")
	if want := (importing.Restored{RestoredLocations: 4, WithdrawnLocations: 1, WithdrawnCustomers: 1}); undone.Restored != want {
		t.Errorf("got %+v, want %+v", undone.Restored, want)
	}
	wantLists(t, w, "once withdrawn", []string{
		`DC "" of "" at 0,0`,
		`S1 "High Street" of "Acme" at 101,0`,
		`S2 "" of "Birch" at 105,0`,
		`Spare "" of "Cedar" at 7,7`,
		`customer Acme ""`, `customer Birch ""`, `customer Cedar ""`, `customer Elm "Elm & Sons"`,
	})

	// A withdrawn location lends a later file nothing.
	w.Import("date,route,type,location,x,y\n2026-12-21,R1,depot,DC,0,0\n2026-12-21,R1,stop,Stray,6,6\n")
	if stop := routesOf(t, w, "2026-W52", 1)[0].Stops[0]; stop.Customer != "Stray" {
		t.Errorf("got %+v", stop)
	}
	withdraw(t, w, "2026-W52", "", "")

	revert(t, w, "2027-W50", 1)
	wantLists(t, w, "once brought back", whileMistaken)
}

func TestACustomersNameFollowsTheRoutesThatStand(t *testing.T) {
	w := fixture.New(t)
	importNamed := func(date, name string) {
		w.Import(fmt.Sprintf("date,route,type,location,customer_id,customer_name,x,y\n%s,R,depot,DC,,,0,0\n%[1]s,R,stop,S,C1,%s,1,1\n", date, name))
	}
	wantName := func(want string) {
		t.Helper()
		if got := fixture.Must(w.Store.Customer(t.Context(), "C1"))(t).Name; got != want {
			t.Errorf("C1 is called %q, want %q", got, want)
		}
	}
	importNamed("2020-01-06", "Old name")
	importNamed("2120-01-08", "Mistaken name")
	importNamed("2020-01-13", "New name")
	wantName("Mistaken name")
	withdraw(t, w, "2120-W02", "", "")
	wantName("New name")
	withdraw(t, w, "2020-W03", "", "")
	wantName("Old name")

	// Its old figures keep their name, but that holds off no later file, whatever its date.
	withdraw(t, w, "2020-W02", "", "")
	wantName("Old name")
	importNamed("2019-01-07", "Oldest name")
	wantName("Oldest name")

	fixture.Must(w.Importer.PutCustomer(t.Context(), "C1", "Our name"))(t)
	revert(t, w, "2020-W03", 1)
	wantName("Our name")
}

// trip is a route of one stop, as the test below remembers it.
type trip struct {
	date               model.Date
	id                 string
	location, customer string
	// serial counts the trips made. It is the position of the stop, and that of the depot is its negative.
	serial int
}

// listsOf says what lists should have, given the trips that stand: of each location, what the latest trip says.
func listsOf(trips []trip) []string {
	slices.SortFunc(trips, func(a, b trip) int { return cmp.Or(a.date.Compare(b.date), a.serial-b.serial) })
	locations := map[string]string{}
	customers := map[string]string{}
	for _, trip := range trips {
		locations["DC"] = fmt.Sprintf(`DC "" of "" at %d,0`, -trip.serial)
		locations[trip.location] = fmt.Sprintf(`%s "" of %q at %d,0`, trip.location, trip.customer, trip.serial)
		customers[trip.customer] = fmt.Sprintf(`customer %s ""`, trip.customer)
	}
	return append(slices.Sorted(maps.Values(locations)), slices.Sorted(maps.Values(customers))...)
}

func TestTheListsAlwaysSayWhatTheStandingRoutesDo(t *testing.T) {
	w := fixture.New(t)
	random := rand.New(rand.NewPCG(1, 2))
	weeks := []string{"2026-W50", "2026-W51", "2027-W50"}
	// Each week has the trips of each of its revisions, after an empty one for before its first.
	revisions := map[string][][]trip{weeks[0]: {nil}, weeks[1]: {nil}, weeks[2]: {nil}}
	latest := func(week string) []trip { return slices.Clone(revisions[week][len(revisions[week])-1]) }

	for serial := 1; serial <= 150; serial++ {
		week := weeks[random.IntN(len(weeks))]
		trips := latest(week)
		backTo := random.IntN(len(revisions[week]))
		var did string
		switch choice := random.IntN(10); {
		case choice == 0 && len(trips) > 0:
			did = withdraw(t, w, week, "", "").Summary
			trips = nil
		case choice == 1 && len(trips) > 0:
			gone := trips[random.IntN(len(trips))]
			did = withdraw(t, w, week, gone.date.String(), gone.id).Summary
			trips = slices.DeleteFunc(trips, func(other trip) bool { return other == gone })
		case choice <= 3 && backTo > 0 && !slices.Equal(revisions[week][backTo], trips):
			did = revert(t, w, week, backTo).Summary
			trips = revisions[week][backTo]
		default:
			added := trip{
				date:     fixture.Week(week).Monday().AddDays(random.IntN(3)),
				id:       fmt.Sprint("R", random.IntN(2)),
				location: fmt.Sprint("L", random.IntN(4)),
				customer: fmt.Sprint("C", random.IntN(5)),
				serial:   serial,
			}
			opts := importing.RouteOptions{ReplaceWeek: choice == 9}
			file := fmt.Sprintf("date,route,type,location,customer,x,y\n%s,%s,depot,DC,,%d,0\n%[1]s,%[2]s,stop,%[4]s,%s,%d,0\n",
				added.date, added.id, -serial, added.location, added.customer, serial)
			fixture.Must(w.Importer.Routes(t.Context(), fixture.Stops(file), opts))(t)
			did = fmt.Sprintf("Imported %+v, replacing the week: %v", added, opts.ReplaceWeek)
			trips = slices.DeleteFunc(trips, func(old trip) bool { return opts.ReplaceWeek || old.date == added.date && old.id == added.id })
			trips = append(trips, added)
		}
		revisions[week] = append(revisions[week], trips)
		standing := slices.Concat(latest(weeks[0]), latest(weeks[1]), latest(weeks[2]))
		wantLists(t, w, fmt.Sprintf("after step %d in %s (%s)", serial, week, did), listsOf(standing))
	}
	mustVerify(t, w)
}
