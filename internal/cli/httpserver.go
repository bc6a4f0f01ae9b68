package cli

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"time"

	"fairmile/internal/app/gate"
)

const (
	readHeaderTimeout = 10 * time.Second
	idleTimeout       = 2 * time.Minute
	maxHeaderBytes    = 64 << 10
	// drainTimeout is how long requests get to finish when the server stops.
	drainTimeout = 10 * time.Second
	// uploadDrainTimeout is how long requests that read files get. Importing a week's routes takes less.
	uploadDrainTimeout = 2 * time.Second
)

// serveHTTP answers requests until ctx ends, and then lets those under way finish.
func (con *console) serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: readHeaderTimeout,
		ReadTimeout:       con.Config.Limits.RequestTimeout,
		WriteTimeout:      con.Config.Limits.RequestTimeout + gate.ReplyTime,
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(con.Log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		return drain(context.WithoutCancel(ctx), server)
	}
}

// drain stops a server, and cuts off the requests that haven't finished within drainTimeout.
func drain(ctx context.Context, server *http.Server) error {
	ctx, cancel := context.WithTimeout(ctx, drainTimeout)
	defer cancel()
	if err := server.Shutdown(ctx); err != nil {
		return server.Close()
	}
	return nil
}
