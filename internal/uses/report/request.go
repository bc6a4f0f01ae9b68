package report

import (
	"cmp"
	"context"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/whatif"
)

const (
	maxTargetMargin = 99
	defaultWeeks    = 52
	maxWeeks        = 5*52 + 1
)

// Reporter makes reports.
type Reporter struct {
	Store *store.Store
	// Auditor explains how the cost changed, and Analyst prices the levers.
	Auditor audit.Auditor
	Analyst whatif.Analyst
	Threads int

	// TargetMargin and RuleOfThumb are the configured defaults.
	TargetMargin float64
	RuleOfThumb  model.Basis
	Company      Company
}

// Request asks for a report on one customer. Zero values mean the defaults.
type Request struct {
	// Customer is an id, or a name that only one customer has.
	Customer string `json:"customer"`
	// Period may leave either end zero: it then ends with the latest computed week, and covers at most a year.
	Period model.Period `json:"period,omitzero"`
	// KnownAt, unless zero, gives the figures as they stood at that moment.
	KnownAt     time.Time `json:"known_at,omitzero"`
	ForCustomer bool      `json:"for_customer,omitempty"`
	// TargetMargin is in percent of revenue.
	TargetMargin float64 `json:"target_margin,omitempty"`
	// GrossMargin stands in for the goods of drops that have none.
	GrossMargin model.GrossMargin `json:"gross_margin,omitempty"`
	// RuleOfThumb is how cost is split today. The default is by quantity, or else equally.
	RuleOfThumb model.Basis `json:"rule_of_thumb,omitempty"`
	// Fleet is filled in with the configured limits where the report was asked for, since a worker's settings may differ.
	Fleet *model.Fleet `json:"fleet,omitempty"`
}

// reading returns the reporter that reads by the merges of a moment, and with a stated gross margin.
func (rep Reporter) reading(ctx context.Context, knownAt time.Time, stated model.GrossMargin) (Reporter, error) {
	held, err := rep.Store.HoldMergesAt(ctx, knownAt)
	if err != nil {
		return Reporter{}, err
	}
	s := &store.Store{Reader: held.WithGrossMargin(stated)}
	rep.Store = s
	rep.Auditor.Store = s
	rep.Analyst.Store = s
	return rep, nil
}

// Prepare checks a request and fills in its defaults, so that it can wait in a queue without failing late.
func (rep Reporter) Prepare(ctx context.Context, req Request) (Request, error) {
	b, err := rep.newBuilder(ctx, req)
	if err != nil {
		return Request{}, err
	}
	return b.Request, nil
}

// withDefaults checks the parts of a request that need no database, and fills them in.
func (rep Reporter) withDefaults(req Request) (Request, error) {
	target, err := rep.targetMargin(req.TargetMargin)
	if err = cmp.Or(err, req.GrossMargin.Check()); err != nil {
		return Request{}, err
	}
	req.TargetMargin = target
	req.GrossMargin = req.GrossMargin.Or(rep.Store.GrossMargin())
	req.Fleet = cmp.Or(req.Fleet, &rep.Analyst.Fleet)
	req.RuleOfThumb = cmp.Or(req.RuleOfThumb, rep.RuleOfThumb)
	if req.RuleOfThumb == model.Shapley {
		return Request{}, model.Errorf(model.ErrInvalid,
			"the Shapley value is no rule of thumb; name a proxy, such as quantity or equal")
	}
	return req, nil
}

func (rep Reporter) targetMargin(percent float64) (float64, error) {
	if !(percent >= 0 && percent <= maxTargetMargin) {
		return 0, model.Errorf(model.ErrInvalid,
			"the target margin is %v; it must be a percentage of revenue, above 0 and at most %d", percent, maxTargetMargin)
	}
	return cmp.Or(percent, rep.TargetMargin), nil
}
