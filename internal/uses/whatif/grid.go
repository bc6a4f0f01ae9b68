package whatif

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
)

// MaxGridSize is the most cells along a side of a grid.
const MaxGridSize = 200

// GridRequest asks what one more stop would cost anywhere in a depot's territory.
type GridRequest struct {
	Depot    string  `query:"depot" placeholder:"ID" help:"The depot, if the week has several." doc:"The depot, if the week has several."`
	Size     int     `query:"size" default:"40" help:"Cells along each side." doc:"Cells along each side."`
	Quantity float64 `query:"quantity" placeholder:"N" help:"What the new customer would take." doc:"What the new customer would take."`
	// ServiceMinutes has no query tag, since a parameter of the API can't be a pointer.
	ServiceMinutes    *float64 `placeholder:"N" help:"How long its stop would last. The default is each route's usual time."`
	EstimateDistances bool     `query:"estimate_distances" help:"Allow straight lines in a week of road distances." doc:"Allow straight lines in a week of road distances."`
	Window            string   `query:"window" placeholder:"08:00-12:00" help:"When it could be served." doc:"When the new customer could be served, such as 08:00-12:00."`
	Sizes             []string `query:"sizes" placeholder:"weight=100" help:"What it would take up in other dimensions." doc:"What it would take up in other dimensions, each as weight=100."`
}

// Grid is a depot's territory in cells, from the south-west, row by row.
type Grid struct {
	GridHead
	Cells    []Cell   `json:"cells" nullable:"false"`
	Warnings []string `json:"warnings,omitempty" doc:"The first few warnings of the week's routes, and a count of the rest."`
	model.Freshness
	model.PlanMark
}

// GridHead describes a grid.
type GridHead struct {
	Week     model.Week  `json:"week"`
	Run      int64       `json:"run"`
	Depot    string      `json:"depot"`
	Currency string      `json:"currency"`
	Frame    model.Frame `json:"frame" enum:"geographic,planar"`
	Estimate bool        `json:"estimate" doc:"Always true: a what-if gives the real figures for one place."`
	Notes    []string    `json:"notes" nullable:"false"`
	// Width and Height are a cell's, in the unit of the coordinates.
	Width  float64 `json:"cell_width"`
	Height float64 `json:"cell_height"`
}

// Cell is a new customer at the centre of one cell.
type Cell struct {
	model.Coordinates
	Date           model.Date   `json:"date,omitzero"`
	Route          string       `json:"route,omitempty" doc:"Absent where only a new route could go."`
	MarginalCost   model.Amount `json:"marginal_cost"`
	FairCost       model.Amount `json:"fair_cost"`
	Relief         model.Amount `json:"relief" doc:"What the route's other stops save in all."`
	Estimate       bool         `json:"estimate"`
	ServiceMinutes float64      `json:"service_minutes" doc:"The time at the door that the costs include."`
	Planned        bool         `json:"planned,omitempty" table:"-" doc:"Some routes of the week were planned, not driven."`
}

const gridNote = "Every figure is an estimate: a stop is slipped into a route's tour as it stands, along straight lines " +
	"stretched as that route's own legs are, and shares are by fixed-order."

func (req GridRequest) validate() error {
	// The conditions are negated so that NaN fails them.
	switch minutes := req.ServiceMinutes; {
	case req.Size < 1 || req.Size > MaxGridSize:
		return field{path: "size", label: "Size"}.invalidf("it is %d, and must be from 1 to %d", req.Size, MaxGridSize)
	case !(req.Quantity >= 0 && req.Quantity < 1e12):
		return field{path: "quantity", label: "Quantity"}.invalidf("%v is not a quantity", req.Quantity)
	case minutes != nil && !(*minutes >= 0 && *minutes < 1e6):
		return field{path: "service_minutes", label: "Minutes at the door"}.invalidf("%v is not a length of time", *minutes)
	}
	return nil
}

// Grid prices a new customer in each cell of the rectangle around a depot and its stops.
func (a Analyst) Grid(ctx context.Context, run store.RunQuery, req GridRequest) (Grid, error) {
	if err := req.validate(); err != nil {
		return Grid{}, err
	}
	stop, err := req.stop()
	if err != nil {
		return Grid{}, err
	}
	b, err := a.baseline(ctx, run, 0)
	if err != nil {
		return Grid{}, err
	}
	routes, err := b.routesFromDepot(req)
	if err != nil {
		return Grid{}, err
	}
	depot := routes[0].Start
	flat := flatAround(depot.Position)
	fleet, fleetNotes := b.fleet(a.Fleet)
	gridRoutes := make([]gridRoute, len(routes))
	for i, r := range routes {
		gridRoutes[i] = newGridRoute(r, flat, b.withDoorTime(stop, req, r), fleet.For(r.Vehicle), b.run.Settings.SpeedKmh)
	}
	alone := b.withDoorTime(stop, req, routes[0].emptyCopy("", model.Date{}))
	newRoute := newGridRoute(routes[0], flat, alone, model.Limits{}, b.run.Settings.SpeedKmh)

	low, high := bounds(routes, flat)
	grid := Grid{
		GridHead: GridHead{
			Week:     b.run.Week,
			Run:      b.run.ID,
			Depot:    depot.ID,
			Currency: b.run.Currency,
			Frame:    depot.Position.Frame,
			Estimate: true,
			Notes:    slices.Concat([]string{gridNote}, b.gridTimeNotes(req, routes), gridWindowNotes(gridRoutes), b.caveats(), fleetNotes),
			Width:    (high.X - low.X) / float64(req.Size),
			Height:   (high.Y - low.Y) / float64(req.Size),
		},
		Cells:     make([]Cell, req.Size*req.Size),
		Warnings:  b.run.Warnings,
		Freshness: b.run.Freshness,
		PlanMark:  b.run.PlanMark,
	}
	err = parallel.Each(ctx, a.Solver.Threads, req.Size, func(ctx context.Context, row int) error {
		for column := range req.Size {
			centre := model.Position{
				Frame: low.Frame,
				X:     low.X + (float64(column)+0.5)*grid.Width,
				Y:     low.Y + (float64(row)+0.5)*grid.Height,
			}
			cell, err := priceCell(gridRoutes, &newRoute, flat.point(centre), b.run.Money())
			if err != nil {
				return err
			}
			cell.Coordinates = centre.Coordinates()
			cell.Planned = grid.Planned
			grid.Cells[row*req.Size+column] = cell
		}
		return context.Cause(ctx)
	})
	return grid, err
}

