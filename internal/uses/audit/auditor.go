// Package audit answers for the figures: it closes weeks, says why a cost
// changed and whose changed most, and proves that nothing stored was altered.
package audit

import (
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// Auditor closes weeks, explains and compares costs, and verifies the record.
// It recomputes from stored inputs alone, and never asks a road server.
type Auditor struct {
	Store  *store.Store
	Solver *runs.Solver
	// MoverThreshold is the configured change, in percent, at which a mover is flagged.
	MoverThreshold float64
}

func (a Auditor) distances() runs.Distances { return runs.Distances{Store: a.Store} }
