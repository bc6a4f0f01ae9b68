package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// maxFindings caps a report on a database that was wrecked rather than tampered with.
const maxFindings = 200

// VerifyRequest says what to verify. The chain of events is always checked whole.
type VerifyRequest struct {
	Week        model.Week `json:"week,omitzero" placeholder:"W" help:"Only this week's revisions and runs." doc:"Only this week's revisions and runs."`
	Head        string     `json:"head,omitempty" placeholder:"HASH" help:"A head kept elsewhere, which the chain must still hold." doc:"A head kept elsewhere, which the chain must still hold."`
	DigestsOnly bool       `json:"digests_only,omitempty" help:"Check the digests, and recompute nothing." doc:"Check the digests, and recompute nothing."`
	AllMethods  bool       `json:"all_methods,omitempty" help:"Recompute every stored proxy too." doc:"Recompute every stored proxy too."`
}

// Verification is the outcome of Verify.
type Verification struct {
	Intact   bool          `json:"intact"`
	Events   int           `json:"events"`
	Head     string        `json:"head" doc:"The hash of the last event."`
	Runs     []VerifiedRun `json:"runs" nullable:"false"`
	Findings []string      `json:"findings" nullable:"false" doc:"Whatever was changed or removed."`
}

// VerifiedRun is one finished run, reconciled: by each component, its routes' cost is what it allocated plus what it left.
type VerifiedRun struct {
	Run     int64      `json:"run"`
	Week    model.Week `json:"week"`
	Intact  bool       `json:"intact"`
	Checked string     `json:"checked" doc:"Whether it was recomputed, or checked by digest only and why."`

	Currency    string          `json:"currency"`
	Amount      model.Amount    `json:"amount"`
	Cost        model.Breakdown `json:"cost" table:"-" doc:"The sum of the routes."`
	Allocated   model.Breakdown `json:"allocated" table:"-" doc:"The sum of the stops."`
	Unallocated model.Breakdown `json:"unallocated" table:"-" doc:"The sum of the failed routes."`
}

type verifier struct {
	VerifyRequest
	store    *store.Store
	solver   *runs.Solver
	progress *parallel.Progress

	findings []string
	// revisions holds the routes of each revision that is intact.
	revisions map[int64]revision
	// routes and matrices say which of those checked so far are intact.
	routes   map[store.RouteKey]bool
	matrices map[int64]bool
}

func (v *verifier) findf(format string, args ...any) {
	v.findings = append(v.findings, fmt.Sprintf(format, args...))
}

// Verify checks the chain, the rows that its events tell of, the digests that
// lead from those down to every stop and cent, and last the mathematics.
func (a Auditor) Verify(ctx context.Context, req VerifyRequest, progress func(done, total int)) (Verification, error) {
	v := &verifier{
		VerifyRequest: req, store: a.Store, solver: a.Solver, findings: []string{},
		revisions: map[int64]revision{}, routes: map[store.RouteKey]bool{}, matrices: map[int64]bool{},
	}
	// Runs are listed before revisions, so that none is of a revision too new to be listed.
	heads, err := a.Store.RunHeads(ctx, req.Week)
	if err != nil {
		return Verification{}, err
	}
	heads = slices.DeleteFunc(heads, func(run store.RunHead) bool { return run.Status != store.Finished })
	report := Verification{Runs: []VerifiedRun{}}
	if report.Events, report.Head, err = v.checkChain(ctx); err != nil {
		return Verification{}, err
	}
	if err := errors.Join(v.checkRows(ctx), v.checkInputs(ctx)); err != nil {
		return Verification{}, err
	}
	if !req.Week.IsZero() && len(v.revisions) == 0 && len(v.findings) == 0 {
		return Verification{}, model.Errorf(model.ErrNotFound, "%s has no routes to verify", req.Week)
	}

	total := 0
	for _, run := range heads {
		total += len(v.revisions[run.RevisionID].routes)
	}
	v.progress = parallel.NewProgress(total, progress)
	for _, run := range heads {
		verified, err := v.checkRun(ctx, run)
		if err != nil {
			return Verification{}, err
		}
		report.Runs = append(report.Runs, verified)
	}

	if more := len(v.findings) - maxFindings; more > 0 {
		v.findings = v.findings[:maxFindings]
		v.findf("and %d more", more)
	}
	report.Intact = len(v.findings) == 0
	report.Findings = v.findings
	return report, nil
}

// checkChain checks every link, and returns their count and the last hash.
func (v *verifier) checkChain(ctx context.Context) (events int, head string, err error) {
	var last store.Event
	held := v.Head == ""
	for paging, more := (store.Paging{Limit: 5000}), true; more; more = paging.Cursor != "" {
		page, err := v.store.Events(ctx, "", paging)
		if err != nil {
			return 0, "", err
		}
		for _, event := range page.Items {
			switch missing := event.Seq - last.Seq - 1; {
			case missing == 1:
				v.findf("event %d was removed", event.Seq-1)
			case missing > 1:
				v.findf("events %d to %d were removed", last.Seq+1, event.Seq-1)
			case event.Hash != event.HashAfter(last.Hash):
				v.findf("event %d (%s %d) was changed or moved: its hash doesn't follow from the one before", event.Seq, event.Kind, event.Subject)
			}
			last = event
			held = held || strings.EqualFold(event.Hash, v.Head)
			events = events + 1
		}
		paging.Cursor = page.Next
	}
	if !held {
		v.findf("the chain doesn't hold the head %s: it was cut short or rewritten", v.Head)
	}
	return events, last.Hash, nil
}

// checkRows checks that each event still has its row, as it was, and each row its event.
func (v *verifier) checkRows(ctx context.Context) error {
	mismatches, err := v.store.Mismatches(ctx)
	for _, m := range mismatches {
		switch {
		case m.Seq == 0:
			v.findf("%s %d has no event, so the row was added or the event removed: %s", m.Kind, m.Subject, m.Stored)
		case m.Stored == "":
			v.findf("%s %d was removed; event %d has it as %s", m.Kind, m.Subject, m.Seq, m.Recorded)
		default:
			v.findf("%s %d was changed: event %d has %s, and the database %s", m.Kind, m.Subject, m.Seq, m.Recorded, m.Stored)
		}
	}
	return err
}
