// Package app wires Fairmile's parts together, once, for every front.
package app

import (
	"log/slog"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/app/config"
	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

// App is one process's share of Fairmile: its settings, its threads and its way to the database.
type App struct {
	Config config.Config
	Log    *slog.Logger
	// Version is that of the program.
	Version string
	// Demo says that the database is the synthetic demo's own.
	Demo bool

	Solver *runs.Solver
	// Router is nil unless a road server is configured.
	Router *roads.Router
	// Gate admits the requests of the API and the pages alike.
	Gate *gate.Gate
	// DB is nil until Connect or Open has been called.
	DB *store.DB

	cluster   *localpg.Cluster
	queue     *jobs.Queue
	baselines whatif.Baselines
}

// New returns an app for some valid settings. It doesn't touch the database, which some commands never need.
func New(settings config.Config, log *slog.Logger) (*App, error) {
	a := &App{
		Config: settings,
		Log:    log,
		Solver: &runs.Solver{Threads: settings.Threads, Memory: alloc.NewMemory(settings.MemoryMB << 20), Log: log},
		Gate:   gate.New(settings.Limits, settings.Threads, log),
	}
	if !settings.Router.Enabled() {
		return a, nil
	}
	var err error
	a.Router, err = roads.NewRouter(settings.Router)
	return a, err
}

// Zone is where a day ends.
func (a *App) Zone() *time.Location { return a.Config.Timezone.Location }
