package cli

import (
	"cmp"
	"context"
	"fmt"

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
	req := whatif.RankRequest{Prospects: scenario.Add, NewDistances: scenario.NewDistances, By: c.By, Customer: c.Customer}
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
	if err := printData(con, ranking, ranking.Prospects); err != nil {
		return err
	}
	return unpricedProspects(ranking)
}

// prospectWarnings returns the first warning of each prospect that has any.
func prospectWarnings(ranking whatif.Ranking) []string {
	var warnings []string
	for _, prospect := range ranking.Prospects {
		if len(prospect.Warnings) > 0 {
			warnings = append(warnings, fmt.Sprintf("Prospect %q: %s", prospect.Location, prospect.Warnings[0]))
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
	return fmt.Errorf("%w\n%s couldn't be priced", &causes, count(len(ranking.Failed), "prospect"))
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
