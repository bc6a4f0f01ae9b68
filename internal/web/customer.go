package web

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

type customerView struct {
	Customer store.Customer
	// Path is the customer's URL, and Subject names it in a what-if.
	Path, Subject string
	// Now is the week shown, and is nil for a customer that no run has served.
	Now            *store.HistoryWeek
	Picker         weekPicker
	Earlier        model.Week
	Changes        string
	TargetMargin   float64
	Trend          *trend
	History, Stops table
	Map            *drawing
}

func (s *site) customerPage(r *request) (response, error) {
	customer, err := s.Store.Customer(r.Context(), r.PathValue("id"))
	if err != nil {
		return response{}, err
	}
	subject := store.Subject{Customer: customer.ID}
	asked := r.week("week")
	history, err := s.Store.History(r.Context(), store.HistoryQuery{Subject: subject}, store.Paging{})
	if err = cmp.Or(r.bad, err); err != nil {
		return response{}, err
	}
	weeks := history.Items
	title := cmp.Or(customer.Name, customer.ID)
	v := customerView{Customer: customer, Path: customerURL(customer.ID, model.Week{}), Subject: "customer:" + customer.ID, TargetMargin: s.TargetMargin}
	if len(weeks) == 0 {
		return s.page(r, "customer", title, v)
	}

	now := slices.IndexFunc(weeks, func(w store.HistoryWeek) bool { return w.Week == asked })
	if now < 0 {
		now = len(weeks) - 1
	}
	v.Now = &weeks[now]
	v.Picker.Chosen = weeks[now].Week
	v.Earlier = weeks[max(0, now-1)].Week
	if now > 0 {
		v.Changes = link(v.Path+"/changes", nil, "from", v.Earlier.String(), "to", v.Now.Week.String())
	}
	var values []weekValue
	for _, w := range weeks {
		v.Picker.Weeks = slices.Insert(v.Picker.Weeks, 0, w.Week)
		if w.Currency == v.Now.Currency {
			values = append(values, weekValue{w.Week, w.Amount, w.AmountLow, w.AmountHigh, *cmp.Or(w.Revenue, new(model.Amount)), customerURL(customer.ID, w.Week)})
		}
	}
	v.Trend = newTrend("Cost by week", values[max(0, len(values)-2*trendWeeks):], v.Now.Week)
	latestFirst := slices.Clone(weeks)
	slices.Reverse(latestFirst)
	v.History = historyTable(r, customer.ID, latestFirst)
	if err := s.customerStops(r, subject, &v); err != nil {
		return response{}, err
	}
	return s.page(r, "customer", title, v)
}

func historyTable(r *request, customer string, weeks []store.HistoryWeek) table {
	type w = store.HistoryWeek
	return newTable(r, "history", "History", weeks, slices.Concat(
		[]column[w]{
			{"Week", func(w w) cell { return linked(w.Week.String(), customerURL(customer, w.Week)) }},
			{"Stops", func(w w) cell { return number(count(w.Stops)) }},
		},
		componentColumns(func(w w) model.Breakdown { return w.Breakdown }),
		[]column[w]{
			{"Cost", func(w w) cell { return estimated(w.Amount, w.Estimate) }},
			{"Revenue", func(w w) cell { return balance(w.Revenue) }},
			{"Margin", func(w w) cell { return balance(w.Margin) }},
			{"Status", func(w w) cell {
				if w.UnallocatedStops > 0 {
					return cell{Text: count(w.UnallocatedStops) + " stops unallocated", Class: "warn"}
				} else if w.Closed {
					return text("closed")
				}
				return text("open")
			}},
			{"Warning", func(w w) cell { return warningCell(w.WarnedStops > 0) }},
		})...)
}

func (s *site) customerStops(r *request, subject store.Subject, v *customerView) error {
	stops, err := s.Store.Allocations(r.Context(), v.Now.Run, store.AllocationFilter{Customer: subject.Customer}, store.Paging{})
	if err != nil {
		return err
	}
	type a = store.Allocation
	v.Stops = newTable(r, "stops", "Stops in "+v.Now.Week.String(), stops.Items,
		column[a]{"Day", func(a a) cell { return text(shortDate(a.Date)) }},
		column[a]{"Route", func(a a) cell { return linked(a.Route, routeURL(v.Now.Run, a.Date, a.Route)) }},
		column[a]{"Location", func(a a) cell { return text(a.Location) }},
		column[a]{"Name", func(a a) cell { return text(a.Name) }},
		column[a]{"Share of travel", func(a a) cell { return number(percent(a.Share)) }},
		column[a]{"Cost", func(a a) cell { return estimated(a.Amount, a.Estimate) }},
		column[a]{"Revenue", func(a a) cell { return balance(a.Revenue) }},
		column[a]{"Warning", func(a a) cell { return warningCell(len(a.Warnings) > 0) }})

	records, err := s.Store.RecordsOf(r.Context(), v.Now.Run, subject)
	v.Map = s.newDrawing("The customer's locations, and the routes that serve them")
	for _, record := range records {
		v.Map.line("faint", record.Route.Places())
		v.Map.mark(record.Route.Start.Position, "depot", "Depot "+record.Route.Start.ID, "")
		for _, stop := range record.Route.Stops {
			if subject.Has(stop) {
				v.Map.mark(stop.Position, "own", cmp.Or(stop.Name, stop.ID), "")
			}
		}
	}
	return err
}
