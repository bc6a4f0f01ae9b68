package importing

import (
	"context"
	"errors"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/planning"
)

// PlanOffer is what to ask of someone whose upload has orders but no routes.
type PlanOffer struct {
	// Problem is why the file can't be read as orders yet. If it is set, nothing else is known of them.
	Problem      error
	Orders, Days int
	NeedsDate    bool
	NeedsDepot   bool
	// Dimensions are those in which orders have a size. HasQuantity leaves out a quantity that is one of them.
	Dimensions  []string
	HasQuantity bool
	// OwnVehicles is set where the file describes the vehicles. Otherwise they are those of Fleet.
	OwnVehicles bool
	Fleet       model.Fleet
}

// OfferPlan returns nil unless an upload has orders and no routes.
func (im Importer) OfferPlan(ctx context.Context, p Proposal) (*PlanOffer, error) {
	read, err := im.readOptions(ctx, p.options().Options)
	if err != nil || !ingest.LacksRoutes(ctx, p.Upload.Input, read) {
		return nil, err
	}
	file, err := im.readOrders(ctx, p.Upload.Input, Options{Read: read})
	needsDepot := false
	if err != nil && read.Depot == "" {
		// If any depot would do, then the lack of one is a question to ask, and no fault of the file's.
		read.Depot = "depot"
		if withDepot, retryErr := im.readOrders(ctx, p.Upload.Input, Options{Read: read}); retryErr == nil {
			file = withDepot
			err = nil
			needsDepot = true
		}
	}
	switch {
	case file.prospects.Found():
		return nil, nil
	case errors.Is(err, model.ErrInvalid):
		return &PlanOffer{Problem: err, HasQuantity: true, Fleet: im.Planner.Fleet}, nil
	case err != nil:
		return nil, err
	}

	offer := &PlanOffer{
		Orders:      len(file.Orders.Orders),
		NeedsDate:   file.lacksDates(),
		NeedsDepot:  needsDepot,
		OwnVehicles: len(file.Vehicles) > 0,
		Fleet:       im.Planner.Fleet,
	}
	days := map[model.Date]bool{}
	for _, order := range file.Orders.Orders {
		days[order.Date] = true
		offer.HasQuantity = offer.HasQuantity || (order.Quantity.Valid && file.QuantityDimension == "")
		for _, size := range order.Sizes {
			if !slices.Contains(offer.Dimensions, size.Dimension) {
				offer.Dimensions = append(offer.Dimensions, size.Dimension)
			}
		}
	}
	offer.Days = len(days)
	slices.Sort(offer.Dimensions)
	return offer, nil
}

// Draft is a plan that waits for someone to look at it. It is a task's result, so its names never change.
type Draft struct {
	Request PlanRequest   `json:"request"`
	Plan    planning.Plan `json:"plan"`
	// Routes are the plan's routes as they will be stored, which its own JSON leaves out.
	Routes []model.Route `json:"routes"`
}

// PrepareDraft makes the request for [Importer.DraftUpload]. It refuses at once what it can.
func (im Importer) PrepareDraft(ctx context.Context, p Proposal, options planning.Options) (PlanRequest, error) {
	// Whether the plan may stand beside driven routes is decided on its preview.
	opts := PlanOptions{RouteOptions: p.options(), Planning: options, AddToDriven: true}
	req, err := im.newPlanRequest(ctx, p.Upload.Input, opts)
	req.Upload = p.Upload.ID
	return req, err
}

// DraftUpload plans an upload's orders, and imports nothing.
func (im Importer) DraftUpload(ctx context.Context, req PlanRequest, progress func(done, total int)) (Draft, error) {
	upload, err := im.Staged(ctx, req.Upload)
	if err != nil {
		return Draft{}, err
	}
	opts := req.options(progress)
	file, err := im.readPlannable(ctx, upload.Input, opts)
	if err != nil {
		return Draft{}, err
	}
	plan, err := im.plan(ctx, file.Orders, opts)
	return Draft{Request: req, Plan: plan, Routes: plan.Planned}, err
}

// ProposeDraft proposes to import a draft's routes just as they are. It fails with [model.ErrNotFound] once the upload is gone.
func (im Importer) ProposeDraft(ctx context.Context, draft Draft, others Others) (Proposal, error) {
	upload, err := im.Staged(ctx, draft.Request.Upload)
	if err != nil {
		return Proposal{}, err
	}
	plan := draft.Plan
	plan.Planned = draft.Routes
	req := draft.Request
	return Proposal{Upload: upload, Read: req.ReadOptions(), DistancesFrom: req.DistancesFrom, Others: others, plan: &plan}, nil
}

// importProposal imports the proposal's plan if it has one, and otherwise its file's own routes.
func (im Importer) importProposal(ctx context.Context, p Proposal, opts RouteOptions) (Report, error) {
	if p.plan == nil {
		return im.Routes(ctx, p.Upload.Input, opts)
	}
	file, err := im.readOrders(ctx, p.Upload.Input, opts.Options)
	if err != nil {
		return Report{}, err
	}
	return im.importPlan(ctx, file, *p.plan, opts)
}
