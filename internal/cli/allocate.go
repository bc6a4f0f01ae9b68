package cli

import (
	"context"
	"errors"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/uses/adhoc"
)

// fileFlags say how to read routes that aren't stored.
type fileFlags struct {
	routeFlags
	Read readFlags `embed:"" group:"Reading files"`
}

func (f fileFlags) request(ctx context.Context, a *console, path string, overrides model.Overrides) (req adhoc.Request, err error) {
	req = a.FileRequest(f.Read.options(), overrides)
	req.DistancesFrom = f.DistancesFrom
	req.Input, err = f.read(ctx, path, &req.Read)
	if err != nil || f.Read.Mapping == "" {
		return req, err
	}
	u, err := a.uses(ctx) // only a saved mapping needs the database
	if err != nil {
		return req, err
	}
	req.Read, err = u.Importer.WithMapping(ctx, f.Read.Mapping, req.Read)
	return req, err
}

type allocateCmd struct {
	File string `arg:"" help:"A stop list, a TSPLIB or VRPLIB instance, or a VROOM file."`
	fileFlags
	model.Overrides
	Stability bool      `help:"Also check whether any group of stops would be better off alone."`
	Currency  string    `placeholder:"EUR" group:"Money, which is optional" help:"An ISO 4217 code."`
	Rates     rateFlags `embed:"" group:"Money, which is optional"`
}

func (c *allocateCmd) Run(ctx context.Context, a *console) error {
	req, err := c.request(ctx, a, c.File, c.Overrides)
	if err != nil {
		return err
	}
	if c.Rates.given() != (c.Currency != "") {
		return errors.New("money needs both --currency and a rate, such as --per-km")
	}
	if c.Rates.given() {
		if req.Rates, err = c.Rates.in(c.Currency).Card(); err != nil {
			return err
		}
	}
	bar := a.newProgress()
	req.Stability = c.Stability
	req.Progress = func(done, routes int) { bar.showf("%d of %s", done, count(routes, "route")) }
	report, err := adhoc.Allocate(ctx, req)
	bar.clear()
	if err != nil {
		return err
	}

	a.tellReview(report.Review, report.Notices)
	report.Understood = nil // it is for the person, and stdout is for data
	noteRoutes(a, report.Routes)
	if err := emit(a, report, stopRows(report)); err != nil || !c.Stability || !a.wantsTable() {
		return err
	}
	if _, err := a.stdout.Write([]byte("\n")); err != nil {
		return err
	}
	return tabular.Table(a.stdout, stabilityRows(report))
}

// noteRoutes tells a person what the rows of stops don't.
func noteRoutes(a *console, routes []adhoc.RouteSplit) {
	var notes model.Problems
	sources := map[string]bool{}
	for _, route := range routes {
		if !sources[route.Distances] {
			sources[route.Distances] = true
			a.sayf("Distances: %s.", route.Distances)
		}
		for _, note := range route.Notes {
			notes.Add(model.Route{ID: route.Route}.Problem(note))
		}
	}
	a.notify(notes.Capped())
}

// stopRow is a stop with what CSV and a table need of its route.
type stopRow struct {
	Date  model.Date `json:"date"`
	Route string     `json:"route"`
	adhoc.StopSplit
	Method        alloc.Method     `json:"method"`
	Estimate      bool             `json:"estimate"`
	Driven        float64          `json:"driven" table:"-"`
	Optimal       float64          `json:"optimal" table:"-"`
	OptimalProven bool             `json:"optimal_proven" table:"-"`
	Distances     string           `json:"distances" table:"-"`
	Stability     *model.Stability `json:"stability" table:"-"`
	Warnings      []string         `json:"warnings" table:"-"`
}

func stopRows(report adhoc.FileSplit) []stopRow {
	var rows []stopRow
	for _, r := range report.Routes {
		for _, stop := range r.Stops {
			rows = append(rows, stopRow{r.Date, r.Route, stop, r.Method, r.Estimate, r.Driven, r.Optimal, r.OptimalProven, r.Distances, r.Stability, r.Warnings})
		}
	}
	return rows
}

type stabilityRow struct {
	Date  model.Date `json:"date"`
	Route string     `json:"route"`
	*model.Stability
}

func stabilityRows(report adhoc.FileSplit) []stabilityRow {
	rows := make([]stabilityRow, len(report.Routes))
	for i, r := range report.Routes {
		rows[i] = stabilityRow{r.Date, r.Route, r.Stability}
	}
	return rows
}
