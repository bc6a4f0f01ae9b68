package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/ingest"
	"fairmile/internal/render/tabular"
	"fairmile/internal/uses/importing"

	"fairmile/internal/model"
)

type importCmd struct {
	File string `arg:"" help:"A stop list, a TSPLIB or VRPLIB instance, or a VROOM file. With --plan, an order list."`
	routeFlags
	ReplaceWeek bool `help:"Drop the week's routes that the file doesn't have. Otherwise they are kept."`
	storeFlags
	planImportFlags `group:"Planning"`
}

func (c *importCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	opts := importing.RouteOptions{Options: c.options(), ReplaceWeek: c.ReplaceWeek, DistancesFrom: c.DistancesFrom}
	c.addTo(&opts.Read)
	input, err := c.readInput(ctx, c.File)
	if err != nil {
		return err
	}
	if c.Plan {
		return c.importPlan(ctx, con, uses, input, opts)
	}
	report, err := uses.Importer.Routes(ctx, input, opts)
	if err != nil {
		return err
	}

	suggestPlan := mayBeOrders(report) && ingest.LacksRoutes(ctx, input, opts.Read)
	printFindings(con, &report)
	if suggestPlan {
		con.notef("the file names no routes, so each day's rows were taken as one driven route. If they are orders, import them with --plan")
	}
	if err := printData(con, report, report.Weeks); err != nil {
		return err
	}
	return printImported(con, report)
}

// printFindings says what was understood of a file and what looks wrong.
// It takes the first out of the report: the person has just been told it, and stdout is only for data.
func printFindings(con *console, report *importing.Report) {
	con.printReview(report.Review, report.Notices)
	con.printTwinsRemedy(report.Twins, report.DryRun)
	printDoubts(con, *report)
	report.Understood = nil
}

// printImported says what became of an import, or what would.
func printImported(con *console, report importing.Report) error {
	if report.DryRun {
		con.infof("Dry run: nothing was stored. It would add %s and %s, and update %s.",
			model.Counted(report.NewCustomers, "customer"),
			model.Counted(report.NewLocations, "location"),
			model.Counted(report.UpdatedLocations, "location"))
		return printOverwrites(con, report)
	}
	printNextStep(con, report)
	return nil
}

func printDoubts(con *console, report importing.Report) {
	messages := make([]string, len(report.Doubts))
	for i, doubt := range report.Doubts {
		messages[i] = doubt.Message
	}
	con.printWarnings(messages)
}

// printNextStep says what became of an import, and how to compute it.
func printNextStep(con *console, report importing.Report) {
	switch {
	case report.Import == 0 && report.Reread > 0:
		con.infof("These routes are stored already, and only their warnings changed. " +
			"The schedule will compute them, or: fairmile run --changed")
	case report.Import == 0 && report.NamedCustomers > 0:
		con.infof("These routes are stored already, and only the names of %s changed.", model.Counted(report.NamedCustomers, "customer"))
	case report.Import == 0:
		con.infof("Nothing changed: these routes are stored already.")
	case len(report.Weeks) == 1 && report.Weeks[0].Closed:
		con.infof("Imported. To see what it changes: fairmile run --week %s", report.Weeks[0].Week)
	case len(report.Weeks) == 1:
		con.infof("Imported. The schedule will compute it, or: fairmile run --week %s", report.Weeks[0].Week)
	default:
		con.infof("Imported. The schedule will compute it, or: fairmile run --changed")
	}
}

// printOverwrites shows, under a dry run's table, the stored routes that the import would replace or remove.
func printOverwrites(con *console, report importing.Report) error {
	var overwritten []importing.RouteChange
	for _, week := range report.Weeks {
		for _, change := range week.Changes {
			if change.Change != "added" {
				overwritten = append(overwritten, change)
			}
		}
	}
	if !con.wantsTable() || len(overwritten) == 0 {
		return nil
	}
	return tabular.Table(con.stdout, overwritten)
}
