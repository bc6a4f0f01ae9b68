package api

import (
	"bytes"
	"context"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

func (s *server) changeRoutes() {
	handle(s, handler.explainCustomer, operation{
		route:   "GET /customers/{id}/changes",
		id:      "explain-customer",
		summary: "Say why a customer's cost changed",
		action:  model.Read,
	})
	handle(s, handler.explainLocation, operation{
		route:   "GET /locations/{id}/changes",
		id:      "explain-location",
		summary: "Say why a location's cost changed",
		action:  model.Read,
	})
	handle(s, handler.listMovers, operation{
		route:   "GET /movers",
		id:      "list-movers",
		summary: "List whose cost changed, the largest change first",
		action:  model.Read,
	})
	handleResponse(s, handler.exportMovers, operation{
		route:   "GET /movers.csv",
		id:      "export-movers",
		summary: "Download every mover",
		action:  model.Read,
	})
}

// Sides is the query that says what to compare.
type Sides struct {
	From    model.Period `query:"from" example:"2026-W50" doc:"A week or, for movers, a period such as 2026-W40..2026-W43."`
	To      model.Period `query:"to" example:"2026-W51"`
	FromRun int64        `query:"from_run" minimum:"1" doc:"A run, rather than a week's current one."`
	ToRun   int64        `query:"to_run" minimum:"1"`
	AsKnownOn
}

func (q Sides) from() audit.Side { return audit.Side{Period: q.From, Run: q.FromRun} }

func (q Sides) to() audit.Side { return audit.Side{Period: q.To, Run: q.ToRun} }

type changesQuery struct {
	ByID
	Sides
}

// MoversQuery is the query of the movers, in any format.
type MoversQuery struct {
	Sides
	By        string  `query:"by" enum:"customer,location" default:"customer"`
	Depot     string  `query:"depot" doc:"Count only the routes that start here."`
	Only      string  `query:"only" enum:"up,down,new,lost,over"`
	Sort      string  `query:"sort" enum:"money,percent" default:"money"`
	Threshold float64 `query:"threshold" exclusiveMinimum:"0" doc:"In percent. The default is the configured one."`
}

type moversPageQuery struct {
	MoversQuery
	Paging
}

func (h handler) explainCustomer(ctx context.Context, in *changesQuery) (audit.Explanation, error) {
	return h.explain(ctx, store.Subject{Customer: in.ID}, in.Sides)
}

func (h handler) explainLocation(ctx context.Context, in *changesQuery) (audit.Explanation, error) {
	return h.explain(ctx, store.Subject{Location: in.ID}, in.Sides)
}

func (h handler) listMovers(ctx context.Context, in *moversPageQuery) (audit.Movers, error) {
	movers, err := h.movers(ctx, in.MoversQuery)
	if err != nil {
		return audit.Movers{}, err
	}
	movers.Page, err = store.PageOf(movers.Items, in.paging())
	return movers, err
}

func (h handler) exportMovers(ctx context.Context, in *MoversQuery) (*download, error) {
	movers, err := h.movers(ctx, *in)
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer
	err = tabular.CSV(&body, movers.Items)
	return newDownload("movers.csv", "text/csv; charset=utf-8", body.Bytes()), err
}

func (h handler) explain(ctx context.Context, subject store.Subject, in Sides) (audit.Explanation, error) {
	knownAt, err := in.knownAt(h.app.Zone())
	if err != nil {
		return audit.Explanation{}, err
	}
	query := audit.ExplainQuery{Subject: subject, From: in.from(), To: in.to(), KnownAt: knownAt}
	return gate.InTurn(ctx, h.app.Gate, h.Auditor.Explain, query)
}

func (h handler) movers(ctx context.Context, in MoversQuery) (audit.Movers, error) {
	knownAt, err := in.knownAt(h.app.Zone())
	if err != nil {
		return audit.Movers{}, err
	}
	return h.Auditor.Movers(ctx, audit.MoversQuery{
		From:       in.from(),
		To:         in.to(),
		KnownAt:    knownAt,
		ByLocation: in.By == "location",
		Depot:      in.Depot,
		Only:       in.Only,
		ByPercent:  in.Sort == "percent",
		Threshold:  in.Threshold,
	})
}
