package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/report"
)

func periodOf(r *request) model.Period {
	return model.Period{First: r.week("from"), Last: r.week("to")}
}

// reportScope reads the fields that both reports have.
func reportScope(r *request) report.PortfolioRequest {
	scope := report.PortfolioRequest{Period: periodOf(r), GrossMargin: r.grossMargin()}
	if target := r.float("target_margin"); target != nil {
		scope.TargetMargin = *target
	}
	return scope
}

// startReport makes a task of a report, so that a long one shows its progress.
func startReport(r *request) (response, error) {
	scope := reportScope(r)
	return queueReport(r, report.Request{
		Customer:     r.PathValue("id"),
		Period:       scope.Period,
		TargetMargin: scope.TargetMargin,
		GrossMargin:  scope.GrossMargin,
		ForCustomer:  r.text("for_customer") != "",
	})
}

// repeatReport asks for an earlier report again, on today's figures, and by another gross margin if one is typed.
func repeatReport(r *request) (response, error) {
	task, err := jobs.Report.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	var req report.Request
	if err := json.Unmarshal(task.Request, &req); err != nil {
		return response{}, err
	}
	req.KnownAt = time.Time{}
	req.Fleet = nil
	if task.Result != nil && task.Result.EndsInWithdrawnWeek() {
		req.Period = model.Period{}
	}
	req.GrossMargin = r.grossMargin().Or(req.GrossMargin)
	return queueReport(r, req)
}

func queueReport(r *request, req report.Request) (response, error) {
	req, err := r.uses.Reporter.Prepare(r.Context(), req)
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	task, err := jobs.Report.Start(r.Context(), r.uses.Tasks, req)
	if err != nil {
		return response{}, err
	}
	return redirect(fmt.Sprint("/reports/", task.ID))
}

func (s *site) reportPage(r *request) (response, error) {
	task, err := jobs.Report.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	if task.Result != nil {
		r.noteOutdated(task.Result.OutdatedWeeks())
	}
	res, err := s.render(r, "report", "Report", task)
	return withRefresh(res, task.Running()), err
}

func reportFile(r *request) (response, error) {
	task, err := jobs.Report.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	if task.Result == nil {
		return redirect(fmt.Sprint("/reports/", task.ID))
	}
	format := report.Format(r.text("format"))
	stored := r.uses.Reporter.OnLetterhead(*task.Result)
	write := func(w io.Writer) error { return stored.Write(w, format) }
	return download(stored.FileName(format), format.ContentType(), write)
}

func portfolioFile(r *request) (response, error) {
	req := reportScope(r)
	format := report.Format(r.text("format"))
	if err := cmp.Or(r.fieldErr, format.Validate()); err != nil {
		return response{}, err
	}
	portfolio, err := r.uses.Reporter.Portfolio(r.Context(), req)
	if err != nil {
		return response{}, err
	}
	write := func(w io.Writer) error { return portfolio.Write(w, format) }
	return download(portfolio.FileName(format), format.ContentType(), write)
}
