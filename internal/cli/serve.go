package cli

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"fairmile/internal/api"
	"fairmile/internal/jobs"
	"fairmile/internal/store"
	"fairmile/internal/web"
)

const (
	readHeaderTimeout = 10 * time.Second
	idleTimeout       = 2 * time.Minute
	// drainTimeout is how long requests get to finish when the server stops.
	drainTimeout = 10 * time.Second
)

type serveCmd struct {
	Listen string `placeholder:"127.0.0.1:8080" help:"The address to listen on."`
}

func (c *serveCmd) Run(ctx context.Context, a *app) error {
	schedule, err := jobs.ParseSchedule(a.config.Schedule, a.config.Timezone.Location)
	if err != nil {
		return err
	}
	// A port in use should fail now, not after the database has started.
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", cmp.Or(c.Listen, a.config.Listen))
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()
	s, err := a.open(ctx)
	if err != nil {
		return err
	}
	queue, err := jobs.NewQueue(s, a.log)
	if err != nil {
		return err
	}
	computer := a.computer(s)
	stop, err := queue.StartWorker(ctx, jobs.WorkerConfig{Computer: computer, Alternatives: true, Tasks: true, Schedule: schedule, Settings: a.config.Settings})
	if err != nil {
		return err
	}
	defer stop()

	service := &api.Server{
		Store: s, Queue: queue, Importer: a.importer(s), Computer: computer, Analyst: a.analyst(s),
		Settings: a.config.Settings, Zone: a.config.Timezone.Location, MoverThreshold: a.config.MoverThreshold,
		TargetMargin: a.config.TargetMargin, RuleOfThumb: a.config.RuleOfThumb, Version: version(), Synthetic: a.Demo, Log: a.log,
	}
	site, err := web.New(service, web.Tiles{URL: a.config.TileURL, Credit: a.config.TileCredit})
	if err != nil {
		return err
	}
	if base := baseURL(listener.Addr().String()); a.Demo {
		err = startDemo(ctx, a, s, queue, base)
	} else {
		err = greet(ctx, a, s, base)
	}
	if err != nil {
		return err
	}
	a.logLevel.Set(slog.LevelInfo)
	return serve(ctx, listener, site, a.log)
}

// baseURL is how a browser on this machine reaches an address that the server listens on.
func baseURL(address string) string {
	if host, port, err := net.SplitHostPort(address); err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		address = net.JoinHostPort("localhost", port)
	}
	return "http://" + address
}

func greet(ctx context.Context, a *app, s *store.Store, base string) error {
	a.sayf("Fairmile is listening on %s; %[1]s/openapi.json describes the API.", base)
	if a.config.Schedule != "off" {
		a.sayf("Changed weeks are computed at %q, %s time.", a.config.Schedule, a.config.Timezone)
	}
	tokens, err := s.Tokens(ctx)
	if err != nil || len(tokens) > 0 {
		return err
	}
	code, err := s.CreateLink(ctx, "first sign-in", actor())
	if err == nil {
		a.sayf("Sign in, once, at %s", web.SignInLink(base, code))
		a.sayf("For another link: fairmile token link NAME. For the API: fairmile token create NAME.")
	}
	return err
}

// serve answers requests until ctx ends, and then lets those under way finish.
func serve(ctx context.Context, listener net.Listener, handler http.Handler, log *slog.Logger) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: readHeaderTimeout, IdleTimeout: idleTimeout,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTimeout)
	defer cancel()
	if server.Shutdown(drain) != nil {
		return server.Close()
	}
	return nil
}

type workerCmd struct{}

func (*workerCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	a.logLevel.Set(slog.LevelInfo)
	queue, err := jobs.NewQueue(s, a.log)
	if err != nil {
		return err
	}
	stop, err := queue.StartWorker(ctx, jobs.WorkerConfig{Computer: a.computer(s), Alternatives: true, Tasks: true})
	if err != nil {
		return err
	}
	defer stop()
	a.sayf("Working the queue on %s.", count(a.config.Threads, "thread"))
	<-ctx.Done()
	return nil
}
