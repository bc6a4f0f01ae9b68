package whatif

import (
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// Analyst answers what-ifs, and keeps saved scenarios.
type Analyst struct {
	Store  *store.Store
	Solver *runs.Solver
	// Router is the configured road server, or nil.
	Router *roads.Router
	// Fleet is the configured limits. They apply only where the run that is asked about has none of its own.
	Fleet     model.Fleet
	Baselines *Baselines
}
