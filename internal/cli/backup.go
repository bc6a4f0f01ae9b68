package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"fairmile/internal/store/backup"
	"fairmile/internal/uses/audit"
)

// directly is how backup and restore reach the database.
type directly struct {
	SessionPooler bool `help:"Go through a pooler, which you know to keep each client's session to itself."`
}

// connect refuses a pooler. A backup and a restore both empty their session's search path,
// and one that pools transactions would hand that session on to the running servers.
func (d directly) connect(ctx context.Context, a *console) error {
	if err := a.Connect(ctx); err != nil {
		return err
	}
	if a.DB.Pooled() && !d.SessionPooler {
		return errors.New("the database is behind a pooler such as PgBouncer, whose connections this could spoil for others; " +
			"point DATABASE_URL at the server itself, or give --session-pooler if it is in session mode")
	}
	return nil
}

type backupCmd struct {
	directly
	File string `arg:"" help:"The file to write. It must not exist."`
}

func (c *backupCmd) Run(ctx context.Context, a *console) error {
	if c.File == "-" {
		return errors.New("a backup goes to a file, not to stdout; give its name")
	}
	// To connect would create it.
	if dir, private := a.ClusterDir(); private {
		if _, err := os.Stat(dir); err != nil {
			return fmt.Errorf("there is no database to back up: %w; is DATABASE_URL or FAIRMILE_DATA_DIR the one you meant?", err)
		}
	}
	if err := c.connect(ctx, a); err != nil {
		return err
	}
	file, err := backup.Save(ctx, a.DB, c.File)
	if err != nil {
		return err
	}
	return emitOne(a, file)
}

type restoreCmd struct {
	directly
	File string `arg:"" help:"A file that backup wrote."`
}

func (c *restoreCmd) Run(ctx context.Context, a *console) error {
	if err := c.connect(ctx, a); err != nil {
		return err
	}
	file, err := backup.Restore(ctx, a.DB, c.File)
	if err != nil {
		return err
	}
	a.sayf("Restored. Checking its digests; fairmile verify computes every route again too.")
	v, err := verify(ctx, a, a.For(localUser()), audit.VerifyRequest{DigestsOnly: true})
	if err == nil {
		err = emitOne(a, file)
	}
	if err != nil {
		return err
	}
	return verdict(a, v)
}
