package importing

import (
	"context"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// maxReason is the most characters that a reason may have.
const maxReason = 2000

// UndoRequest is what withdrawing and going back both take.
type UndoRequest struct {
	Week   model.Week
	Reason string
	// Seen, unless 0, is the revision that the person was looking at. If the week has moved on since, nothing is done.
	Seen int
}

// Undone tells what a withdrawal, or going back, did.
type Undone struct {
	RevisionEntry
	Next          NextStep `json:"next_step" table:"-" enum:"none,gone,compute,compute-and-restate,restate" doc:"What it takes for the figures to follow. A closed week keeps its own until it is restated."`
	CancelledRuns []int64  `json:"cancelled_runs" nullable:"false" table:"-" doc:"Runs in progress that were of the routes as they stood before."`
	Restored
}

// undoPlan works out a week's next routes from those of its latest revision.
type undoPlan func(tx store.Tx, latest store.Revision, routes []store.RouteHead) (store.Undoing, []store.RouteHead, error)

// undo stores the revision that plan gives, with all that follows from it, or else nothing.
func (im Importer) undo(ctx context.Context, req UndoRequest, plan undoPlan) (Undone, error) {
	reason, err := checkReason(req.Reason)
	if err != nil {
		return Undone{}, err
	}
	var undone Undone
	err = im.Store.InTx(ctx, func(tx store.Tx) error {
		latest, before, err := lockLatestRevision(ctx, tx, req)
		if err != nil {
			return err
		}
		undoing, after, err := plan(tx, latest, before)
		if err != nil {
			return err
		}
		undoing.Reason = reason
		revision, err := tx.AddUndoing(ctx, req.Week, undoing, after)
		if err != nil {
			return err
		}
		undone.RevisionEntry = newRevisionEntry(revision, before, after)
		if err := findFreeChanges(ctx, tx.Reader, undone.Changes, before, after); err != nil {
			return err
		}

		changed := slices.Concat(notIn(after, before), notIn(before, after))
		if undone.Restored, err = settleDirectory(ctx, tx, changed, nil); err != nil {
			return err
		}
		if undone.CancelledRuns, err = tx.CancelRunsBefore(ctx, revision); err != nil {
			return err
		}
		undone.Next, err = nextStep(ctx, tx.Reader, revision)
		return err
	})
	if err != nil {
		return Undone{}, err
	}
	return undone, nil
}

func checkReason(reason string) (string, error) {
	reason = strings.TrimSpace(reason)
	if reason == "" {
		return "", model.Errorf(model.ErrInvalid, "give a reason, which goes on the record")
	}
	if length := utf8.RuneCountInString(reason); length > maxReason {
		return "", model.Errorf(model.ErrInvalid, "the reason has %d characters, and may have at most %d", length, maxReason)
	}
	return reason, nil
}

// lockLatestRevision holds off imports, and the week's runs and closings. It returns the week's latest revision and its routes.
func lockLatestRevision(ctx context.Context, tx store.Tx, req UndoRequest) (store.Revision, []store.RouteHead, error) {
	if err := tx.LockImports(ctx); err != nil {
		return store.Revision{}, nil, err
	}
	if err := tx.LockWeek(ctx, req.Week); err != nil {
		return store.Revision{}, nil, err
	}
	latest, err := tx.Revision(ctx, req.Week, 0)
	if errors.Is(err, model.ErrNotFound) {
		err = model.Errorf(model.ErrNotFound, "%s was never imported; %s", req.Week, model.Wording{
			Commands: "to list the weeks that were: fairmile weeks",
			Pages:    "choose a week on the Overview",
		})
	}
	if err != nil {
		return store.Revision{}, nil, err
	}
	if err := latest.CheckSeen(req.Seen); err != nil {
		return store.Revision{}, nil, err
	}
	routes, err := tx.RouteHeads(ctx, latest.ID, store.Paging{})
	return latest, routes.Items, err
}

// Revert gives a week the routes of one of its earlier revisions again, as a new revision.
func (im Importer) Revert(ctx context.Context, req UndoRequest, backTo int) (Undone, error) {
	if backTo < 1 {
		return Undone{}, model.Errorf(model.ErrInvalid, "say which revision to go back to; the first is 1")
	}
	return im.undo(ctx, req, func(tx store.Tx, latest store.Revision, _ []store.RouteHead) (store.Undoing, []store.RouteHead, error) {
		earlier, err := tx.Revision(ctx, req.Week, backTo)
		if err != nil {
			return store.Undoing{}, nil, err
		}
		if earlier.HasRoutesOf(latest) {
			return store.Undoing{}, nil, model.Errorf(model.ErrConflict, "%s already stands as it did in revision %d", req.Week, backTo)
		}
		routes, err := tx.RouteHeads(ctx, earlier.ID, store.Paging{})
		return store.Undoing{BackTo: backTo}, routes.Items, err
	})
}
