package web

import (
	"cmp"
	"errors"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

type uploadView struct {
	Mappings  []importing.Mapping
	Templates []ingest.Template
	Waiting   []waitingUpload
	Imports   table
}

// waitingUpload is a file that was uploaded, and neither imported nor discarded.
type waitingUpload struct{ ID, Name, KeptUntil string }

func (s *site) uploadPage(r *request) (response, error) {
	mappings, err := r.uses.Importer.Mappings(r.Context())
	if err != nil {
		return response{}, err
	}
	waiting, err := r.uses.Importer.Waiting(r.Context())
	if err != nil {
		return response{}, err
	}
	imports, err := r.uses.Store.Imports(r.Context(), recentPaging(r, "imports"))
	if err != nil {
		return response{}, err
	}
	v := uploadView{Mappings: mappings, Templates: ingest.Templates(), Imports: s.importTable(r, imports.Items)}
	v.Imports.linkToOlder(r, imports.Next)
	for _, upload := range waiting {
		v.Waiting = append(v.Waiting, waitingUpload{ID: upload.ID, Name: upload.Name, KeptUntil: s.localTime(upload.ExpiresAt)})
	}
	return s.render(r, "upload", "Import routes", v)
}

func (s *site) importTable(r *request, imports []store.Import) table {
	return newTable(r, "imports", "Earlier imports", imports, func(imported store.Import) row {
		lastWeek := imported.Weeks[len(imported.Weeks)-1]
		return row{
			{"When", text(s.localTime(imported.CreatedAt))},
			{"File", prose(imported.File)},
			{"Weeks", linked(model.NameWeeks(imported.Weeks), weekURL(lastWeek))},
			{"Planned", plannedCell(imported)},
			{"By", text(actorName(imported.CreatedBy))},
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
func (s *site) upload(r *request) (response, error) {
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
	if errors.Is(err, model.ErrTooMany) {
		r.pageErr = err
		return s.uploadPage(r) // It lists the files that take up the room.
	}
	if err != nil {
		return response{}, err
	}
	return redirect(withQuery("/import/"+id, "mapping", r.text("mapping")))
}

var errNoRoutesFile = model.Errorf(model.ErrInvalid, "Choose a file of routes.")

func discardUpload(r *request) (response, error) {
	if err := r.uses.Importer.Unstage(r.Context(), r.PathValue("id")); err != nil {
		return response{}, err
	}
	return redirect("/import")
}
