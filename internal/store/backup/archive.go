package backup

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// archive is Fairmile's part of a backup file. The file may hold more: earlier
// releases saved the whole database, with its extensions and its other schemas.
type archive struct {
	path      string
	pgRestore tool
	// namespace is the Postgres schema that Fairmile's tables were in.
	namespace string
	// entries are the file's entries in that schema.
	entries []entry
}

// openArchive reads a file's table of contents. If several schemas hold Fairmile's tables, it takes the preferred one.
func openArchive(ctx context.Context, pgRestore tool, path, preferred string) (archive, error) {
	a := archive{path: path, pgRestore: pgRestore}
	var contents strings.Builder
	if err := a.run(ctx, &contents, "--list"); err != nil {
		return archive{}, fmt.Errorf("%s is not a backup that can be read here; "+
			"if a pg_dump later than %d wrote it, install that version's client programs: %w",
			path, pgRestore.Major, err)
	}
	namespaces := fairmileNamespaces(contents.String())
	switch {
	case len(namespaces) == 0:
		return archive{}, fmt.Errorf("%s is a backup of something other than Fairmile", path)
	case len(namespaces) == 1:
		a.namespace = namespaces[0]
	case slices.Contains(namespaces, preferred):
		a.namespace = preferred
	default:
		return archive{}, fmt.Errorf("%s holds a Fairmile in each of the schemas %q; "+
			"create the one you want, and name it as search_path in DATABASE_URL", path, namespaces)
	}
	a.entries = entriesIn(contents.String(), a.namespace)
	return a, nil
}

// run runs pg_restore on the file.
func (a archive) run(ctx context.Context, stdout io.Writer, args ...string) error {
	return a.pgRestore.run(ctx, stdout, append(args, "--", a.path)...)
}

// versionRow matches a row of goose's table as COPY writes it.
var versionRow = regexp.MustCompile(`(?m)^\d+\t(\d+)\tt\t`)

// schemaVersion is the number of the last migration that the backup's database had.
func (a archive) schemaVersion(ctx context.Context) (int64, error) {
	var rows strings.Builder
	if err := a.run(ctx, &rows, "--data-only", "--schema="+a.namespace, "--table=goose_db_version", "--file=-"); err != nil {
		return 0, fmt.Errorf("%s is not a backup that can be read here: %w", a.path, err)
	}
	var schema int64
	for _, row := range versionRow.FindAllStringSubmatch(rows.String(), -1) {
		// A number that is too large is read as the largest int64, which the caller refuses.
		version, _ := strconv.ParseInt(row[1], 10, 64)
		schema = max(schema, version)
	}
	if schema == 0 {
		return 0, fmt.Errorf("%s is a backup of something other than Fairmile", a.path)
	}
	return schema, nil
}

// writeScript writes the SQL that restores the entries. With dropFirst, it begins by dropping what it will create.
func (a archive) writeScript(ctx context.Context, w io.Writer, dropFirst bool) error {
	list, err := os.CreateTemp("", "fairmile-restore-")
	if err != nil {
		return err
	}
	defer os.Remove(list.Name())
	defer list.Close()
	for _, e := range a.entries {
		if _, err := fmt.Fprintln(list, e.id); err != nil {
			return err
		}
	}
	args := []string{
		"--file=-", "--use-list=" + list.Name(), "--schema=" + a.namespace,
		"--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces", "--no-security-labels", "--no-publications",
	}
	if dropFirst {
		args = append(args, "--clean", "--if-exists")
	}
	return a.run(ctx, w, args...)
}
