package importing

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// What each staged file is to its import. These names are stored.
const (
	routesFile    = "file"
	solutionFile  = "solution"
	distancesFile = "distances"
	durationsFile = "durations"
)

// Staged is the files of an import that waits for its confirmation.
type Staged struct {
	ID string
	ingest.Input
}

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

	var id string
	err := im.Store.InTx(ctx, func(tx store.Tx) error {
		taken, err := tx.LockUploads(ctx)
		if err != nil {
			return err
		}
		if err := im.checkRoom(taken, uploads); err != nil {
			return err
		}
		id, err = tx.AddUploads(ctx, uploads)
		return err
	})
	return id, err
}

// checkRoom refuses uploads that don't fit beside those that wait already.
func (im Importer) checkRoom(taken model.UploadRoom, uploads []store.Upload) error {
	var size int64
	for _, upload := range uploads {
		size += int64(len(upload.Data))
	}
	size = max(size, model.LeastUpload)
	switch {
	case taken.Own+size > im.UploadRoom.Own:
		return model.Errorf(model.ErrTooMany,
			"There is no room for this file: the files that you haven't imported yet may have %d MiB together. Import or discard one of them first.",
			im.UploadRoom.Own>>20)
	case taken.All+size > im.UploadRoom.All:
		return model.Errorf(model.ErrTooMany,
			"There is no room for this file, because too many others are waiting to be imported. Each is removed after a day. "+
				"Try again later, or ask an admin to allow more.")
	}
	return nil
}

// Staged returns the files that were staged under an id.
func (im Importer) Staged(ctx context.Context, id string) (Staged, error) {
	uploads, err := im.Store.Uploads(ctx, id)
	if err != nil {
		return Staged{}, err
	}
	files := map[string]*ingest.File{}
	for _, upload := range uploads {
		files[upload.Role] = &ingest.File{Name: upload.Name, Data: upload.Data}
	}
	return Staged{ID: id, Input: ingest.Input{
		Routes:    *files[routesFile],
		Solution:  files[solutionFile],
		Distances: files[distancesFile],
		Durations: files[durationsFile],
	}}, nil
}

// Waiting lists what the principal has staged, and neither imported nor discarded.
func (im Importer) Waiting(ctx context.Context) ([]store.WaitingUpload, error) {
	return im.Store.OwnUploads(ctx, routesFile)
}

// Unstage forgets the files that were staged under an id.
func (im Importer) Unstage(ctx context.Context, id string) error {
	return im.Store.DeleteUploads(ctx, id)
}
