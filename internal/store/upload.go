package store

import (
	"context"
	"crypto/rand"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Upload is a file that waits for its import to be confirmed.
type Upload struct {
	// Role says what the file is to the import, such as its distances.
	Role, Name string
	Data       []byte
}

// AddUploads keeps some files together for a day, and returns their id, which can't be guessed.
func (s *Store) AddUploads(ctx context.Context, files []Upload) (id string, err error) {
	id = rand.Text()
	roles := mapSlice(files, func(f Upload) string { return f.Role })
	names := mapSlice(files, func(f Upload) string { return f.Name })
	contents := mapSlice(files, func(f Upload) []byte { return f.Data })
	err = s.to(model.Import).exec(ctx, `
		INSERT INTO uploads SELECT $1, *, now() + interval '1 day' FROM unnest($2::text[], $3::text[], $4::bytea[])`,
		id, roles, names, contents)
	return id, err
}

// Uploads returns the files kept under an id.
func (s *Store) Uploads(ctx context.Context, id string) ([]Upload, error) {
	files, err := all(ctx, s.to(model.Import), pgx.RowToStructByPos[Upload], `SELECT role, name, data FROM uploads WHERE id = $1`, id)
	if err == nil && len(files) == 0 {
		err = model.Errorf(model.ErrNotFound, "that upload has been imported, or is over a day old; upload the file again")
	}
	return files, err
}

// DeleteUploads forgets the files kept under an id.
func (s *Store) DeleteUploads(ctx context.Context, id string) error {
	return s.to(model.Import).exec(ctx, `DELETE FROM uploads WHERE id = $1`, id)
}
