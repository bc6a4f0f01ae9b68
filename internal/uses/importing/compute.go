package importing

import (
	"context"
	"errors"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/runs"
)

// ImportedWeek is a week of an import, with the run that computes it.
type ImportedWeek struct {
	Week model.Week
	// Run is 0 for a week that is closed, or that has no rates yet.
	Run int64
}

// RoutesAndCompute imports a file of routes, and then starts a run of each open week that it changed.
// It doesn't wait for the runs.
func (im Importer) RoutesAndCompute(ctx context.Context, in ingest.Input, opts RouteOptions) ([]ImportedWeek, error) {
	report, err := im.Routes(ctx, in, opts)
	if err != nil {
		return nil, err
	}
	weeks := make([]ImportedWeek, len(report.Weeks))
	for i, change := range report.Weeks {
		weeks[i].Week = change.Week
		if change.Closed || opts.DryRun {
			continue
		}
		// A week without rates stays imported. Its state says what it lacks.
		run, _, err := im.Runner.Start(ctx, runs.Request{Week: change.Week, Policy: runs.IfChanged})
		if err != nil && !errors.Is(err, model.ErrInvalid) {
			return nil, err
		}
		weeks[i].Run = run.ID
	}
	return weeks, nil
}
