package cli

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"fairmile/internal/alloc"
	"fairmile/internal/store"
	"fairmile/internal/uses/study"
)

// globals are the flags that every command takes.
type globals struct {
	Format  string `enum:",table,csv,json" default:"" placeholder:"table|csv|json" help:"How to print data."`
	Config  string `env:"FAIRMILE_CONFIG" placeholder:"FILE" help:"Read settings from this TOML file."`
	Demo    bool   `help:"Use the synthetic demo's own database."`
	Threads *int   `placeholder:"N" help:"Processors to compute on. It never changes a result."`
}

// commands is the whole command line. Kong calls the Run method of the command that was typed.
type commands struct {
	globals

	Allocate   allocateCmd   `cmd:"" group:"Without a database" help:"Split the routes of a file."`
	Plan       planCmd       `cmd:"" group:"Without a database" help:"Plan routes for a file's orders."`
	Study      studyCmd      `cmd:"" group:"Without a database" help:"Measure the proxies against the Shapley value, as the paper does."`
	Template   templateCmd   `cmd:"" group:"Without a database" help:"Write a file to fill in."`
	Rates      ratesCmd      `cmd:"" group:"Inputs" help:"Set and list rate cards."`
	Import     importCmd     `cmd:"" group:"Inputs" help:"Store the routes of a file."`
	Withdraw   withdrawCmd   `cmd:"" group:"Inputs" help:"Take back a week, a day or a route. Nothing is erased."`
	Revisions  revisionsCmd  `cmd:"" group:"Inputs" help:"List a week's revisions: who made each, when and why."`
	Revert     revertCmd     `cmd:"" group:"Inputs" help:"Go back to the routes of a week's earlier revision."`
	Locations  locationsCmd  `cmd:"" group:"Inputs" help:"Import and list locations."`
	Customers  customersCmd  `cmd:"" group:"Inputs" help:"List, merge and name customers."`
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
	Saving     savingCmd     `cmd:"" group:"What if" help:"See what a fresh plan of a driven day's orders would save."`
	Explain    explainCmd    `cmd:"" group:"Audit" help:"Say why a customer's or a location's cost changed."`
	Movers     moversCmd     `cmd:"" group:"Audit" help:"List whose cost changed most."`
	Close      closeCmd      `cmd:"" group:"Audit" help:"Make a week's run the one of record."`
	Restate    restateCmd    `cmd:"" group:"Audit" help:"Put a newer run in place of a closed week's."`
	Closings   closingsCmd   `cmd:"" group:"Audit" help:"List closings and restatements."`
	Events     eventsCmd     `cmd:"" group:"Audit" help:"List the audit chain, or print its head."`
	Verify     verifyCmd     `cmd:"" group:"Audit" help:"Prove that no stored figure was altered."`
	Serve      serveCmd      `cmd:"" group:"Service" help:"Serve the pages and the API, keep the schedule and work the queue."`
	Worker     workerCmd     `cmd:"" group:"Service" help:"Work the queue of the same database."`
	Tasks      tasksCmd      `cmd:"" group:"Service" help:"List and cancel the server's tasks."`
	Token      tokenCmd      `cmd:"" group:"Service" help:"Create, list and revoke tokens."`
	Backup     backupCmd     `cmd:"" group:"Service" help:"Save the database to a file, while it is in use."`
	Restore    restoreCmd    `cmd:"" group:"Service" help:"Load a backup into an empty database."`
	Migrate    migrateCmd    `cmd:"" group:"Service" help:"Bring the database's schema up to date."`
	Completion completionCmd `cmd:"" group:"Service" help:"Print the script that completes commands in a shell."`
	Version    versionCmd    `cmd:"" group:"Service" help:"Print the version."`
}

func newParser(line *commands, options ...kong.Option) *kong.Kong {
	options = append(options,
		kong.Name("fairmile"),
		kong.Description("What each customer costs to serve, by the Shapley value of each route."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		grossMarginMapper,
		// Struct tags refer to these as ${name}.
		kong.Vars{
			"methods":   methodNames(alloc.Methods()),
			"proxies":   methodNames(alloc.Proxies()),
			"events":    strings.Join(store.EventKinds(), ","),
			"min_stops": fmt.Sprint(study.DefaultMinStops),
			"max_stops": fmt.Sprint(study.DefaultMaxStops),
			"games":     fmt.Sprint(study.DefaultPerSize),
		},
	)
	return kong.Must(line, options...)
}

func methodNames(methods []alloc.Method) string {
	names := make([]string, len(methods))
	for i, m := range methods {
		names[i] = string(m)
	}
	return strings.Join(names, ", ")
}
