package whatif_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

// timedStop is a stop with a window, in minutes, and a weight. One that closes at 0 has no window.
type timedStop struct {
	id                             string
	x, y                           float64
	opens, closes, minutes, weight int
}

func (s timedStop) window() string {
	if s.closes == 0 {
		return "any"
	}
	return model.Clock(s.opens).String() + "-" + model.Clock(s.closes).String()
}

func (s timedStop) asProspect(more string) string {
	return fmt.Sprintf(`{"add": [{"location": %q, "x": %v, "y": %v, "window": %q, "service_minutes": "%d", "sizes": {"weight": "%d"}%s}]}`,
		s.id, s.x, s.y, s.window(), s.minutes, s.weight, more)
}

// newWorldWithWindows has the round trips R0, R1 and so on, all on Monday, at 1.00 a km and a km a minute.
func newWorldWithWindows(t *testing.T, routes ...[]timedStop) world {
	t.Helper()
	csv := "date,route,type,location,x,y,window,service_minutes,quantity,weight\n"
	for i, stops := range routes {
		csv += fmt.Sprintf("2026-12-14,R%d,depot,DC,0,0,,,,\n", i)
		for _, s := range stops {
			csv += fmt.Sprintf("2026-12-14,R%d,stop,%s,%v,%v,%s,%d,1,%d\n", i, s.id, s.x, s.y, s.window(), s.minutes, s.weight)
		}
	}
	w := newWorld(t)
	w.Settings.SpeedKmh = 60
	w.Import(csv)
	w.Run(week)
	return w
}

const hour = 60

// With the depot these make a rectangle of 30 by 40 km, which their windows make the vehicle cross: A, C, B.
var (
	cornerA = timedStop{id: "A", x: 30, opens: 8 * hour, closes: 9 * hour}
	cornerB = timedStop{id: "B", x: 30, y: 40, opens: 14 * hour, closes: 15 * hour}
	cornerC = timedStop{id: "C", y: 40, opens: 11 * hour, closes: 12 * hour}
)

func TestAnOrderThatWindowsForceIsPaidForAsDetour(t *testing.T) {
	w := newWorldWithWindows(t, []timedStop{cornerA, cornerB})
	anytime := w.try(`{"add": [{"location": "C", "x": 0, "y": 40}]}`)
	timed := w.try(cornerC.asProspect(""))
	if anytime.Change != "20.00" || timed.Change != "40.00" || timed.Added[0].MarginalCost != "40.00" || !hasNote(timed, "adds 20.00 of detour") {
		t.Errorf("without a window it adds %s, and with one %s: %q", anytime.Change, timed.Change, timed.Notes)
	}
	if timed.Added[0].Visits[0].Share != anytime.Added[0].Visits[0].Share {
		t.Error("the window moved a share of the route game")
	}

	// A run of the route as it would be driven agrees to the cent, and losing the stop again takes the detour with it.
	driven := newWorldWithWindows(t, []timedStop{cornerA, cornerC, cornerB})
	lost := driven.try(`{"remove": ["C"]}`)
	if lost.Removed[0].Allocated != timed.Added[0].FairCost || lost.Removed[0].Avoided != "40.00" || lost.After != timed.Before {
		t.Errorf("recruited for %s, and lost as %+v", timed.Added[0].FairCost, lost.Removed[0])
	}
	if dearer := driven.try(`{"remove": ["C"], "rates": {"per_km": "2"}}`); dearer.After != "240.00" {
		t.Errorf("at twice the rate the rest cost %s", dearer.After)
	}

	widened := driven.try(`{"windows": [{"id": "C", "window": "08:00-16:00"}]}`)
	if widened.Change != "-20.00" || widened.Windows[0].Window != "08:00-16:00" || !hasNote(widened, "planned again") {
		t.Errorf("a wider window gives %+v", widened)
	}
	if same := driven.try(`{"reschedule": [{"id": "C", "weekdays": ["mon"]}]}`); same.Change != "0.00" {
		t.Errorf("a stop that keeps its day keeps its window, but the week moves by %s", same.Change)
	}
	driven.refuses(`{"windows": [{"id": "Nobody", "window": "any"}]}`, "windows[0].id", "no customer or location")
}

