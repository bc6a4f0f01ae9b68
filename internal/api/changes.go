package api

import (
	"bytes"
	"context"

	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

// Sides is the query that says what to compare.
type Sides struct {
	From    model.Period `query:"from" example:"2026-W50" doc:"A week or, for movers, a period such as 2026-W40..2026-W43."`
	To      model.Period `query:"to" example:"2026-W51"`
	FromRun int64        `query:"from_run" minimum:"1" doc:"A run, rather than a week's current one."`
	ToRun   int64        `query:"to_run" minimum:"1"`
	AsKnownOn
}

func (q Sides) sides() (from, to audit.Side) {
	return audit.Side{Period: q.From, Run: q.FromRun}, audit.Side{Period: q.To, Run: q.ToRun}
}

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

func (s *server) changeRoutes() {
	handle(s, operation{route: "GET /customers/{id}/changes", action: model.Read, id: "explain-customer", summary: "Say why a customer's cost changed"},
		func(ctx context.Context, u app.Uses, in *changesQuery) (audit.Explanation, error) {
			return s.explain(ctx, u, store.Subject{Customer: in.ID}, in.Sides)
		})

	handle(s, operation{route: "GET /locations/{id}/changes", action: model.Read, id: "explain-location", summary: "Say why a location's cost changed"},
		func(ctx context.Context, u app.Uses, in *changesQuery) (audit.Explanation, error) {
			return s.explain(ctx, u, store.Subject{Location: in.ID}, in.Sides)
		})

	handle(s, operation{route: "GET /movers", action: model.Read, id: "list-movers", summary: "List whose cost changed, the largest change first"},
		func(ctx context.Context, u app.Uses, in *moversPageQuery) (audit.Movers, error) {
			movers, err := s.movers(ctx, u, in.MoversQuery)
			if err == nil {
				movers.Page, err = store.PageOf(movers.Items, in.paging())
			}
			return movers, err
		})

	register(s, operation{route: "GET /movers.csv", action: model.Read, id: "export-movers", summary: "Download every mover"},
		func(ctx context.Context, u app.Uses, in *MoversQuery) (*download, error) {
			movers, err := s.movers(ctx, u, *in)
			if err != nil {
				return nil, err
			}
			var body bytes.Buffer
			err = tabular.CSV(&body, movers.Items)
			return newDownload("movers.csv", "text/csv; charset=utf-8", body.Bytes()), err
		})
}

func (s *server) explain(ctx context.Context, u app.Uses, subject store.Subject, in Sides) (_ audit.Explanation, err error) {
	query := audit.ExplainQuery{Subject: subject}
	query.From, query.To = in.sides()
	if query.KnownAt, err = in.moment(s); err != nil {
		return audit.Explanation{}, err
	}
	return gate.InTurn(ctx, s.app.Gate, u.Auditor.Explain, query)
}

func (s *server) movers(ctx context.Context, u app.Uses, in MoversQuery) (_ audit.Movers, err error) {
	query := audit.MoversQuery{
		ByLocation: in.By == "location", Depot: in.Depot, Only: in.Only, ByPercent: in.Sort == "percent",
		Threshold: in.Threshold,
	}
	query.From, query.To = in.sides()
	if query.KnownAt, err = in.moment(s); err != nil {
		return audit.Movers{}, err
	}
	return u.Auditor.Movers(ctx, query)
}
