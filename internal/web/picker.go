package web

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// weekPicker is the weeks that have routes, the latest first, and the one chosen.
type weekPicker struct {
	Weeks  []model.Week
	Chosen model.Week
}

// previous returns the week with routes that comes before the chosen one, or the earliest if none does.
func (p weekPicker) previous() model.Week {
	chosen := slices.Index(p.Weeks, p.Chosen)
	return p.Weeks[min(chosen+1, len(p.Weeks)-1)]
}

// pickWeek reads the week asked for. The default is the latest with figures, or else with routes.
func pickWeek(r *request) (weekPicker, error) {
	picker := weekPicker{Chosen: r.week("week")}
	revisions, err := r.uses.Store.LatestRevisions(r.Context(), store.Paging{})
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return picker, err
	}
	if len(revisions.Items) == 0 {
		return picker, errNoWeeks
	}
	for _, revision := range slices.Backward(revisions.Items) {
		picker.Weeks = append(picker.Weeks, revision.Week)
	}
	if !picker.Chosen.IsZero() {
		return picker, nil
	}
	picker.Chosen = picker.Weeks[0]
	allWeeks := model.Period{First: revisions.Items[0].Week, Last: picker.Weeks[0]}
	current, err := r.uses.Store.CurrentRuns(r.Context(), allWeeks, time.Time{})
	if len(current) > 0 {
		picker.Chosen = current[len(current)-1].Week
	}
	return picker, err
}

var errNoWeeks = model.Errorf(model.ErrNotFound, "there are no routes yet; the Overview leads you to a first result")

// pickRun is pickWeek with the week's current run.
func pickRun(r *request) (weekPicker, store.Run, error) {
	picker, err := pickWeek(r)
	if err != nil {
		return picker, store.Run{}, err
	}
	run, err := r.uses.Store.FinishedRun(r.Context(), store.RunQuery{Week: picker.Chosen})
	r.noteOutdatedWeek(run.Week, run.Freshness)
	r.planned.Add(run.Week, run.PlanMark)
	return picker, run, err
}

// home goes to the latest week, or leads a newcomer to a first one.
func (s *site) home(r *request) (response, error) {
	res, err := chooseWeek(r)
	if !errors.Is(err, errNoWeeks) {
		return res, err
	}
	cards, err := r.uses.Store.CardsInForce(r.Context())
	if err != nil {
		return response{}, err
	}
	withdrawn, err := anyWithdrawn(r)
	if err != nil {
		return response{}, err
	}
	return s.render(r, "welcome", "Welcome", struct{ HasRates, AnyWithdrawn bool }{len(cards) > 0, withdrawn})
}

func chooseWeek(r *request) (response, error) {
	picker, err := pickWeek(r)
	if err != nil {
		return response{}, err
	}
	return redirect(weekURL(picker.Chosen))
}
