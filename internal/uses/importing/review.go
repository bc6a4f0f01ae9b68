package importing

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/intake"
)

// review measures and checks the routes as they were driven. matrices are those that the routes are bound to.
func (im Importer) review(batch ingest.Batch, matrices []roads.StoredMatrix) intake.Review {
	byID := map[int64]*model.Matrix{}
	for _, stored := range matrices {
		byID[stored.ID] = stored.Matrix
	}
	resolver := roads.Resolver{Circuity: cmp.Or(im.Circuity, model.DefaultSettings().Circuity)}
	checked := make([]intake.Checked, len(batch.Routes))
	for i, route := range batch.Routes {
		resolver.Matrix = byID[route.Distances.Matrix]
		driven := resolver.Driven(route)
		checked[i] = intake.Checked{Driven: driven, Warnings: route.DrivingWarnings(driven)}
	}
	return intake.NewReview(batch, checked)
}

// refreshWarnings gives the routes that were stored already the warnings of this reading, and counts those that changed.
// Warnings are no part of a route's digest, so this makes no revision.
func refreshWarnings(
	ctx context.Context, tx store.Tx, batch ingest.Batch, weeks pendingRevisions, notices *model.Problems,
) (int, error) {
	routes := map[model.Digest]*model.Route{}
	for _, pending := range weeks {
		maps.Copy(routes, pending.read)
	}
	stored, err := tx.Readings(ctx, slices.Collect(maps.Keys(routes)))
	if err != nil {
		return 0, err
	}

	changed := map[model.Digest]store.Reading{}
	for digest, was := range stored {
		route := routes[digest]
		now := store.Reading{Warnings: route.Warnings, Unitless: !route.InKm()}
		// This import didn't include the route's matrix, so the earlier warnings about that still stand.
		if route.Distances.Kind == model.FromMatrix && batch.Matrix == nil {
			now.Warnings = union(was.Warnings, now.Warnings)
		}
		if now.Unitless != was.Unitless || !slices.Equal(now.Warnings, was.Warnings) {
			changed[digest] = now
		}
	}
	if len(changed) == 0 {
		return 0, nil
	}
	message := fmt.Sprintf("this reading changes the warnings of %s; the figures show that once their week is computed again",
		model.Counted(len(changed), "stored route"))
	notices.Add(model.Problem{Message: message})
	return len(changed), tx.ReplaceReadings(ctx, changed)
}

// union keeps the order of the earlier warnings, and adds the later ones that are new.
func union(earlier, later []string) []string {
	all := slices.Clone(earlier)
	for _, warning := range later {
		if !slices.Contains(all, warning) {
			all = append(all, warning)
		}
	}
	return all
}
