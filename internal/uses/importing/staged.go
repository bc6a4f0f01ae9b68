package importing

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/store"
)

// What each staged file is to its import. These names are stored.
const (
	routesFile    = "file"
	solutionFile  = "solution"
	distancesFile = "distances"
	durationsFile = "durations"
)

// Stage keeps an import's files for a day, so that it can be previewed with other options. It returns their id.
func (im Importer) Stage(ctx context.Context, in ingest.Input) (string, error) {
	var uploads []store.Upload
	add := func(role string, file *ingest.File) {
		if file != nil {
			uploads = append(uploads, store.Upload{Role: role, Name: file.Name, Data: file.Data})
		}
	}
	add(routesFile, &in.Routes)
	add(solutionFile, in.Solution)
	add(distancesFile, in.Distances)
	add(durationsFile, in.Durations)
	return im.Store.AddUploads(ctx, uploads)
}

// Staged returns the files that were staged under an id.
func (im Importer) Staged(ctx context.Context, id string) (ingest.Input, error) {
	uploads, err := im.Store.Uploads(ctx, id)
	if err != nil {
		return ingest.Input{}, err
	}
	files := map[string]*ingest.File{}
	for _, upload := range uploads {
		files[upload.Role] = &ingest.File{Name: upload.Name, Data: upload.Data}
	}
	return ingest.Input{
		Routes:    *files[routesFile],
		Solution:  files[solutionFile],
		Distances: files[distancesFile],
		Durations: files[durationsFile],
	}, nil
}

// Unstage forgets the files that were staged under an id.
func (im Importer) Unstage(ctx context.Context, id string) error {
	return im.Store.DeleteUploads(ctx, id)
}
