package saving_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/saving"
)

const week = "2026-W51"

var monday = fixture.Week(week).Monday()

// find plans a day of the week, or all its days, with little effort.
func find(t *testing.T, w *fixture.World, date model.Date, options planning.Options) (saving.Saving, error) {
	t.Helper()
	options.Effort = new(0.01)
	finder := w.Uses().Savings
	req, err := finder.Prepare(t.Context(), store.RunQuery{Week: fixture.Week(week)}, saving.Request{Date: date, Options: options})
	if err != nil {
		return saving.Saving{}, err
	}
	var done, total int
	found, err := finder.Find(t.Context(), req, func(d, of int) { done, total = d, of })
	if done != found.Orders || total != found.Orders {
		t.Errorf("progress ended at %d of %d, with %d orders", done, total, found.Orders)
	}
	return found, err
}

func holding(capacity string) planning.Options { return planning.Options{Capacity: []string{capacity}} }

func summary(f saving.Figures) string {
	return fmt.Sprintf("%d routes %v km %s, %d routes %v km %s: %s",
		f.DrivenRoutes, f.DrivenKm, f.DrivenAmount, f.PlannedRoutes, f.PlannedKm, f.PlannedAmount, f.Saved)
}

func wantNote(t *testing.T, s saving.Saving, piece string) {
	t.Helper()
	if !strings.Contains(strings.Join(s.Notes, "\n"), piece) {
		t.Errorf("no note says %q: %q", piece, s.Notes)
	}
}

// Every stop is on one road east of the depot, so a route is twice as long as its farthest stop is far.
const daysOnALine = `date,route,type,location,x,y,quantity,closes,route_cost,planned,begins
2026-12-14,A,depot,DC,0,0,,,500,
2026-12-14,A,stop,P,100,0,4,,,
2026-12-14,B,depot,DC,0,0,,,,
2026-12-14,B,stop,Q,105,0,4,,,
2026-12-15,A,depot,DC,0,0,,,,
2026-12-15,A,stop,P,100,0,6,,,
2026-12-15,A,stop,Q,105,0,6,,,
2026-12-16,A,depot,DC,0,0,,,,
2026-12-16,A,stop,P,100,0,11,,,
2026-12-16,A,stop,R,90,0,1,,,
2026-12-16,B,depot,DC,0,0,,,,
2026-12-16,B,stop,Q,105,0,1,,,
2026-12-16,C,depot,DC,0,0,,,,
2026-12-16,C,stop,S,20,0,1,,,
2026-12-17,A,depot,DC,0,0,,,,
2026-12-17,A,stop,P,100,0,1,,,
2026-12-17,A,stop,S,20,0,1,01:00,,
2026-12-17,B,depot,DC,0,0,,,,
2026-12-17,B,stop,P,100,0,1,,,
2026-12-18,A,depot,DC,0,0,,,,true
2026-12-18,A,stop,P,100,0,1,,,true
`

func TestDaysWorkedOutByHand(t *testing.T) {
	w := fixture.New(t)
	w.SetCard(store.Rates{From: monday, Currency: "EUR", PerKm: decimal.NewFromInt(1), PerRoute: decimal.NewFromInt(50), PerStop: decimal.NewFromInt(2)})
	w.Import(daysOnALine)
	w.Run(week)

	for day, c := range []struct{ want, note string }{
		{"2 routes 410 km 514.00, 1 routes 210 km 264.00: 250.00", "leaves out an adjustment of 248.00 EUR"},
		{"1 routes 210 km 264.00, 2 routes 410 km 514.00: -250.00", "carries a quantity of 12, and its vehicle holds 10. The plan keeps every limit, which is why"},
		{"3 routes 450 km 608.00, 2 routes 410 km 518.00: 90.00", `no plan can serve "P". It is too large`},
		{"2 routes 400 km 506.00, 1 routes 200 km 254.00: 252.00", "takes too long for a window"},
	} {
		found := fixture.Must(find(t, w, monday.AddDays(day), holding("10")))(t)
		if got := summary(found.Figures); got != c.want {
			t.Errorf("day %d: got %s, want %s", day, got, c.want)
		}
		wantNote(t, found, c.note)
	}

	all := fixture.Must(find(t, w, model.Date{}, holding("10")))(t)
	const want = "Planning the orders afresh in 2026-W51 would save 342.00 of 1892.00 EUR (18.1%): 240.00 on driving, 100.00 on vehicles and 2.00 on service."
	if all.Sentence() != want || len(all.Days) != 4 {
		t.Errorf("got %d days and %q, want 4 and %q", len(all.Days), all.Sentence(), want)
	}
	wantNote(t, all, "leave out 1 planned route")
	wantNote(t, all, "spares it 1 stop")

	wantNote(t, fixture.Must(find(t, w, monday, planning.Options{Capacity: []string{"10"}, Vehicles: new(1)}))(t), "as many as were driven")

	// The one vehicle can't carry Tuesday's orders, and leaving one out is no saving.
	oneVehicle := fixture.Must(find(t, w, monday.AddDays(1), planning.Options{Capacity: []string{"10"}, Vehicles: new(1)}))(t)
	if kept := oneVehicle.Days[0].Kept; oneVehicle.Saved != "0.00" || len(kept) != 1 || kept[0].Cause != planning.TooFewVehicles {
		t.Errorf("got %+v, want the route kept and nothing saved", oneVehicle)
	}

	for _, c := range []struct {
		day     int
		options planning.Options
		want    string
	}{
		{0, planning.Options{}, "give it with --capacity"},
		{0, holding("weight=900"), "give it with --capacity"},
		{0, holding("lots"), "is not a capacity"},
		{4, holding("10"), "were planned, not driven"},
		{5, holding("10"), "no route was driven on 2026-12-19"},
		{7, holding("10"), "is in 2026-W52"},
	} {
		if _, err := find(t, w, monday.AddDays(c.day), c.options); !model.IsUsersToMend(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("day %d with %+v: got %v, want %q", c.day, c.options, err, c.want)
		}
	}

	w.Tamper(`UPDATE run_routes SET status = 'failed', failure = 'no road' WHERE route_id IN (SELECT id FROM routes WHERE name = 'B')`)
	lessFailed := fixture.Must(find(t, w, monday, holding("10")))(t)
	if got, want := summary(lessFailed.Figures), "1 routes 200 km 252.00, 1 routes 200 km 252.00: 0.00"; got != want {
		t.Errorf("with a failed route, got %s, want %s", got, want)
	}
	wantNote(t, lessFailed, "leave out 1 route that couldn't be priced")
}

