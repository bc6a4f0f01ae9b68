package cli

import (
	"context"
	"io"
	"log/slog"
	"os/user"

	"fairmile/internal/app"
	"fairmile/internal/app/config"
	"fairmile/internal/app/telemetry"
	"fairmile/internal/model"
)

// console is the app, with the terminal of whoever typed the command.
type console struct {
	*app.App
	// Format is how to print data. It is empty unless --format was given, or the command has a default of its own.
	Format         string
	stdout, stderr io.Writer
	// logLevel starts at warnings, and the long-running commands lower it.
	logLevel slog.LevelVar
	fronts   []Front
}

func newConsole(flags globals, stdout, stderr io.Writer, fronts []Front) (*console, error) {
	settings, err := config.Load(flags.Config)
	if err != nil {
		return nil, err
	}
	if flags.Threads != nil {
		settings.Threads = *flags.Threads
	}
	if err := settings.Validate(); err != nil {
		return nil, err
	}

	con := &console{Format: flags.Format, stdout: stdout, stderr: stderr, fronts: fronts}
	con.logLevel.Set(max(slog.LevelWarn, settings.LogLevel))
	log := telemetry.NewLogger(stderr, settings.LogFormat == "json", &con.logLevel)
	con.App, err = app.New(settings, log)
	if err != nil {
		return nil, err
	}
	con.Version = version()
	con.Demo = flags.Demo
	return con, nil
}

// openUses opens the database, and returns the uses of whoever typed the command.
func (con *console) openUses(ctx context.Context) (app.Uses, error) {
	if _, err := con.Open(ctx); err != nil {
		return app.Uses{}, err
	}
	return con.For(localUser()), nil
}

// localUser is whoever typed the command. They hold the database's own credentials, so they may do everything.
func localUser() model.Principal {
	current, err := user.Current()
	if err != nil {
		return model.Operator("user")
	}
	return model.Operator("user:" + current.Username)
}
