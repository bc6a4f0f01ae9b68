package web

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

// scenarioOf reads the what-if form: the saved scenario that it names, if any, with the form's own changes.
func scenarioOf(r *request) (whatif.Scenario, error) {
	given := whatif.Scenario{
		Add:        prospectsOf(r),
		Reschedule: reschedulesOf(r),
		Rates: whatif.RateChange{
			PerKm:    r.number("per_km"),
			PerHour:  r.number("per_hour"),
			PerRoute: r.number("per_route"),
			PerStop:  r.number("per_stop"),
		},
	}
	given.EstimateDistances = r.text("estimate_distances") != ""
	given.GrossMargin = r.grossMargin()
	if id := r.text("remove"); id != "" {
		given.Remove = []string{id}
	}
	saved, err := r.uses.Analyst.Load(r.Context(), r.text("scenario"))
	return saved.With(given), cmp.Or(r.fieldErr, err)
}

// prospectFields are those under Recruit.
var prospectFields = []string{
	"lat", "lon", "x", "y", "prospect", "route", "visits_per_week", "quantity", "revenue", "cost_of_goods", "gross_profit", "service_minutes",
}

// prospectsOf returns the form's one prospect, or none if nothing is said of it.
func prospectsOf(r *request) []whatif.Prospect {
	if !slices.ContainsFunc(prospectFields, func(name string) bool { return r.text(name) != "" }) {
		return nil
	}
	prospect := whatif.Prospect{
		Location:       cmp.Or(r.text("prospect"), "New customer"),
		VisitsPerWeek:  int(r.integer("visits_per_week")),
		Route:          r.text("route"),
		Coordinates:    model.Coordinates{Lat: r.float("lat"), Lon: r.float("lon"), X: r.float("x"), Y: r.float("y")},
		Quantity:       r.number("quantity"),
		Revenue:        r.number("revenue"),
		ServiceMinutes: r.number("service_minutes"),
		CostOfGoods:    r.number("cost_of_goods"),
		GrossProfit:    r.number("gross_profit"),
	}
	return []whatif.Prospect{prospect}
}

// reschedulesOf returns the form's one change of visit days, or none if it names nobody.
func reschedulesOf(r *request) []whatif.Reschedule {
	id := r.text("reschedule")
	if id == "" {
		return nil
	}
	days := make([]whatif.Weekday, len(r.Form["day"]))
	for i, name := range r.Form["day"] {
		if err := days[i].UnmarshalText([]byte(name)); err != nil {
			r.invalidf("Days", "%v", err)
		}
	}
	return []whatif.Reschedule{{ID: id, Weekdays: days}}
}
