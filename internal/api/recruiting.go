package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/jobs"
	"fairmile/internal/uses/importing"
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

func (s *Server) recruitingRoutes() {
	register(s, operation{route: "POST /weeks/{week}/rankings", role: analyst, id: "start-ranking", summary: "Start ranking a list of prospects", status: http.StatusAccepted, files: true},
		func(ctx context.Context, in *rankingUpload) (*created[jobs.Task[whatif.Ranking]], error) {
			req, err := s.rankRequest(ctx, in)
			if err != nil {
				return nil, err
			}
			task, err := jobs.Ranking.Start(ctx, s.Queue, req, actor(ctx))
			return createdIf(true, http.StatusAccepted, fmt.Sprint("/rankings/", task.ID), task), err
		})
	taskRoutes(s, "ranking", analyst, jobs.Ranking)

	handle(s, operation{route: "GET /weeks/{week}/grid", role: analyst, id: "get-grid", summary: "Estimate a new customer's cost across a depot's territory"}, s.grid)

	register(s, operation{route: "GET /weeks/{week}/grid.geojson", role: analyst, id: "get-grid-geojson", summary: "The same grid as GeoJSON"},
		func(ctx context.Context, in *gridQuery) (*geoJSON, error) {
			grid, err := s.grid(ctx, in)
			if err != nil {
				return nil, err
			}
			features, err := grid.GeoJSON()
			return &geoJSON{"application/geo+json", features}, err
		})
}

func (s *Server) grid(ctx context.Context, in *gridQuery) (whatif.Grid, error) {
	return solve(ctx, s, func(ctx context.Context) (whatif.Grid, error) { return s.Analyst.Grid(ctx, in.query(), in.GridRequest) })
}

// rankRequest refuses now whatever it can, rather than in a task that fails.
func (s *Server) rankRequest(ctx context.Context, in *rankingUpload) (whatif.RankRequest, error) {
	var u upload
	prospects := u.file(in.RawBody.Data().File)
	distances := u.file(in.RawBody.Data().Distances)
	read := u.readOptions(in.ReadQuery)
	if u.err != nil {
		return whatif.RankRequest{}, u.err
	}
	read, err := importing.WithMapping(ctx, s.Store, in.Mapping, read)
	if err != nil {
		return whatif.RankRequest{}, err
	}
	scenario, notices, err := whatif.Read(ctx, prospects, distances, read)
	if err != nil {
		return whatif.RankRequest{}, err
	}
	scenario.EstimateDistances = in.EstimateDistances
	run, err := s.Store.FinishedRun(ctx, in.query())
	if err != nil {
		return whatif.RankRequest{}, err
	}
	req := whatif.RankRequest{
		Run: run.ID, Prospects: scenario.Add, NewDistances: scenario.NewDistances, Notices: notices,
		By: in.By, Customer: in.Customer, Fleet: s.Analyst.Fleet,
	}
	return req, req.Validate()
}
