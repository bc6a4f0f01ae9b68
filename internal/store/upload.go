package store

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Upload is a file that waits for its import to be confirmed.
type Upload struct {
	// Role says what the file is to the import, such as its distances.
	Role, Name string
	Data       []byte
}

// LockUploads makes those who add uploads take turns, and returns the room that is taken.
// It first forgets the uploads that have run out, so that those take none.
func (tx Tx) LockUploads(ctx context.Context) (model.UploadRoom, error) {
	if err := tx.lock(ctx, model.Import, "uploads"); err != nil {
		return model.UploadRoom{}, err
	}
	if err := tx.to(model.Import).exec(ctx, `DELETE FROM uploads WHERE expires_at < now()`); err != nil {
		return model.UploadRoom{}, err
	}
	return one(ctx, tx.to(model.Import), pgx.RowToStructByPos[model.UploadRoom], `
		SELECT coalesce(sum(bytes), 0)::bigint, coalesce(sum(bytes) FILTER (WHERE created_by = $1), 0)::bigint
		FROM (SELECT created_by, greatest(sum(octet_length(data)), $2) AS bytes FROM uploads GROUP BY id, created_by) upload`,
		tx.who.Actor, model.LeastUpload)
}

// AddUploads keeps some files together for a day, and returns their id, which can't be guessed.
func (s *Store) AddUploads(ctx context.Context, files []Upload) (id string, err error) {
	id = rand.Text()
	roles := mapSlice(files, func(f Upload) string { return f.Role })
	names := mapSlice(files, func(f Upload) string { return f.Name })
	contents := mapSlice(files, func(f Upload) []byte { return f.Data })
	err = s.to(model.Import).exec(ctx, `
		INSERT INTO uploads (id, role, name, data, expires_at, created_by)
		SELECT $1, *, now() + interval '1 day', $5 FROM unnest($2::text[], $3::text[], $4::bytea[])`,
		id, roles, names, contents, s.who.Actor)
	return id, err
}

// Uploads returns the files kept under an id.
func (s *Store) Uploads(ctx context.Context, id string) ([]Upload, error) {
	files, err := all(ctx, s.to(model.Import), pgx.RowToStructByPos[Upload], `SELECT role, name, data FROM uploads WHERE id = $1`, id)
	if err == nil && len(files) == 0 {
		err = model.Errorf(model.ErrNotFound, "that file has been imported or discarded, or is over a day old; upload it again")
	}
	return files, err
}

// WaitingUpload names some files that are kept together.
type WaitingUpload struct {
	ID, Name  string
	ExpiresAt time.Time
}

// OwnUploads lists the principal's uploads, newest first. Each goes by the name of its file that has the given role.
func (s *Store) OwnUploads(ctx context.Context, role string) ([]WaitingUpload, error) {
	return all(ctx, s.to(model.Import), pgx.RowToStructByPos[WaitingUpload], `
		SELECT id, name, expires_at FROM uploads
		WHERE created_by = $1 AND role = $2 AND expires_at > now() ORDER BY expires_at DESC`, s.who.Actor, role)
}

// DeleteUploads forgets the files kept under an id.
func (s *Store) DeleteUploads(ctx context.Context, id string) error {
	return s.to(model.Import).exec(ctx, `DELETE FROM uploads WHERE id = $1`, id)
}
