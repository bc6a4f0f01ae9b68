package web

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

// scenarioOf reads the what-if form: the saved scenario that it names, if any, with the form's own changes.
func scenarioOf(r *request) (whatif.Scenario, error) {
	given := whatif.Scenario{
		Add:        prospectsOf(r),
		Reschedule: reschedulesOf(r),
		Windows:    windowChangesOf(r),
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
	"window",
}

// prospectsOf returns the form's one prospect, or none if nothing is said of it.
func prospectsOf(r *request) []whatif.Prospect {
	if !slices.ContainsFunc(prospectFields, func(name string) bool { return r.text(name) != "" }) && len(sizeFields(r)) == 0 {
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
		Sizes:          sizesOf(r),
	}
	r.parse("window", &prospect.Window)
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

// sizePrefix comes before a dimension in the name of a field for a size.
const sizePrefix = "size_"

// sizeFields names the fields for sizes that are filled in.
func sizeFields(r *request) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Form)), func(name string) bool {
		return !strings.HasPrefix(name, sizePrefix) || r.text(name) == ""
	})
}

func sizesOf(r *request) whatif.Sizes {
	sizes := whatif.Sizes{}
	for _, name := range sizeFields(r) {
		if amount := r.number(name); amount != nil {
			sizes[strings.TrimPrefix(name, sizePrefix)] = *amount
		}
	}
	return sizes
}

// windowChangesOf returns the form's one change of window, or none if nothing is said of it.
func windowChangesOf(r *request) []whatif.WindowChange {
	change := whatif.WindowChange{ID: r.text("window_of")}
	switch hasWindow := r.text("new_window") != ""; {
	case change.ID == "" && !hasWindow:
		return nil
	case change.ID == "":
		r.invalidf("Whose window", "name the customer or the location that gets it")
	case !hasWindow:
		r.invalidf("New window", "give one, such as 08:00-16:00, or write “any” for none")
	}
	r.parse("new_window", &change.Window)
	return []whatif.WindowChange{change}
}
