package web

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type routeView struct {
	Run   store.Run
	Route store.RunRoute
	Map   *drawing
	// Stability is the URL of that check, where the route is small enough for it.
	Stability                  string
	Stops, Methods, Comparison table
}

func (s *site) findRoute(r *request) (store.Run, store.RunRoute, error) {
	var date model.Date
	r.parse("date", &date)
	run, err := s.Store.FinishedRun(r.Context(), store.RunQuery{ID: r.integer("id")})
	if err = cmp.Or(r.bad, err); err != nil {
		return store.Run{}, store.RunRoute{}, err
	}
	route, err := s.Store.RunRoute(r.Context(), run.ID, date, r.Form.Get("route"))
	return run, route, err
}

func (s *site) routePage(r *request) (response, error) {
	run, route, err := s.findRoute(r)
	if err != nil {
		return response{}, err
	}
	records, err := s.Store.Records(r.Context(), run.ID, []store.RouteKey{route.Key})
	if err != nil {
		return response{}, err
	}
	v := routeView{Run: run, Route: route, Map: s.routeMap(records[0])}
	if route.Failure == "" {
		if err := s.routeFigures(r, &v, records[0]); err != nil {
			return response{}, err
		}
	}
	return s.page(r, "route", "Route "+route.Route+", "+longDate(route.Date), v)
}

func (s *site) routeMap(record *store.Record) *drawing {
	route := record.Route
	d := s.newDrawing("The route as driven, its stops numbered, and the cheapest trip")
	d.line("driven", route.Places())
	if len(record.Split.Order) > 0 {
		cheapest := route
		cheapest.Stops = nil
		for _, id := range record.Split.Order {
			cheapest.Stops = append(cheapest.Stops, route.Stops[route.StopIndex(id)])
		}
		d.line("cheapest", cheapest.Places())
	}
	for _, depot := range []*model.Location{&route.Start, cmp.Or(route.End, &route.Start)} {
		d.mark(depot.Position, "depot", "Depot "+depot.ID, "")
	}
	for i, stop := range route.Stops {
		d.mark(stop.Position, "stop", cmp.Or(stop.Name, stop.ID), strconv.Itoa(i+1))
	}
	return d
}

func (s *site) routeFigures(r *request, v *routeView, record *store.Record) error {
	page, err := s.Store.Allocations(r.Context(), v.Run.ID, store.AllocationFilter{Route: v.Route.Route}, store.Paging{})
	if err != nil {
		return err
	}
	stops := slices.DeleteFunc(page.Items, func(a store.Allocation) bool { return a.Date != v.Route.Date })
	splits, err := s.Store.SharesOf(r.Context(), v.Run.ID, v.Route.Key)
	if err != nil {
		return err
	}
	comparisons, err := runs.Compare(r.Context(), s.Store, v.Run.RunHead, v.Route.Date, v.Route.Route)
	v.Stops = stopTable(r, v.Run.Week, stops)
	v.Methods = methodTable(r, record, splits)
	v.Comparison = comparisonTable(r, comparisons)
	if v.Route.Stops <= alloc.MaxExactStops {
		v.Stability = link(runURL(v.Run.ID)+"/route/stability", nil, "date", v.Route.Date.String(), "route", v.Route.Route)
	}
	return err
}

func stopTable(r *request, week model.Week, stops []store.Allocation) table {
	type a = store.Allocation
	var s scale
	for _, stop := range stops {
		s.include(stop.ShareLow, stop.ShareHigh)
	}
	return newTable(r, "stops", "Stops, as driven", stops, slices.Concat(
		[]column[a]{
			{"No.", func(a a) cell { return number(count(a.Seq)) }},
			{"Location", func(a a) cell { return text(a.Location) }},
			{"Customer", func(a a) cell { return linked(a.Customer, customerURL(a.Customer, week)) }},
			{"Share", func(a a) cell { return cell{Text: fixed(100*a.Share, 2) + "%", Class: "num", Estimate: a.Estimate} }},
			{"Size", func(a a) cell {
				bar := s.span(0, a.Share, "total")
				bar.Low, bar.High = s.at(a.ShareLow), s.at(a.ShareHigh)
				return cell{Text: percent(a.Share), Span: bar}
			}},
		},
		componentColumns(func(a a) model.Breakdown { return a.Breakdown }),
		[]column[a]{
			{"Cost", func(a a) cell { return estimated(a.Amount, a.Estimate) }},
			{"95% interval", func(a a) cell {
				if !a.Estimate {
					return cell{}
				}
				return number(money(a.AmountLow) + " to " + money(a.AmountHigh))
			}},
		})...)
}

type methodRow struct {
	Location string       `json:"location"`
	Basis    model.Basis  `json:"method"`
	Share    float64      `json:"share"`
	Amount   model.Amount `json:"amount"`
	Estimate bool         `json:"estimate"`
}

// methodTable has a row for each stop and a column for each basis. Its CSV has a row for each cell.
func methodTable(r *request, record *store.Record, splits []store.Shares) table {
	rank := func(s store.Shares) int { return slices.Index(alloc.Proxies(), s.Basis.Method()) }
	slices.SortFunc(splits, func(a, b store.Shares) int { return rank(a) - rank(b) })
	rows := make([][]methodRow, len(record.Route.Stops))
	for i, stop := range record.Route.Stops {
		fixedPart := record.Split.Allocations[i].Vehicle + record.Split.Allocations[i].Service
		for _, split := range splits {
			rows[i] = append(rows[i], methodRow{stop.ID, split.Basis, split.Shares[i], record.Card.Currency.Format(split.Amounts[i] + fixedPart), split.Estimate})
		}
	}
	columns := []column[[]methodRow]{{"Location", func(row []methodRow) cell { return text(row[0].Location) }}}
	for k, split := range splits {
		columns = append(columns, column[[]methodRow]{string(split.Basis), func(row []methodRow) cell { return estimated(row[k].Amount, row[k].Estimate) }})
	}
	t := newTable(r, "methods", "Each stop's cost by each method", rows, columns...)
	offerCSV(r, "methods", slices.Concat(rows...))
	return t
}

// stabilityPage checks a route against the core. The route's page loads it as a fragment, since it takes up to seconds.
func (s *site) stabilityPage(r *request) (response, error) {
	run, route, err := s.findRoute(r)
	if err != nil {
		return response{}, err
	}
	stability, err := runs.WhileWaiting(r.Context(), s.Computer, func(ctx context.Context) (model.Stability, error) {
		return s.Computer.Stability(ctx, run.RunHead, route.Date, route.Route, "")
	})
	if err != nil {
		return response{}, err
	}
	return s.page(r, "stability", "Stability of route "+route.Route, struct {
		model.Stability
		Estimate bool
	}{stability, route.Estimate})
}