// stop reads what the new stop takes up, and when it may be served.
func (req GridRequest) stop() (gridStop, error) {
	stop := gridStop{load: load{quantity: req.Quantity, sizes: map[string]float64{}}}
	for _, text := range req.Sizes {
		dimension, amount, _ := strings.Cut(text, "=")
		size, err := strconv.ParseFloat(strings.TrimSpace(amount), 64)
		if err != nil || !(size >= 0 && size < 1e12) {
			return gridStop{}, field{path: "sizes", label: "Sizes"}.invalidf("%q is not a size; write it as weight=100", text)
		}
		stop.load.sizes[strings.ToLower(strings.TrimSpace(dimension))] = size
	}
	if req.Window == "" {
		return stop, nil
	}
	var err error
	stop.window, err = ingest.ParseWindow(req.Window)
	return stop, field{path: "window", label: "Window"}.wrap(err)
}

// withDoorTime returns the new stop as it would be on a route.
func (b *baseline) withDoorTime(stop gridStop, req GridRequest, r *draftRoute) gridStop {
	usual := b.doorTimes.usualOn(r).InexactFloat64()
	stop.minutes = *cmp.Or(req.ServiceMinutes, &usual)
	return stop
}

// gridTimeNotes says what time at the door is assumed, unless the request gives one.
func (b *baseline) gridTimeNotes(req GridRequest, routes []*draftRoute) []string {
	if req.ServiceMinutes != nil {
		return nil
	}
	minutes := make([]decimal.Decimal, len(routes))
	for i, r := range routes {
		minutes[i] = b.doorTimes.usualOn(r)
	}
	return []string{assumedTimeNote("the new customer", minutes)}
}

// routesFromDepot lists the routes that start at the requested depot, and checks that a grid can be laid over them.
func (b *baseline) routesFromDepot(req GridRequest) ([]*draftRoute, error) {
	depot := field{path: "depot", label: "Depot"}
	var depots []string
	var routes []*draftRoute
	for _, r := range b.storedRoutes {
		if !slices.Contains(depots, r.Start.ID) {
			depots = append(depots, r.Start.ID)
		}
		if r.Start.ID == cmp.Or(req.Depot, depots[0]) {
			routes = append(routes, r)
		}
	}
	if len(routes) == 0 || req.Depot == "" && len(depots) > 1 {
		return nil, depot.invalidf("choose one of the week's depots: %q", depots[:min(len(depots), 20)])
	}
	for _, r := range routes {
		onRoads := r.Distances.IsList() || r.Distances.Kind == model.FromRouter
		switch {
		case r.frame == "" || r.frame != routes[0].frame:
			return nil, depot.invalidf("route %q lacks positions, so there is no map to lay a grid on", r.ID)
		case onRoads && !req.EstimateDistances:
			return nil, field{path: "estimate_distances", label: "Distances"}.invalidf(
				"route %q has road distances and a grid can only estimate them%s",
				r.ID, model.Wording{Commands: "; allow that with --estimate-distances"})
		}
	}
	return routes, nil
}

// bounds is the rectangle around the routes' places, with a margin of a twentieth of its longer side.
func bounds(routes []*draftRoute, flat flatMap) (low, high model.Position) {
	low, high = flat.origin, flat.origin
	for _, r := range routes {
		for _, place := range r.tour {
			low.X, low.Y = min(low.X, place.Position.X), min(low.Y, place.Position.Y)
			high.X, high.Y = max(high.X, place.Position.X), max(high.Y, place.Position.Y)
		}
	}
	widthKm := (high.X - low.X) * flat.kmPerX
	heightKm := (high.Y - low.Y) * flat.kmPerY
	marginKm := cmp.Or(math.Max(widthKm, heightKm)/20, 1)
	marginX, marginY := marginKm/flat.kmPerX, marginKm/flat.kmPerY
	low.X, low.Y = low.X-marginX, low.Y-marginY
	high.X, high.Y = high.X+marginX, high.Y+marginY
	return low, high
}
