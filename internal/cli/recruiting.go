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
	baseFlags
	By       string `enum:"margin,fair-margin,relief" default:"margin" help:"Rank by: ${enum}."`
	Customer string `placeholder:"ID" help:"Rank by what they would save this customer."`
	prospectFlags
}

func (c *rankCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	read, err := c.read(ctx, a, u, c.File)
	if err != nil {
		return err
	}
	req := whatif.RankRequest{Prospects: read.Add, NewDistances: read.NewDistances, By: c.By, Customer: c.Customer}
	req, err = u.Analyst.PrepareRanking(ctx, c.query(), req)
	if err != nil {
		return err
	}
	bar := a.newProgress()
	ranking, err := u.Analyst.Rank(ctx, req, func(done, total int) { bar.showf("%d of %s", done, count(total, "prospect")) })
	bar.clear()
	if err != nil {
		return err
	}
	a.note(ranking.Notes)
	a.warn(ranking.Warnings)
	var affected []string
	for _, prospect := range ranking.Prospects {
		if len(prospect.Warnings) > 0 {
			affected = append(affected, fmt.Sprintf("Prospect %q: %s", prospect.Location, prospect.Warnings[0]))
		}
	}
	a.warn(affected)
	if err := emit(a, ranking, ranking.Prospects); err != nil || len(ranking.Failed) == 0 {
		return err
	}
	var causes model.Problems
	for _, cause := range ranking.Failed {
		causes.Add(model.Problem{Message: cause})
	}
	return fmt.Errorf("%w\n%s couldn't be priced", &causes, count(len(ranking.Failed), "prospect"))
}

type gridCmd struct {
	baseFlags
	whatif.GridRequest
}

func (c *gridCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	grid, err := u.Analyst.Grid(ctx, c.query(), c.GridRequest)
	if err != nil {
		return err
	}
	a.note(grid.Notes)
	a.warn(grid.Warnings)
	a.Format = cmp.Or(a.Format, "json")
	if grid.Frame != model.Geographic {
		return emit(a, grid, grid.Cells)
	}
	features, err := grid.GeoJSON()
	if err != nil {
		return err
	}
	return emit(a, features, grid.Cells)
}
