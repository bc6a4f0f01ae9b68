package web

import (
	"cmp"
	"strings"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

// leaveOut is the choice that says the file has no such column. Without any choice, the column is looked for by its usual names.
const leaveOut = "(leave out)"

func (s *site) uploadPage(r *request) (response, error) {
	mappings, err := r.uses.Importer.Mappings(r.Context())
	if err != nil {
		return response{}, err
	}
	imports, err := r.uses.Store.Imports(r.Context(), recentPaging(r, "imports"))
	if err != nil {
		return response{}, err
	}
	t := s.importTable(r, imports.Items)
	t.linkToOlder(r, imports.Next)
	return s.render(r, "upload", "Import routes", struct {
		Mappings  []importing.Mapping
		Templates []ingest.Template
		Imports   table
	}{mappings, ingest.Templates(), t})
}

func (s *site) importTable(r *request, imports []store.Import) table {
	return newTable(r, "imports", "Earlier imports", imports, func(imported store.Import) row {
		weeks := model.Period{First: imported.Weeks[0], Last: imported.Weeks[len(imported.Weeks)-1]}
		return row{
			{"When", text(s.localTime(imported.CreatedAt))},
			{"File", prose(imported.File)},
			{"Weeks", linked(weeks.String(), weekURL(weeks.Last))},
			{"By", text(imported.CreatedBy)},
		}
	})
}

func templateFile(r *request) (response, error) {
	template, err := ingest.TemplateNamed(r.PathValue("name"))
	if err != nil {
		return response{}, err
	}
	data, err := template.Bytes()
	return fileResponse(template.Name, template.ContentType, data), err
}

// upload keeps the files, so that the preview can read them again with other options.
func upload(r *request) (response, error) {
	routes, err := r.uploadedFile("file")
	if err != nil {
		return response{}, err
	}
	if routes == nil {
		return response{}, errNoRoutesFile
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
	return redirect(withQuery("/import/"+id, "mapping", r.text("mapping")))
}

var errNoRoutesFile = model.Errorf(model.ErrInvalid, "Choose a file of routes.")

// stagedUpload returns an upload's files, and the options that the form gives for them.
func stagedUpload(r *request) (ingest.Input, importing.RouteOptions, error) {
	var opts importing.RouteOptions
	in, err := r.uses.Importer.Staged(r.Context(), r.PathValue("id"))
	if err != nil {
		return in, opts, err
	}
	opts.ReplaceWeek = r.text("replace_week") != ""
	opts.DistancesFrom = roads.Preference(r.text("distances_from"))
	opts.Read, err = r.uses.Importer.WithMapping(r.Context(), r.text("mapping"), readOptionsOf(r))
	return in, opts, err
}

func readOptionsOf(r *request) ingest.Options {
	columns := map[string]string{}
	for _, name := range ingest.ColumnNames() {
		if header := r.Form.Get("column." + name); header != "" {
			columns[name] = strings.TrimPrefix(header, leaveOut) // An empty header leaves the column out.
		}
	}
	return ingest.Options{
		Week:         r.week("week"),
		Date:         r.date("date"),
		Depot:        r.text("depot"),
		Sheet:        r.text("sheet"),
		Encoding:     r.text("encoding"),
		Columns:      columns,
		DateOrder:    r.text("date_order"),
		Decimal:      r.text("decimal"),
		DistanceUnit: r.text("distance_unit"),
		DurationUnit: r.text("duration_unit"),
		Rounding:     r.text("rounding"),
	}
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
	in, opts, err := stagedUpload(r)
	if err != nil {
		return response{}, err
	}
	v := previewView{
		ID:       r.PathValue("id"),
		File:     in.Routes.Name,
		Preview:  ingest.PreviewStops(r.Context(), in.Routes, opts.Read),
		LeaveOut: leaveOut,
	}
	opts.DryRun = true
	report, err := r.uses.Importer.Routes(r.Context(), in, opts)
	err = cmp.Or(r.fieldErr, err)
	switch {
	case model.IsUsersToMend(err):
		r.pageErr = err
	case err != nil:
		return response{}, err
	default:
		v.Report = &report
		v.Weeks = weekChangeTable(r, report.Weeks)
	}
	return s.render(r, "preview", "Import "+v.File, v)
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
func confirmImport(r *request) (response, error) {
	in, opts, err := stagedUpload(r)
	if err = cmp.Or(err, r.fieldErr); err != nil {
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
		return redirect(weekURL(last.Week)) // The week's page says why it has no run: it is closed, or lacks rates.
	}
	return redirect(runURL(last.Run))
}
