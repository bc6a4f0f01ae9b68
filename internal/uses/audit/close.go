package audit

import (
	"cmp"
	"context"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// CloseRequest asks to make a run its week's run of record.
type CloseRequest struct {
	Week model.Week
	// Run names the run. If it is 0, the week's latest is taken, which must be of the latest routes and rates.
	Run    int64
	Reason string
	// Offered, unless 0, is the run that a page showed as the latest. It stands in for that, and doesn't count as named.
	Offered int64
	// Seen, unless 0, is the revision that the person was looking at. If the week has moved on since, nothing is done.
	Seen int
}

// Close fixes a week's figures. Closing it again with the same run changes nothing.
func (a Auditor) Close(ctx context.Context, req CloseRequest) (closing store.Closing, err error) {
	err = a.Store.InTx(ctx, func(tx store.Tx) error {
		latest, inForce, err := lockWeek(ctx, tx, req)
		if err != nil {
			return err
		}
		if latest.IsEmpty() && inForce.ID == 0 {
			return model.Withdrawn(req.Week)
		}
		run, err := runToClose(ctx, tx.Reader, req)
		switch {
		case err != nil:
		case inForce.ID == 0:
			closing, err = tx.AddClosing(ctx, run.RunHead, 0, req.Reason)
		case inForce.Run == run.ID:
			closing = inForce
		default:
			err = model.Errorf(model.ErrConflict, "%s is closed with run %d; to put run %d in its place%s",
				req.Week, inForce.Run, run.ID, model.Wording{
					Commands: fmt.Sprintf(": fairmile restate --week %s --reason REASON", req.Week),
					Pages:    ", restate the week",
				})
		}
		closing.Freshness = model.OutdatedBy(run.OutdatedBy...)
		return err
	})
	return closing, err
}

// lockWeek holds off a week's runs, closings and withdrawals.
// It returns the week's latest revision, and the closing in force, which is zero if the week is open.
func lockWeek(ctx context.Context, tx store.Tx, req CloseRequest) (store.Revision, store.Closing, error) {
	if err := tx.LockWeek(ctx, req.Week); err != nil {
		return store.Revision{}, store.Closing{}, err
	}
	latest, err := tx.Revision(ctx, req.Week, 0)
	if err == nil {
		err = latest.CheckSeen(req.Seen)
	}
	if err != nil {
		return store.Revision{}, store.Closing{}, err
	}
	inForce, err := tx.Closing(ctx, req.Week)
	return latest, inForce, err
}

func runToClose(ctx context.Context, s *store.Reader, req CloseRequest) (store.Run, error) {
	id := cmp.Or(req.Run, req.Offered)
	if id == 0 {
		latest, err := runs.Latest(ctx, s, req.Week)
		if err != nil {
			return store.Run{}, err
		}
		id = latest.ID
	}
	run, err := s.FinishedRun(ctx, store.RunQuery{Week: req.Week, ID: id})
	if err == nil && !run.Complete {
		err = model.Errorf(model.ErrConflict, "run %d is incomplete, with %s %s unallocated, and can't be closed; %s",
			run.ID, run.Unallocated.Amount, run.Currency, model.Wording{
				Commands: fmt.Sprint("to see why: fairmile runs show ", run.ID),
				Pages:    "its page says why",
			})
	}
	return run, err
}
