package cli

import (
	"context"
	"fmt"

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

func (f fileFlags) request(ctx context.Context, con *console, path string, overrides model.Overrides) (adhoc.Request, error) {
	req := con.FileRequest(f.Read.options(), overrides)
	req.DistancesFrom = f.DistancesFrom
	f.addTo(&req.Read)
	input, err := f.readInput(ctx, path)
	if err != nil {
		return adhoc.Request{}, err
	}
	req.Input = input
	if f.Read.Mapping == "" {
		return req, nil
	}
	uses, err := con.openUses(ctx) // Only a saved mapping needs the database.
	if err != nil {
		return adhoc.Request{}, err
	}
	req.Read, err = uses.Importer.WithMapping(ctx, f.Read.Mapping, req.Read)
	return req, err
}

type allocateCmd struct {
	File string `arg:"" help:"A stop list, a TSPLIB or VRPLIB instance, or a VROOM file."`
	fileFlags
	model.Overrides
	Stability bool `help:"Also check whether any group of stops would be better off alone."`
	moneyFlags
}

func (c *allocateCmd) Run(ctx context.Context, con *console) error {
	req, err := c.request(ctx, con, c.File, c.Overrides)
	if err != nil {
		return err
	}
	if req.Rates, err = c.card(); err != nil {
		return err
	}
	req.Stability = c.Stability

	bar := con.newProgress()
	req.Progress = bar.counter("route")
	report, err := adhoc.Allocate(ctx, req)
	bar.clear()
	if err != nil {
		return err
	}

	con.printReview(report.Review, report.Notices)
	report.Understood = nil // The person has just been told this, and stdout is only for data.
	noteRoutes(con, report.Routes)
	if err := printData(con, report, stopRows(report)); err != nil {
		return err
	}
	if !c.Stability || !con.wantsTable() {
		return nil
	}
	if _, err := fmt.Fprintln(con.stdout); err != nil {
		return err
	}
	return tabular.Table(con.stdout, stabilityRows(report))
}

// noteRoutes prints what the rows of stops leave out: where the distances came from, and each route's notes.
func noteRoutes(con *console, routes []adhoc.RouteSplit) {
	var notes model.Problems
	sources := map[string]bool{}
	for _, route := range routes {
		if !sources[route.Distances] {
			sources[route.Distances] = true
			con.infof("Distances: %s.", route.Distances)
		}
		for _, note := range route.Notes {
			notes.Add(model.Route{ID: route.Route}.Problem(note))
		}
	}
	con.printNotices(notes.Capped())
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
	Planned       bool             `json:"planned" table:"if-set" csv:"last"`
}

func stopRows(report adhoc.FileSplit) []stopRow {
	var rows []stopRow
	for _, r := range report.Routes {
		for _, stop := range r.Stops {
			rows = append(rows, stopRow{
				Date:          r.Date,
				Route:         r.Route,
				StopSplit:     stop,
				Method:        r.Method,
				Estimate:      r.Estimate,
				Driven:        r.Driven,
				Optimal:       r.Optimal,
				OptimalProven: r.OptimalProven,
				Distances:     r.Distances,
				Stability:     r.Stability,
				Warnings:      r.Warnings,
				Planned:       r.Planned,
			})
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
		rows[i] = stabilityRow{Date: r.Date, Route: r.Route, Stability: r.Stability}
	}
	return rows
}
