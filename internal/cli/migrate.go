package cli

import "context"

type migrateCmd struct{}

// Run only prints what was done, because opening the database migrates it.
func (*migrateCmd) Run(ctx context.Context, con *console) error {
	migration, err := con.Open(ctx)
	if err != nil {
		return err
	}
	return printItem(con, migration)
}
