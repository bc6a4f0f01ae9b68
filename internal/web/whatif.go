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

// gridSize is the number of cells along each side of the map's grid.
const gridSize = 40

type whatIfView struct {
	Picker weekPicker
	Run    store.Run
	Map    *mapView
	// Dimensions are those in which a new customer may be given a size.
	Dimensions []string
	Result     outcomeView

	// SaveURL and ReplanURL are where to post to have the same scenario saved, or planned again.
	SaveURL, ReplanURL string
	CapacityHint       string
	// ReplanAsked is set if a replan has just been refused.
	ReplanAsked bool
}

func (s *site) whatIfPage(r *request) (response, error) {
	picker, run, err := pickRun(r)
	if err != nil {
		return response{}, err
	}
	weekMap, err := s.weekMap(r, run)
	if err != nil {
		return response{}, err
	}
	fleet := r.uses.Analyst.FleetOf(run)
	v := whatIfView{
		Picker:       picker,
		Run:          run,
		Map:          weekMap,
		Dimensions:   whatif.Dimensions(fleet),
		SaveURL:      buildURL("/what-if", r.URL.Query(), nil),
		ReplanURL:    buildURL(replansPath, r.URL.Query(), []string{"week", run.Week.String()}),
		ReplanAsked:  r.URL.Path == replansPath,
		CapacityHint: "In the unit of your quantities",
	}
	if fleet.Capacity > 0 {
		v.CapacityHint = "As now"
	}
	err = s.tryScenario(r, &v)
	if err != nil && !model.IsUsersToMend(err) {
		return response{}, err
	}
	r.pageErr = cmp.Or(r.pageErr, err) // Why a scenario couldn't be saved comes first.
	return s.render(r, "what-if", "What if", v)
}

// tryScenario adds the outcome of the form's scenario to the view, unless the form asks for nothing.
func (s *site) tryScenario(r *request, v *whatIfView) error {
	scenario, err := scenarioOf(r)
	if err != nil || scenario.IsEmpty() {
		return err
	}
	try := func(ctx context.Context, scenario whatif.Scenario) (whatif.Outcome, error) {
		return r.uses.Analyst.Try(ctx, store.RunQuery{ID: v.Run.ID}, scenario)
	}
	outcome, err := gate.InTurn(r.Context(), s.app.Gate, try, scenario)
	if err != nil {
		return err
	}
	return addOutcome(r, v, scenario, outcome)
}

func (s *site) weekMap(r *request, run store.Run) (*mapView, error) {
	traces, err := r.uses.Store.Traces(r.Context(), run.ID)
	if err != nil {
		return nil, err
	}
	m := s.newMap("The week's routes. Click to put a new customer there, or type its position in the form.")
	m.Pick = true
	m.Grids = map[string]string{}
	for _, trace := range traces {
		places := make([]model.Location, len(trace.X))
		for i := range places {
			places[i].Position = model.Position{Frame: trace.Frame, X: trace.X[i], Y: trace.Y[i]}
		}
		m.addLine(backgroundLine(trace.Planned), places)
		if _, drawn := m.Grids[trace.Depot]; !drawn {
			m.addDepot(trace.Depot, places[0].Position)
			m.Grids[trace.Depot] = gridURL(r, run.ID, trace.Depot)
		}
	}
	return m, nil
}

// gridURL asks for a depot's grid, for a new customer like the form's.
func gridURL(r *request, run int64, depot string) string {
	pairs := []string{"run", fmt.Sprint(run), "depot", depot}
	for _, name := range append([]string{"quantity", "service_minutes", "window"}, sizeFields(r)...) {
		pairs = append(pairs, name, r.text(name))
	}
	return withQuery("/what-if/grid", pairs...)
}

func addOutcome(r *request, v *whatIfView, scenario whatif.Scenario, o whatif.Outcome) error {
	v.Result = newOutcomeView(r, o)
	for _, prospect := range scenario.Add {
		position, _ := prospect.Position() // Trying the scenario has checked it.
		v.Map.addMark(prospectMark, position, cmp.Or(prospect.Name, prospect.Location), "+")
	}
	return drawJoinedRoutes(r, v.Map, o.Run, o.Visits())
}

// drawJoinedRoutes draws the existing routes that the visits would join.
func drawJoinedRoutes(r *request, m *mapView, run int64, visits []whatif.Visit) error {
	for _, visit := range visits {
		if visit.NewRoute {
			continue
		}
		route, err := r.uses.Store.RunRoute(r.Context(), run, visit.Date, visit.Route)
		if err != nil {
			return err
		}
		routes, err := r.uses.Store.Routes(r.Context(), []store.RouteKey{route.Key})
		if err != nil {
			return err
		}
		m.addLine(foregroundLine(route.Planned), routes[route.Key].Places())
	}
	return nil
}

// gridLayer is the map's layer of estimates, or with ?csv=grid its download.
func (s *site) gridLayer(r *request) (response, error) {
	run := store.RunQuery{ID: r.integer("run")}
	req := whatif.GridRequest{Depot: r.Form.Get("depot"), Size: gridSize, ServiceMinutes: r.float("service_minutes"), EstimateDistances: true}
	req.Window = r.text("window")
	for dimension, amount := range sizesOf(r) {
		req.Sizes = append(req.Sizes, dimension+"="+amount.String())
	}
	if quantity := r.float("quantity"); quantity != nil {
		req.Quantity = *quantity
	}
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	price := func(ctx context.Context, req whatif.GridRequest) (whatif.Grid, error) {
		return r.uses.Analyst.Grid(ctx, run, req)
	}
	grid, err := gate.InTurn(r.Context(), s.app.Gate, price, req)
	if err != nil {
		return response{}, err
	}
	offerCSV(r, "grid", grid.Cells)
	if r.writeCSV != nil {
		return r.csvFile()
	}
	body, err := json.Marshal(grid)
	return response{header: http.Header{"Content-Type": {"application/json"}}, body: body}, err
}
