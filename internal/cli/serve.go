package cli

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"runtime"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
)

// ballastBytes spaces out the garbage collections of a server, whose heap is otherwise so
// small that there is one every few requests. It is never touched, so it takes no memory.
const ballastBytes = 32 << 20

type serveCmd struct {
	Listen string `placeholder:"127.0.0.1:8080" help:"The address to listen on."`
}

func (c *serveCmd) Run(ctx context.Context, a *console) error {
	schedule, err := jobs.ParseSchedule(a.Config.Schedule, a.Zone())
	if err != nil {
		return err
	}
	// A port in use should fail now, not after the database has started.
	listener, err := a.listen(ctx, cmp.Or(c.Listen, a.Config.Listen))
	if err != nil {
		return err
	}
	defer listener.Close()
	u, err := a.uses(ctx)
	if err != nil {
		return err
	}
	monitor, stop, err := a.StartService(ctx, schedule)
	if err != nil {
		return err
	}
	defer stop()
	routes := monitor.Probes()
	for _, mount := range a.fronts {
		if err := mount(routes, a.App); err != nil {
			return err
		}
	}

	base := a.baseURL(listener.Addr().String())
	if a.Demo {
		err = startDemo(ctx, a, u, base) // The log stays quiet, since the terminal is for the demo's instructions.
	} else {
		a.logLevel.Set(a.Config.LogLevel)
		err = greet(ctx, a, u, base)
	}
	if err != nil {
		return err
	}
	if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() && a.Config.TLSCert == "" && !a.Config.BehindProxy {
		a.Log.Warn("tokens will cross the network in the clear; set tls_cert and tls_key, or behind_proxy")
	}
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	context.AfterFunc(ctx, func() { time.AfterFunc(uploadDrainTimeout, a.Gate.StopUploads) })
	return a.answer(ctx, listener, monitor.Observe(a.Config.BehindProxy, routes))
}

func greet(ctx context.Context, a *console, u app.Uses, base string) error {
	a.announcef("Fairmile is listening on %s; %[1]s/openapi.json describes the API.", base)
	if a.Config.Schedule != "off" {
		a.announcef("Changed weeks are computed at %q, %s time.", a.Config.Schedule, a.Config.Timezone)
	}
	tokens, err := u.Store.Tokens(ctx)
	if err != nil || len(tokens) > 0 {
		return err
	}
	// The link is a secret, and JSON is only ever for a log.
	if a.Config.SignInLink && a.Config.LogFormat != "json" {
		link, err := u.Tokens.CreateLink(ctx, base, "first sign-in", model.Admin)
		if err != nil {
			return err
		}
		a.sayf("Sign in, once, at %s", link)
	}
	a.announcef("For a sign-in link: fairmile token link NAME --role admin. For the API: fairmile token create NAME --role ROLE.")
	return nil
}

// announcef is sayf for a service, whose stderr must be all JSON if its log is.
func (a *console) announcef(format string, args ...any) {
	if a.Config.LogFormat != "json" {
		a.sayf(format, args...)
		return
	}
	a.Log.Info(fmt.Sprintf(format, args...))
}

type workerCmd struct {
	Listen string `placeholder:"ADDRESS" help:"Answer /healthz, /readyz and /metrics here."`
}

func (c *workerCmd) Run(ctx context.Context, a *console) error {
	if _, err := a.Open(ctx); err != nil {
		return err
	}
	a.logLevel.Set(a.Config.LogLevel)
	monitor, stop, err := a.StartService(ctx, nil)
	if err != nil {
		return err
	}
	defer stop()
	a.announcef("Working the queue on %s.", count(a.Config.Threads, "thread"))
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
