package web

import (
	"fmt"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/uses/runs"
)

// noteOutdated has the page's banner name some weeks.
func (r *request) noteOutdated(weeks model.OutdatedWeeks) { r.outdated.Join(weeks) }

// noteOutdatedWeek has the page's banner name a week, if its figures are outdated.
func (r *request) noteOutdatedWeek(week model.Week, f model.Freshness) { r.outdated.Add(week, f) }

// noteOutdatedIn has the page's banner name the outdated weeks of a period.
func noteOutdatedIn(r *request, period model.Period) error {
	current, err := r.uses.Store.CurrentRuns(r.Context(), period, time.Time{})
	if err != nil {
		return err
	}
	weeks, err := r.uses.Store.OutdatedAmong(r.Context(), current)
	r.noteOutdated(weeks)
	return err
}

type outdatedView struct {
	Weeks table
	// ToCompute, Computing and ToRestate count the weeks by what they need next.
	ToCompute, Computing, ToRestate int
	// Progress counts the weeks of the last request to compute them.
	Progress struct{ Done, Total int }
}

func (s *site) outdatedPage(r *request) (response, error) {
	weeks, err := runs.OutdatedWeeks(r.Context(), r.uses.Store)
	if err != nil {
		return response{}, err
	}
	v := outdatedView{Weeks: outdatedTable(r, weeks)}
	for _, week := range weeks {
		switch week.Next {
		case runs.Compute:
			v.ToCompute++
		case runs.Await:
			v.Computing++
		case runs.Restate:
			v.ToRestate++
		}
	}
	v.Progress.Total = max(int(r.integer("started")), v.Computing)
	v.Progress.Done = v.Progress.Total - v.Computing
	res, err := s.render(r, "outdated", "Outdated weeks", v)
	// A refresh would clear the reason why some week couldn't be computed.
	return withRefresh(res, v.Computing > 0 && r.pageErr == nil), err
}

func outdatedTable(r *request, weeks []runs.OutdatedWeek) table {
	return newTable(r, "outdated-weeks", "Weeks whose figures are outdated", weeks, func(week runs.OutdatedWeek) row {
		return row{
			{"Week", linked(week.Week.String(), weekURL(week.Week))},
			{"What changed", text(model.OutdatedBy(week.OutdatedBy...).Changes())},
			{"Next", nextStep(week)},
		}
	})
}

func nextStep(week runs.OutdatedWeek) cell {
	switch {
	case week.Next == runs.Await:
		return text(fmt.Sprintf("Being computed: %s of %s routes", count(week.RoutesDone), count(week.Routes)))
	case week.Next == runs.Restate && week.NewRun == 0:
		return linked("Restate it as withdrawn", weekURL(week.Week))
	case week.Next == runs.Restate:
		differences := withQuery("/movers", "from_run", fmt.Sprint(week.Run), "to_run", fmt.Sprint(week.NewRun))
		return linked("See what differs, and restate it", differences)
	case week.Closed:
		return text("Compute it, and then restate it")
	}
	return text("Compute it")
}

func computeOutdated(r *request) (response, error) {
	started, err := r.uses.Runner.StartOutdated(r.Context(), model.Overrides{})
	if err != nil {
		return response{}, err
	}
	return redirect(withQuery("/outdated", "started", fmt.Sprint(len(started))))
}

func restateOutdated(r *request) (response, error) {
	if _, err := r.uses.Auditor.RestateOutdated(r.Context(), r.text("reason")); err != nil {
		return response{}, err
	}
	return redirect("/outdated")
}
