package cli

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"runtime"
	"time"

	"fairmile/internal/api"
	"fairmile/internal/app/gate"
	"fairmile/internal/app/telemetry"
	"fairmile/internal/jobs"
	"fairmile/internal/store"
	"fairmile/internal/web"
)

// ballastBytes spaces out the garbage collections of a server, whose heap is otherwise so
// small that there is one every few requests. It is never touched, so it takes no memory.
const ballastBytes = 32 << 20

type serveCmd struct {
	Listen string `placeholder:"127.0.0.1:8080" help:"The address to listen on."`
}

func (c *serveCmd) Run(ctx context.Context, a *app) error {
	schedule, err := jobs.ParseSchedule(a.config.Schedule, a.config.Timezone.Location)
	if err != nil {
		return err
	}
	// A port in use should fail now, not after the database has started.
	listener, err := a.listen(ctx, cmp.Or(c.Listen, a.config.Listen))
	if err != nil {
		return err
	}
	defer listener.Close()
	s, err := a.open(ctx)
	if err != nil {
		return err
	}
	queue, monitor, stop, err := a.startWorker(ctx, s, schedule)
	if err != nil {
		return err
	}
	defer stop()

	service := &api.Server{
		Gate: gate.New(a.config.Limits), Store: s, Queue: queue, Importer: a.importer(s), Computer: a.computer(s), Analyst: a.analyst(s),
		Settings: a.config.Settings, Zone: a.config.Timezone.Location, MoverThreshold: a.config.MoverThreshold,
		TargetMargin: a.config.TargetMargin, RuleOfThumb: a.config.RuleOfThumb, Version: version(), Synthetic: a.Demo, Log: a.log,
	}
	site, err := web.New(service, web.Tiles{URL: a.config.TileURL, Credit: a.config.TileCredit})
	if err != nil {
		return err
	}
	if base := a.baseURL(listener.Addr().String()); a.Demo {
		err = startDemo(ctx, a, s, queue, base)
	} else {
		err = greet(ctx, a, s, base)
	}
	if err != nil {
		return err
	}
	if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() && a.config.TLSCert == "" && !a.config.BehindProxy {
		a.log.Warn("tokens will cross the network in the clear; set tls_cert and tls_key, or behind_proxy")
	}
	if !a.Demo { // whose terminal is for its instructions
		a.logLevel.Set(a.config.LogLevel)
	}
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	context.AfterFunc(ctx, func() { time.AfterFunc(uploadDrainTimeout, service.Gate.StopUploads) })
	routes := monitor.Probes()
	routes.Handle("/", site)
	return a.answer(ctx, listener, monitor.Observe(a.config.BehindProxy, routes))
}

// startWorker starts all that a long-running process does in the background.
func (a *app) startWorker(ctx context.Context, s *store.Store, schedule *jobs.Schedule) (_ *jobs.Queue, _ *telemetry.Monitor, stop func(), err error) {
	queue, err := jobs.NewQueue(s, a.log)
	if err != nil {
		return nil, nil, nil, err
	}
	monitor := telemetry.NewMonitor(a.computer(s), version())
	stop, err = queue.StartWorker(ctx, jobs.WorkerConfig{
		Computer: a.computer(s), Alternatives: true, Tasks: true, Schedule: schedule, Settings: a.config.Settings,
		Heartbeat: a.config.Heartbeat, Observe: monitor.CountJob,
	})
	return queue, monitor, stop, err
}

func greet(ctx context.Context, a *app, s *store.Store, base string) error {
	a.announcef("Fairmile is listening on %s; %[1]s/openapi.json describes the API.", base)
	if a.config.Schedule != "off" {
		a.announcef("Changed weeks are computed at %q, %s time.", a.config.Schedule, a.config.Timezone)
	}
	tokens, err := s.Tokens(ctx)
	if err != nil || len(tokens) > 0 {
		return err
	}
	// The link is a secret, and JSON is only ever for a log.
	if a.config.SignInLink && a.config.LogFormat != "json" {
		code, err := s.CreateLink(ctx, "first sign-in", store.Admin, actor())
		if err != nil {
			return err
		}
		a.sayf("Sign in, once, at %s", web.SignInLink(base, code))
	}
	a.announcef("For a sign-in link: fairmile token link NAME --role admin. For the API: fairmile token create NAME --role ROLE.")
	return nil
}

// announcef is sayf for a service, whose stderr must be all JSON if its log is.
func (a *app) announcef(format string, args ...any) {
	if a.config.LogFormat != "json" {
		a.sayf(format, args...)
		return
	}
	a.logLevel.Set(a.config.LogLevel)
	a.log.Info(fmt.Sprintf(format, args...))
}

type workerCmd struct {
	Listen string `placeholder:"ADDRESS" help:"Answer /healthz, /readyz and /metrics here."`
}

func (c *workerCmd) Run(ctx context.Context, a *app, s *store.Store) error {
	a.logLevel.Set(a.config.LogLevel)
	_, monitor, stop, err := a.startWorker(ctx, s, nil)
	if err != nil {
		return err
	}
	defer stop()
	a.announcef("Working the queue on %s.", count(a.config.Threads, "thread"))
	if c.Listen == "" {
		<-ctx.Done()
		return nil
	}
	listener, err := a.listen(ctx, c.Listen)
	if err != nil {
		return err
	}
	a.announcef("Its probes are listening on %s.", a.baseURL(listener.Addr().String()))
	return a.answer(ctx, listener, monitor.Probes())
}
