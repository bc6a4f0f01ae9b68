package web

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

// gridSize is the cells along each side of the map's grid.
const gridSize = 40

type whatIfView struct {
	Picker weekPicker
	Run    store.Run
	Map    *mapView
	// Outcome is nil until something is asked, and so is all below it.
	Outcome                           *whatif.Outcome
	Visits, Removed, Customers, Stops table
}

// scenarioOf reads the form: the saved scenario that it names, if any, with the form's own changes.
func (s *site) scenarioOf(r *request) (scenario whatif.Scenario, asked bool, err error) {
	var given whatif.Scenario
	prospect := whatif.Prospect{
		Location: cmp.Or(r.text("prospect"), "New customer"), VisitsPerWeek: int(r.integer("visits_per_week")), Route: r.text("route"),
		Coordinates: model.Coordinates{Lat: r.float("lat"), Lon: r.float("lon"), X: r.float("x"), Y: r.float("y")},
		Quantity:    r.number("quantity"), Revenue: r.number("revenue"), ServiceMinutes: r.number("service_minutes"),
	}
	if prospect.Coordinates != (model.Coordinates{}) {
		given.Add = []whatif.Prospect{prospect}
	}
	if id := r.text("remove"); id != "" {
		given.Remove = []string{id}
	}
	if id := r.text("reschedule"); id != "" {
		given.Reschedule = []whatif.Reschedule{{ID: id, Weekdays: make([]whatif.Weekday, len(r.Form["day"]))}}
		for i, day := range r.Form["day"] {
			if err := given.Reschedule[0].Weekdays[i].UnmarshalText([]byte(day)); err != nil {
				r.invalidf("Days", "%v", err)
			}
		}
	}
	given.Rates = whatif.RateChange{PerKm: r.number("per_km"), PerHour: r.number("per_hour"), PerRoute: r.number("per_route"), PerStop: r.number("per_stop")}
	given.EstimateDistances = r.text("estimate_distances") != ""

	saved, err := r.uses.Analyst.Load(r.Context(), r.text("scenario"))
	scenario = saved.With(given)
	return scenario, !scenario.IsEmpty(), cmp.Or(r.bad, err)
}

func (s *site) whatIfPage(r *request) (response, error) {
	picker, run, err := s.pickRun(r)
	if err != nil {
		return response{}, err
	}
	v := whatIfView{Picker: picker, Run: run}
	if v.Map, err = s.weekMap(r, run); err != nil {
		return response{}, err
	}
	scenario, asked, err := s.scenarioOf(r)
	if err == nil && asked {
		try := func(ctx context.Context, scenario whatif.Scenario) (whatif.Outcome, error) {
			return r.uses.Analyst.Try(ctx, store.RunQuery{ID: run.ID}, scenario)
		}
		var outcome whatif.Outcome
		outcome, err = gate.InTurn(r.Context(), s.app.Gate, try, scenario)
		if err == nil {
			err = s.showOutcome(r, &v, scenario, outcome)
		}
	}
	if err != nil && !model.IsUsersToMend(err) {
		return response{}, err
	}
	r.refused = cmp.Or(r.refused, err)
	return s.page(r, "what-if", "What if", v)
}

func (s *site) weekMap(r *request, run store.Run) (*mapView, error) {
	traces, err := r.uses.Store.Traces(r.Context(), run.ID)
	m := s.newMap("The week's routes. Click to put a new customer there, or type its position in the form.")
	m.Pick = true
	m.Grids = map[string]string{}
	for _, trace := range traces {
		places := make([]model.Location, len(trace.X))
		for i := range places {
			places[i].Position = model.Position{Frame: trace.Frame, X: trace.X[i], Y: trace.Y[i]}
		}
		m.addLine(faintLine, places)
		if _, drawn := m.Grids[trace.Depot]; !drawn {
			m.addDepot(trace.Depot, places[0].Position)
			m.Grids[trace.Depot] = link("/what-if/grid", nil, "run", fmt.Sprint(run.ID), "depot", trace.Depot)
		}
	}
	return m, err
}

func (s *site) showOutcome(r *request, v *whatIfView, scenario whatif.Scenario, o whatif.Outcome) error {
	v.Outcome = &o
	var visits []whatif.Visit
	for _, added := range o.Added {
		visits = append(visits, added.Visits...)
	}
	for _, moved := range o.Rescheduled {
		visits = append(visits, moved.Visits...)
	}
	v.Visits = visitTable(r, o.Run, visits)
	v.Customers = neighbourTable(r, o)
	v.Stops = stopChangeTable(r, o)
	v.Removed = removedTable(r, o)

	for _, visit := range visits {
		if visit.NewRoute {
			continue
		}
		route, err := r.uses.Store.RunRoute(r.Context(), o.Run, visit.Date, visit.Route)
		if err != nil {
			return err
		}
		routes, err := r.uses.Store.Routes(r.Context(), []store.RouteKey{route.Key})
		if err != nil {
			return err
		}
		v.Map.addLine(drivenLine, routes[route.Key].Places())
	}
	for _, prospect := range scenario.Add {
		position, _ := prospect.Position() // the scenario has been checked
		v.Map.addMark(prospectMark, position, prospect.Location, "+")
	}
	return nil
}

// grid is the map's layer of estimates, or with ?csv=grid its download.
func (s *site) grid(r *request) (response, error) {
	run := store.RunQuery{ID: r.integer("run")}
	req := whatif.GridRequest{Depot: r.Form.Get("depot"), Size: gridSize, EstimateDistances: true}
	price := func(ctx context.Context, req whatif.GridRequest) (whatif.Grid, error) {
		return r.uses.Analyst.Grid(ctx, run, req)
	}
	grid, err := gate.InTurn(r.Context(), s.app.Gate, price, req)
	if err != nil {
		return response{}, err
	}
	offerCSV(r, "grid", grid.Cells)
	if r.csv != nil {
		return r.csvFile()
	}
	body, err := json.Marshal(grid)
	return response{header: http.Header{"Content-Type": {"application/json"}}, body: body}, err
}
