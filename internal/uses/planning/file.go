package planning

import (
	"context"
	"encoding/json"
	"io"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// Format is a kind of file that a plan can be written as.
type Format string

// The formats. CSV and XLSX are a stop list, and Sol is CVRPLIB's.
const (
	JSON Format = "json"
	CSV  Format = "csv"
	XLSX Format = "xlsx"
	Sol  Format = "sol"
)

var contentTypes = map[Format]string{
	JSON: "application/json",
	CSV:  "text/csv; charset=utf-8",
	XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	Sol:  "text/plain; charset=utf-8",
}

// ContentType is empty for a format that doesn't exist.
func (f Format) ContentType() string { return contentTypes[f] }

// FileRequest is some files of orders, and how to plan them.
type FileRequest struct {
	Input ingest.Input
	Read  ingest.Options
	Options
	DistancesFrom roads.Preference
	// Format is what the plan will be written as, so that one that can't be is refused before the search.
	Format Format
	// Progress may be nil. Calls don't overlap.
	Progress func(Progress)
}

// PlanFile reads orders and plans them.
func (p Planner) PlanFile(ctx context.Context, req FileRequest) (Plan, error) {
	if err := req.Validate(); err != nil {
		return Plan{}, err
	}
	orders, err := ingest.ReadOrders(ctx, req.Input, req.Read)
	if err != nil {
		return Plan{}, err
	}
	if req.Format == Sol {
		if err := ingest.CheckSolutionWritable(orders.OrderList); err != nil {
			return Plan{}, err
		}
	}
	plan, err := p.Plan(ctx, Request{Orders: orders, Options: req.Options, DistancesFrom: req.DistancesFrom, Progress: req.Progress})
	if err != nil {
		return Plan{}, err
	}
	plan.list = orders.OrderList
	plan.FileDistances = hasFileDistances(orders, req.Input)
	if req.Format == CSV || req.Format == XLSX {
		plan.Notices = append(plan.Notices, readBackNotices(plan, req.Input)...)
	}
	return plan, nil
}

// hasFileDistances reports whether the distances come from the file of orders itself, and not from its positions alone.
func hasFileDistances(orders ingest.Orders, in ingest.Input) bool {
	kind := orders.Distances.Kind
	return in.Distances == nil && kind != "" && kind != model.Euclidean && kind != model.GreatCircle
}

// readBackNotices say what it takes to split a plan's stop list by the distances that it was planned with.
func readBackNotices(plan Plan, in ingest.Input) []model.Problem {
	roundings := map[model.SourceKind]string{model.TSPLIBEuc2D: "nearest", model.TSPLIBDimacs: "dimacs"}
	var message string
	switch rounding := roundings[plan.list.Distances.Kind]; {
	case in.Distances != nil:
		message = "a stop list holds no matrix, so read it with --distances " + in.Distances.Name
		if in.Durations != nil {
			message += " --durations " + in.Durations.Name
		}
	case rounding != "":
		message = "for exact shares, read the stop list with --rounding " + rounding
	case plan.FileDistances:
		message = "the stop list holds only the legs that it drives, so it costs the same, but its stops' shares will be estimates"
	default:
		return nil
	}
	return []model.Problem{{Message: message}}
}

// Write writes the plan as a file. Only a plan from [Planner.PlanFile] can be a .sol.
func (p Plan) Write(w io.Writer, format Format) error {
	switch format {
	case CSV:
		return p.StopList().WriteCSV(w)
	case XLSX:
		return p.StopList().WriteXLSX(w, "stops")
	case Sol:
		return ingest.WriteSolution(w, p.list, p.Planned, p.Cost)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(p)
}
