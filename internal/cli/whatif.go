package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

// baseFlags pick a finished run.
type baseFlags struct {
	Week  model.Week `placeholder:"W" help:"The week, as 2026-W51."`
	RunID int64      `name:"run" placeholder:"ID" help:"This run, rather than the week's current one."`
}

func (f baseFlags) query() store.RunQuery { return store.RunQuery{Week: f.Week, ID: f.RunID} }

// prospectFlags say how to read prospects and reach them.
type prospectFlags struct {
	Distances         string    `placeholder:"FILE" help:"Legs that the week's matrix lacks."`
	EstimateDistances bool      `help:"Estimate any that are still missing from coordinates."`
	Read              readFlags `embed:"" group:"Reading files"`
}

func (f prospectFlags) read(ctx context.Context, a *console, u app.Uses, path string) (whatif.Scenario, error) {
	prospects, prospectsErr := readOptionalFile(ctx, path)
	distances, distancesErr := readOptionalFile(ctx, f.Distances)
	opts, mappingErr := u.Importer.WithMapping(ctx, f.Read.Mapping, f.Read.options())
	if err := errors.Join(prospectsErr, distancesErr, mappingErr); err != nil {
		return whatif.Scenario{}, err
	}
	scenario, notices, err := whatif.Read(ctx, prospects, distances, opts)
	a.notify(notices)
	scenario.EstimateDistances = f.EstimateDistances
	return scenario, err
}

// newDays is a flag's ID=mon,thu.
type newDays whatif.Reschedule

func (d *newDays) UnmarshalText(text []byte) error {
	at := strings.LastIndexByte(string(text), '=')
	if at < 0 {
		return fmt.Errorf("%q has no \"=\"; write it as Acme=mon,thu", text)
	}
	d.ID = string(text[:at])
	for name := range strings.SplitSeq(string(text[at+1:]), ",") {
		var day whatif.Weekday
		if err := day.UnmarshalText([]byte(name)); err != nil {
			return err
		}
		d.Weekdays = append(d.Weekdays, day)
	}
	return nil
}

type whatifCmd struct {
	baseFlags
	Add        string    `placeholder:"FILE" help:"Recruit the prospects of this list, together."`
	Remove     []string  `sep:"none" placeholder:"ID" help:"Lose a customer or a location."`
	Reschedule []newDays `sep:"none" placeholder:"ID=mon,thu" help:"Give a customer or a location other visit days."`
	Rates      rateFlags `embed:"" group:"Other rates"`
	Scenario   string    `placeholder:"NAME" help:"Start from a saved scenario."`
	Save       string    `placeholder:"NAME" help:"Save the scenario, to compare it or try it on a later week."`
	prospectFlags
}

func (c *whatifCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	scenario, err := c.scenario(ctx, a, u)
	if err != nil {
		return err
	}
	outcome, err := u.Analyst.Try(ctx, c.query(), scenario)
	if err != nil {
		return err
	}
	if c.Save != "" {
		if err := u.Analyst.Save(ctx, c.Save, scenario); err != nil {
			return err
		}
	}
	a.note(outcome.Notes)
	a.warn(outcome.Warnings)
	if !a.wantsTable() {
		return emit(a, outcome, whatifRows(outcome))
	}
	return printOutcome(a, outcome)
}

func (c *whatifCmd) scenario(ctx context.Context, a *console, u app.Uses) (whatif.Scenario, error) {
	saved, err := u.Analyst.Load(ctx, c.Scenario)
	if err != nil {
		return whatif.Scenario{}, err
	}
	given, err := c.read(ctx, a, u, c.Add)
	given.Remove = c.Remove
	given.Rates = whatif.RateChange{
		PerKm: c.Rates.PerKm.optional(), PerHour: c.Rates.PerHour.optional(), PerRoute: c.Rates.PerRoute.optional(), PerStop: c.Rates.PerStop.optional(),
	}
	for _, days := range c.Reschedule {
		given.Reschedule = append(given.Reschedule, whatif.Reschedule(days))
	}
	return saved.With(given), err
}

// whatifRow is a stop that changes, a prospect's among them, so that the rows add up to the week's change.
type whatifRow struct {
	whatif.StopChange
	MarginalCost model.Amount `json:"marginal_cost"`
}

func whatifRows(o whatif.Outcome) (rows []whatifRow) {
	for _, added := range o.Added {
		for _, v := range added.Visits {
			rows = append(rows, whatifRow{MarginalCost: v.MarginalCost, StopChange: whatif.StopChange{
				Date: v.Date, Route: v.Route, Location: v.Location, Customer: added.Customer, Status: "added",
				Movement: whatif.Movement{After: v.FairCost, Change: v.FairCost}, Share: v.Share, Estimate: added.Estimate,
			}})
		}
	}
	for _, change := range o.Changes {
		rows = append(rows, whatifRow{StopChange: change})
	}
	return rows
}

// tableChanges is the most stops or customers that a table lists.
const tableChanges = 60

type visitRow struct {
	whatif.Visit
	RunnersUp []string `json:"runners_up"`
}

func printOutcome(a *console, o whatif.Outcome) error {
	var visits []visitRow
	list := func(placed []whatif.Visit) {
		for _, v := range placed {
			visits = append(visits, visitRow{v, v.Others()})
		}
	}
	for _, added := range o.Added {
		list(added.Visits)
	}
	for _, rescheduled := range o.Rescheduled {
		list(rescheduled.Visits)
	}
	_, err := fmt.Fprintf(a.stdout, "%s (run %d) costs %s %s, and would cost %s: a change of %s.\n", o.Week, o.Run, o.Before, o.Currency, o.After, o.Change)
	return errors.Join(err,
		section(a, "Prospects", o.Added), section(a, "Removed", o.Removed), section(a, "Rescheduled", o.Rescheduled),
		section(a, "New visits", visits), section(a, "Customers", o.Customers), section(a, "Stops", o.Changes))
}

func section[T any](a *console, title string, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	if len(rows) > tableChanges {
		title = fmt.Sprintf("%s (the first %d of %d; --format json has them all)", title, tableChanges, len(rows))
		rows = rows[:tableChanges]
	}
	if _, err := fmt.Fprintf(a.stdout, "\n%s\n", title); err != nil {
		return err
	}
	return tabular.Table(a.stdout, rows)
}
