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
	// Outcome is nil until something is asked, and so is all below it.
	Outcome *whatif.Outcome
	// Verdict is the effect on profit in a sentence, and ProfitLabel is what that profit is called.
	Verdict, ProfitLabel string
	// Prospect is set if the scenario has just one. Several are in the table Prospects.
	Prospect                                                  *whatif.Added
	Prospects, Removed, Rescheduled, Visits, Customers, Stops table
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
	v := whatIfView{Picker: picker, Run: run, Map: weekMap}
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
		m.addLine(faintLine, places)
		if _, drawn := m.Grids[trace.Depot]; !drawn {
			m.addDepot(trace.Depot, places[0].Position)
			m.Grids[trace.Depot] = withQuery("/what-if/grid", "run", fmt.Sprint(run.ID), "depot", trace.Depot,
				"quantity", r.text("quantity"), "service_minutes", r.text("service_minutes"))
		}
	}
	return m, nil
}

func addOutcome(r *request, v *whatIfView, scenario whatif.Scenario, o whatif.Outcome) error {
	v.Outcome = &o
	v.Verdict = o.Verdict(money)
	v.ProfitLabel = whatif.ProfitLabel(o.MarginKind)
	if len(o.Added) == 1 {
		v.Prospect = &o.Added[0]
	} else {
		v.Prospects = prospectTable(r, o.Added)
	}
	v.Rescheduled = rescheduledTable(r, o)
	v.Visits = visitTable(r, o.Run, o.Visits())
	v.Customers = neighbourTable(r, o)
	v.Stops = stopChangeTable(r, o)
	v.Removed = removedTable(r, o)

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
		m.addLine(drivenLine, routes[route.Key].Places())
	}
	return nil
}

// gridLayer is the map's layer of estimates, or with ?csv=grid its download.
func (s *site) gridLayer(r *request) (response, error) {
	run := store.RunQuery{ID: r.integer("run")}
	req := whatif.GridRequest{Depot: r.Form.Get("depot"), Size: gridSize, ServiceMinutes: r.float("service_minutes"), EstimateDistances: true}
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
