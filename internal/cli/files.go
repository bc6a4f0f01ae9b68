package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/importing"
)

// readFlags say how to read a file, where the file itself doesn't.
type readFlags struct {
	Column       map[string]string `mapsep:"none" placeholder:"OURS=THEIRS" help:"Say which header holds a column, as lat=Breite."`
	Sheet        string            `placeholder:"NAME" help:"The workbook's sheet, by name or number."`
	Encoding     string            `placeholder:"NAME" help:"The code page of text that isn't Unicode, as windows-1250."`
	DateOrder    string            `placeholder:"dmy|mdy|ymd" help:"Settle a date such as 03/04/2026."`
	Decimal      string            `placeholder:"point|comma" help:"Settle a number such as 1,234."`
	DistanceUnit string            `placeholder:"km|m|mi" help:"The unit of distances, where the file states none."`
	DurationUnit string            `placeholder:"s|min|h" help:"The unit of driving times, where the file states none."`
	Mapping      string            `placeholder:"NAME" help:"Read with options saved by --save-mapping."`
}

func (f readFlags) options() ingest.Options {
	return ingest.Options{
		Columns:      f.Column,
		Sheet:        f.Sheet,
		Encoding:     f.Encoding,
		DateOrder:    f.DateOrder,
		Decimal:      f.Decimal,
		DistanceUnit: f.DistanceUnit,
		DurationUnit: f.DurationUnit,
	}
}

// storeFlags are those of every import.
type storeFlags struct {
	Read        readFlags `embed:"" group:"Reading files"`
	SaveMapping string    `placeholder:"NAME" group:"Reading files" help:"Save these options for --mapping."`
	DryRun      bool      `help:"Show what would change, and store nothing."`
}

func (f storeFlags) options() importing.Options {
	return importing.Options{Read: f.Read.options(), Mapping: f.Read.Mapping, SaveMapping: f.SaveMapping, DryRun: f.DryRun}
}

// routeFlags name what goes with a file of routes.
type routeFlags struct {
	Solution      string           `placeholder:"FILE" help:"The routes of a VRPLIB, TSPLIB, VROOM or Google input."`
	Distances     string           `placeholder:"FILE" help:"A matrix of distances, which wins over coordinates."`
	Durations     string           `placeholder:"FILE" help:"A matrix of durations."`
	DistancesFrom roads.Preference `enum:"auto,matrix,router,coordinates" default:"auto" help:"Where distances come from: ${enum}."`
	Depot         string           `placeholder:"ID" help:"The depot of routes for which the file names none, as an id or LAT,LON."`
	Week          model.Week       `placeholder:"W" help:"The week of routes that have no date, as 2026-W51."`
	Date          model.Date       `placeholder:"D" help:"The day of routes that have no date, as 2026-12-14."`
	Rounding      string           `placeholder:"nearest|none|dimacs" help:"How a TSPLIB or VRPLIB instance's straight lines are rounded; dimacs cuts them to one decimal."`
}

func (f routeFlags) addTo(opts *ingest.Options) {
	opts.Depot = f.Depot
	opts.Week = f.Week
	opts.Date = f.Date
	opts.Rounding = f.Rounding
}

// readInput reads a file of routes and the files that go with it. Its error names every one that can't be read.
func (f routeFlags) readInput(ctx context.Context, path string) (ingest.Input, error) {
	routes, routesErr := readFile(ctx, path)
	solution, solutionErr := readOptionalFile(ctx, f.Solution)
	distances, distancesErr := readOptionalFile(ctx, f.Distances)
	durations, durationsErr := readOptionalFile(ctx, f.Durations)
	input := ingest.Input{Routes: routes, Solution: solution, Distances: distances, Durations: durations}
	return input, errors.Join(routesErr, solutionErr, distancesErr, durationsErr)
}

// readFile reads a file, or standard input for "-". A read from a pipe or a terminal can't be interrupted,
// so when ctx ends, readFile returns and leaves the goroutine to end with the process.
func readFile(ctx context.Context, path string) (ingest.File, error) {
	type result struct {
		file ingest.File
		err  error
	}
	done := make(chan result, 1)
	go func() {
		file, err := readUpToLimit(path)
		done <- result{file, err}
	}()
	select {
	case read := <-done:
		return read.file, read.err
	case <-ctx.Done():
		return ingest.File{}, context.Cause(ctx)
	}
}

// readUpToLimit reads at most one byte more than ingest accepts, which is enough for it to refuse the file.
func readUpToLimit(path string) (ingest.File, error) {
	file := os.Stdin
	name := "standard input"
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return ingest.File{}, err
		}
		defer opened.Close()
		file = opened
		name = path
	}
	data, err := io.ReadAll(io.LimitReader(file, ingest.MaxBytes+1))
	return ingest.File{Name: strings.ToValidUTF8(name, "?"), Data: data}, err
}

func readOptionalFile(ctx context.Context, path string) (*ingest.File, error) {
	if path == "" {
		return nil, nil
	}
	file, err := readFile(ctx, path)
	return &file, err
}
