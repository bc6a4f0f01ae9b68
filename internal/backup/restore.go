package backup

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"fairmile/internal/store"
)

// Restore loads a backup, all or nothing, and migrates it. It refuses a database that holds anything a user stored.
func Restore(ctx context.Context, s *store.Store, path string) (File, error) {
	info, err := os.Stat(path)
	if err != nil {
		return File{}, err
	}
	restore, err := findTool(ctx, s, "pg_restore")
	if err != nil {
		return File{}, err
	}
	file := File{Path: path, Bytes: info.Size()}
	if file.Schema, err = schemaOf(ctx, restore, path); err != nil {
		return File{}, err
	}
	if err := store.CheckSchema("backup", file.Schema); err != nil {
		return File{}, err
	}
	args := []string{"--single-transaction", "--exit-on-error", "--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces"}
	if blank, err := hasBlankSchema(ctx, s, file.Schema); err != nil {
		return File{}, err
	} else if blank {
		args = append(args, "--clean", "--if-exists")
	}
	if err := restore.connected().run(ctx, nil, append(args, "--", path)...); err != nil {
		return File{}, fmt.Errorf("nothing was restored: %w", err)
	}
	if _, err := s.Migrate(ctx); err != nil {
		return File{}, err
	}
	return file, s.Analyze(ctx)
}

// versionRow matches a row of goose's table as COPY writes it.
var versionRow = regexp.MustCompile(`(?m)^\d+\t(\d+)\tt\t`)

func schemaOf(ctx context.Context, restore tool, path string) (schema int64, err error) {
	var rows strings.Builder
	if err := restore.run(ctx, &rows, "--data-only", "--table=goose_db_version", "--file=-", "--", path); err != nil {
		return 0, fmt.Errorf("%s is not a backup that can be read here: %w", path, err)
	}
	for _, row := range versionRow.FindAllStringSubmatch(rows.String(), -1) {
		version, _ := strconv.ParseInt(row[1], 10, 64) // one too large comes out as the largest, and is refused
		schema = max(schema, version)
	}
	if schema == 0 {
		return 0, fmt.Errorf("%s is a backup of something other than Fairmile", path)
	}
	return schema, nil
}

// hasBlankSchema tells a database that some command has migrated, and no more, from one
// that is empty. The backup can take the place of either. Any other is an error.
func hasBlankSchema(ctx context.Context, s *store.Store, backupSchema int64) (bool, error) {
	const remedy = "point DATABASE_URL at a new, empty database, or FAIRMILE_DATA_DIR at a new folder"
	schema, err := s.SchemaVersion(ctx)
	if err != nil || schema == 0 {
		return false, err
	}
	switch occupancy, err := s.Occupancy(ctx); {
	case err != nil:
		return false, err
	case occupancy.Used:
		return false, errors.New("the database holds data, which a restore never replaces; " + remedy)
	case schema != backupSchema:
		return false, fmt.Errorf("the database has schema version %d and the backup %d; %s", schema, backupSchema, remedy)
	case occupancy.Others > 0:
		return false, errors.New("something else is connected to the database, such as another fairmile; stop it first")
	}
	return true, nil
}
