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
	events, err := s.Store.RecentEvents(r.Context(), r.text("kind"), recent(r, "events"))
	if err != nil {
		return response{}, err
	}
	head, err := s.Store.Head(r.Context())
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return response{}, err
	}
	type e = store.Event
	t := newTable(r, "events", "Events, the newest first", events.Items,
		column[e]{"No.", func(e e) cell { return number(fmt.Sprint(e.Seq)) }},
		column[e]{"When", func(e e) cell { return text(s.clock(e.At)) }},
		column[e]{"Who", func(e e) cell { return text(e.Actor) }},
		column[e]{"What", func(e e) cell { return text(fmt.Sprint(e.Kind, " ", e.Subject)) }},
		column[e]{"Facts", func(e e) cell { return prose(brief(e.Facts)) }})
	t.older(r, events.Next)
	return s.page(r, "audit", "Audit", struct {
		Head   string
		Kinds  []string
		Events table
	}{head.Hash, store.EventKinds(), t})
}

// brief lists an event's plain facts. Its digests and lists are left to the CSV.
func brief(facts json.RawMessage) string {
	var fields map[string]json.RawMessage
	if json.Unmarshal(facts, &fields) != nil {
		return string(facts)
	}
	var listed []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		value := string(fields[name])
		_ = json.Unmarshal(fields[name], &value) // a number stays as it is
		if !slices.Contains([]string{"digest", "sha256", "fingerprint", "decimals", "revisions"}, name) && value != "" && value != "null" {
			listed = append(listed, strings.ReplaceAll(name, "_", " ")+": "+value)
		}
	}
	return strings.Join(listed, ", ")
}

func (s *site) verify(r *request) (response, error) {
	req := audit.VerifyRequest{Week: r.week("week"), Head: r.text("head"), DigestsOnly: r.text("recompute") == ""}
	if r.bad != nil {
		return response{}, r.bad
	}
	task, err := jobs.Verification.Start(r.Context(), s.Queue, req, r.token.Actor())
	if err != nil {
		return response{}, err
	}
	return redirect(fmt.Sprint("/verifications/", task.ID))
}

func (s *site) verificationPage(r *request) (response, error) {
	task, err := jobs.Verification.Get(r.Context(), s.Queue, r.integer("id"))
	if err = cmp.Or(r.bad, err); err != nil {
		return response{}, err
	}
	type v = audit.VerifiedRun
	checked := newTable(r, "runs", "Runs checked", cmp.Or(task.Result, &audit.Verification{}).Runs,
		column[v]{"Run", func(v v) cell { return runCell(v.Run) }},
		column[v]{"Week", func(v v) cell { return text(v.Week.String()) }},
		column[v]{"Intact", func(v v) cell {
			if v.Intact {
				return text("yes")
			}
			return cell{Text: "no", Class: "warn"}
		}},
		column[v]{"Checked", func(v v) cell { return text(v.Checked) }},
		column[v]{"Routes cost", func(v v) cell { return amount(v.Amount) }},
		column[v]{"Allocated", func(v v) cell { return amount(v.Allocated.Amount) }},
		column[v]{"Unallocated", func(v v) cell { return amount(v.Unallocated.Amount) }})
	res, err := s.page(r, "verification", "Verification", struct {
		Task jobs.Task[audit.Verification]
		Runs table
	}{task, checked})
	return refreshing(res, task.Running()), err
}
