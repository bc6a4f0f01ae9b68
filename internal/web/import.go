package web

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"strings"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

// leaveOut is the choice that says the file has no such column. No choice at all leaves it to the reader.
const leaveOut = "(leave out)"

func (s *site) uploadPage(r *request) (response, error) {
	mappings, err := r.uses.Importer.Mappings(r.Context())
	if err != nil {
		return response{}, err
	}
	imports, err := r.uses.Store.Imports(r.Context(), recent(r, "imports"))
	if err != nil {
		return response{}, err
	}
	t := s.importTable(r, imports.Items)
	t.linkToOlder(r, imports.Next)
	return s.page(r, "upload", "Import routes", struct {
		Mappings  []importing.Mapping
		Templates []ingest.Template
		Imports   table
	}{mappings, ingest.Templates(), t})
}

func (s *site) importTable(r *request, imports []store.Import) table {
	return newTable(r, "imports", "Earlier imports", imports, func(imported store.Import) row {
		weeks := model.Period{First: imported.Weeks[0], Last: imported.Weeks[len(imported.Weeks)-1]}
		return row{
			{"When", text(s.clock(imported.CreatedAt))},
			{"File", prose(imported.File)},
			{"Weeks", linked(weeks.String(), weekURL(weeks.Last))},
			{"By", text(imported.CreatedBy)},
		}
	})
}

func (s *site) template(r *request) (response, error) {
	template, err := ingest.TemplateNamed(r.PathValue("name"))
	if err != nil {
		return response{}, err
	}
	data, err := template.Bytes()
	return file(template.Name, template.ContentType, data), err
}

// upload keeps the files, so that the preview can read them again with other options.
func (s *site) upload(r *request) (response, error) {
	routes, err := r.uploadedFile("file")
	if err != nil || routes == nil {
		return response{}, cmp.Or(err, errNoRoutesFile)
	}
	solution, solutionErr := r.uploadedFile("solution")
	distances, distancesErr := r.uploadedFile("distances")
	durations, durationsErr := r.uploadedFile("durations")
	if err := cmp.Or(solutionErr, distancesErr, durationsErr); err != nil {
		return response{}, err
	}
	in := ingest.Input{Routes: *routes, Solution: solution, Distances: distances, Durations: durations}
	id, err := r.uses.Importer.Stage(r.Context(), in)
	if err != nil {
		return response{}, err
	}
	return redirect(link("/import/"+id, nil, "mapping", r.text("mapping")))
}

var errNoRoutesFile = model.Errorf(model.ErrInvalid, "Choose a file of routes.")

// uploadedFile reads a file of the form, or returns nil if none was chosen.
func (r *request) uploadedFile(field string) (*ingest.File, error) {
	part, header, err := r.FormFile(field)
	if errors.Is(err, http.ErrMissingFile) {
		return nil, nil
	} else if err != nil {
		return nil, errNoRoutesFile // The request is no upload at all.
	}
	data, err := io.ReadAll(io.LimitReader(part, ingest.MaxBytes+1))
	return &ingest.File{Name: header.Filename, Data: data}, errors.Join(err, part.Close())
}

// staged returns an upload's files, and the options that the form gives for them.
func (s *site) staged(r *request) (in ingest.Input, opts importing.RouteOptions, err error) {
	in, err = r.uses.Importer.Staged(r.Context(), r.PathValue("id"))
	if err != nil {
		return in, opts, err
	}

	opts.ReplaceWeek = r.text("replace_week") != ""
	opts.DistancesFrom = roads.Preference(r.text("distances_from"))
	opts.Read = ingest.Options{
		Week: r.week("week"), Depot: r.text("depot"), Sheet: r.text("sheet"), Encoding: r.text("encoding"), Columns: map[string]string{},
		DateOrder: r.text("date_order"), Decimal: r.text("decimal"), DistanceUnit: r.text("distance_unit"), DurationUnit: r.text("duration_unit"),
		Date: r.date("date"), Rounding: r.text("rounding"),
	}
	for _, name := range ingest.ColumnNames() {
		if header := r.Form.Get("column." + name); header != "" {
			opts.Read.Columns[name] = strings.TrimPrefix(header, leaveOut)
		}
	}
	opts.Read, err = r.uses.Importer.WithMapping(r.Context(), r.text("mapping"), opts.Read)
	return in, opts, err
}

type previewView struct {
	ID, File string
	Preview  ingest.Preview
	LeaveOut string
	// Report is nil while the file can't be read.
	Report *importing.Report
	Weeks  table
}

// previewPage shows what an import would do, or why it can't, beside the options that mend that.
func (s *site) previewPage(r *request) (response, error) {
	in, opts, err := s.staged(r)
	if err != nil {
		return response{}, err
	}
	v := previewView{ID: r.PathValue("id"), File: in.Routes.Name, Preview: ingest.PreviewStops(r.Context(), in.Routes, opts.Read), LeaveOut: leaveOut}
	opts.DryRun = true
	switch report, err := r.uses.Importer.Routes(r.Context(), in, opts); {
	case r.bad != nil || model.IsUsersToMend(err):
		r.refused = cmp.Or(r.bad, err)
	case err != nil:
		return response{}, err
	default:
		v.Report = &report
		v.Weeks = weekChangeTable(r, report.Weeks)
	}
	return s.page(r, "preview", "Import "+v.File, v)
}

func weekChangeTable(r *request, changes []importing.WeekChange) table {
	return newTable(r, "weeks", "What would change", changes, func(change importing.WeekChange) row {
		return row{
			{"Week", text(change.Week.String())},
			{"Routes added", integer(change.Added)},
			{"Replaced", integer(change.Replaced)},
			{"Removed", integer(change.Removed)},
			{"Routes then", integer(change.Routes)},
			{"Stops then", integer(change.Stops)},
			{"Distances", text(strings.Join(change.Distances, ", "))},
		}
	})
}

// confirmImport imports an upload, starts a run of each open week in it, and goes to watch the last.
func (s *site) confirmImport(r *request) (response, error) {
	in, opts, err := s.staged(r)
	if err = cmp.Or(err, r.bad); err != nil {
		return response{}, err
	}
	opts.SaveMapping = r.text("save_mapping")
	weeks, err := r.uses.Importer.RoutesAndCompute(r.Context(), in, opts)
	if err != nil {
		return response{}, err
	}
	if err := r.uses.Importer.Unstage(r.Context(), r.PathValue("id")); err != nil {
		return response{}, err
	}
	last := weeks[len(weeks)-1]
	if last.Run == 0 {
		return redirect(weekURL(last.Week)) // which says that it is closed, or lacks rates
	}
	return redirect(runURL(last.Run))
}
