package api

import (
	"bytes"
	"context"
	"net/http"
	"reflect"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/planning"
)

func (s *server) planRoutes() {
	handleResponse(s, handler.plan, operation{
		route:     "POST /plan",
		id:        "plan",
		summary:   "Plan routes for a file's orders, and store nothing",
		action:    model.Compute,
		files:     true,
		responses: s.planResponses(planning.CSV, planning.XLSX, planning.Sol),
	})
	handleResponse(s, handler.startPlan, operation{
		route:   "POST /plans",
		id:      "start-plan",
		summary: "Start planning routes for a file's orders, and store none of them",
		action:  jobs.Plan.ToStart,
		status:  http.StatusAccepted,
		files:   true,
	})
	handleTasks(s, jobs.Plan)
	handleResponse(s, handler.getPlanFile, operation{
		route:     "GET /plans/{id}/file",
		id:        "get-plan-file",
		summary:   "Get a finished plan's stop list",
		action:    jobs.Plan.ToSee,
		responses: s.planResponses(planning.CSV, planning.XLSX),
	})
}

// PlanQuery says how to plan. Each parameter is the command line's flag of that name.
type PlanQuery struct {
	Capacity     []string `query:"capacity,explode" doc:"What a vehicle holds: a quantity, or a size such as weight=1000. Repeat it for each dimension."`
	Vehicles     int      `query:"vehicles" minimum:"1" doc:"How many vehicles each depot has."`
	LongestShift string   `query:"longest_shift" example:"9h"`
	Hours        string   `query:"hours" example:"06:00-18:00" doc:"The earliest start and the latest end."`
	Effort       float64  `query:"effort" exclusiveMinimum:"0" doc:"How long to search. The default, 1, is about ten seconds for a day of 100 to 1,000 orders."`
	Seed         uint64   `query:"seed" minimum:"1"`
}

func (q PlanQuery) options() planning.Options {
	return planning.Options{
		Capacity:     q.Capacity,
		Vehicles:     nilIfZero(q.Vehicles),
		LongestShift: q.LongestShift,
		Hours:        q.Hours,
		Effort:       nilIfZero(q.Effort),
		Seed:         nilIfZero(q.Seed),
	}
}

// OrdersUpload is a file of orders, and how to read and plan it.
type OrdersUpload struct {
	PlanQuery
	DistancesFrom roads.Preference `query:"distances_from" enum:"auto,matrix,router,coordinates" default:"auto"`
	RouteQuery
	ReadQuery
}

type planUpload struct {
	Format planning.Format `query:"format" enum:"json,csv,xlsx,sol" default:"json" doc:"csv and xlsx are a stop list, and sol a VRPLIB solution. None of those lists the unserved orders."`
	OrdersUpload
	RawBody huma.MultipartFormFiles[RouteFiles]
}

func (h handler) plan(ctx context.Context, in *planUpload) (*download, error) {
	req, err := h.fileToPlan(ctx, in.OrdersUpload, in.RawBody.Data())
	if err != nil {
		return nil, err
	}
	req.Format = in.Format
	plan, err := gate.InTurn(ctx, h.app.Gate, h.Plans.WhileWaiting, req)
	if err != nil {
		return nil, err
	}
	return planFile(plan, in.Format)
}

type ordersToPlan struct {
	OrdersUpload
	RawBody huma.MultipartFormFiles[RouteFiles]
}

func (h handler) startPlan(ctx context.Context, in *ordersToPlan) (*created[jobs.Task[planning.Plan]], error) {
	file, err := h.fileToPlan(ctx, in.OrdersUpload, in.RawBody.Data())
	if err != nil {
		return nil, err
	}
	req, err := h.Importer.PreparePlanOnly(ctx, file)
	if err != nil {
		return nil, err
	}
	return startTask(ctx, h.Tasks, jobs.Plan, req)
}

type planFileQuery struct {
	ByNumber
	Format planning.Format `query:"format" enum:"csv,xlsx,json" default:"csv"`
}

func (h handler) getPlanFile(ctx context.Context, in *planFileQuery) (*download, error) {
	task, err := jobs.Plan.Get(ctx, h.Tasks, in.ID)
	if err != nil {
		return nil, err
	}
	if task.Result == nil {
		return nil, model.Errorf(model.ErrConflict, "plan %d has no file, because its status is %s", task.ID, task.Status)
	}
	return planFile(*task.Result, in.Format)
}

func (h handler) fileToPlan(ctx context.Context, in OrdersUpload, files *RouteFiles) (planning.FileRequest, error) {
	var form formDecoder
	input := form.input(files)
	read := form.readOptions(in.ReadQuery)
	if form.err != nil {
		return planning.FileRequest{}, form.err
	}
	in.addTo(&read)
	read.Zone = h.app.Zone()
	read, err := h.Importer.WithMapping(ctx, in.Mapping, read)
	return planning.FileRequest{Input: input, Read: read, Options: in.options(), DistancesFrom: in.DistancesFrom}, err
}

func planFile(plan planning.Plan, format planning.Format) (*download, error) {
	var body bytes.Buffer
	if err := plan.Write(&body, format); err != nil {
		return nil, err
	}
	if format == planning.JSON {
		return &download{ContentType: format.ContentType(), Body: body.Bytes()}, nil
	}
	return newDownload("plan."+string(format), format.ContentType(), body.Bytes()), nil
}

// planResponses lists a plan's formats for the OpenAPI document, with the schema of its JSON.
func (s *server) planResponses(files ...planning.Format) map[string]*huma.Response {
	schema := s.api.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[planning.Plan](), true, "")
	content := map[string]*huma.MediaType{planning.JSON.ContentType(): {Schema: schema}}
	for _, format := range files {
		content[format.ContentType()] = &huma.MediaType{}
	}
	return map[string]*huma.Response{"200": {Description: "The plan, or a file made from it.", Content: content}}
}
