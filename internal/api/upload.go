package api

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"mime/multipart"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/importing"
)

// ReadQuery says how to read a file. Each parameter is the command line's flag of that name.
type ReadQuery struct {
	Depot        string   `query:"depot" doc:"The depot of routes for which the file names none."`
	Columns      []string `query:"column,explode" doc:"Our name for a column and the file's header, as lat=Breite."`
	Sheet        string   `query:"sheet"`
	Encoding     string   `query:"encoding" example:"windows-1250"`
	DateOrder    string   `query:"date_order" enum:"dmy,mdy,ymd"`
	Decimal      string   `query:"decimal" enum:"point,comma"`
	DistanceUnit string   `query:"distance_unit" enum:"km,m,mi"`
	DurationUnit string   `query:"duration_unit" enum:"s,min,h"`
	Mapping      string   `query:"mapping" doc:"Read with these saved options."`
}

// RouteQuery has the reading options that apply only to a file of routes.
type RouteQuery struct {
	Date     model.Date `query:"date" example:"2026-12-14" doc:"The day of routes that have no date."`
	Rounding string     `query:"rounding" enum:"nearest,none,dimacs" doc:"How a TSPLIB or VRPLIB instance's straight lines are rounded."`
}

func (q RouteQuery) addTo(opts *ingest.Options) {
	opts.Date = q.Date
	opts.Rounding = q.Rounding
}

// ImportQuery says how to read and store a file.
type ImportQuery struct {
	ReadQuery
	SaveMapping string `query:"save_mapping" maxLength:"200" doc:"Save the reading options under this name."`
	DryRun      bool   `query:"dry_run" doc:"Report what would change, and store nothing."`
}

// RouteFiles are the files that together describe some routes.
type RouteFiles struct {
	File      huma.FormFile `form:"file" required:"true" doc:"A stop list, a TSPLIB or VRPLIB instance, or a VROOM file."`
	Solution  huma.FormFile `form:"solution" required:"false"`
	Distances huma.FormFile `form:"distances" required:"false"`
	Durations huma.FormFile `form:"durations" required:"false"`
}

// checkFields refuses a field that a route doesn't have.
// Huma would ignore it, so a dry_run sent in the form instead of the query would import the file.
func checkFields(form *multipart.Form, op *huma.Operation) error {
	if form == nil {
		return nil
	}
	schema := op.RequestBody.Content["multipart/form-data"].Schema
	known := slices.Sorted(maps.Keys(schema.Properties))
	values := slices.Sorted(maps.Keys(form.Value))
	files := slices.Sorted(maps.Keys(form.File))
	for _, name := range slices.Concat(values, files) {
		if !slices.Contains(known, name) {
			return model.Errorf(model.ErrInvalid, "the form has a field %q, and may have only %s; options go in the query",
				name, strings.Join(known, ", "))
		}
	}
	return nil
}

// formDecoder decodes the parts of a request, and keeps the errors for one check at the end.
type formDecoder struct{ err error }

// file reads an uploaded file, or returns nil if none was sent.
func (d *formDecoder) file(f huma.FormFile) *ingest.File {
	if !f.IsSet {
		return nil
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, ingest.MaxBytes+1))
	d.err = errors.Join(d.err, err)
	return &ingest.File{Name: cmp.Or(f.Filename, "upload"), Data: data}
}

func (d *formDecoder) input(files *RouteFiles) ingest.Input {
	return ingest.Input{
		Routes:    *d.file(files.File),
		Solution:  d.file(files.Solution),
		Distances: d.file(files.Distances),
		Durations: d.file(files.Durations),
	}
}

func (d *formDecoder) readOptions(q ReadQuery) ingest.Options {
	opts := ingest.Options{
		Depot:        q.Depot,
		Columns:      map[string]string{},
		Sheet:        q.Sheet,
		Encoding:     q.Encoding,
		DateOrder:    q.DateOrder,
		Decimal:      q.Decimal,
		DistanceUnit: q.DistanceUnit,
		DurationUnit: q.DurationUnit,
	}
	for _, column := range q.Columns {
		ours, theirs, ok := strings.Cut(column, "=")
		if !ok {
			err := model.Errorf(model.ErrInvalid, `column %q has no "="; write it as lat=Breite`, column)
			d.err = errors.Join(d.err, err)
		}
		opts.Columns[ours] = theirs
	}
	return opts
}

func (d *formDecoder) importOptions(q ImportQuery) importing.Options {
	return importing.Options{Read: d.readOptions(q.ReadQuery), Mapping: q.Mapping, SaveMapping: q.SaveMapping, DryRun: q.DryRun}
}
