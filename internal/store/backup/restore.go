package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"fairmile/internal/parallel"
	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
)

// Restore loads a backup, all or nothing, and migrates it. It refuses a database that holds anything a user stored.
//
// pg_restore only turns the file into SQL, which then runs on the store's own connection. So its
// version needn't match the server's, and every parameter of the database's URL has its usual meaning.
func Restore(ctx context.Context, s *store.DB, path string) (File, error) {
	info, err := os.Stat(path)
	if err != nil {
		return File{}, err
	}
	serverMajor, err := s.ServerMajor(ctx)
	if err != nil {
		return File{}, err
	}
	// An earlier pg_restore can't read what a later pg_dump wrote.
	pgRestore, err := localpg.NewestClient(ctx, "pg_restore", serverMajor)
	if err != nil {
		return File{}, err
	}
	namespace, err := s.Namespace(ctx)
	if err != nil {
		return File{}, err
	}
	a, err := openArchive(ctx, tool{Program: pgRestore}, path, namespace.Name)
	if err != nil {
		return File{}, err
	}
	schema, err := a.schemaVersion(ctx)
	if err != nil {
		return File{}, err
	}
	if err := store.CheckSchema("backup", schema); err != nil {
		return File{}, err
	}
	blank, err := hasBlankSchema(ctx, s, schema)
	if err != nil {
		return File{}, err
	}

	err = s.Load(ctx, func(loader store.Loader) error { return load(ctx, loader, a, namespace.Name, blank) })
	if err != nil {
		return File{}, fmt.Errorf("nothing was restored: %w", err)
	}
	if _, err := s.Migrate(ctx); err != nil {
		return File{}, err
	}
	return File{Path: path, Bytes: info.Size(), Schema: schema}, s.Analyze(ctx)
}

// load runs an archive's script into a Postgres schema while pg_restore writes it.
// It succeeds only if both do, so a file that breaks off is never committed.
func load(ctx context.Context, loader store.Loader, a archive, namespace string, dropFirst bool) (err error) {
	if namespace == "" {
		namespace, err = loader.CreateNamespace(ctx)
		if err != nil {
			return fmt.Errorf("the search_path names no schema that this user can use; create one, or correct it: %w", err)
		}
	}
	script, output := io.Pipe()
	// All returns the first error. The other side's error only follows from it, because the pipe closes after it.
	write := func(ctx context.Context) error {
		context.AfterFunc(ctx, func() { output.CloseWithError(ctx.Err()) })
		if err := a.writeScript(ctx, output, dropFirst); err != nil {
			return err
		}
		return output.Close()
	}
	run := func(ctx context.Context) error {
		return runScript(ctx, loader, script, newRelocation(a, namespace))
	}
	return parallel.All(ctx, write, run)
}

// hasBlankSchema reports whether the database has Fairmile's tables with nothing stored in them.
// A backup may replace those, or go into a database without tables. Any other database is an error.
func hasBlankSchema(ctx context.Context, s *store.DB, backupSchema int64) (bool, error) {
	const remedy = "point DATABASE_URL at a new, empty database, or FAIRMILE_DATA_DIR at a new folder"
	schema, err := s.SchemaVersion(ctx)
	if err != nil || schema == 0 {
		return false, err
	}
	occupancy, err := s.Occupancy(ctx)
	if err != nil {
		return false, err
	}
	switch {
	case occupancy.Used:
		return false, errors.New("the database holds data, which a restore never replaces; " + remedy)
	case schema != backupSchema:
		return false, fmt.Errorf("the database has schema version %d and the backup %d; %s", schema, backupSchema, remedy)
	case occupancy.Others > 0:
		return false, errors.New("something else is connected to the database, such as another fairmile; stop it first")
	}
	return true, nil
}
