package cli

import (
	"context"
	"strconv"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/uses/study"
)

type studyCmd struct {
	File string `arg:"" optional:"" help:"Study the routes of this file. With --week instead, those of that week's run. With neither, uniform games."`
	fileFlags
	MinStops  int      `default:"${min_stops}" group:"Uniform games" help:"The smallest size."`
	MaxStops  int      `default:"${max_stops}" group:"Uniform games" help:"The largest size."`
	Games     int      `default:"${games}" group:"Uniform games" help:"How many of each size."`
	Seed      *uint64  `placeholder:"1" help:"Seed of the games and of the random draws."`
	Samples   *int     `placeholder:"4000" help:"Iterations of christofides."`
	Tolerance *float64 `placeholder:"0.01" help:"The precision of Shapley values that are sampled."`
	Out       string   `default:"study" placeholder:"DIR" help:"Where to draw the figures."`
}

func (c *studyCmd) Run(ctx context.Context, con *console) error {
	overrides := model.Overrides{Method: new(alloc.Auto), Seed: c.Seed, Samples: c.Samples, Tolerance: c.Tolerance}
	settings := con.Config.With(overrides)
	if err := settings.Validate(); err != nil {
		return err
	}
	var games []study.Game
	var err error
	switch {
	case c.File != "":
		games, err = c.fileGames(ctx, con, overrides)
	case !c.Week.IsZero():
		games, err = c.weekGames(ctx, con)
	default:
		games, err = study.Uniform(settings.Seed, c.MinStops, c.MaxStops, c.Games)
	}
	if err != nil {
		return err
	}

	bar := con.newProgress()
	report, err := study.Run(ctx, games, study.Config{
		Options:   settings.Options(alloc.Auto),
		Resources: alloc.Resources{Threads: con.Config.Threads, Memory: con.Solver.Memory},
		Progress:  bar.counter("step"),
	})
	bar.clear()
	if err != nil {
		return err
	}
	con.printNotes(report.Notes)
	// The measures come first, so that a folder that can't be written doesn't lose them.
	if err := printData(con, report, studyRows(report)); err != nil {
		return err
	}
	paths, err := report.Draw(c.Out)
	for _, path := range paths {
		con.infof("Drew %s.", path)
	}
	return err
}

// studyRow has "all" for the size of the rows that cover every size.
type studyRow struct {
	Stops string `json:"stops"`
	study.Row
}

func studyRows(report study.Report) []studyRow {
	var rows []studyRow
	for _, row := range report.Rows {
		rows = append(rows, studyRow{Stops: strconv.Itoa(row.Stops), Row: row})
	}
	for _, row := range report.Overall {
		rows = append(rows, studyRow{Stops: "all", Row: row})
	}
	return rows
}

func (c *studyCmd) fileGames(ctx context.Context, con *console, overrides model.Overrides) ([]study.Game, error) {
	req, err := c.request(ctx, con, c.File, overrides)
	if err != nil {
		return nil, err
	}
	games, notices, err := study.GamesOfFile(ctx, req)
	con.printNotices(notices)
	return games, err
}

func (c *studyCmd) weekGames(ctx context.Context, con *console) ([]study.Game, error) {
	uses, err := con.openUses(ctx)
	if err != nil {
		return nil, err
	}
	return study.GamesOfWeek(ctx, uses.Store, uses.Distances, c.Week)
}
