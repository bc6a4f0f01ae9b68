package audit

import (
	"context"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// CloseRequest asks to make a run its week's run of record.
type CloseRequest struct {
	Week model.Week
	// Run is the week's latest if it is 0. That must then be of the latest routes and rates.
	Run    int64
	Reason string
}

// Close fixes a week's figures. Closing it again with the same run changes nothing.
func (a Auditor) Close(ctx context.Context, req CloseRequest) (store.Closing, error) {
	return a.closeWeek(ctx, req, func(inForce store.Closing, run store.Run) error {
		if inForce.ID != 0 && inForce.Run != run.ID {
			return model.Errorf(model.ErrConflict,
				"%s is closed with run %d; to put run %d in its place: fairmile restate --week %[1]s --reason REASON",
				req.Week, inForce.Run, run.ID)
		}
		return nil
	})
}

// Restatement is a closed week's new run of record, with every customer that it moves.
type Restatement struct {
	store.Closing
	Differences []Mover `json:"differences" nullable:"false"`
}

// Restate puts another run in place of a closed week's. Both stay readable.
func (a Auditor) Restate(ctx context.Context, req CloseRequest) (Restatement, error) {
	if strings.TrimSpace(req.Reason) == "" {
		return Restatement{}, model.Errorf(model.ErrInvalid, "restating a week takes a reason, which goes on the record")
	}
	var sameCurrency bool
	closing, err := a.closeWeek(ctx, req, func(inForce store.Closing, run store.Run) error {
		sameCurrency = inForce.Currency == run.Currency
		switch {
		case inForce.ID == 0:
			return model.Errorf(model.ErrConflict,
				"%s isn't closed, so there is nothing to restate; close it with: fairmile close --week %[1]s", req.Week)
		case inForce.Run == run.ID:
			return model.Errorf(model.ErrConflict,
				"run %d is the run of record already; import the correction and run %s first", run.ID, req.Week)
		}
		return nil
	})
	if err != nil || !sameCurrency {
		return Restatement{Closing: closing, Differences: []Mover{}}, err
	}
	movers, err := a.compare(ctx, MoversQuery{From: Side{Run: *closing.ReplacesRun}, To: Side{Run: closing.Run}})
	return Restatement{Closing: closing, Differences: movers.Items}, err
}

// closingCheck decides whether a run may become its week's run of record. inForce is zero if the week is open.
type closingCheck func(inForce store.Closing, run store.Run) error

// closeWeek makes the requested run the run of record if check allows it, and returns the closing that is then in force.
func (a Auditor) closeWeek(ctx context.Context, req CloseRequest, check closingCheck) (closing store.Closing, err error) {
	err = a.Store.InTx(ctx, func(tx store.Tx) error {
		if err := tx.LockWeek(ctx, req.Week); err != nil {
			return err
		}
		run, err := runToClose(ctx, tx.Reader, req)
		if err != nil {
			return err
		}
		if closing, err = tx.Closing(ctx, req.Week); err != nil {
			return err
		}
		if err := check(closing, run); err != nil {
			return err
		}
		if closing.Run == run.ID {
			return nil
		}
		closing, err = tx.AddClosing(ctx, run.RunHead, closing.ID, req.Reason)
		return err
	})
	return closing, err
}

func runToClose(ctx context.Context, s *store.Reader, req CloseRequest) (store.Run, error) {
	id := req.Run
	if id == 0 {
		latest, err := runs.Latest(ctx, s, req.Week)
		if err != nil {
			return store.Run{}, err
		}
		id = latest.ID
	}
	run, err := s.FinishedRun(ctx, store.RunQuery{Week: req.Week, ID: id})
	if err == nil && !run.Complete {
		err = model.Errorf(model.ErrConflict,
			"run %d is incomplete, with %s %s unallocated, and can't be closed; to see why: fairmile runs show %[1]d",
			run.ID, run.Unallocated.Amount, run.Currency)
	}
	return run, err
}
