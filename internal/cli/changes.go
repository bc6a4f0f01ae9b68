package cli

import (
	"context"
	"fmt"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

// sideFlags say what to compare.
type sideFlags struct {
	From    model.Period `placeholder:"W" help:"The earlier week or, for movers, a period such as 2026-W40..2026-W43."`
	To      model.Period `placeholder:"W" help:"The later one."`
	FromRun int64        `placeholder:"ID" help:"The earlier run, rather than a week's current one."`
	ToRun   int64        `placeholder:"ID" help:"The later run."`
	knownOnFlag
}

func (f sideFlags) from() audit.Side { return audit.Side{Period: f.From, Run: f.FromRun} }

func (f sideFlags) to() audit.Side { return audit.Side{Period: f.To, Run: f.ToRun} }

type explainCmd struct {
	subjectFlags
	sideFlags
}

func (c *explainCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	query := audit.ExplainQuery{Subject: store.Subject(c.subjectFlags), From: c.from(), To: c.to(), KnownAt: knownAt}
	e, err := uses.Auditor.Explain(ctx, query)
	if err != nil {
		return err
	}
	con.printNotes(e.Notes)
	con.printOutdated(e.OutdatedWeeks)
	con.printWarnings(e.Warnings)
	if con.wantsTable() {
		_, err := fmt.Fprintf(con.stdout, "%s %s in %s (run %d), and %s in %s (run %d).\n%s\n\n",
			e.FromAmount, e.Currency, e.FromWeek, e.FromRun, e.ToAmount, e.ToWeek, e.ToRun, tabular.Printable(e.Sentence))
		if err != nil || len(e.Parts) == 0 {
			return err
		}
	}
	rows := make([]causeRow, len(e.Parts))
	for i, part := range e.Parts {
		rows[i] = causeRow{Part: part, PlannedSides: e.PlannedSides}
	}
	return printData(con, e, rows)
}

// causeRow is a cause with what CSV needs of its explanation.
type causeRow struct {
	audit.Part
	audit.PlannedSides `table:"-"`
}

// maxTableMovers is how many movers a table shows unless told otherwise.
const maxTableMovers = 25

type moversCmd struct {
	sideFlags
	By        string  `enum:"customer,location" default:"customer" help:"Whose cost: ${enum}."`
	Depot     string  `placeholder:"ID" help:"Count only the routes that start here."`
	Only      string  `enum:",up,down,new,lost,over" default:"" placeholder:"up|down|new|lost|over" help:"List only these; over means over the threshold."`
	Sort      string  `enum:"money,percent" default:"money" help:"Rank by: ${enum}."`
	Threshold float64 `placeholder:"PERCENT" help:"Flag changes of this size. The default is mover_threshold."`
	Limit     uint16  `placeholder:"N" help:"List this many. The default is 25 in a table, and otherwise all."`
}

func (c *moversCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	movers, err := uses.Auditor.Movers(ctx, audit.MoversQuery{
		From:       c.from(),
		To:         c.to(),
		KnownAt:    knownAt,
		ByLocation: c.By == "location",
		Depot:      c.Depot,
		Only:       c.Only,
		ByPercent:  c.Sort == "percent",
		Threshold:  c.Threshold,
	})
	if err != nil {
		return err
	}
	con.infof("In all, %s went to %s %s.", movers.FromAmount, movers.ToAmount, movers.Currency)
	con.printNotes(movers.Notes)
	con.printOutdated(movers.OutdatedWeeks)
	con.printWarnings(movers.Warnings)
	movers.Items = limitMovers(con, movers.Items, int(c.Limit))
	return printData(con, movers, movers.Items)
}

// limitMovers keeps the first movers, and says so if that leaves some out. A limit of 0 is the format's default.
func limitMovers(con *console, movers []audit.Mover, limit int) []audit.Mover {
	if limit == 0 && con.wantsTable() {
		limit = maxTableMovers
	}
	if limit == 0 || len(movers) <= limit {
		return movers
	}
	con.infof("These are the first %d of %d; --format csv lists them all.", limit, len(movers))
	return movers[:limit]
}
