package web

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

func (s *site) auditPage(r *request) (response, error) {
	events, err := r.uses.Store.RecentEvents(r.Context(), r.text("kind"), recentPaging(r, "events"))
	if err != nil {
		return response{}, err
	}
	head, err := r.uses.Store.Head(r.Context())
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return response{}, err
	}
	t, err := s.eventTable(r, events.Items)
	if err != nil {
		return response{}, err
	}
	t.linkToOlder(r, events.Next)
	v := auditView{Head: head.Hash, Events: t}
	for _, wording := range eventWordings {
		v.Kinds = append(v.Kinds, option{Value: wording.kind, Label: wording.label})
	}
	return s.render(r, "audit", "Audit", v)
}

type auditView struct {
	Head   string
	Kinds  []option
	Events table
}

// eventTable tells of each event in a sentence. Its CSV has the events as they are stored.
func (s *site) eventTable(r *request, newestFirst []store.Event) (table, error) {
	var failure error
	t := newTable(r, "events", "What was done, the newest first", newestFirst, func(event store.Event) row {
		sentence, link, err := s.tellEvent(r, event)
		failure = cmp.Or(failure, err)
		link.Class = "whole"
		return row{
			{"When", cell{Text: s.localTime(event.At), Class: "whole"}},
			{"What", prose(sentence)},
			{"Who", text(actorName(event.Actor))},
			{"See", link},
			{"Event", number(fmt.Sprint(event.Seq))},
		}
	})
	return t, failure
}

func startVerification(r *request) (response, error) {
	req := audit.VerifyRequest{Week: r.week("week"), Head: r.text("head"), DigestsOnly: r.text("recompute") == ""}
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	task, err := jobs.Verification.Start(r.Context(), r.uses.Tasks, req)
	if err != nil {
		return response{}, err
	}
	return redirect(fmt.Sprint("/verifications/", task.ID))
}

func (s *site) verificationPage(r *request) (response, error) {
	task, err := jobs.Verification.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	var checked []audit.VerifiedRun
	if task.Result != nil {
		checked = task.Result.Runs
	}
	res, err := s.render(r, "verification", "Verification", struct {
		Task jobs.Task[audit.Verification]
		Runs table
	}{task, verifiedRunTable(r, checked)})
	return withRefresh(res, task.Running()), err
}

// plainChecks rewords how far a run was checked.
var plainChecks = strings.NewReplacer("recomputed", "computed again", "by digest", "by its checksums")

func verifiedRunTable(r *request, checked []audit.VerifiedRun) table {
	return newTable(r, "runs", "Runs checked", checked, func(run audit.VerifiedRun) row {
		intact := text("yes")
		if !run.Intact {
			intact = alert("no")
		}
		return row{
			{"Run", runCell(run.Run)},
			{"Week", text(run.Week.String())},
			{"Unaltered", intact},
			{"How it was checked", prose(plainChecks.Replace(run.Checked))},
			{"Routes cost", amount(run.Amount).marked(run.PlanMark)},
			{"Split among deliveries", amount(run.Allocated.Amount)},
			{"Left unsplit", nonZero(run.Unallocated.Amount)},
		}
	})
}
