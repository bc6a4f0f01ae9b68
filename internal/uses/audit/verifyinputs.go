package audit

import (
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// revision is a stored revision with its list of routes.
type revision struct {
	store.Revision
	routes []store.RouteHead
}

// checkInputs checks the digests of revisions, of their routes, and of those routes' matrices.
func (v *verifier) checkInputs(ctx context.Context) error {
	revisions, err := v.store.EveryRevision(ctx, v.Week)
	if err != nil {
		return err
	}
	for _, r := range revisions {
		heads, err := v.store.RouteHeads(ctx, r.ID, store.Paging{})
		if err != nil {
			return err
		}
		if err := v.checkRoutes(ctx, r, heads.Items); err != nil {
			return err
		}
		if store.RevisionDigest(heads.Items).Is(r.Digest) {
			v.intactRevisions[r.ID] = revision{Revision: r, routes: heads.Items}
			v.checkPlannedStops(r, heads.Items)
		} else {
			v.reportf("%s revision %d: routes were added, removed or replaced; it had %d and has %d",
				r.Week, r.Number, r.Routes, len(heads.Items))
		}
	}
	v.checkOrigins(revisions)
	if !v.Week.IsZero() {
		return nil
	}
	// A matrix that no route uses yet is still on the record.
	matrices, err := v.store.Matrices(ctx, store.Paging{})
	for _, matrix := range matrices.Items {
		err = errors.Join(err, v.checkMatrix(ctx, matrix.ID))
	}
	return err
}

// checkPlannedStops checks the count by which a revision's figures are marked as planned. No digest covers it.
func (v *verifier) checkPlannedStops(r store.Revision, heads []store.RouteHead) {
	if planned := store.PlannedStops(heads); planned != r.PlannedStops {
		v.reportf("%s revision %d: it is noted as having %s, and its routes have %d",
			r.Week, r.Number, model.Counted(r.PlannedStops, "planned stop"), planned)
	}
}

// checkRoutes checks those of a revision's routes that no earlier revision shares, and their matrices.
func (v *verifier) checkRoutes(ctx context.Context, r store.Revision, heads []store.RouteHead) error {
	unchecked := []store.RouteKey{}
	for _, head := range heads {
		if _, checked := v.routeIntact[head.Key]; !checked {
			unchecked = append(unchecked, head.Key)
		}
	}
	routes, err := v.store.Routes(ctx, unchecked)
	if err != nil {
		return err
	}
	for _, head := range heads {
		route := routes[head.Key]
		if route == nil {
			continue // It was checked before, so it wasn't loaded.
		}
		intact := route.Digest().Is(head.Digest) && len(route.Stops) == head.Stops
		if !intact {
			v.reportf("%s revision %d, route %q of %s: the route or its stops were changed",
				r.Week, r.Number, head.Route, head.Date)
		} else if id := route.Distances.Matrix; id != 0 {
			if err := v.checkMatrix(ctx, id); err != nil {
				return err
			}
			intact = v.matrixIntact[id]
		}
		v.routeIntact[head.Key] = intact
	}
	return nil
}

func (v *verifier) checkMatrix(ctx context.Context, id int64) error {
	if _, checked := v.matrixIntact[id]; checked {
		return nil
	}
	described, err := v.store.Matrix(ctx, id)
	if errors.Is(err, model.ErrNotFound) {
		v.matrixIntact[id] = false
		v.reportf("matrix %d was removed", id)
		return nil
	} else if err != nil {
		return err
	}
	matrix, err := v.store.WholeMatrix(ctx, id)
	if err != nil {
		return err
	}
	v.matrixIntact[id] = matrix.Digest().Is(described.Digest)
	if !v.matrixIntact[id] {
		v.reportf("matrix %d (%s): its legs were changed", id, described.Name)
	}
	return nil
}
