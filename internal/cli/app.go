package cli

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"os/user"
	"path/filepath"

	"fairmile/internal/alloc"
	"fairmile/internal/app/config"
	"fairmile/internal/app/telemetry"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

// app is what commands share. It opens the database only for those that ask.
type app struct {
	globals
	config         config.Config
	stdout, stderr io.Writer
	// logLevel starts at warnings, and the long-running commands lower it.
	logLevel slog.LevelVar
	log      *slog.Logger
	// router is nil unless one is configured.
	router *roads.Router
	memory *alloc.Memory

	cluster        *localpg.Cluster
	store          *store.Store
	migration      store.Migration
	sharedComputer *runs.Computer
}

func newApp(flags globals, stdout, stderr io.Writer) (*app, error) {
	a := &app{globals: flags, stdout: stdout, stderr: stderr}
	var err error
	if a.config, err = config.Load(flags.Config); err != nil {
		return nil, err
	}
	if flags.Threads != nil {
		a.config.Threads = *flags.Threads
	}
	if err := a.config.Validate(); err != nil {
		return nil, err
	}
	a.logLevel.Set(max(slog.LevelWarn, a.config.LogLevel))
	a.log = telemetry.NewLogger(stderr, a.config.LogFormat == "json", &a.logLevel)
	a.memory = alloc.NewMemory(a.config.MemoryMB << 20)
	if a.config.Router.Enabled() {
		a.router, err = roads.NewRouter(a.config.Router)
	}
	return a, err
}

// open connects to the database and migrates it.
func (a *app) open(ctx context.Context) (*store.Store, error) {
	if a.store != nil {
		return a.store, nil
	}
	s, err := a.connect(ctx)
	if err == nil {
		a.migration, err = s.Migrate(ctx)
	}
	return s, err
}

// connect reaches the database as it is, starting the private one if need be.
func (a *app) connect(ctx context.Context) (*store.Store, error) {
	url, err := a.databaseURL(ctx)
	if err == nil {
		a.store, err = store.Open(ctx, url)
	}
	return a.store, err
}

// clusterDir is where the private cluster is, if that is the database. The demo has one
// to itself, whatever is configured, so that its data can never mix with a user's own.
func (a *app) clusterDir() (dir string, private bool) {
	if a.Demo {
		return filepath.Join(a.config.DataDir, "demo"), true
	}
	return filepath.Join(a.config.DataDir, "postgres"), a.config.DatabaseURL == ""
}

func (a *app) databaseURL(ctx context.Context) (string, error) {
	dir, private := a.clusterDir()
	if !private {
		return a.config.DatabaseURL, nil
	}
	if a.config.DataDir == "" {
		return "", errors.New("there is no home folder to keep the database in; set FAIRMILE_DATA_DIR or DATABASE_URL")
	}
	var err error
	if a.cluster, err = localpg.Start(ctx, dir, a.log); err != nil {
		return "", err
	}
	return a.cluster.URL("postgres"), nil
}

func (a *app) close() error {
	if a.store != nil {
		a.store.Close()
	}
	if a.cluster != nil {
		return a.cluster.Close()
	}
	return nil
}

// actor names who is asking, for the record.
func actor() string {
	if current, err := user.Current(); err == nil {
		return "user:" + current.Username
	}
	return "user"
}

func (a *app) importer(s *store.Store) importing.Importer {
	im := importing.Importer{Store: s, Zone: a.config.Timezone.Location, Circuity: a.config.Circuity}
	if a.router != nil {
		im.Router = a.router.Name()
	}
	return im
}

// computer returns the process's one computer, so that all its work shares threads and memory.
func (a *app) computer(s *store.Store) *runs.Computer {
	if a.sharedComputer == nil {
		a.sharedComputer = &runs.Computer{
			Store: s, Router: a.router, RouterWait: a.config.RouterWait,
			Memory: a.memory, Threads: a.config.Threads, CacheBytes: a.config.CacheMB << 20, Log: a.log,
		}
	}
	return a.sharedComputer
}

func (a *app) analyst(s *store.Store) *whatif.Analyst {
	return &whatif.Analyst{Computer: a.computer(s), Fleet: a.config.Fleet}
}
