package web

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	"fairmile/internal/store"
)

type customerView struct {
	Customer store.Customer
	// Path is the customer's URL, and Subject names it in a what-if.
	Path, Subject string
	Identity      identityView
	// Unserved is the week that was asked for, if the customer has no figures for it.
	Unserved model.Week
	// Now is the week shown, and is nil for a customer that no run has served.
	Now            *store.HistoryWeek
	Picker         weekPicker
	Earlier        model.Week
	Changes        string
	TargetMargin   float64
	Margin         marginView
	Trend          *chart.Columns
	History, Stops table
	Map            *mapView
}

func (s *site) customerPage(r *request) (response, error) {
	r.takeGrossMargin()
	customer, err := r.uses.Store.Customer(r.Context(), r.PathValue("id"))
	if err != nil {
		return response{}, err
	}
	subject := store.Subject{Customer: customer.ID}
	asked := r.week("week")
	history, err := r.uses.Store.History(r.Context(), store.HistoryQuery{Subject: subject}, store.Paging{})
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	weeks := history.Items
	title := cmp.Or(customer.Name, customer.ID)
	v := customerView{
		Customer:     customer,
		Path:         customerPath(customer.ID),
		TargetMargin: r.uses.Reporter.TargetMargin,
	}
	if v.Subject, err = whatIfSubject(r, customer.ID); err != nil {
		return response{}, err
	}
	if v.Identity, err = s.identityOf(r, customer); err != nil {
		return response{}, err
	}
	if err := noteUnserved(r, subject); err != nil {
		return response{}, err
	}
	if len(weeks) == 0 {
		return s.render(r, "customer", title, v)
	}

	now := slices.IndexFunc(weeks, func(w store.HistoryWeek) bool { return w.Week == asked })
	if now < 0 {
		now = len(weeks) - 1
		v.Unserved = asked
	}
	v.Now = &weeks[now]
	r.planned.Add(v.Now.Week, v.Now.PlanMark)
	v.Picker.Chosen = weeks[now].Week
	v.Earlier = weeks[max(0, now-1)].Week
	if now > 0 {
		v.Changes = withQuery(v.Path+"/changes", "from", v.Earlier.String(), "to", v.Now.Week.String())
	}
	for _, week := range slices.Backward(weeks) {
		v.Picker.Weeks = append(v.Picker.Weeks, week.Week)
		r.noteOutdatedWeek(week.Week, week.Freshness)
	}
	v.Trend = customerTrend(customer.ID, weeks, *v.Now)
	latestFirst := slices.Clone(weeks)
	slices.Reverse(latestFirst)
	v.History = historyTable(r, customer.ID, latestFirst)
	if err := s.addCustomerStops(r, subject, &v); err != nil {
		return response{}, err
	}
	return s.render(r, "customer", title, v)
}

// customerTrend charts a customer's latest weeks that are in the same currency as the week shown.
func customerTrend(customer string, weeks []store.HistoryWeek, shown store.HistoryWeek) *chart.Columns {
	var costs []weekCost
	for _, week := range weeks {
		if week.Currency != shown.Currency {
			continue
		}
		costs = append(costs, weekCost{
			week:    week.Week,
			amount:  week.Amount,
			low:     week.AmountLow,
			high:    week.AmountHigh,
			revenue: week.Revenue,
			goods:   week.GoodsFigures,
			mark:    week.PlanMark,
			url:     customerURL(customer, week.Week),
		})
	}
	first := max(0, len(costs)-2*trendWeeks)
	return costTrend(costs[first:], shown.Week)
}

func historyTable(r *request, customer string, weeks []store.HistoryWeek) table {
	margins := marginColumnsOf(weeks, func(week store.HistoryWeek) model.MarginKind { return week.MarginKind })
	return newTable(r, "history", "History", weeks, func(week store.HistoryWeek) row {
		return slices.Concat(
			row{
				{"Week", linked(week.Week.String(), customerURL(customer, week.Week))},
				{"Deliveries", integer(week.Stops)},
			},
			componentCells(week.Breakdown),
			row{{"Cost to serve", amount(week.Amount).estimatedIf(week.Estimate).marked(week.PlanMark)}},
			margins.cells(week.Revenue, week.Margin, week.GoodsFigures),
			row{
				{"Status", historyStatus(week)},
				{"Warning", warningCell(week.WarnedStops > 0)},
			},
		)
	})
}

// whatIfSubject names a customer in a what-if's form: by its id alone, unless a location has that id too.
func whatIfSubject(r *request, customer string) (string, error) {
	namesakes, err := r.uses.Store.Directory(r.Context(), []string{customer})
	if len(namesakes) > 0 {
		return "customer:" + customer, err
	}
	return customer, err
}

func historyStatus(week store.HistoryWeek) cell {
	switch {
	case week.UnallocatedStops > 0:
		return alert(count(week.UnallocatedStops) + " without a cost")
	case week.Outdated && week.Closed:
		return alert("closed, outdated")
	case week.Outdated:
		return alert("outdated")
	case week.Closed:
		return text("closed")
	}
	return text("open")
}

func (s *site) addCustomerStops(r *request, subject store.Subject, v *customerView) error {
	filter := store.AllocationFilter{Customer: subject.Customer}
	stops, err := r.uses.Store.Allocations(r.Context(), v.Now.Run, filter, store.Paging{})
	if err != nil {
		return err
	}
	// The cost of a delivery on a route that failed is unknown, and so is any margin that includes it.
	if v.Now.UnallocatedStops == 0 {
		v.Margin = marginOfStops(r, stops.Items, v.Now.Money())
	}
	v.Stops = customerStopTable(r, *v.Now, stops.Items)
	records, err := r.uses.Store.RecordsOf(r.Context(), v.Now.Run, subject)
	v.Map = s.customerMap(subject, records)
	return err
}

func customerStopTable(r *request, week store.HistoryWeek, stops []store.Allocation) table {
	margins := marginColumnsOf(stops, kindOfStop)
	return newTable(r, "stops", "Deliveries in "+week.Week.String(), stops, func(stop store.Allocation) row {
		return slices.Concat(
			row{
				{"Day", text(shortDate(stop.Date))},
				{"Route", linked(stop.Route, routeURL(week.Run, stop.Date, stop.Route))},
				{"Location", text(cmp.Or(stop.Name, stop.Location))},
				{"Id", idCell(stop.Location, stop.Name)},
				{"Share of travel", number(percent(stop.Share))},
				{"Cost to serve", amount(stop.Amount).estimatedIf(stop.Estimate).marked(stop.Mark())},
			},
			margins.cells(stop.Revenue, stop.Margin, stop.GoodsFigures),
			row{{"Warning", warningCell(len(stop.Warnings) > 0)}},
		)
	})
}

func (s *site) customerMap(subject store.Subject, records []*store.Record) *mapView {
	m := s.newMap("The customer's locations, and the routes that serve them")
	for _, record := range records {
		route := record.Route
		m.addLine(backgroundLine(route.Planned), route.Places())
		m.addDepot(route.Start.ID, route.Start.Position)
		for _, stop := range route.Stops {
			if subject.Has(stop) {
				m.addMark(customerMark, stop.Position, cmp.Or(stop.Name, stop.ID), "")
			}
		}
	}
	return m
}
