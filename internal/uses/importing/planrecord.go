package importing

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// RecordOf is what stays on record of a plan, besides its routes.
func RecordOf(plan planning.Plan) store.Planning {
	record := store.Planning{Effort: plan.Effort, Seed: plan.Seed}
	for _, order := range plan.Unserved {
		record.Unserved = append(record.Unserved, store.UnservedOrder{
			Date:     order.Date,
			Location: order.Location,
			Name:     order.Name,
			Customer: order.Customer,
			Quantity: order.Quantity,
			Revenue:  order.Revenue,
			Cause:    string(order.Cause),
			Reason:   order.Reason,
		})
	}
	for _, missing := range plan.MissingVehicles {
		shortage := store.VehicleShortage{Date: missing.Date, Depot: missing.Depot, Vehicle: missing.Vehicle, Count: missing.Count}
		record.MissingVehicles = append(record.MissingVehicles, shortage)
	}
	return record
}

// WarnOfUnserved returns the warning about so many unserved orders, if there are any.
func WarnOfUnserved(orders int) []string {
	if orders == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The plan leaves %s unserved. The week has neither the cost nor the revenue of such an order.",
		model.Counted(orders, "order"))}
}

// compareUnserved gives a week a new revision if a plan has its routes already, but leaves out other orders than are on record.
// plan is nil unless Fairmile planned the routes.
func (revisions pendingRevisions) compareUnserved(ctx context.Context, tx store.Tx, plan *store.Planning) error {
	for _, pending := range revisions {
		if plan == nil || pending.Changed {
			continue
		}
		recorded, err := tx.UnservedBeside(ctx, pending.Week, pending.Revision, slices.Collect(maps.Keys(pending.read)))
		if err != nil {
			return err
		}
		days := map[model.Date]bool{}
		for _, route := range pending.read {
			days[route.Date] = true
		}
		for _, order := range plan.Unserved {
			days[order.Date] = order.Date.Week() == pending.Week
		}
		pending.Changed = !maps.Equal(unservedOn(days, recorded), unservedOn(days, plan.Unserved))
	}
	return nil
}

// unservedOn is the set of those orders that are on some days, each as a text of all that the figures lack without it.
func unservedOn(days map[model.Date]bool, orders []store.UnservedOrder) map[string]bool {
	set := map[string]bool{}
	for _, order := range orders {
		if days[order.Date] {
			set[fmt.Sprintln(order.Date, order.Location, model.Nullable(order.Quantity), model.Nullable(order.Revenue))] = true
		}
	}
	return set
}

// record puts an import on the record, unless it changed no week. plan is nil unless Fairmile planned its routes.
func (revisions pendingRevisions) record(ctx context.Context, tx store.Tx, importID int64, plan *store.Planning) error {
	if importID == 0 {
		return nil
	}
	if err := tx.RecordImport(ctx, importID); err != nil || plan == nil {
		return err
	}
	return tx.RecordPlanning(ctx, importID, *plan, revisions.digestsRead())
}
