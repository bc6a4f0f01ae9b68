package audit

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Restatement is a closed week's new run of record, with every customer that it moves.
type Restatement struct {
	store.Closing
	Differences []Mover `json:"differences" nullable:"false"`
}

// Restate puts another run in place of a closed week's. Both stay readable.
// A withdrawn week has no run to put there: it gives up its figures, and is open again.
func (a Auditor) Restate(ctx context.Context, req CloseRequest) (Restatement, error) {
	if strings.TrimSpace(req.Reason) == "" {
		return Restatement{}, model.Errorf(model.ErrInvalid, "restating a week takes a reason, which goes on the record")
	}
	var replaced, closing store.Closing
	err := a.Store.InTx(ctx, func(tx store.Tx) error {
		latest, inForce, err := lockWeek(ctx, tx, req)
		if err != nil {
			return err
		}
		replaced = inForce
		closing, err = restate(ctx, tx, req, latest, inForce)
		return err
	})
	if err != nil {
		return Restatement{}, err
	}
	differences, err := a.differences(ctx, replaced, closing)
	return Restatement{Closing: closing, Differences: differences}, err
}

func restate(ctx context.Context, tx store.Tx, req CloseRequest, latest store.Revision, inForce store.Closing) (store.Closing, error) {
	switch {
	case inForce.ID == 0 && latest.IsEmpty():
		return store.Closing{}, model.Errorf(model.ErrConflict, "%s was withdrawn and isn't closed, so there is nothing to restate", req.Week)
	case inForce.ID == 0:
		return store.Closing{}, model.Errorf(model.ErrConflict, "%s isn't closed, so there is nothing to restate%s",
			req.Week, model.Wording{Commands: fmt.Sprintf("; close it with: fairmile close --week %s", req.Week)})
	case latest.IsEmpty() && cmp.Or(req.Run, req.Offered) == 0:
		return tx.AddEmptyClosing(ctx, latest, inForce.ID, req.Reason)
	}

	run, err := runToClose(ctx, tx.Reader, req)
	switch {
	case err != nil:
		return store.Closing{}, err
	case run.ID == inForce.Run:
		return store.Closing{}, model.Errorf(model.ErrConflict,
			"run %d is the run of record already; import the correction and compute %s first", run.ID, req.Week)
	case run.ID < inForce.Run && req.Run == 0:
		return store.Closing{}, model.Errorf(model.ErrConflict, "run %d is older than run %d, which is now of record; if you mean it, %s",
			run.ID, inForce.Run, model.Wording{
				Commands: fmt.Sprintf("name it with --run %d", run.ID),
				Pages:    `choose it under "Restate with an earlier run"`,
			})
	}
	closing, err := tx.AddClosing(ctx, run.RunHead, inForce.ID, req.Reason)
	closing.Freshness = model.OutdatedBy(run.OutdatedBy...)
	return closing, err
}

// differences lists the customers whose cost a restatement moves. It lists none if the currency changed.
func (a Auditor) differences(ctx context.Context, before, after store.Closing) ([]Mover, error) {
	if before.Currency != after.Currency {
		return []Mover{}, nil
	}
	if after.Run != 0 {
		movers, err := a.compare(ctx, MoversQuery{From: Side{Run: before.Run}, To: Side{Run: after.Run}})
		return movers.Items, err
	}
	run, err := a.Store.RunHead(ctx, before.Run)
	if err != nil {
		return nil, err
	}
	lost, err := a.Store.Spends(ctx, store.SpendQuery{From: []int64{run.ID}, To: []int64{}})
	return MoversQuery{}.rank(lost, run.Money()), err
}
