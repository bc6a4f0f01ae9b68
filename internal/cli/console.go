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

	a := &console{Format: flags.Format, stdout: stdout, stderr: stderr, fronts: fronts}
	a.logLevel.Set(max(slog.LevelWarn, settings.LogLevel))
	log := telemetry.NewLogger(stderr, settings.LogFormat == "json", &a.logLevel)
	if a.App, err = app.New(settings, log); err != nil {
		return nil, err
	}
	a.Version = version()
	a.Demo = flags.Demo
	return a, nil
}

// uses opens the database, and returns the uses of whoever typed the command.
func (a *console) uses(ctx context.Context) (app.Uses, error) {
	if _, err := a.Open(ctx); err != nil {
		return app.Uses{}, err
	}
	return a.For(localUser()), nil
}

// localUser is whoever typed the command. They hold the database's own credentials, so they may do everything.
func localUser() model.Principal {
	current, err := user.Current()
	if err != nil {
		return model.Operator("user")
	}
	return model.Operator("user:" + current.Username)
}
