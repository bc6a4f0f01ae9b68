// Package backup saves and restores the database with pg_dump and pg_restore,
// so that a backup is one that any administrator of Postgres can use.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
)

// File describes a backup.
type File struct {
	Path   string `json:"file"`
	Bytes  int64  `json:"bytes"`
	Schema int64  `json:"schema"`
}

// Save writes a snapshot of the database to a new file, whole or not at all. Others may go on using the database.
// It takes the schema as it is, so that a new release can back up before it migrates.
func Save(ctx context.Context, s *store.DB, path string) (File, error) {
	if _, err := os.Lstat(path); err == nil {
		return File{}, errTaken(path)
	}
	schema, err := s.SchemaVersion(ctx)
	if err != nil {
		return File{}, err
	}
	if schema == 0 {
		return File{}, errors.New("the database holds nothing of Fairmile's; is DATABASE_URL or FAIRMILE_DATA_DIR the one you meant?")
	}
	pgDump, err := findPgDump(ctx, s)
	if err != nil {
		return File{}, err
	}

	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".draft-")
	if err != nil {
		return File{}, fmt.Errorf("can't write in %s: %w", filepath.Dir(path), errors.Unwrap(err))
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	if err := dump(ctx, pgDump, s, draft); err != nil {
		return File{}, fmt.Errorf("no backup was written: %w", err)
	}
	info, err := draft.Stat()
	if err = errors.Join(err, draft.Sync()); err != nil {
		return File{}, err
	}
	return File{Path: path, Bytes: info.Size(), Schema: schema}, publish(draft.Name(), path)
}

func errTaken(path string) error {
	return fmt.Errorf("%s exists, and a backup never replaces a file; choose another name", path)
}

// publish gives a finished file its name, in a way that survives a power cut.
func publish(draft, path string) error {
	// Unlike a rename, a link refuses a name that was taken meanwhile.
	err := os.Link(draft, path)
	if errors.Is(err, fs.ErrExist) {
		return errTaken(path)
	}
	if err != nil {
		// Not every file system has links.
		if err := os.Rename(draft, path); err != nil {
			return err
		}
	}
	return localpg.SyncDir(filepath.Dir(path))
}
