package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/uses/whatif"
)

// whatifRow is a stop whose cost changes. Prospects' stops count too, so that the rows add up to the week's change.
type whatifRow struct {
	whatif.StopChange
	MarginalCost model.Amount `json:"marginal_cost"`
}

func whatifRows(outcome whatif.Outcome) []whatifRow {
	var rows []whatifRow
	for _, added := range outcome.Added {
		for _, visit := range added.Visits {
			change := whatif.StopChange{
				Date:     visit.Date,
				Route:    visit.Route,
				Location: visit.Location,
				Customer: added.Customer,
				Status:   "added",
				Movement: whatif.Movement{After: visit.FairCost, Change: visit.FairCost},
				Share:    visit.Share,
				Estimate: added.Estimate,

				Name:         added.Name,
				CustomerName: added.CustomerName,
				Planned:      visit.Planned,
			}
			rows = append(rows, whatifRow{StopChange: change, MarginalCost: visit.MarginalCost})
		}
	}
	for _, change := range outcome.Changes {
		rows = append(rows, whatifRow{StopChange: change})
	}
	return rows
}

// maxTableRows is the most stops or customers that a table lists.
const maxTableRows = 60

type visitRow struct {
	whatif.Visit
	RunnersUp []string `json:"runners_up"`
}

func visitRows(outcome whatif.Outcome) []visitRow {
	visits := outcome.Visits()
	rows := make([]visitRow, len(visits))
	for i, visit := range visits {
		rows[i] = visitRow{Visit: visit, RunnersUp: visit.Others()}
	}
	return rows
}

// printOutcome prints a what-if for a person: its cost and its profit, and a table for each kind of change.
func printOutcome(con *console, o whatif.Outcome) error {
	cost := fmt.Sprintf("%s (run %d) costs %s %s, and would cost %s: a change of %s.",
		o.Week, o.Run, o.Before, o.Currency, o.After, o.Change)
	var days []whatif.ReplannedDay
	if o.Replan != nil {
		days = o.Replan.Days
		cost = fmt.Sprintf("As planned, %s (run %d) would cost %s %s without the changes, and %s with them: a change of %s.",
			o.Week, o.Run, o.Before, o.Currency, o.After, o.Change)
	}
	lines := slices.DeleteFunc([]string{cost, describeProfit(o), describeGain(o)}, func(line string) bool { return line == "" })
	_, err := fmt.Fprintln(con.stdout, strings.Join(lines, "\n"))
	return errors.Join(
		err,
		printSection(con, "Days planned again", days),
		printSection(con, "Prospects", o.Added),
		printSection(con, "Removed", o.Removed),
		printSection(con, "Rescheduled", o.Rescheduled),
		printSection(con, "New windows", o.Windows),
		printSection(con, "New visits", visitRows(o)),
		printSection(con, "Customers", o.Customers),
		printSection(con, "Stops", o.Changes),
	)
}

// describeGain says what the planner saves by itself. It is empty unless the what-if is a replan.
func describeGain(o whatif.Outcome) string {
	if o.Replan == nil {
		return ""
	}
	return fmt.Sprintf("Apart from that, the planner's own gain is %s: the affected days cost %s as %s, and %s as planned.",
		o.Replan.Gain, o.Replan.Driven, o.Replan.Origin(), o.Replan.Planned)
}

// describeProfit says what a what-if does to the sales and the profit. It is empty if a revenue is unknown.
func describeProfit(o whatif.Outcome) string {
	verdict := o.Verdict(func(amount model.Amount) string { return string(amount) })
	switch {
	case o.CostOfGoodsChange != "":
		return fmt.Sprintf("Revenue would change by %s, and the cost of goods by %s. %s", o.RevenueChange, o.CostOfGoodsChange, verdict)
	case o.RevenueChange != "":
		return fmt.Sprintf("Revenue would change by %s. %s", o.RevenueChange, verdict)
	}
	return verdict
}

func printSection[T any](con *console, title string, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	if len(rows) > maxTableRows {
		title = fmt.Sprintf("%s (the first %d of %d; --format json has them all)", title, maxTableRows, len(rows))
		rows = rows[:maxTableRows]
	}
	if _, err := fmt.Fprintf(con.stdout, "\n%s\n", title); err != nil {
		return err
	}
	return tabular.Table(con.stdout, rows)
}
