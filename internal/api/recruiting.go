package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

func (s *server) recruitingRoutes() {
	handleResponse(s, handler.startRanking, operation{
		route:   "POST /weeks/{week}/rankings",
		id:      "start-ranking",
		summary: "Start ranking a list of prospects",
		action:  model.AskWhatIf,
		status:  http.StatusAccepted,
		files:   true,
	})
	handleTasks(s, jobs.Ranking)

	handle(s, handler.getGrid, operation{
		route:   "GET /weeks/{week}/grid",
		id:      "get-grid",
		summary: "Estimate a new customer's cost across a depot's territory",
		action:  model.AskWhatIf,
	})
	handleResponse(s, handler.getGridGeoJSON, operation{
		route:   "GET /weeks/{week}/grid.geojson",
		id:      "get-grid-geojson",
		summary: "The same grid as GeoJSON",
		action:  model.AskWhatIf,
	})
}

type rankingUpload struct {
	OnRun
	By                string `query:"by" enum:"margin,fair-margin,relief" default:"margin"`
	Customer          string `query:"customer" doc:"Rank by what they would save this customer."`
	EstimateDistances bool   `query:"estimate_distances" doc:"Estimate the legs that the week's matrix lacks."`
	StatedGrossMargin
	ReadQuery
	RawBody huma.MultipartFormFiles[struct {
		File      huma.FormFile `form:"file" required:"true" doc:"A list of prospects."`
		Distances huma.FormFile `form:"distances" required:"false" doc:"Legs that the week's matrix lacks."`
	}]
}

type gridQuery struct {
	OnRun
	whatif.GridRequest
	Minutes float64 `query:"service_minutes" doc:"How long its stop would last. The default is each route's usual time."`
}

// Resolve tells a time of 0 from none. Huma calls it once the parameters are read.
func (q *gridQuery) Resolve(ctx huma.Context) []error {
	if ctx.Query("service_minutes") != "" {
		q.ServiceMinutes = &q.Minutes
	}
	return nil
}

type geoJSON struct {
	ContentType string `header:"Content-Type"`
	Body        whatif.FeatureCollection
}

func (h handler) startRanking(ctx context.Context, in *rankingUpload) (*created[jobs.Task[whatif.Ranking]], error) {
	req, err := h.rankRequest(ctx, in)
	if err != nil {
		return nil, err
	}
	return startTask(ctx, h.Tasks, jobs.Ranking, req)
}

func (h handler) getGrid(ctx context.Context, in *gridQuery) (whatif.Grid, error) {
	price := func(ctx context.Context, req whatif.GridRequest) (whatif.Grid, error) {
		return h.Analyst.Grid(ctx, in.runQuery(), req)
	}
	return gate.InTurn(ctx, h.app.Gate, price, in.GridRequest)
}

func (h handler) getGridGeoJSON(ctx context.Context, in *gridQuery) (*geoJSON, error) {
	grid, err := h.getGrid(ctx, in)
	if err != nil {
		return nil, err
	}
	features, err := grid.GeoJSON()
	return &geoJSON{ContentType: "application/geo+json", Body: features}, err
}

func (h handler) rankRequest(ctx context.Context, in *rankingUpload) (whatif.RankRequest, error) {
	var form formDecoder
	files := in.RawBody.Data()
	prospects := form.file(files.File)
	distances := form.file(files.Distances)
	read := form.readOptions(in.ReadQuery)
	if form.err != nil {
		return whatif.RankRequest{}, form.err
	}
	read, err := h.Importer.WithMapping(ctx, in.Mapping, read)
	if err != nil {
		return whatif.RankRequest{}, err
	}
	scenario, notices, err := whatif.Read(ctx, prospects, distances, read)
	if err != nil {
		return whatif.RankRequest{}, err
	}
	scenario.EstimateDistances = in.EstimateDistances
	scenario.GrossMargin = in.GrossMargin
	req := scenario.RankRequest(in.By, in.Customer)
	req.Notices = notices
	return h.Analyst.PrepareRanking(ctx, in.runQuery(), req)
}
