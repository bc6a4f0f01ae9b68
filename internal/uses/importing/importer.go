// Package importing stores users' files. An import is all or nothing, and
// importing the same thing again changes nothing.
package importing

import (
	"context"
	"crypto/sha256"
	"errors"
	"slices"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/intake"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/runs"
)

// Importer stores files.
type Importer struct {
	Store *store.Store
	// Runner computes the weeks of an import that asks for that.
	Runner runs.Runner
	// Planner has the settings by which orders are planned. An import adds what is stored.
	Planner planning.Planner
	// Router names the configured road server, if there is one.
	Router string
	// Zone is where a day ends, for files that give moments.
	Zone *time.Location
	// Circuity is the configured one, for saying how long estimated routes are. Zero means the default.
	Circuity float64
	// Now tells the time, by which a file's dates are judged.
	Now func() time.Time
	// UploadRoom bounds the files that wait between their preview and their import.
	UploadRoom model.UploadRoom
}

// Options say how to import. They apply to routes, locations and matrices alike.
type Options struct {
	Read ingest.Options
	// Mapping names saved options to read with, and SaveMapping saves these ones.
	Mapping, SaveMapping string
	// DryRun reports what would change, and changes nothing.
	DryRun bool
}

// RouteOptions say how to import routes.
type RouteOptions struct {
	Options
	// ReplaceWeek drops the routes that the file doesn't have from the weeks that it does.
	ReplaceWeek   bool
	DistancesFrom roads.Preference

	// prospects is what suggests that the file is a list of prospects, if anything does.
	prospects ingest.ProspectSign
	// planning is set where Fairmile planned the routes.
	planning *store.Planning
	// before and after, if set, are the first and the last step under the import lock. A dry run skips after.
	before func(store.Tx) error
	after  func(store.Tx, Report) error
	// inspect, if set, sees the import when its work is done and it still holds the import lock. An error rolls it back.
	inspect func(outcome) error
}

// Report tells what an import changed.
type Report struct {
	// Import is 0 when no week changed.
	Import int64        `json:"import,omitempty"`
	DryRun bool         `json:"dry_run" doc:"Nothing was stored."`
	Weeks  []WeekChange `json:"weeks" nullable:"false"`
	DirectoryChange
	Notices []model.Problem `json:"notices" nullable:"false"`
	intake.Review
	Reread int `json:"routes_reread,omitempty" doc:"Routes that were stored already, and whose warnings this reading changed."`

	Doubts []intake.Doubt `json:"doubts,omitempty" doc:"Reasons to think that the import is a mistake. They don't stop it. Their messages are among the warnings too."`
	CustomerNews
	Restored
}

// Routes imports a file of routes.
func (im Importer) Routes(ctx context.Context, in ingest.Input, opts RouteOptions) (Report, error) {
	read, err := im.readOptions(ctx, opts.Options)
	if err != nil {
		return Report{}, err
	}
	opts.Read = read
	batch, err := ingest.ReadRoutes(ctx, in, read)
	if err == nil {
		err = requireDates(batch.Routes)
	}
	if err != nil && !errors.Is(err, model.ErrInvalid) {
		return Report{}, err
	}
	sign := prospectSign(ctx, in.Routes, read, batch)
	if sign.Certain || (sign.Found() && err != nil) {
		return Report{}, refuseProspects(in.Routes, sign, err)
	}
	if err != nil {
		return Report{}, err
	}

	opts.prospects = sign
	return im.Batch(ctx, in.Routes, batch, opts)
}

func requireDates(routes []model.Route) error {
	for _, route := range routes {
		if route.Date.IsZero() {
			return errNoDate(route.Problem("it has no date").String())
		}
	}
	return nil
}

func errNoDate(finding string) error {
	return model.Errorf(model.ErrInvalid, "%s; add a date column, or say %s", finding, model.Wording{
		Commands: "which day it is with --date 2026-12-14, or which week with --week 2026-W51",
		Pages:    "which day or week it is in the settings below",
	})
}

// Batch imports routes that have been read from file already.
func (im Importer) Batch(ctx context.Context, file ingest.File, batch ingest.Batch, opts RouteOptions) (Report, error) {
	if err := requireDates(batch.Routes); err != nil {
		return Report{}, err
	}
	var report Report
	err := im.transact(ctx, opts.Options, func(tx store.Tx) (err error) {
		if opts.before != nil {
			if err := opts.before(tx); err != nil {
				return err
			}
		}
		report, err = im.storeBatch(ctx, tx, file, batch, opts)
		if err != nil || opts.after == nil || opts.DryRun {
			return err
		}
		return opts.after(tx, report)
	})
	if opts.DryRun {
		report.DryRun = true
		report.Import = 0
	}
	return report, err
}

