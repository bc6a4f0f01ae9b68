package saving

import (
	"context"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// Saving is what some driven days cost, beside what a plan of their orders would.
type Saving struct {
	Week     model.Week `json:"week"`
	Run      int64      `json:"run"`
	Currency string     `json:"currency"`
	Figures
	Days []Day `json:"days" nullable:"false"`

	Effort   float64  `json:"effort"`
	Seed     uint64   `json:"seed"`
	Notes    []string `json:"notes" nullable:"false"`
	Warnings []string `json:"warnings,omitempty" doc:"The first few warnings of the driven routes, and a count of the rest."`
	model.Freshness
}

// Figures compare the two sides of one day, or of several.
type Figures struct {
	Orders        int          `json:"orders"`
	DrivenRoutes  int          `json:"driven_routes"`
	PlannedRoutes int          `json:"planned_routes" doc:"With those that are kept as driven."`
	DrivenKm      float64      `json:"driven_km"`
	PlannedKm     float64      `json:"planned_km"`
	DrivenAmount  model.Amount `json:"driven_amount" doc:"By the rate cards: the run's cost of these routes, less the adjustment."`
	PlannedAmount model.Amount `json:"planned_amount"`
	Saved         model.Amount `json:"saving" doc:"Driven less planned. It can be negative where a driven route broke a limit."`
	Percent       float64      `json:"saving_percent" doc:"Of the driven amount."`
	Estimated     bool         `json:"estimated" doc:"The distances are estimates."`

	OnDriving  model.Amount `json:"saving_on_driving" table:"-"`
	OnVehicles model.Amount `json:"saving_on_vehicles" table:"-"`
	OnService  model.Amount `json:"saving_on_service" table:"-" doc:"From cheaper vehicles, or from one visit where two routes called."`
	Adjustment model.Amount `json:"adjustment" table:"-" doc:"What the routes really cost beyond their rate cards. It is on neither side."`
}

// Dearer reports whether the plan costs more than the routes as driven, and by how much.
func (f Figures) Dearer() (model.Amount, bool) {
	more, isDearer := strings.CutPrefix(string(f.Saved), "-")
	return model.Amount(more), isDearer
}

// Day is one date's figures, and its plan.
type Day struct {
	Date model.Date `json:"date"`
	Figures
	Routes   []planning.Route  `json:"routes" nullable:"false" table:"-" doc:"The plan, less the routes that are kept as driven."`
	Kept     []Kept            `json:"kept" nullable:"false" table:"-" doc:"The routes that count as driven on both sides."`
	Breaches []planning.Breach `json:"breaches" nullable:"false" table:"-" doc:"The driven routes that broke a limit which the plan keeps."`
}

// Kept is a route that stays as it was driven, with the order on it that no plan can serve.
type Kept struct {
	Route    string         `json:"route"`
	Location string         `json:"location"`
	Name     string         `json:"name,omitempty"`
	Cause    planning.Cause `json:"cause" doc:"As for a plan's unserved orders."`
	Reason   string         `json:"reason"`
}

// Recheck has a saving that was found earlier say whether it is outdated now.
func (s *Saving) Recheck(ctx context.Context, r *store.Reader) error {
	freshness, err := r.FreshnessAndUse(ctx, s.Run)
	s.Freshness = freshness[s.Run]
	return err
}

// newSaving adds up the days. A date with several sources of distances has had a plan for each.
func newSaving(driven *drivenDays, replanned []replannedDay, search planning.Search) (Saving, error) {
	run := driven.run
	s := Saving{Week: run.Week, Run: run.ID, Currency: run.Currency, Effort: search.Effort, Seed: search.Seed, Freshness: run.Freshness}
	var whole, ofDate tally
	var warned model.WarnedRoutes
	for i, r := range replanned {
		if i == 0 || replanned[i-1].Date != r.Date {
			s.Days = append(s.Days, Day{Date: r.Date, Routes: []planning.Route{}, Kept: []Kept{}, Breaches: []planning.Breach{}})
			ofDate = tally{}
		}
		part, err := tallyOf(r, driven)
		if err != nil {
			return Saving{}, err
		}
		ofDate.add(part)
		whole.add(part)

		day := &s.Days[len(s.Days)-1]
		day.Figures = ofDate.figures(run.Money())
		day.Routes = append(day.Routes, r.plan.Routes...)
		day.Kept = append(day.Kept, r.kept...)
		day.Breaches = append(day.Breaches, r.breaches...)
		for _, route := range r.From {
			warned.Add(route.Date, route.ID, driven.recordOf(route).Warnings)
		}
	}
	s.Figures = whole.figures(run.Money())
	s.Notes = notesOn(s, driven, replanned, whole)
	s.Warnings = warned.Describe()
	return s, nil
}
