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
}

// Request asks for a report on one customer. Zero values mean the defaults.
type Request struct {
	Customer string `json:"customer"`
	// Period may leave either end zero: it then ends with the latest computed week, and covers at most a year.
	Period model.Period `json:"period,omitzero"`
	// KnownAt, unless zero, gives the figures as they stood at that moment.
	KnownAt     time.Time `json:"known_at,omitzero"`
	ForCustomer bool      `json:"for_customer,omitempty"`
	// TargetMargin is in percent of revenue.
	TargetMargin float64 `json:"target_margin,omitempty"`
	// RuleOfThumb is how cost is split today. The default is by quantity, or else equally.
	RuleOfThumb model.Basis `json:"rule_of_thumb,omitempty"`
	// Fleet is filled in with the configured limits where the report was asked for, since a worker's settings may differ.
	Fleet *model.Fleet `json:"fleet,omitempty"`
}

// Prepare checks a request and fills in its defaults, so that it can wait in a queue without failing late.
func (rep Reporter) Prepare(ctx context.Context, req Request) (Request, error) {
	if _, err := rep.Store.Customer(ctx, req.Customer); err != nil {
		return Request{}, err
	}
	req, _, err := rep.prepare(ctx, req)
	return req, err
}

func (rep Reporter) prepare(ctx context.Context, req Request) (Request, coverage, error) {
	target, err := rep.targetMargin(req.TargetMargin)
	if err != nil {
		return Request{}, coverage{}, err
	}
	req.TargetMargin = target
	req.Fleet = cmp.Or(req.Fleet, &rep.Analyst.Fleet)
	req.RuleOfThumb = cmp.Or(req.RuleOfThumb, rep.RuleOfThumb)
	if req.RuleOfThumb == model.Shapley {
		return Request{}, coverage{}, model.Errorf(model.ErrInvalid,
			"the Shapley value is no rule of thumb; name a proxy, such as quantity or equal")
	}
	covered, err := findCoverage(ctx, rep.Store.Reader, req.Period, req.KnownAt)
	req.Period = covered.period
	return req, covered, err
}

func (rep Reporter) targetMargin(percent float64) (float64, error) {
	if !(percent >= 0 && percent <= maxTargetMargin) {
		return 0, model.Errorf(model.ErrInvalid,
			"the target margin is %v; it must be a percentage of revenue, above 0 and at most %d", percent, maxTargetMargin)
	}
	return cmp.Or(percent, rep.TargetMargin), nil
}
