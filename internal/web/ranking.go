package web

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

// prospectsPage has the form for a list of prospects.
func (s *site) prospectsPage(r *request) (response, error) {
	picker, err := pickWeek(r)
	if err != nil {
		return response{}, err
	}
	return s.render(r, "prospects", "Rank a list of prospects", picker)
}

// startRanking makes a task of a ranking, so that a long one shows its progress.
func (s *site) startRanking(r *request) (response, error) {
	list, err := r.uploadedFile("file")
	if list == nil {
		err = model.Errorf(model.ErrInvalid, "choose a file of prospects")
	}
	if err != nil {
		return response{}, err
	}
	scenario, notices, err := whatif.Read(r.Context(), list, nil, ingest.Options{Zone: s.app.Zone()})
	if errors.Is(err, model.ErrInvalid) {
		err = model.Errorf(model.ErrInvalid, "%s", withoutOptions(model.ForPages(err)))
	}
	scenario.EstimateDistances = r.text("estimate_distances") != ""
	scenario.GrossMargin = r.grossMargin()
	run := store.RunQuery{Week: r.week("week")}
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}

	req := scenario.RankRequest(r.text("by"), r.text("customer"))
	req.Notices = notices
	if req, err = r.uses.Analyst.PrepareRanking(r.Context(), run, req); err != nil {
		return response{}, err
	}
	task, err := jobs.Ranking.Start(r.Context(), r.uses.Tasks, req)
	if err != nil {
		return response{}, err
	}
	return redirect(fmt.Sprint("/rankings/", task.ID))
}

type rankingView struct {
	Task jobs.Task[whatif.Ranking]
	// Notes and Ranked are empty until the task has finished.
	Notes  []string
	Ranked table
}

func (s *site) rankingPage(r *request) (response, error) {
	task, err := jobs.Ranking.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	v := rankingView{Task: task}
	if ranking := task.Result; ranking != nil {
		r.noteOutdatedWeek(ranking.Week, ranking.Freshness)
		r.planned.Add(ranking.Week, ranking.PlanMark)
		v.Ranked = rankedTable(r, *ranking)
		for _, note := range ranking.Notes {
			v.Notes = append(v.Notes, withoutOptions(note))
		}
	}
	res, err := s.render(r, "ranking", "Prospects, the best first", v)
	return withRefresh(res, task.Running()), err
}

func rankedTable(r *request, ranking whatif.Ranking) table {
	caption := fmt.Sprintf("Each as if it came alone in %s, in %s a week", ranking.Week, ranking.Currency)
	kind := whatif.CommonKind(ranking.Prospects, func(p whatif.Ranked) model.MarginKind { return p.MarginKind })
	return newTable(r, "ranking", caption, ranking.Prospects, func(p whatif.Ranked) row {
		cells := prospectCells(p.Prices, p.Terms, kind)
		cells[0].cell.Text = fmt.Sprintf("%d. %s", p.Rank, cells[0].cell.Text)
		warning := warningCell(len(p.Warnings) > 0)
		if len(p.Warnings) > 0 && !slices.Contains(ranking.Warnings, p.Warnings[0]) {
			warning = alertProse(withoutFlags(p.Warnings[0])) // The top of the page has room for only the first few.
		}
		return slices.Concat(cells, row{
			{"Neighbours save", amount(p.Relief)},
			{"The customer saves", amount(p.CustomerRelief)},
			{"Check", warning},
		})
	})
}
