package whatif_test

import (
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

func timed(location string, x, y float64, minutes int) fixture.Stop {
	s := stop(location, location, x, y)
	s.Minutes = minutes
	return s
}

// newTimedWorld prices nothing but time, at 1.00 a minute, and a km takes 1.2 minutes.
// The medians are 10 on East and 25 on West, South has no times, and the week's is 20.
func newTimedWorld(t *testing.T) world {
	t.Helper()
	w := newWorld(t)
	w.SetCard(store.Rates{From: fixture.Week("2026-W02").Monday(), Currency: "EUR", PerHour: decimal.NewFromInt(60)})
	w.Compute(week, fixture.Routes{
		route("East", 0, timed("E1", 10, 0, 8), timed("E2", 20, 0, 10), timed("E3", 30, 0, 90), timed("E4", 40, 0, 0)),
		route("West", 0, timed("W1", -20, 0, 20), timed("W2", -40, 0, 30)),
		route("South", 0, timed("S1", 0, -40, 0)),
	})
	return w
}

func TestAProspectTakesItsRoutesUsualTime(t *testing.T) {
	w := newTimedWorld(t)
	// Each prospect is on its route's way, so it adds only its time at the door.
	for prospect, want := range map[string]struct {
		cost, alone model.Amount
		note        string
	}{
		`"x": 25, "y": 0`:                         {"10.00", "70.00", `given for "P", so each visit takes the usual time of its route: 10 minutes.`},
		`"x": -25, "y": 0`:                        {"25.00", "85.00", "its route: 25 minutes."},
		`"x": 0, "y": -25`:                        {"20.00", "80.00", "its route: 20 minutes."},
		`"x": 25, "y": 0, "weekdays": ["fri"]`:    {"80.00", "80.00", "its route: 20 minutes."},
		`"x": 25, "y": 0, "visits_per_week": 2`:   {"90.00", "150.00", "its route: 10 to 20 minutes."},
		`"x": 25, "y": 0, "service_minutes": "0"`: {"0.00", "60.00", `set to 0 for "P", while a stop of this week usually takes 20 minutes.`},
	} {
		o := w.try(`{"add": [{"location": "P", ` + prospect + `}]}`)
		if got := o.Added[0]; got.MarginalCost != want.cost || got.StandAloneCost != want.alone || !hasNote(o, want.note) {
			t.Errorf("%s: it adds %s and costs %s alone, with the notes %q; want %v", prospect, got.MarginalCost, got.StandAloneCost, o.Notes, want)
		}
	}
	given := w.try(`{"add": [{"location": "P", "x": 25, "y": 0, "service_minutes": "3"}]}`)
	if given.Change != "3.00" || given.Added[0].ServiceMinutesAssumed || hasNote(given, "at the door") {
		t.Errorf("with its own time: got %+v", given)
	}
}

func TestAWeekWithoutTimesSaysThatNoneIsCounted(t *testing.T) {
	o := newWorld(t, route("R1", 0, acme)).try(`{"add": [{"location": "P", "x": 25, "y": 0}]}`)
	if !hasNote(o, "the week's routes record none, so none is counted") {
		t.Errorf("the notes are %q", o.Notes)
	}
}

func TestAListTellsABlankTimeFromZero(t *testing.T) {
	ranking := newTimedWorld(t).rank("location,x,y,service_minutes\nblank,25,0,\ndash,25,0,-\nzero,25,0,0\nthree,25,0,3\n", whatif.RankRequest{})
	want := map[string]model.Amount{"blank": "10.00", "dash": "10.00", "zero": "0.00", "three": "3.00"}
	for _, p := range ranking.Prospects {
		if p.MarginalCost != want[p.Location] || p.ServiceMinutesAssumed != (want[p.Location] == "10.00") {
			t.Errorf("got %+v", p)
		}
	}
	if len(ranking.Prospects) != len(want) || !mentions(ranking.Notes, `given for "blank" and "dash", so each visit takes the usual time`) {
		t.Errorf("got %+v", ranking)
	}
}

func TestTheGridTakesTheUsualTimeToo(t *testing.T) {
	w := newTimedWorld(t)
	usual := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 3}))(t)
	none := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 3, ServiceMinutes: new(0.0)}))(t)
	const northEast = 8
	with, without := usual.Cells[northEast], none.Cells[northEast]
	if with.Route != "East" || with.ServiceMinutes != 10 || centsApart(with.MarginalCost, without.MarginalCost) != 1000 {
		t.Errorf("the cell is %+v, and with no time %+v", with, without)
	}
	if !mentions(usual.Notes, "10 to 25 minutes") || mentions(none.Notes, "at the door") {
		t.Errorf("the notes are %q, and with no time %q", usual.Notes, none.Notes)
	}
}

// Earlier releases saved a blank time in a list as 0, and left out one that was blank on the page.
func TestScenariosSavedByEarlierReleasesSayWhatTimeTheyHave(t *testing.T) {
	w := newTimedWorld(t)
	w.Exec(`INSERT INTO scenarios (name, changes, saved_by) VALUES
		('list', '{"add": [{"location": "P", "x": 25, "y": 0, "service_minutes": "0"}]}', 'user:old'),
		('page', '{"add": [{"location": "P", "x": 25, "y": 0}]}', 'token:old#1')`)
	comparison := fixture.Must(w.Compare(t.Context(), thisWeek, []string{"list", "page"}, 0))(t)
	if got := comparison.Scenarios; got[0].Change != "0.00" || got[1].Change != "10.00" {
		t.Errorf("got %+v", got)
	}
	notes := comparison.Notes()
	if !mentions(notes, "list: The time at the door is set to 0") || !mentions(notes, "page: No time at the door was given") {
		t.Errorf("the notes are %q", notes)
	}
}
