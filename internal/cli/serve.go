package cli

import (
	"cmp"
	"context"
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

func (c *serveCmd) Run(ctx context.Context, con *console) error {
	schedule, err := jobs.ParseSchedule(con.Config.Schedule, con.Zone())
	if err != nil {
		return err
	}
	if err := con.Company().CheckLogo(); err != nil {
		return err
	}
	// A port in use should fail now, not after the database has started.
	listener, err := con.listen(ctx, cmp.Or(c.Listen, con.Config.Listen))
	if err != nil {
		return err
	}
	defer listener.Close()
	uses, err := con.openUses(ctx)
	if err != nil {
		return err
	}
	monitor, stop, err := con.StartService(ctx, schedule)
	if err != nil {
		return err
	}
	defer stop()
	routes := monitor.Probes()
	for _, mount := range con.fronts {
		if err := mount(routes, con.App); err != nil {
			return err
		}
	}

	base := con.baseURL(listener.Addr().String())
	if con.Demo {
		// The log stays quiet, since the terminal is for the demo's instructions.
		err = startDemo(ctx, con, uses, base)
	} else {
		con.logLevel.Set(con.Config.LogLevel)
		err = printStartup(ctx, con, uses, base)
	}
	if err != nil {
		return err
	}
	if con.sendsInTheClear(listener) {
		con.Log.Warn("tokens will cross the network in the clear; set tls_cert and tls_key, or behind_proxy")
	}

	ballast := make([]byte, ballastBytes)
	defer runtime.KeepAlive(ballast)
	context.AfterFunc(ctx, func() {
		time.AfterFunc(uploadDrainTimeout, con.Gate.StopUploads)
	})
	handler := monitor.Observe(con.Config.BehindProxy, routes)
	return con.serveHTTP(ctx, listener, handler)
}

// printStartup says where the server is and, until it has a token, how to get in.
func printStartup(ctx context.Context, con *console, uses app.Uses, base string) error {
	con.announcef("Fairmile is listening on %s; %s/openapi.json describes the API.", base, base)
	if con.Config.Schedule != "off" {
		con.announcef("Changed weeks are computed at %q, %s time.", con.Config.Schedule, con.Config.Timezone)
	}
	tokens, err := uses.Store.Tokens(ctx)
	if err != nil || len(tokens) > 0 {
		return err
	}
	// The link is a secret, so it is left out when stderr is a JSON log, which is likely to be kept.
	if con.Config.SignInLink && con.Config.LogFormat != "json" {
		link, err := uses.Tokens.CreateLink(ctx, base, "first sign-in", model.Admin)
		if err != nil {
			return err
		}
		con.infof("Sign in, once, at %s", link)
	}
	con.announcef("For a sign-in link: fairmile token link NAME --role admin. " +
		"For the API: fairmile token create NAME --role ROLE.")
	return nil
}
