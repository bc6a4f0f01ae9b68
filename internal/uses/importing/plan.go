package importing

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// PlanOptions say how to plan a file's orders, and how to import the routes.
type PlanOptions struct {
	RouteOptions
	Planning planning.Options
	// AddToDriven lets the plan visit locations that a stored route was driven to on the same date.
	AddToDriven bool
	// Progress may be nil.
	Progress func(planning.Progress)
}

// PlanReport tells what was planned, and what importing it changed.
type PlanReport struct {
	Report
	Unserved        []planning.Unserved        `json:"unserved" nullable:"false" doc:"Orders on no route. Their cost and revenue are in no figure."`
	MissingVehicles []planning.MissingVehicles `json:"missing_vehicles" nullable:"false"`
	Plan            planning.Plan              `json:"plan"`
}

// Plan plans routes for a file's orders, and imports them as planned. It holds no lock until the plan is ready.
func (im Importer) Plan(ctx context.Context, in ingest.Input, opts PlanOptions) (PlanReport, error) {
	return im.planAndImport(ctx, in, opts, nil)
}

// planAndImport calls finish, unless that is nil, in the import's transaction and after all of its work. A dry run doesn't.
func (im Importer) planAndImport(
	ctx context.Context, in ingest.Input, opts PlanOptions, finish func(store.Tx, PlanReport) error,
) (PlanReport, error) {
	file, err := im.readPlannable(ctx, in, opts)
	if err != nil {
		return PlanReport{}, err
	}
	plan, err := im.plan(ctx, file.Orders, opts)
	if err != nil {
		return PlanReport{}, err
	}
	if !opts.mayRepeatDriven() {
		// The driven routes may have arrived while the plan was made.
		opts.before = func(tx store.Tx) error { return refuseDriven(ctx, tx.Reader, file.Orders.Orders) }
	}
	if finish != nil {
		opts.after = func(tx store.Tx, report Report) error { return finish(tx, newPlanReport(report, plan)) }
	}
	report, err := im.importPlan(ctx, file, plan, opts.RouteOptions)
	return newPlanReport(report, plan), err
}

func newPlanReport(report Report, plan planning.Plan) PlanReport {
	return PlanReport{Report: report, Unserved: plan.Unserved, MissingVehicles: plan.MissingVehicles, Plan: plan}
}

func (opts PlanOptions) mayRepeatDriven() bool { return opts.AddToDriven || opts.ReplaceWeek }

// readPlannable reads a file's orders, and refuses what would make planning them a waste of time.
func (im Importer) readPlannable(ctx context.Context, in ingest.Input, opts PlanOptions) (orderFile, error) {
	// No statement that needs the role comes before the search, which is costly.
	if err := im.Store.Principal().May(model.Import); err != nil {
		return orderFile{}, err
	}
	if err := opts.Planning.Validate(); err != nil {
		return orderFile{}, err
	}
	file, err := im.readOrders(ctx, in, opts.Options)
	if err != nil {
		return orderFile{}, err
	}
	if file.lacksDates() {
		return orderFile{}, errNoDate(in.Routes.Name + " has orders without a date")
	}
	if opts.mayRepeatDriven() {
		return file, nil
	}
	return file, refuseDriven(ctx, im.Store.Reader, file.Orders.Orders)
}

// plan plans orders with what is stored: the locations, the rate cards, the matrices and the road server's answers.
func (im Importer) plan(ctx context.Context, orders ingest.Orders, opts PlanOptions) (planning.Plan, error) {
	places := placesOf(&orders.OrderList)
	stored, err := im.Store.StandingDirectory(ctx, idsAt(places))
	if err != nil {
		return planning.Plan{}, err
	}
	for _, place := range places {
		directory(stored).fill(place)
	}
	matrices, err := im.matricesAmong(ctx, orders, opts.DistancesFrom)
	if err != nil {
		return planning.Plan{}, err
	}
	planner := im.Planner
	planner.Known = im.Store
	if planner.Rates, err = im.Store.CardsInForce(ctx); err != nil {
		return planning.Plan{}, err
	}
	plan, err := planner.Plan(ctx, planning.Request{
		Orders:        orders,
		Options:       opts.Planning,
		DistancesFrom: opts.DistancesFrom,
		Stored:        matrices,
		RoutePrefix:   "Plan ",
		ForRuns:       true,
		Progress:      opts.Progress,
	})
	// Routes are matched by date and name, so two depots that are planned apart must not both have a route 1.
	for i := range plan.Planned {
		route := &plan.Planned[i]
		route.ID += " from " + route.Start.ID
		plan.Routes[i].Route = route.ID
	}
	return plan, err
}

// importPlan imports a plan's routes, as any import would if the file had held them.
func (im Importer) importPlan(ctx context.Context, file orderFile, plan planning.Plan, opts RouteOptions) (Report, error) {
	if len(plan.Planned) == 0 {
		return Report{}, errNothingServed(plan)
	}
	batch := ingest.Batch{
		Routes:        slices.Clone(plan.Planned),
		Matrix:        file.Matrix,
		CustomerNames: file.CustomerNames,
		Columns:       file.Columns,
		Notices:       plan.Notices,
	}
	opts.Read = file.read
	opts.planning = new(RecordOf(plan))
	opts.prospects = file.prospects
	return im.Batch(ctx, file.source, batch, opts)
}

func errNothingServed(plan planning.Plan) error {
	const listed = 5
	problems := []error{model.Errorf(model.ErrInvalid, "no order can be served, so there are no routes to import")}
	for _, order := range plan.Unserved[:min(listed, len(plan.Unserved))] {
		problems = append(problems, fmt.Errorf("%q on %s: %s", order.Location, order.Date, order.Reason))
	}
	if rest := len(plan.Unserved) - listed; rest > 0 {
		problems = append(problems, fmt.Errorf("and %s", model.Counted(rest, "more order")))
	}
	return errors.Join(problems...)
}
