package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// maxFindings keeps the report short even if most of the database is damaged.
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
	model.PlanMark
}

type verifier struct {
	VerifyRequest
	store    *store.Store
	solver   *runs.Solver
	progress *parallel.Progress

	findings []string
	// intactRevisions holds, by id, the revisions that passed their check.
	intactRevisions map[int64]revision
	// routeIntact and matrixIntact have an entry for each one checked so far.
	routeIntact  map[store.RouteKey]bool
	matrixIntact map[int64]bool
}

// reportf adds a finding.
func (v *verifier) reportf(format string, args ...any) {
	v.findings = append(v.findings, fmt.Sprintf(format, args...))
}

// Verify checks the chain of events, then the rows that the events record, then the digests
// that lead from those rows down to every stop and cent. Last, it recomputes the figures.
func (a Auditor) Verify(ctx context.Context, req VerifyRequest, progress func(done, total int)) (Verification, error) {
	v := &verifier{
		VerifyRequest:   req,
		store:           a.Store,
		solver:          a.Solver,
		findings:        []string{},
		intactRevisions: map[int64]revision{},
		routeIntact:     map[store.RouteKey]bool{},
		matrixIntact:    map[int64]bool{},
	}
	// Runs are listed before revisions, so that none is of a revision too new to be listed.
	heads, err := a.Store.RunHeads(ctx, req.Week)
	if err != nil {
		return Verification{}, err
	}
	heads = slices.DeleteFunc(heads, func(run store.RunHead) bool { return run.Status != store.Finished })
	result := Verification{Runs: []VerifiedRun{}}
	if result.Events, result.Head, err = v.checkChain(ctx); err != nil {
		return Verification{}, err
	}
	if err := errors.Join(v.checkRows(ctx), v.checkInputs(ctx)); err != nil {
		return Verification{}, err
	}
	if !req.Week.IsZero() && len(v.intactRevisions) == 0 && len(v.findings) == 0 {
		return Verification{}, model.Errorf(model.ErrNotFound, "%s has no routes to verify", req.Week)
	}

	total := 0
	for _, run := range heads {
		total += len(v.intactRevisions[run.RevisionID].routes)
	}
	v.progress = parallel.NewProgress(total, progress)
	for _, run := range heads {
		verified, err := v.checkRun(ctx, run)
		if err != nil {
			return Verification{}, err
		}
		result.Runs = append(result.Runs, verified)
	}

	if more := len(v.findings) - maxFindings; more > 0 {
		v.findings = v.findings[:maxFindings]
		v.reportf("and %d more", more)
	}
	result.Intact = len(v.findings) == 0
	result.Findings = v.findings
	return result, nil
}
