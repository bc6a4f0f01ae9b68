package web

import (
	"cmp"
	"fmt"
	"io"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/report"
)

func periodOf(r *request) model.Period {
	return model.Period{First: r.week("from"), Last: r.week("to")}
}

// startReport makes a task of a report, so that a long one shows its progress.
func startReport(r *request) (response, error) {
	req := report.Request{Customer: r.PathValue("id"), Period: periodOf(r), ForCustomer: r.text("for_customer") != ""}
	if target := r.float("target_margin"); target != nil {
		req.TargetMargin = *target
	}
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
	write := func(w io.Writer) error { return task.Result.Write(w, format) }
	return download(task.Result.FileName(format), format.ContentType(), write)
}

func portfolioFile(r *request) (response, error) {
	req := report.PortfolioRequest{Period: periodOf(r)}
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
