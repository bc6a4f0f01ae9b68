package cli

import (
	"context"

	"fairmile/internal/audit"
	"fairmile/internal/backup"
)

type backupCmd struct {
	File string `arg:"" help:"The file to write. It must not exist."`
}

func (c *backupCmd) Run(ctx context.Context, a *app) error {
	s, err := a.connect(ctx)
	if err != nil {
		return err
	}
	file, err := backup.Save(ctx, s, c.File)
	if err != nil {
		return err
	}
	return emitOne(a, file)
}

type restoreCmd struct {
	File string `arg:"" help:"A file that backup wrote."`
}

func (c *restoreCmd) Run(ctx context.Context, a *app) error {
	s, err := a.connect(ctx)
	if err != nil {
		return err
	}
	file, err := backup.Restore(ctx, s, c.File)
	if err != nil {
		return err
	}
	a.sayf("Restored. Checking its digests; fairmile verify computes every route again too.")
	v, err := verify(ctx, a, s, audit.VerifyRequest{DigestsOnly: true})
	if err == nil {
		err = emitOne(a, file)
	}
	if err != nil {
		return err
	}
	return verdict(a, v)
}
