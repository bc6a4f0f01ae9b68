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
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/willabides/kongplete"

	"fairmile/internal/alloc"
	"fairmile/internal/app"
	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
	"fairmile/internal/uses/study"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// globals are the flags that every command takes.
type globals struct {
	Format  string `enum:",table,csv,json" default:"" placeholder:"table|csv|json" help:"How to print data."`
	Config  string `env:"FAIRMILE_CONFIG" placeholder:"FILE" help:"Read settings from this TOML file."`
	Demo    bool   `help:"Use the synthetic demo's own database."`
	Threads *int   `placeholder:"N" help:"Processors to compute on. It never changes a result."`
}

type commands struct {
	globals

	Allocate   allocateCmd   `cmd:"" group:"Without a database" help:"Split the routes of a file."`
	Study      studyCmd      `cmd:"" group:"Without a database" help:"Measure the proxies against the Shapley value, as the paper does."`
	Template   templateCmd   `cmd:"" group:"Without a database" help:"Write a file to fill in."`
	Rates      ratesCmd      `cmd:"" group:"Inputs" help:"Set and list rate cards."`
	Import     importCmd     `cmd:"" group:"Inputs" help:"Store the routes of a file."`
	Locations  locationsCmd  `cmd:"" group:"Inputs" help:"Import and list locations."`
	Customers  customersCmd  `cmd:"" group:"Inputs" help:"List customers."`
	Matrices   matricesCmd   `cmd:"" group:"Inputs" help:"Import and list distance matrices."`
	Mappings   mappingsCmd   `cmd:"" group:"Inputs" help:"List and delete saved options for reading files."`
	Weeks      weeksCmd      `cmd:"" group:"Runs" help:"List the weeks, and which need a run."`
	Run        runCmd        `cmd:"" group:"Runs" help:"Compute a week and wait for it."`
	Runs       runsCmd       `cmd:"" group:"Runs" help:"List, inspect and cancel runs."`
	Export     exportCmd     `cmd:"" group:"Figures" help:"Print a week's allocations, one row per stop."`
	History    historyCmd    `cmd:"" group:"Figures" help:"Print a customer's or a location's cost week by week."`
	Compare    compareCmd    `cmd:"" group:"Figures" help:"Set each proxy against a week's Shapley values."`
	Report     reportCmd     `cmd:"" group:"Figures" help:"Make a customer's renegotiation report."`
	Portfolio  portfolioCmd  `cmd:"" group:"Figures" help:"Rank all customers as candidates for renegotiation."`
	Whatif     whatifCmd     `cmd:"" group:"What if" help:"See what a week would cost with customers recruited, lost or moved."`
	Scenarios  scenariosCmd  `cmd:"" group:"What if" help:"List, compare and delete saved what-ifs."`
	Rank       rankCmd       `cmd:"" group:"What if" help:"Rank prospects by margin, or by what they save their neighbours."`
	Grid       gridCmd       `cmd:"" group:"What if" help:"Estimate a new customer's cost across a depot's territory."`
	Explain    explainCmd    `cmd:"" group:"Audit" help:"Say why a customer's or a location's cost changed."`
	Movers     moversCmd     `cmd:"" group:"Audit" help:"List whose cost changed most."`
	Close      closeCmd      `cmd:"" group:"Audit" help:"Make a week's run the one of record."`
	Restate    restateCmd    `cmd:"" group:"Audit" help:"Put a newer run in place of a closed week's."`
	Closings   closingsCmd   `cmd:"" group:"Audit" help:"List closings and restatements."`
	Events     eventsCmd     `cmd:"" group:"Audit" help:"List the audit chain, or print its head."`
	Verify     verifyCmd     `cmd:"" group:"Audit" help:"Prove that no stored figure was altered."`
	Serve      serveCmd      `cmd:"" group:"Service" help:"Serve the pages and the API, keep the schedule and work the queue."`
	Worker     workerCmd     `cmd:"" group:"Service" help:"Work the queue of the same database."`
	Token      tokenCmd      `cmd:"" group:"Service" help:"Create, list and revoke tokens."`
	Backup     backupCmd     `cmd:"" group:"Service" help:"Save the database to a file, while it is in use."`
	Restore    restoreCmd    `cmd:"" group:"Service" help:"Load a backup into an empty database."`
	Migrate    migrateCmd    `cmd:"" group:"Service" help:"Bring the database's schema up to date."`
	Completion completionCmd `cmd:"" group:"Service" help:"Print the script that completes commands in a shell."`
	Version    versionCmd    `cmd:"" group:"Service" help:"Print the version."`
}

// Front adds its routes to the server that the serve command starts.
type Front func(routes *http.ServeMux, a *app.App) error

// Main runs a command line and returns its exit code.
func Main(args []string, stdout, stderr io.Writer, fronts ...Front) int {
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	var line commands
	helped := false
	parser := newParser(&line, kong.Writers(stdout, stderr), kong.Exit(func(int) { helped = true }), kong.BindTo(ctx, (*context.Context)(nil)))
	kongplete.Complete(parser)
	if helped { // a shell has asked, with COMP_LINE
		return 0
	}
	switch {
	case len(args) == 0:
		args = []string{"--help"}
	case args[0] == "help":
		args = slices.Concat(args[1:], []string{"--help"})
	case args[0] == "--version":
		args = slices.Concat([]string{"version"}, args[1:])
	}
	command, err := parser.Parse(args)
	switch {
	case helped:
		return 0
	case err != nil:
		complain(stderr, fmt.Errorf("%w (see --help)", err))
		return exitUsage
	}

	a, err := newConsole(line.globals, stdout, stderr, fronts)
	if err != nil {
		complain(stderr, err)
		return exitFailure
	}
	switch err := a.run(ctx, command); {
	case err == nil:
		return 0
	case a.Config.LogFormat == "json" && (command.Command() == "serve" || command.Command() == "worker"):
		a.Log.Error("stopped", "error", err)
	default:
		complain(stderr, err)
	}
	return exitFailure
}

func stopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) { // as under nohup
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

func newParser(line *commands, options ...kong.Option) *kong.Kong {
	return kong.Must(line, append(options,
		kong.Name("fairmile"),
		kong.Description("What each customer costs to serve, by the Shapley value of each route."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		kong.Vars{
			"methods": methodNames(alloc.Methods()), "proxies": methodNames(alloc.Proxies()), "events": strings.Join(store.EventKinds(), ","),
			"min_stops": fmt.Sprint(study.DefaultMinStops), "max_stops": fmt.Sprint(study.DefaultMaxStops), "games": fmt.Sprint(study.DefaultPerSize),
		},
	)...)
}

// run calls the command's Run. One that takes app.Uses has the database opened for it.
func (a *console) run(ctx context.Context, command *kong.Context) error {
	if err := command.BindToProvider(func() (app.Uses, error) { return a.uses(ctx) }); err != nil {
		return err
	}
	return errors.Join(command.Run(a), a.Close())
}

func complain(stderr io.Writer, err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintln(stderr, "fairmile:", tabular.Printable(strings.TrimSuffix(line, "\n")))
	}
}

func methodNames(methods []alloc.Method) string {
	names := make([]string, len(methods))
	for i, m := range methods {
		names[i] = string(m)
	}
	return strings.Join(names, ", ")
}