// storeBatch does an import's work, under the import lock.
func (im Importer) storeBatch(ctx context.Context, tx store.Tx, file ingest.File, batch ingest.Batch, opts RouteOptions) (Report, error) {
	var notices model.Problems
	ids := idsOn(batch.Routes)
	dir, err := loadDirectory(ctx, tx, ids)
	if err != nil {
		return Report{}, err
	}
	dir.complete(batch.Routes)
	matrices, err := im.chooseDistances(ctx, tx, batch, ids, opts, &notices)
	if err != nil {
		return Report{}, err
	}
	report := Report{Review: im.review(batch, matrices)}

	weeks, err := compareWeeks(ctx, tx, batch.Routes, opts.ReplaceWeek, &notices)
	if err != nil {
		return Report{}, err
	}
	if err := weeks.supersedePlans(ctx, tx, &notices); err != nil {
		return Report{}, err
	}
	if err := weeks.compareUnserved(ctx, tx, opts.planning); err != nil {
		return Report{}, err
	}
	repeats, err := weeks.doubtRepeats(ctx, tx)
	if err != nil {
		return Report{}, err
	}
	dates, err := im.doubtDates(ctx, tx, batch.Routes, weeks)
	if err != nil {
		return Report{}, err
	}

	if report.Reread, err = refreshWarnings(ctx, tx, batch, weeks, &notices); err != nil {
		return Report{}, err
	}
	if report.DirectoryChange, err = dir.updateFromRoutes(ctx, tx, weeks.newRoutes(), &notices); err != nil {
		return Report{}, err
	}
	if report.Import, err = weeks.save(ctx, tx, file.Name, sha256.Sum256(file.Data)); err != nil {
		return Report{}, err
	}
	if err := weeks.noteFreeChanges(ctx, tx, &notices); err != nil {
		return Report{}, err
	}
	if err := weeks.fileNames(ctx, tx, batch.CustomerNames); err != nil {
		return Report{}, err
	}
	if report.Restored, err = weeks.settle(ctx, tx); err != nil {
		return Report{}, err
	}
	if report.CustomerNews, err = dir.customersOfRoutes(ctx, tx, batch, &notices); err != nil {
		return Report{}, err
	}
	if err := weeks.record(ctx, tx, report.Import, opts.planning); err != nil {
		return Report{}, err
	}

	// Rates and closings can change while an import works, so they are read last.
	if err := noteMissingRates(ctx, tx, batch.Routes, &notices); err != nil {
		return Report{}, err
	}
	if err := weeks.noteClosed(ctx, tx, &notices); err != nil {
		return Report{}, err
	}
	report.Weeks = weeks.changes()
	report.Notices = allNotices(batch.Notices, notices)
	if !opts.ReplaceWeek {
		report.addDoubts(repeats...)
	}
	report.addDoubts(dates...)
	if opts.prospects.Found() {
		report.addDoubts(doubtProspects(file, opts.prospects, report.Weeks))
	}
	if opts.planning != nil {
		report.Warnings = slices.Concat(report.Warnings, WarnOfUnserved(len(opts.planning.Unserved)))
	}
	if opts.inspect == nil {
		return report, nil
	}
	done := outcome{weeks: weeks, directory: report.DirectoryChange, repeats: repeats, dates: dates}
	if batch.Matrix != nil {
		done.givenMatrix = matrices[0].ID
	}
	return report, opts.inspect(done)
}

var errDryRun = errors.New("dry run")

// transact runs an import under the import lock. A dry run does all of the same
// work and rolls it back, so that it can't differ from the real thing.
func (im Importer) transact(ctx context.Context, opts Options, fn func(store.Tx) error) error {
	err := im.Store.InTx(ctx, func(tx store.Tx) error {
		if err := tx.LockImports(ctx); err != nil {
			return err
		}
		if err := fn(tx); err != nil {
			return err
		}
		if opts.DryRun {
			return errDryRun
		}
		if err := tx.RefreshStatistics(ctx); err != nil {
			return err
		}
		return saveMapping(ctx, tx, opts)
	})
	if errors.Is(err, errDryRun) {
		return nil
	}
	return err
}

// noteMissingRates warns now of what would stop a run. Rates may well be set after the import.
func noteMissingRates(ctx context.Context, tx store.Tx, routes []model.Route, notices *model.Problems) error {
	cards, err := tx.CardsInForce(ctx)
	if err != nil {
		return err
	}
	var earliest *model.Route
	var cause error
	for i, route := range routes {
		_, err := cards.For(route.Date, route.Vehicle)
		if err != nil && (earliest == nil || route.Date.Compare(earliest.Date) < 0) {
			earliest = &routes[i]
			cause = err
		}
	}
	if earliest != nil {
		notices.Add(earliest.Problem(cause.Error()))
	}
	return nil
}

// allNotices lists the reader's notices and then the import's own. It never returns nil.
func allNotices(read []model.Problem, own model.Problems) []model.Problem {
	notices := append([]model.Problem{}, read...)
	return append(notices, own.Capped()...)
}
