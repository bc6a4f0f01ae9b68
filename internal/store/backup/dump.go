package backup

import (
	"context"
	"fmt"
	"io"

	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
)

// findPgDump prefers the server's own version, whose files the most versions of pg_restore can read.
func findPgDump(ctx context.Context, s *store.DB) (localpg.Program, error) {
	serverMajor, err := s.ServerMajor(ctx)
	if err != nil {
		return localpg.Program{}, err
	}
	pgDump, err := localpg.Client(ctx, "pg_dump", serverMajor)
	if err != nil {
		return localpg.Program{}, err
	}
	if pgDump.Major < serverMajor {
		return localpg.Program{}, fmt.Errorf(
			"the server is PostgreSQL %d, which pg_dump %d can't read; install the client programs of %[1]d",
			serverMajor, pgDump.Major)
	}
	return pgDump, nil
}

// dump writes the Postgres schema that holds Fairmile's tables, and nothing else of the database.
// The rest may take a superuser to read or to restore.
//
// Of the server settings in the URL, only the search path and the role decide what is saved. Both
// reach pg_dump as arguments, since it resets its search path, and a pooler may refuse settings.
func dump(ctx context.Context, pgDump localpg.Program, s *store.DB, w io.Writer) error {
	namespace, err := s.Namespace(ctx)
	if err != nil {
		return err
	}
	config := s.Pool().Config()
	connString, env := forLibpq(config.ConnString())
	if password := config.ConnConfig.Password; password != "" {
		env = append(env, "PGPASSWORD="+password)
	}

	args := []string{
		"--no-password", "--dbname=" + connString, "--format=custom", "--encoding=UTF8", "--no-owner", "--no-privileges",
		// Naming the built-in extension leaves out all the others, with their tables' rows.
		"--extension=plpgsql",
	}
	if namespace.Role != "" {
		args = append(args, "--role="+namespace.Role)
	}
	// With --schema instead, the file would try to create the schema public, which every database has.
	for _, other := range namespace.Others {
		args = append(args, "--exclude-schema="+quote(other))
	}
	for _, table := range store.Transient() {
		args = append(args, "--exclude-table-data="+quote(namespace.Name)+"."+table)
	}
	return tool{Program: pgDump, env: env}.run(ctx, w, args...)
}
