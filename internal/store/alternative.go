package store

import (
	"context"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// Alternative is a route's split by a basis other than its run's.
type Alternative struct {
	// Asked is the method asked for. Split.Method is the one used.
	Asked alloc.Method
	model.Split
	// Failure says why the method doesn't apply to the route.
	Failure string
}

// StoredAlternative is an Alternative as its row holds it, in arrays indexed like the route's stops.
type StoredAlternative struct {
	Route            RouteKey
	Basis            model.Basis
	Method           alloc.Method
	Estimate, Proven bool
	Failure          string
	// Late is set where it was added after the run finished.
	Late bool

	Shares                     []float64
	Travel, Detour, Adjustment []int64
	// The intervals are nil unless the shares are an estimate.
	SharesLow, SharesHigh   []float64
	AmountsLow, AmountsHigh []int64
}

// storedAlternativeColumns are StoredAlternative's fields, in order.
var storedAlternativeColumns = []string{
	"route_id", "basis", "method", "estimate", "proven", "failure", "late",
	"shares", "travel", "detour", "adjustment", "shares_low", "shares_high", "amounts_low", "amounts_high",
}

// Stored returns the alternative as its row will hold it.
func (a Alternative) Stored() StoredAlternative {
	s := StoredAlternative{Basis: model.BasisOf(a.Asked), Method: a.Method, Estimate: a.Estimate, Proven: a.Proven, Failure: a.Failure}
	for _, stop := range a.Allocations {
		s.Shares = append(s.Shares, stop.Share)
		s.Travel = append(s.Travel, int64(stop.Travel))
		s.Detour = append(s.Detour, int64(stop.Detour))
		s.Adjustment = append(s.Adjustment, int64(stop.Adjustment))
		if a.Estimate {
			s.SharesLow = append(s.SharesLow, stop.ShareLow)
			s.SharesHigh = append(s.SharesHigh, stop.ShareHigh)
			s.AmountsLow = append(s.AmountsLow, int64(stop.Low))
			s.AmountsHigh = append(s.AmountsHigh, int64(stop.High))
		}
	}
	return s
}

// Digest covers the alternative's figures.
func (s StoredAlternative) Digest() model.Digest {
	h := model.NewHasher("alternative").Text(string(s.Basis), string(s.Method)).Flag(s.Estimate).Flag(s.Proven).Flag(s.Failure != "")
	for _, shares := range [][]float64{s.Shares, s.SharesLow, s.SharesHigh} {
		h.Int(int64(len(shares))).Float(shares...)
	}
	for _, money := range [][]int64{s.Travel, s.Detour, s.Adjustment, s.AmountsLow, s.AmountsHigh} {
		h.Int(int64(len(money))).Int(money...)
	}
	return h.Sum()
}

var alternativeColumns = slices.Concat(storedAlternativeColumns, []string{"run_id", "notes"})

func (a Alternative) row(runID int64, route RouteKey, late bool) []any {
	s := a.Stored()
	return []any{
		int64(route), string(s.Basis), string(s.Method), s.Estimate, s.Proven, s.Failure, late,
		s.Shares, s.Travel, s.Detour, s.Adjustment, s.SharesLow, s.SharesHigh, s.AmountsLow, s.AmountsHigh, runID, a.Notes,
	}
}

// storedAlternatives lists those of a run's alternatives that meet a condition, by route and basis.
func (s *Reader) storedAlternatives(ctx context.Context, condition string, args ...any) ([]StoredAlternative, error) {
	return all(ctx, s, pgx.RowToStructByPos[StoredAlternative], `
		SELECT `+strings.Join(storedAlternativeColumns, ", ")+` FROM alternatives
		WHERE run_id = $1 AND `+condition+` ORDER BY route_id, basis COLLATE "C"`, args...)
}

// addAlternatives stores the alternatives that outcomes have, and notes those that they owe.
func (tx Tx) addAlternatives(ctx context.Context, runID int64, outcomes []RouteOutcome) error {
	var ready, owed [][]any
	for _, o := range outcomes {
		for _, a := range o.Alternatives {
			ready = append(ready, a.row(runID, o.Route, false))
		}
		for _, method := range o.Owed {
			owed = append(owed, []any{runID, int64(o.Route), string(method)})
		}
	}
	if err := tx.to(model.Compute).copy(ctx, "alternatives", alternativeColumns, ready); err != nil {
		return err
	}
	return tx.to(model.Compute).copy(ctx, "pending_alternatives", []string{"run_id", "route_id", "method"}, owed)
}
