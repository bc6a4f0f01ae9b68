package cli

import (
	"context"
	"fmt"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/saving"
)

type savingCmd struct {
	runFlags
	Date model.Date `placeholder:"D" help:"Only this day, as 2026-12-14. The default is every day of the week."`
	planning.Options
}

func (c *savingCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	req, err := uses.Savings.Prepare(ctx, c.query(), saving.Request{Date: c.Date, Options: c.Options})
	if err != nil {
		return err
	}
	bar := con.newProgress()
	found, err := uses.Savings.Find(ctx, req, bar.counter("order"))
	bar.clear()
	if err != nil {
		return err
	}
	con.printNotes(found.Notes)
	con.printWarnings(found.Warnings)
	con.printOutdatedWeek(found.Week, found.Freshness)
	if err := printData(con, found, found.Days); err != nil || !con.wantsTable() {
		return err
	}
	_, err = fmt.Fprintf(con.stdout, "\n%s\n", found.Sentence())
	return err
}
