package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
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
	t := s.eventTable(r, events.Items)
	t.linkToOlder(r, events.Next)
	return s.render(r, "audit", "Audit", struct {
		Head   string
		Kinds  []string
		Events table
	}{head.Hash, store.EventKinds(), t})
}

func (s *site) eventTable(r *request, newestFirst []store.Event) table {
	return newTable(r, "events", "Events, the newest first", newestFirst, func(event store.Event) row {
		return row{
			{"No.", number(fmt.Sprint(event.Seq))},
			{"When", text(s.localTime(event.At))},
			{"Who", text(event.Actor)},
			{"What", text(fmt.Sprint(event.Kind, " ", event.Subject))},
			{"Facts", prose(summariseFacts(event.Facts))},
		}
	})
}

// technicalFacts are the facts of an event that only its CSV shows.
var technicalFacts = []string{"digest", "sha256", "fingerprint", "decimals", "revisions"}

// summariseFacts lists an event's facts, but for the empty and the technical ones.
func summariseFacts(facts json.RawMessage) string {
	var fields map[string]json.RawMessage
	if json.Unmarshal(facts, &fields) != nil {
		return string(facts)
	}
	var listed []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		value := string(fields[name])
		_ = json.Unmarshal(fields[name], &value) // This unquotes a string, and leaves anything else as it is.
		if value == "" || value == "null" || slices.Contains(technicalFacts, name) {
			continue
		}
		listed = append(listed, strings.ReplaceAll(name, "_", " ")+": "+value)
	}
	return strings.Join(listed, ", ")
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

func verifiedRunTable(r *request, checked []audit.VerifiedRun) table {
	return newTable(r, "runs", "Runs checked", checked, func(run audit.VerifiedRun) row {
		intact := text("yes")
		if !run.Intact {
			intact = alert("no")
		}
		return row{
			{"Run", runCell(run.Run)},
			{"Week", text(run.Week.String())},
			{"Intact", intact},
			{"Checked", text(run.Checked)},
			{"Routes cost", amount(run.Amount)},
			{"Allocated", amount(run.Allocated.Amount)},
			{"Unallocated", amount(run.Unallocated.Amount)},
		}
	})
}
