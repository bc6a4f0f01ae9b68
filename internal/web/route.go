package web

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type routeView struct {
	Run   store.Run
	Route store.RunRoute
	// As is "driven" or "planned".
	As  string
	Map *mapView
	// Card is the rate card that priced the route.
	Card model.RateCard
	// Rule names the simpler rule by which the run splits costs, if it does.
	Rule  string
	Notes []string
	// Stability is the URL of that check, where the route is small enough for it.
	Stability                            string
	Margin                               marginView
	Stops, Earnings, Methods, Comparison table
}

func findRoute(r *request) (store.Run, store.RunRoute, error) {
	date := r.date("date")
	run, err := r.uses.Store.FinishedRun(r.Context(), store.RunQuery{ID: r.integer("id")})
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return store.Run{}, store.RunRoute{}, err
	}
	route, err := r.uses.Store.RunRoute(r.Context(), run.ID, date, r.Form.Get("route"))
	return run, route, err
}

func (s *site) routePage(r *request) (response, error) {
	r.takeGrossMargin()
	run, route, err := findRoute(r)
	if err != nil {
		return response{}, err
	}
	records, err := r.uses.Store.Records(r.Context(), run.ID, []store.RouteKey{route.Key})
	if err != nil {
		return response{}, err
	}
	names, err := r.uses.Store.LocationNames(r.Context(), records[0].Route)
	if err != nil {
		return response{}, err
	}
	notes, err := r.noteOutdatedRun(run)
	if err != nil {
		return response{}, err
	}
	v := routeView{
		Run:   run,
		Route: route,
		As:    records[0].Route.DrivenOrPlanned(),
		Map:   s.routeMap(records[0], names),
		Card:  records[0].Card,
		Notes: notes,
	}
	if run.Basis != model.Shapley {
		v.Rule = basisLabel(run.Basis)
	}
	if route.Failure == "" {
		if err := addRouteFigures(r, &v, records[0], names); err != nil {
			return response{}, err
		}
	}
	return s.render(r, "route", "Route "+route.Route+", "+longDate(route.Date), v)
}

func (s *site) routeMap(record *store.Record, names map[string]string) *mapView {
	route := record.Route
	m := s.newMap("The route as " + route.DrivenOrPlanned() + ", its stops numbered, and the cheapest trip")
	m.addLine(drivenLine, route.Places())
	if len(record.Split.Order) > 0 {
		cheapest := route
		cheapest.Stops = nil
		for _, id := range record.Split.Order {
			cheapest.Stops = append(cheapest.Stops, route.Stops[route.StopIndex(id)])
		}
		m.addLine(cheapestLine, cheapest.Places())
	}
	for _, depot := range []*model.Location{&route.Start, cmp.Or(route.End, &route.Start)} {
		m.addDepot(names[depot.ID], depot.Position)
	}
	for i, stop := range route.Stops {
		m.addMark(stopMark, stop.Position, names[stop.ID], strconv.Itoa(i+1))
	}
	return m
}

func addRouteFigures(r *request, v *routeView, record *store.Record, names map[string]string) error {
	filter := store.AllocationFilter{Route: v.Route.Route}
	page, err := r.uses.Store.Allocations(r.Context(), v.Run.ID, filter, store.Paging{})
	if err != nil {
		return err
	}
	stops := slices.DeleteFunc(page.Items, func(a store.Allocation) bool { return a.Date != v.Route.Date })
	splits, err := r.uses.Store.SharesOf(r.Context(), v.Run.ID, v.Route.Key)
	if err != nil {
		return err
	}
	comparisons, err := runs.Compare(r.Context(), r.uses.Store, v.Run, v.Route.Date, v.Route.Route)
	v.Stops = stopTable(r, record.Route, stops, names)
	v.Margin = marginOfStops(r, stops, v.Run.Money())
	v.Earnings = earningsTable(r, stops)
	v.Methods = methodTable(r, record, splits, names)
	v.Comparison = comparisonTable(r, comparisons)
	if v.Route.Stops <= alloc.MaxExactStops {
		v.Stability = withQuery(runURL(v.Run.ID)+"/route/stability", "date", v.Route.Date.String(), "route", v.Route.Route)
	}
	return err
}

func stopTable(r *request, route model.Route, stops []store.Allocation, names map[string]string) table {
	var scale chart.CellScale
	for _, stop := range stops {
		scale.Include(stop.ShareLow, stop.ShareHigh)
	}
	return newTable(r, "stops", "Stops, as "+route.DrivenOrPlanned(), stops, func(stop store.Allocation) row {
		share := fixed(100*stop.Share, 2) + "%"
		bar := scale.Estimate(stop.Share, stop.ShareLow, stop.ShareHigh)
		var interval cell
		if stop.Estimate {
			interval = number(money(stop.AmountLow) + " to " + money(stop.AmountHigh))
		}
		return slices.Concat(
			row{
				{"Stop", text(fmt.Sprint(stop.Seq, ". ", names[stop.Location]))},
				{"Customer", linked(cmp.Or(stop.CustomerName, stop.Customer), customerURL(stop.Customer, route.Date.Week()))},
				{"Window", cell{Text: route.WindowInWords(route.Stops[stop.Seq-1]), Class: "whole"}},
				{"Share of driving", number(share).estimatedIf(stop.Estimate)},
				{"Size", barCell(percent(stop.Share), bar)},
			},
			componentCells(stop.Breakdown),
			row{
				{"Cost", amount(stop.Amount).estimatedIf(stop.Estimate)},
				{"Likely range", interval},
			},
		)
	})
}

type methodRow struct {
	Location string       `json:"location"`
	Basis    model.Basis  `json:"method"`
	Share    float64      `json:"share"`
	Amount   model.Amount `json:"amount"`
	Estimate bool         `json:"estimate"`
	Planned  bool         `json:"planned"`
}

// methodTable has a row for each stop and a column for each basis. Its CSV has a row for each cell.
func methodTable(r *request, record *store.Record, splits []store.Shares, names map[string]string) table {
	rank := func(s store.Shares) int { return slices.Index(alloc.Proxies(), s.Basis.Method()) }
	slices.SortFunc(splits, func(a, b store.Shares) int { return rank(a) - rank(b) })
	stops := make([][]methodRow, len(record.Route.Stops))
	for i, stop := range record.Route.Stops {
		for _, split := range splits {
			stops[i] = append(stops[i], methodRow{
				Location: stop.ID,
				Basis:    split.Basis,
				Share:    split.Shares[i],
				Amount:   record.Card.Currency.Format(split.CostOf(record, i)),
				Estimate: split.Estimate,
				Planned:  record.Route.Planned,
			})
		}
	}
	t := newTable(r, "methods", "Each stop's cost by each rule", stops, func(methods []methodRow) row {
		cells := row{{"Location", text(names[methods[0].Location])}}
		for _, method := range methods {
			cost := amount(method.Amount).estimatedIf(method.Estimate)
			cells = append(cells, labelledCell{basisLabel(method.Basis), cost})
		}
		return cells
	})
	offerCSV(r, "methods", slices.Concat(stops...))
	return t
}