func TestWindowsKeepAVisitOffARouteAndSaySo(t *testing.T) {
	near := timedStop{id: "A", x: 30, opens: 8 * hour, closes: 8*hour + 10, minutes: 30}
	w := newWorldWithWindows(t, []timedStop{near}, []timedStop{{id: "W", x: -10}})
	prospect := timedStop{id: "P", x: 31, opens: 8 * hour, closes: 8*hour + 10, minutes: 30}

	o := w.try(prospect.asProspect(""))
	visit := o.Added[0].Visits[0]
	if visit.Route != "R1" || len(visit.RuledOut) != 1 || visit.RuledOut[0].MarginalCost != "2.00" || !hasNote(o, `keep "P" off route "R0" on Monday`) {
		t.Errorf("got %+v with %q", visit, o.Notes)
	}
	w.refuses(prospect.asProspect(`, "route": "R0"`), `route "R0" can't keep every stop's window`)
	w.refuses(`{"add": [{"location": "P", "x": 31, "y": 0, "window": "until 00:30"}]}`, "even alone", "until 00:30")

	ranking := w.rank("location,x,y,opens,closes,service_minutes\nP,31,0,8:00,8:10,30\nQ,31,0,9am,10am,30\n", whatif.RankRequest{})
	if first, second := ranking.Prospects[0], ranking.Prospects[1]; first.Route != "R0" || second.Route != "R1" || !mentions(ranking.Notes, `Windows keep "P"`) {
		t.Errorf("got %+v", ranking)
	}

	// The stop that gets the new window is the one that leaves.
	both := newWorldWithWindows(t, []timedStop{near, {id: "P", x: 31, minutes: 30}}, []timedStop{{id: "W", x: -10}})
	moved := both.try(`{"windows": [{"id": "P", "window": "08:00-08:10"}]}`)
	if visits := moved.Windows[0].Visits; len(visits) != 1 || visits[0].Route != "R1" || moved.Change != "60.00" {
		t.Errorf("got %+v", moved)
	}
}

func TestARouteThatIsLateAlreadyGetsNoLater(t *testing.T) {
	// The vehicle leaves A at 09:00 and reaches B at 09:10, ten minutes late. The other order would be later still.
	a := timedStop{id: "A", x: 30, opens: 8 * hour, closes: 8 * hour, minutes: 60}
	b := timedStop{id: "B", x: 40, opens: 8*hour + 30, closes: 9 * hour}
	w := newWorldWithWindows(t, []timedStop{a, b})

	afterwards := w.try(timedStop{id: "P", x: 35, minutes: 5}.asProspect(""))
	if afterwards.Added[0].Route != "R0" || !hasNote(afterwards, `already misses the window of "B" by 10 minutes`) {
		t.Errorf("got %+v", afterwards)
	}
	between := w.try(timedStop{id: "P", x: 35, opens: 9 * hour, closes: 9*hour + 5, minutes: 5}.asProspect(""))
	if !between.Added[0].NewRoute {
		t.Errorf("a stop that makes B later still went on %s", between.Added[0].Route)
	}
}

func TestEveryCapacityCounts(t *testing.T) {
	w := newWorldWithWindows(t, []timedStop{{id: "A", x: 30, weight: 600}}, []timedStop{{id: "W", x: -10, weight: 100}})
	w.Fleet.Capacities = map[string]float64{"weight": 1000}
	for weight, want := range map[int]string{400: "R0", 401: "R1", 901: "new-1"} {
		if got := w.try(timedStop{id: "P", x: 31, weight: weight}.asProspect("")).Added[0].Route; got != want {
			t.Errorf("a weight of %d goes on %s, want %s", weight, got, want)
		}
		grid := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 3, Sizes: []string{fmt.Sprint("weight=", weight)}}))(t)
		if got := grid.Cells[5].Route; got != strings.TrimPrefix(want, "new-1") {
			t.Errorf("in the grid, a weight of %d goes on %q, want %s", weight, got, want)
		}
	}
	w.refuses(timedStop{id: "P", x: 31, weight: 1001}.asProspect(""), "beyond every vehicle's capacity")
	w.refuses(`{"add": [{"location": "P", "x": 1, "y": 1, "sizes": {"weight": "-1"}}]}`, `add[0] ("P").sizes.weight`)

	mistyped := w.try(`{"add": [{"location": "P", "x": 1, "y": 1, "sizes": {"wieght": "5000"}}]}`)
	if !hasNote(mistyped, "No vehicle has a capacity in wieght") || !hasNote(mistyped, `no such size was given for "P"`) {
		t.Errorf("the notes are %q", mistyped.Notes)
	}

	// A's 600 fit the smaller vehicle only when they are spread over two days.
	w.Fleet.Capacities["weight"] = 300
	w.refuses(`{"reschedule": [{"id": "A", "weekdays": ["tue"]}]}`, "beyond every vehicle's capacity")
	if o := w.try(`{"reschedule": [{"id": "A", "weekdays": ["mon", "tue"]}]}`); len(o.Rescheduled[0].Visits) != 2 {
		t.Errorf("got %+v", o.Rescheduled)
	}
}

