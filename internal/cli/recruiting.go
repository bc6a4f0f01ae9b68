package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/uses/whatif"
)

type rankCmd struct {
	File string `arg:"" help:"A list of prospects."`
	runFlags
	By       string `enum:"margin,fair-margin,relief" default:"margin" help:"Rank by: ${enum}."`
	Customer string `placeholder:"ID" help:"Rank by what they would save this customer."`
	prospectFlags
}

func (c *rankCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	scenario, err := c.readScenario(ctx, con, uses, c.File)
	if err != nil {
		return err
	}
	req := scenario.RankRequest(c.By, c.Customer)
	req, err = uses.Analyst.PrepareRanking(ctx, c.query(), req)
	if err != nil {
		return err
	}
	bar := con.newProgress()
	ranking, err := uses.Analyst.Rank(ctx, req, bar.counter("prospect"))
	bar.clear()
	if err != nil {
		return err
	}
	con.printNotes(ranking.Notes)
	con.printWarnings(ranking.Warnings)
	con.printWarnings(prospectWarnings(ranking))
	con.printOutdatedWeek(ranking.Week, ranking.Freshness)
	con.printPlannedWeek(ranking.Week, ranking.PlanMark)
	if err := printData(con, ranking, ranking.Prospects); err != nil {
		return err
	}
	return unpricedProspects(ranking)
}

// prospectWarnings returns the first warning of each prospect that isn't among the ranking's own.
func prospectWarnings(ranking whatif.Ranking) []string {
	isNew := func(warning string) bool { return !slices.Contains(ranking.Warnings, warning) }
	var warnings []string
	for _, prospect := range ranking.Prospects {
		if i := slices.IndexFunc(prospect.Warnings, isNew); i >= 0 {
			warnings = append(warnings, fmt.Sprintf("Prospect %q: %s", prospect.Location, prospect.Warnings[i]))
		}
	}
	return warnings
}

// unpricedProspects returns an error that lists the prospects that couldn't be priced, or nil if all were.
func unpricedProspects(ranking whatif.Ranking) error {
	if len(ranking.Failed) == 0 {
		return nil
	}
	var causes model.Problems
	for _, cause := range ranking.Failed {
		causes.Add(model.Problem{Message: cause})
	}
	return fmt.Errorf("%w\n%s couldn't be priced", &causes, model.Counted(len(ranking.Failed), "prospect"))
}

type gridCmd struct {
	runFlags
	whatif.GridRequest
}

func (c *gridCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	grid, err := uses.Analyst.Grid(ctx, c.query(), c.GridRequest)
	if err != nil {
		return err
	}
	con.printNotes(grid.Notes)
	con.printWarnings(grid.Warnings)
	con.printOutdatedWeek(grid.Week, grid.Freshness)
	con.printPlannedWeek(grid.Week, grid.PlanMark)
	con.Format = cmp.Or(con.Format, "json")
	if grid.Frame != model.Geographic {
		return printData(con, grid, grid.Cells)
	}
	features, err := grid.GeoJSON()
	if err != nil {
		return err
	}
	return printData(con, features, grid.Cells)
}
