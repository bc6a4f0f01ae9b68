// Package cli is the command line. Data goes to stdout; progress, notices and
// errors go to stderr; and any failure exits non-zero.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/willabides/kongplete"

	"fairmile/internal/app"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// Front adds its routes to the server that the serve command starts.
type Front func(routes *http.ServeMux, a *app.App) error

// Main runs a command line and returns its exit code.
func Main(args []string, stdout, stderr io.Writer, fronts ...Front) int {
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal then ends the process at once.

	// Kong would exit once it has printed help or completions. Main must return instead.
	answered := false
	var line commands
	parser := newParser(&line,
		kong.Writers(stdout, stderr),
		kong.Exit(func(int) { answered = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
	kongplete.Complete(parser) // This does nothing unless a shell has set COMP_LINE.
	if answered {
		return 0
	}
	command, err := parser.Parse(expandAliases(args))
	if answered {
		return 0
	}
	if err != nil {
		printError(stderr, fmt.Errorf("%w (see --help)", err))
		return exitUsage
	}

	con, err := newConsole(line.globals, stdout, stderr, fronts)
	if err != nil {
		printError(stderr, err)
		return exitFailure
	}
	if err := con.run(ctx, command); err != nil {
		con.printFailure(command.Command(), err)
		return exitFailure
	}
	return 0
}

// expandAliases rewrites the other ways of asking for help or the version into those that the parser knows.
func expandAliases(args []string) []string {
	switch {
	case len(args) == 0:
		return []string{"--help"}
	case args[0] == "help":
		return slices.Concat(args[1:], []string{"--help"})
	case args[0] == "--version":
		return slices.Concat([]string{"version"}, args[1:])
	}
	return args
}

func stopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) { // The process runs under nohup.
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// run calls the command's Run method. If that takes app.Uses, the database is opened for it.
func (con *console) run(ctx context.Context, command *kong.Context) error {
	openUses := func() (app.Uses, error) { return con.openUses(ctx) }
	if err := command.BindToProvider(openUses); err != nil {
		return err
	}
	err := command.Run(con)
	return errors.Join(err, con.Close())
}

// printFailure says why a command failed. A service whose log is JSON says it in the log.
func (con *console) printFailure(command string, err error) {
	isService := command == "serve" || command == "worker"
	if isService && con.Config.LogFormat == "json" {
		con.Log.Error("stopped", "error", err)
		return
	}
	printError(con.stderr, err)
}