// lengthIfDrivable drives some stops in order, leaving at every whole minute. It is infinite if no time will do.
func lengthIfDrivable(stops []timedStop, shift float64) float64 {
leaving:
	for leaves := 0.0; leaves < 24*hour; leaves++ {
		now, km, at := leaves, 0.0, timedStop{}
		for _, s := range append(slices.Clone(stops), timedStop{}) {
			leg := math.Hypot(s.x-at.x, s.y-at.y)
			now = max(now+leg, float64(s.opens))
			if s.closes > 0 && now > float64(s.closes) {
				break leaving
			}
			now += float64(s.minutes)
			km += leg
			at = s
		}
		if now-leaves <= shift {
			return km
		}
	}
	return math.Inf(1)
}

// bestOrder tries every order of the stops that are left.
func bestOrder(done, left []timedStop, shift float64) (best []timedStop, km float64) {
	if len(left) == 0 {
		return done, lengthIfDrivable(done, shift)
	}
	km = math.Inf(1)
	for i := range left {
		order, length := bestOrder(append(slices.Clone(done), left[i]), slices.Delete(slices.Clone(left), i, i+1), shift)
		if length < km {
			best, km = order, length
		}
	}
	return best, km
}

func TestPlacingAgreesWithBruteForce(t *testing.T) {
	const shift = 6 * hour
	random := rand.New(rand.NewPCG(7, 0))
	randomStop := func(id string) timedStop {
		opens := 7*hour + random.IntN(6*hour)
		x, y := float64(random.IntN(61)-30), float64(random.IntN(61)-30)
		return timedStop{id: id, x: x, y: y, opens: opens, closes: opens + 20 + random.IntN(100), minutes: 10 + random.IntN(30)}
	}
	var routes [][]timedStop
	for len(routes) < 3 {
		var stops []timedStop
		for k := range 4 {
			stops = append(stops, randomStop(fmt.Sprintf("S%d-%d", len(routes), k)))
		}
		if order, _ := bestOrder(nil, stops, shift); order != nil {
			routes = append(routes, order)
		}
	}
	w := newWorldWithWindows(t, routes...)
	w.Fleet.LongestShift = shift * time.Minute

	reordered, newRoutes := 0, 0
	for range 40 {
		prospect := randomStop("P")
		want := math.Inf(1)
		for _, stops := range routes {
			_, km := bestOrder(nil, append(slices.Clone(stops), prospect), shift)
			want = min(want, km-lengthIfDrivable(stops, shift))
		}
		o := w.try(prospect.asProspect(""))
		if math.IsInf(want, 1) {
			want = 2 * math.Hypot(prospect.x, prospect.y)
			newRoutes++
		}
		if got := float64(fixture.Cents(o.Change)) / 100; math.Abs(got-want) > 0.011 {
			t.Errorf("%+v adds %v on %s, want %.2f", prospect, got, o.Added[0].Route, want)
		}
		if hasNote(o, "longer way round") {
			reordered++
		}
	}
	if reordered == 0 || newRoutes == 0 {
		t.Errorf("windows forced %d detours and %d new routes, so the cases prove too little", reordered, newRoutes)
	}

	// The grid keeps each route's order, so it is held against every place in that order.
	prospect := timedStop{opens: 10 * hour, closes: 11 * hour, minutes: 20}
	req := whatif.GridRequest{Size: 8, Window: prospect.window(), ServiceMinutes: new(20.0)}
	for _, cell := range fixture.Must(w.Grid(t.Context(), thisWeek, req))(t).Cells {
		prospect.x, prospect.y = *cell.X, *cell.Y
		want := math.Inf(1)
		for _, stops := range routes {
			for i := range len(stops) + 1 {
				want = min(want, lengthIfDrivable(slices.Insert(slices.Clone(stops), i, prospect), shift)-lengthIfDrivable(stops, shift))
			}
		}
		got := float64(fixture.Cents(cell.MarginalCost)) / 100
		if isNew := math.IsInf(want, 1); isNew != (cell.Route == "") || !isNew && math.Abs(got-want) > 0.011 {
			t.Errorf("the cell at %v, %v adds %v on %q, want %.2f", prospect.x, prospect.y, got, cell.Route, want)
		}
	}
}
