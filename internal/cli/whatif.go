package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"fairmile/internal/app"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/whatif"
)

// prospectFlags say how to read a list of prospects, where the distances to them come from, and what stands in for their goods.
type prospectFlags struct {
	Distances         string `placeholder:"FILE" help:"Legs that the week's matrix lacks."`
	EstimateDistances bool   `help:"Estimate any that are still missing from coordinates."`
	grossMarginFlag
	Read readFlags `embed:"" group:"Reading files"`
}

func (f prospectFlags) readScenario(ctx context.Context, con *console, uses app.Uses, path string) (whatif.Scenario, error) {
	prospects, prospectsErr := readOptionalFile(ctx, path)
	distances, distancesErr := readOptionalFile(ctx, f.Distances)
	opts, mappingErr := uses.Importer.WithMapping(ctx, f.Read.Mapping, f.Read.options())
	if err := errors.Join(prospectsErr, distancesErr, mappingErr); err != nil {
		return whatif.Scenario{}, err
	}
	scenario, notices, err := whatif.Read(ctx, prospects, distances, opts)
	con.printNotices(notices)
	scenario.EstimateDistances = f.EstimateDistances
	scenario.GrossMargin = f.GrossMargin
	return scenario, err
}

// rescheduleFlag is the value of --reschedule, as ID=mon,thu.
type rescheduleFlag whatif.Reschedule

func (d *rescheduleFlag) UnmarshalText(text []byte) error {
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

// windowFlag is the value of --window, as ID=08:00-16:00.
type windowFlag whatif.WindowChange

func (w *windowFlag) UnmarshalText(text []byte) error {
	at := bytes.LastIndexByte(text, '=')
	if at < 0 || at == len(text)-1 {
		return fmt.Errorf("%q lacks an id or a window; write it as Acme=08:00-16:00, or as Acme=any for no window", text)
	}
	w.ID = string(text[:at])
	return w.Window.UnmarshalText(text[at+1:])
}

type whatifCmd struct {
	runFlags
	Add        string           `placeholder:"FILE" help:"Recruit the prospects of this list, together."`
	Remove     []string         `sep:"none" placeholder:"ID" help:"Lose a customer or a location, by its id or its name."`
	Reschedule []rescheduleFlag `sep:"none" placeholder:"ID=mon,thu" help:"Give a customer or a location other visit days."`
	Window     []windowFlag     `sep:"none" placeholder:"ID=08:00-16:00" help:"Give a customer, a location or a prospect another window."`
	Rates      rateFlags        `embed:"" group:"Other rates"`
	Scenario   string           `placeholder:"NAME" help:"Start from a saved scenario."`
	Save       string           `placeholder:"NAME" help:"Save the scenario, to compare it or try it on a later week."`
	Replan     bool             `group:"Planning" help:"Plan the affected days again, without the changes and with them, and compare the two plans."`
	Planning   planning.Options `embed:"" group:"Planning"`
	prospectFlags
}

func (c *whatifCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	scenario, err := c.scenario(ctx, con, uses)
	if err != nil {
		return err
	}
	outcome, err := c.try(ctx, con, uses, scenario)
	if err != nil {
		return err
	}
	if c.Save != "" {
		if err := uses.Analyst.Save(ctx, c.Save, scenario); err != nil {
			return err
		}
	}
	con.printNotes(outcome.Notes)
	con.printWarnings(outcome.Warnings)
	con.printOutdatedWeek(outcome.Week, outcome.Freshness)
	con.printPlannedWeek(outcome.Week, outcome.PlanMark)
	if con.wantsTable() {
		return printOutcome(con, outcome)
	}
	if outcome.Replan != nil && con.Format == "csv" {
		con.notef("%s", describeGain(outcome))
	}
	if profit := describeProfit(outcome); con.Format == "csv" && profit != "" {
		con.notef("%s", profit) // The rows are stops' costs, and have no place for it.
	}
	return printData(con, outcome, whatifRows(outcome))
}

func (c *whatifCmd) try(ctx context.Context, con *console, uses app.Uses, scenario whatif.Scenario) (whatif.Outcome, error) {
	if !c.Replan {
		return uses.Analyst.TryWithin(ctx, c.query(), scenario, c.Planning)
	}
	req, err := uses.Analyst.PrepareReplan(ctx, c.query(), scenario, c.Planning)
	if err != nil {
		return whatif.Outcome{}, err
	}
	bar := con.newProgress()
	defer bar.clear()
	return uses.Analyst.Replan(ctx, req, func(done, total int) { bar.showf("planning: %d%%", 100*done/total) })
}

func (c *whatifCmd) scenario(ctx context.Context, con *console, uses app.Uses) (whatif.Scenario, error) {
	saved, err := uses.Analyst.Load(ctx, c.Scenario)
	if err != nil {
		return whatif.Scenario{}, err
	}
	given, err := c.readScenario(ctx, con, uses, c.Add)
	if err != nil {
		return whatif.Scenario{}, err
	}
	given.Remove = c.Remove
	given.Rates = c.Rates.change()
	for _, days := range c.Reschedule {
		given.Reschedule = append(given.Reschedule, whatif.Reschedule(days))
	}
	for _, window := range c.Window {
		given.Windows = append(given.Windows, whatif.WindowChange(window))
	}
	return saved.With(given), nil
}
