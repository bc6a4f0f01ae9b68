package importer

import (
	"cmp"
	"context"
	"fmt"

	"fairmile/internal/ingest"
	"fairmile/internal/intake"
	"fairmile/internal/plan"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// review measures and checks the routes as they were driven. matrices are those that the routes are bound to.
func (im Importer) review(batch ingest.Batch, matrices []roads.StoredMatrix) intake.Review {
	byID := map[int64]*plan.Matrix{}
	for _, stored := range matrices {
		byID[stored.ID] = stored.Matrix
	}
	resolver := roads.Resolver{Circuity: cmp.Or(im.Circuity, plan.DefaultSettings().Circuity)}
	checked := make([]intake.Checked, len(batch.Routes))
	for i, route := range batch.Routes {
		resolver.Matrix = byID[route.Distances.Matrix]
		driven := resolver.Driven(route)
		checked[i] = intake.Checked{Driven: driven, Warnings: route.DrivingWarnings(driven)}
	}
	return intake.NewReview(batch, checked)
}

// reread gives the routes that were stored already the warnings of this reading, and counts those that changed.
// Warnings are no part of a route's digest, so this makes no revision.
func reread(ctx context.Context, tx store.Tx, batch ingest.Batch, weeks weekDrafts, notices *plan.Problems) (int, error) {
	var readings []store.Rereading
	for _, draft := range weeks {
		for _, read := range draft.read {
			// The reader can't take back its doubts about a matrix that it hasn't seen this time.
			storedMatrix := read.route.Distances.Kind == plan.FromMatrix && batch.Matrix == nil
			readings = append(readings, store.Rereading{
				Digest: read.digest, Warnings: read.route.Warnings, Unitless: !read.route.InKm(), OnlyAdds: storedMatrix,
			})
		}
	}
	if len(readings) == 0 {
		return 0, nil
	}
	changed, err := tx.Reread(ctx, readings)
	if changed > 0 {
		notices.Add(plan.Problem{Message: fmt.Sprintf(
			"this reading changes the warnings of %s; the figures show that once their week is computed again", plan.Counted(changed, "stored route"))})
	}
	return changed, err
}
