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
	"fairmile/internal/uses/runs"
)

// leaveOut is the choice that says the file has no such column. No choice at all leaves it to the reader.
const leaveOut = "(leave out)"

func (s *site) uploadPage(r *request) (response, error) {
	mappings, err := importing.Mappings(r.Context(), s.Store)
	if err != nil {
		return response{}, err
	}
	imports, err := s.Store.Imports(r.Context(), recent(r, "imports"))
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
	var files []store.Upload
	for _, role := range []string{"file", "solution", "distances", "durations"} {
		part, header, err := r.FormFile(role)
		if errors.Is(err, http.ErrMissingFile) && role != "file" {
			continue
		} else if err != nil {
			return response{}, model.Errorf(model.ErrInvalid, "Choose a file of routes.")
		}
		data, err := io.ReadAll(io.LimitReader(part, ingest.MaxBytes+1))
		if err = errors.Join(err, part.Close()); err != nil {
			return response{}, err
		}
		files = append(files, store.Upload{Role: role, Name: header.Filename, Data: data})
	}
	id, err := s.Store.AddUploads(r.Context(), files)
	if err != nil {
		return response{}, err
	}
	return redirect(link("/import/"+id, nil, "mapping", r.text("mapping")))
}

// staged returns an upload's files, and the options that the form gives for them.
func (s *site) staged(r *request) (in ingest.Input, opts importing.RouteOptions, err error) {
	files, err := s.Store.Uploads(r.Context(), r.PathValue("id"))
	if err != nil {
		return in, opts, err
	}
	byRole := map[string]*ingest.File{}
	for _, f := range files {
		byRole[f.Role] = &ingest.File{Name: f.Name, Data: f.Data}
	}
	in = ingest.Input{Routes: *byRole["file"], Solution: byRole["solution"], Distances: byRole["distances"], Durations: byRole["durations"]}

	opts.Actor = r.token.Actor()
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
	opts.Read, err = importing.WithMapping(r.Context(), s.Store, r.text("mapping"), opts.Read)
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
	switch report, err := s.Importer.Routes(r.Context(), in, opts); {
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
	report, err := s.Importer.Routes(r.Context(), in, opts)
	if err != nil {
		return response{}, err
	}
	var next string
	for _, week := range report.Weeks {
		next = weekURL(week.Week)
		if week.Closed {
			continue
		}
		// A week without rates has its own page to say so.
		run, _, err := s.Queue.Start(r.Context(), runs.Request{Week: week.Week, Settings: s.Settings, Policy: runs.IfChanged, Actor: opts.Actor})
		if err == nil {
			next = runURL(run.ID)
		} else if !errors.Is(err, model.ErrInvalid) {
			return response{}, err
		}
	}
	if err := s.Store.DeleteUploads(r.Context(), r.PathValue("id")); err != nil {
		return response{}, err
	}
	return redirect(next)
}
