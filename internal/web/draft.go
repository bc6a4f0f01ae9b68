package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
)

// planTaskView is the page of a task that plans routes, whether it imports them itself or leaves that to the page.
type planTaskView struct {
	Task store.Task
	// CancelURL is empty unless the task is running and the visitor may stop it. BackURL leads to the form that started it.
	CancelURL, BackURL string
	// Plan is nil until the task has finished.
	Plan    *planView
	Notices []string
	// Preview and Weeks are set while the plan can be imported. Otherwise Outcome says what became of it.
	Preview *importing.Preview
	Weeks   table
	Outcome string
}

// draftPage shows a plan's progress, and then the plan with what importing it would do.
func (s *site) draftPage(r *request) (response, error) {
	task, req, err := draftOf(r)
	if err != nil {
		return response{}, err
	}
	v := planTaskView{Task: task.Task, BackURL: offerURL(req)}
	if r.uses.Tasks.CanCancel(task.Task) {
		v.CancelURL = taskURL(task.Task) + "/cancel"
	}
	if draft := task.Result; draft != nil {
		if r.text("download") != "" {
			return stopListFile(req.File, draft.Plan)
		}
		v.Plan = s.newPlanView(r, draft.Plan)
		v.Notices = wordNotices(draft.Plan.Notices, req.File)
		if err := previewDraft(r, *draft, &v); err != nil {
			return response{}, err
		}
	}
	res, err := s.render(r, "plan", "Routes for "+req.File, v)
	return withRefresh(res, task.Running()), err
}

func draftOf(r *request) (task jobs.Task[importing.Draft], req importing.PlanRequest, err error) {
	task, err = jobs.DraftPlan.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return task, req, err
	}
	err = json.Unmarshal(task.Request, &req)
	return task, req, err
}

func previewDraft(r *request, draft importing.Draft, v *planTaskView) error {
	proposal, err := r.uses.Importer.ProposeDraft(r.Context(), draft, othersOf(r))
	switch {
	case errors.Is(err, model.ErrNotFound):
		v.BackURL = ""
		v.Outcome = "This plan's file has been imported or discarded, or is over a day old."
		return nil
	case err != nil:
		return err
	case len(draft.Routes) == 0:
		v.Outcome = "No order can be served, so there is nothing to import."
		return nil
	}
	preview, err := r.uses.Importer.Preview(r.Context(), proposal)
	if model.IsUsersToMend(err) {
		r.pageErr = err
		v.Outcome = "This plan can't be imported."
		return nil
	}
	v.Preview = &preview
	v.Notices = wordNotices(preview.Notices, draft.Request.File)
	v.Weeks = weekChangeTable(r, preview.Weeks)
	return err
}

// importDraft imports the routes that the page showed, without planning again.
func (s *site) importDraft(r *request) (response, error) {
	r.URL.RawQuery = settingsQuery(r.Form).Encode()
	task, req, err := draftOf(r)
	if err != nil {
		return response{}, err
	}
	if task.Result == nil {
		return response{}, model.Errorf(model.ErrConflict, "Nothing was imported, because there is no finished plan.")
	}
	proposal, err := r.uses.Importer.ProposeDraft(r.Context(), *task.Result, othersOf(r))
	if err != nil {
		return response{}, err
	}
	return s.confirmImport(r, proposal, req.SaveMapping)
}

// cancelDraft stops the search, and goes back to the form that started it.
func cancelDraft(r *request) (response, error) {
	task, req, err := draftOf(r)
	if err != nil {
		return response{}, err
	}
	if _, err := jobs.DraftPlan.Cancel(r.Context(), r.uses.Tasks, task.ID); err != nil {
		return response{}, err
	}
	return redirect(offerURL(req))
}

// plannedImportPage shows a task that a program started, which imports its plan without asking.
func (s *site) plannedImportPage(r *request) (response, error) {
	task, err := jobs.PlannedImport.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	v := planTaskView{Task: task.Task}
	if r.uses.Tasks.CanCancel(task.Task) {
		v.CancelURL = fmt.Sprintf("/tasks/%d/cancel", task.ID)
	}
	if report := task.Result; report != nil {
		if r.text("download") != "" {
			return stopListFile(task.About, report.Plan)
		}
		v.Plan = s.newPlanView(r, report.Plan)
		v.Notices = wordNotices(report.Notices, task.About)
		v.Outcome = describeImported(report.Report)
	}
	res, err := s.render(r, "plan", "Routes for "+task.About, v)
	return withRefresh(res, task.Running()), err
}

func describeImported(report importing.Report) string {
	switch {
	case report.DryRun:
		return "This was a trial, so nothing was imported."
	case report.Import == 0:
		return "These routes were stored already, so nothing changed."
	}
	return "These routes were imported, marked as planned."
}

// stopListFile names a plan's stop list after its file of orders.
func stopListFile(orders string, plan planning.Plan) (response, error) {
	name := strings.TrimSuffix(orders, path.Ext(orders)) + "-planned.xlsx"
	return download(name, planning.XLSX.ContentType(), func(w io.Writer) error { return plan.Write(w, planning.XLSX) })
}
