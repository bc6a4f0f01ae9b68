package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/render/tabular"
	"fairmile/internal/uses/importing"
)

type importCmd struct {
	File string `arg:"" help:"A stop list, a TSPLIB or VRPLIB instance, or a VROOM file."`
	routeFlags
	ReplaceWeek bool `help:"Drop the week's routes that the file doesn't have. Otherwise they are kept."`
	storeFlags
}

func (c *importCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	opts := importing.RouteOptions{Options: c.options(), ReplaceWeek: c.ReplaceWeek, DistancesFrom: c.DistancesFrom}
	input, err := c.read(ctx, c.File, &opts.Read)
	if err != nil {
		return err
	}
	report, err := u.Importer.Routes(ctx, input, opts)
	if err != nil {
		return err
	}

	a.tellReview(report.Review, report.Notices)
	report.Understood = nil // it is for the person, and stdout is for data
	if err := emit(a, report, report.Weeks); err != nil {
		return err
	}
	switch {
	case c.DryRun:
		a.sayf("Dry run: nothing was stored. It would add %s and %s, and update %s.",
			count(report.NewCustomers, "customer"), count(report.NewLocations, "location"), count(report.UpdatedLocations, "location"))
		return listOverwrites(a, report)
	case report.Import == 0 && report.Reread > 0:
		a.sayf("These routes are stored already, and only their warnings changed. The schedule will compute them, or: fairmile run --changed")
	case report.Import == 0:
		a.sayf("Nothing changed: these routes are stored already.")
	case len(report.Weeks) == 1 && report.Weeks[0].Closed:
		a.sayf("Imported. To see what it changes: fairmile run --week %s", report.Weeks[0].Week)
	case len(report.Weeks) == 1:
		a.sayf("Imported. The schedule will compute it, or: fairmile run --week %s", report.Weeks[0].Week)
	default:
		a.sayf("Imported. The schedule will compute it, or: fairmile run --changed")
	}
	return nil
}

// listOverwrites shows, under a dry run's table, the stored routes that the import would do away with.
func listOverwrites(a *console, report importing.Report) error {
	var overwritten []importing.RouteChange
	for _, week := range report.Weeks {
		for _, change := range week.Changes {
			if change.Change != "added" {
				overwritten = append(overwritten, change)
			}
		}
	}
	if !a.wantsTable() || len(overwritten) == 0 {
		return nil
	}
	return tabular.Table(a.stdout, overwritten)
}
