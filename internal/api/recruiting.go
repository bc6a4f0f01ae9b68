package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

type rankingUpload struct {
	OnRun
	By                string `query:"by" enum:"margin,fair-margin,relief" default:"margin"`
	Customer          string `query:"customer" doc:"Rank by what they would save this customer."`
	EstimateDistances bool   `query:"estimate_distances" doc:"Estimate the legs that the week's matrix lacks."`
	ReadQuery
	RawBody huma.MultipartFormFiles[struct {
		File      huma.FormFile `form:"file" required:"true" doc:"A list of prospects."`
		Distances huma.FormFile `form:"distances" required:"false" doc:"Legs that the week's matrix lacks."`
	}]
}

type gridQuery struct {
	OnRun
	whatif.GridRequest
}

type geoJSON struct {
	ContentType string `header:"Content-Type"`
	Body        whatif.FeatureCollection
}

func (s *server) recruitingRoutes() {
	register(s, operation{route: "POST /weeks/{week}/rankings", action: model.AskWhatIf, id: "start-ranking", summary: "Start ranking a list of prospects", status: http.StatusAccepted, files: true},
		func(ctx context.Context, u app.Uses, in *rankingUpload) (*created[jobs.Task[whatif.Ranking]], error) {
			req, err := rankRequest(ctx, u, in)
			if err != nil {
				return nil, err
			}
			task, err := jobs.Ranking.Start(ctx, u.Tasks, req)
			return createdIf(true, http.StatusAccepted, fmt.Sprint("/rankings/", task.ID), task), err
		})
	taskRoutes(s, jobs.Ranking)

	handle(s, operation{route: "GET /weeks/{week}/grid", action: model.AskWhatIf, id: "get-grid", summary: "Estimate a new customer's cost across a depot's territory"}, s.grid)

	register(s, operation{route: "GET /weeks/{week}/grid.geojson", action: model.AskWhatIf, id: "get-grid-geojson", summary: "The same grid as GeoJSON"},
		func(ctx context.Context, u app.Uses, in *gridQuery) (*geoJSON, error) {
			grid, err := s.grid(ctx, u, in)
			if err != nil {
				return nil, err
			}
			features, err := grid.GeoJSON()
			return &geoJSON{"application/geo+json", features}, err
		})
}

func (s *server) grid(ctx context.Context, u app.Uses, in *gridQuery) (whatif.Grid, error) {
	price := func(ctx context.Context, req whatif.GridRequest) (whatif.Grid, error) {
		return u.Analyst.Grid(ctx, in.query(), req)
	}
	return gate.InTurn(ctx, s.app.Gate, price, in.GridRequest)
}

func rankRequest(ctx context.Context, u app.Uses, in *rankingUpload) (whatif.RankRequest, error) {
	var form upload
	prospects := form.file(in.RawBody.Data().File)
	distances := form.file(in.RawBody.Data().Distances)
	read := form.readOptions(in.ReadQuery)
	if form.err != nil {
		return whatif.RankRequest{}, form.err
	}
	read, err := u.Importer.WithMapping(ctx, in.Mapping, read)
	if err != nil {
		return whatif.RankRequest{}, err
	}
	scenario, notices, err := whatif.Read(ctx, prospects, distances, read)
	if err != nil {
		return whatif.RankRequest{}, err
	}
	scenario.EstimateDistances = in.EstimateDistances
	return u.Analyst.PrepareRanking(ctx, in.query(), whatif.RankRequest{
		Prospects:    scenario.Add,
		NewDistances: scenario.NewDistances,
		Notices:      notices,
		By:           in.By,
		Customer:     in.Customer,
	})
}