// A run of the plan's routes is an independent price for them.
func TestThePlanCostsWhatARunOfItDoes(t *testing.T) {
	w := fixture.New(t)
	w.Config.Fleet.Limits = model.Limits{Capacity: 60, LongestShift: 12 * time.Hour}
	w.SetCard(fixture.FullRates(monday))
	driven := fixture.RandomRoutes(rand.New(rand.NewPCG(7, 0)), 9)
	run := w.Compute(week, driven)

	// Neither later rates nor later limits are the run's.
	w.SetRates("2026-12-14", "9")
	w.Config.Fleet.Capacity = 1
	found := fixture.Must(find(t, w, model.Date{}, planning.Options{}))(t)
	wantNote(t, found, "the plan keeps the run's own")
	if fixture.Cents(found.DrivenAmount)+fixture.Cents(found.Adjustment) != fixture.Cents(run.Amount) || !found.Outdated {
		t.Errorf("got %+v, want the outdated run's %s", found.Figures, run.Amount)
	}
	w.Solver.Threads = 1
	if again := fixture.Must(find(t, w, model.Date{}, planning.Options{}))(t); !reflect.DeepEqual(again, found) {
		t.Errorf("one thread gives %+v, and two %+v", again, found)
	}

	stopAt := map[string]fixture.Stop{}
	for _, route := range driven {
		for _, stop := range route.Stops {
			stopAt[stop.Location] = stop
		}
	}
	var planned fixture.Routes
	var savedByDay int64
	for i, day := range found.Days {
		savedByDay += fixture.Cents(day.Saved)
		for _, route := range day.Routes {
			planned = append(planned, fixture.Route{ID: route.Route, Day: i})
			for _, stop := range route.Stops {
				planned[len(planned)-1].Stops = append(planned[len(planned)-1].Stops, stopAt[stop.Location])
				delete(stopAt, stop.Location)
			}
		}
	}
	w.SetCard(fixture.FullRates(monday))
	again := w.Compute(week, planned)
	onVehicles := fixture.Cents(run.Allocated.Vehicle) - fixture.Cents(again.Allocated.Vehicle)
	if again.Amount != found.PlannedAmount || fixture.Cents(found.OnVehicles) != onVehicles || len(stopAt) > 0 {
		t.Errorf("a run of the plan costs %s and leaves out %v; the saving says %+v", again.Amount, stopAt, found.Figures)
	}
	if saved := fixture.Cents(found.Saved); saved != savedByDay || saved <= 0 {
		t.Errorf("the week saves %d cents, and its days %d", saved, savedByDay)
	}
}

func TestAMatrixOfOnlyTheRoutesOwnLegs(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-12-14", "1")
	in := fixture.Stops("date,route,depot,location\n2026-12-14,A,DC,P\n2026-12-14,B,DC,Q\n2026-12-14,C,DC,R\n")
	const ownLegs = "from,to,km\nDC,P,10\nP,DC,11\nDC,Q,12\nQ,DC,13\nDC,R,5\nR,DC,5\n"
	compute := func(legs string) {
		in.Distances = fixture.File("legs.csv", legs)
		fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
		w.Run(week)
	}
	shift := planning.Options{LongestShift: "8h"}

	compute(ownLegs)
	if _, err := find(t, w, monday, holding("10")); err == nil || !strings.Contains(err.Error(), "--longest-shift") {
		t.Errorf("got %v for stops without quantities", err)
	}
	sparse := fixture.Must(find(t, w, monday, shift))(t)
	wantNote(t, sparse, "The matrix lacks most legs")

	compute(ownLegs + "P,Q,9\nQ,P,1\n")
	fuller := fixture.Must(find(t, w, monday, shift))(t)
	if got, want := summary(fuller.Figures), "3 routes 56 km 56.00, 2 routes 34 km 34.00: 22.00"; got != want || sparse.Saved != "0.00" {
		t.Errorf("got %s and %s, want %s and 0.00", got, sparse.Saved, want)
	}
}
