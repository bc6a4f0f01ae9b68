package cli

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"

	"fairmile/internal/app"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
)

// planImportFlags make an import plan its routes.
type planImportFlags struct {
	Plan        bool             `help:"Plan routes for the file's orders, and store them marked as planned."`
	Planning    planning.Options `embed:""`
	AddToDriven bool             `help:"Plan orders for locations that a stored route was driven to that day, as further deliveries."`
}

// Validate keeps a forgotten --plan from storing each day's orders as one driven route.
func (c *importCmd) Validate() error {
	if !c.Plan && !reflect.ValueOf(c.planImportFlags).IsZero() {
		return errors.New("flags such as --capacity and --effort are for planning; add --plan, or leave them out")
	}
	return nil
}

func (c *importCmd) importPlan(ctx context.Context, con *console, uses app.Uses, input ingest.Input, opts importing.RouteOptions) error {
	bar := con.newProgress()
	report, err := uses.Importer.Plan(ctx, input, importing.PlanOptions{
		RouteOptions: opts,
		Planning:     c.Planning,
		AddToDriven:  c.AddToDriven,
		Progress:     bar.planning,
	})
	bar.clear()
	if err != nil {
		return err
	}

	printFindings(con, &report.Report)
	con.printPlanOutcome(report.Plan)
	con.printWarnings(importing.WarnOfUnserved(len(report.Unserved)))
	if err := printData(con, report, report.Weeks); err != nil {
		return err
	}
	return printImported(con, report.Report)
}

// mayBeOrders reports whether it is worth reading a file again to see if it lacks routes.
// It isn't if a day has several routes, or if its reader has suggested a plan already.
func mayBeOrders(report importing.Report) bool {
	suggestsPlan := func(notice model.Problem) bool { return strings.Contains(notice.Message, "--plan") }
	understood := report.Understood
	return understood != nil && understood.Routes == understood.Days && !slices.ContainsFunc(report.Notices, suggestsPlan)
}
