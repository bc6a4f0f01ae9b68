package cli

import (
	"context"

	"fairmile/internal/model"
)

type workerCmd struct {
	Listen string `placeholder:"ADDRESS" help:"Answer /healthz, /readyz and /metrics here."`
}

func (c *workerCmd) Run(ctx context.Context, con *console) error {
	if _, err := con.Open(ctx); err != nil {
		return err
	}
	con.logLevel.Set(con.Config.LogLevel)
	monitor, stop, err := con.StartService(ctx, nil)
	if err != nil {
		return err
	}
	defer stop()
	con.announcef("Working the queue on %s.", model.Counted(con.Config.Threads, "thread"))
	if c.Listen == "" {
		<-ctx.Done()
		return nil
	}
	listener, err := con.listen(ctx, c.Listen)
	if err != nil {
		return err
	}
	con.announcef("Its probes are listening on %s.", con.baseURL(listener.Addr().String()))
	return con.serveHTTP(ctx, listener, monitor.Probes())
}
