package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"fairmile/internal/store/backup"
	"fairmile/internal/uses/audit"
)

// poolerFlag says whether backup and restore may connect through a pooler.
type poolerFlag struct {
	SessionPooler bool `help:"Go through a pooler, which you know to keep each client's session to itself."`
}

// connect refuses a pooler. A backup and a restore both empty their session's search path,
// and a pooler that pools transactions would hand that session on to the running servers.
func (f poolerFlag) connect(ctx context.Context, con *console) error {
	if err := con.Connect(ctx); err != nil {
		return err
	}
	if con.DB.Pooled() && !f.SessionPooler {
		return errors.New("the database is behind a pooler such as PgBouncer, whose connections this could spoil for others; " +
			"point DATABASE_URL at the server itself, or give --session-pooler if it is in session mode")
	}
	return nil
}

type backupCmd struct {
	poolerFlag
	File string `arg:"" help:"The file to write. It must not exist."`
}

func (c *backupCmd) Run(ctx context.Context, con *console) error {
	if c.File == "-" {
		return errors.New("a backup goes to a file, not to stdout; give its name")
	}
	// Connecting would create a private cluster that doesn't exist yet, so look for it first.
	if dir, private := con.ClusterDir(); private {
		if _, err := os.Stat(dir); err != nil {
			return fmt.Errorf("there is no database to back up: %w; is DATABASE_URL or FAIRMILE_DATA_DIR the one you meant?", err)
		}
	}
	if err := c.connect(ctx, con); err != nil {
		return err
	}
	file, err := backup.Save(ctx, con.DB, c.File)
	if err != nil {
		return err
	}
	return printItem(con, file)
}

type restoreCmd struct {
	poolerFlag
	File string `arg:"" help:"A file that backup wrote."`
}

func (c *restoreCmd) Run(ctx context.Context, con *console) error {
	if err := c.connect(ctx, con); err != nil {
		return err
	}
	file, err := backup.Restore(ctx, con.DB, c.File)
	if err != nil {
		return err
	}
	con.infof("Restored. Checking its digests; fairmile verify computes every route again too.")
	uses := con.For(localUser())
	verification, err := verify(ctx, con, uses, audit.VerifyRequest{DigestsOnly: true})
	if err != nil {
		return err
	}
	if err := printItem(con, file); err != nil {
		return err
	}
	return reportVerification(con, verification)
}
