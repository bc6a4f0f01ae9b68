// Package localpg runs a private PostgreSQL cluster for as long as any process uses it.
//
// No command owns the server. The first to need it starts a keeper: a second copy
// of this executable, in a session of its own, which runs postgres and restarts
// it if it dies. Every user holds a connection to the keeper, and the keeper
// stops the server when the last connection closes. The kernel closes a killed
// process's connections, so there is no count to go stale. If the keeper is
// killed, its users start another.
//
// Two file locks say who is alive, because a pid can be reused. The keeper holds
// one on the folder, and every postgres process inherits one on the data.
package localpg

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"time"
)

const (
	superuser = "fairmile"
	// port only names the socket: the server doesn't listen on TCP.
	port = "5432"
)

// Cluster is one process's use of the server, which runs at least until [Cluster.Close].
type Cluster struct {
	folder  folder
	log     *slog.Logger
	release context.CancelFunc
	// released is closed once the last lease has ended. err then says how it did.
	released chan struct{}
	err      error
}

// Start returns once the cluster under dir accepts connections. It creates the
// cluster and starts the server if need be. The context bounds only the start.
func Start(ctx context.Context, dir string, log *slog.Logger) (*Cluster, error) {
	return start(ctx, dir, false, log)
}

// StartThrowaway is [Start] for tests. Nothing is synced to disk, and dir is
// deleted when the last user closes the cluster or exits.
func StartThrowaway(ctx context.Context, dir string, log *slog.Logger) (*Cluster, error) {
	return start(ctx, dir, true, log)
}

func start(ctx context.Context, dir string, throwaway bool, log *slog.Logger) (*Cluster, error) {
	f, err := newFolder(dir, throwaway)
	if err != nil {
		return nil, fmt.Errorf("preparing the database folder %s: %w", dir, err)
	}
	if log == nil {
		log = slog.New(slog.DiscardHandler)
	}
	first, err := attach(ctx, f, log)
	if err != nil {
		return nil, err
	}
	ctx, release := context.WithCancel(context.WithoutCancel(ctx))
	c := &Cluster{folder: f, log: log, release: release, released: make(chan struct{})}
	go func() {
		defer close(c.released)
		c.err = c.keepLease(ctx, first)
	}()
	return c, nil
}

// URL is the connection string for a database, as pgx and libpq read it.
// The database "postgres" always exists.
func (c *Cluster) URL(database string) string {
	// libpq doesn't read + as a space.
	host := strings.ReplaceAll(url.QueryEscape(c.folder.socketDir()), "+", "%20")
	return fmt.Sprintf("postgres://%s@/%s?host=%s&port=%s&sslmode=disable", superuser, url.PathEscape(database), host, port)
}

// Close ends this use of the server. If nobody else uses it, Close returns once it has stopped.
func (c *Cluster) Close() error {
	c.release()
	<-c.released
	return c.err
}

// keepLease holds a lease until ctx ends, and takes a new one whenever the keeper dies.
func (c *Cluster) keepLease(ctx context.Context, l *lease) error {
	for {
		select {
		case <-ctx.Done():
			return l.end()
		case r, alive := <-l.reports:
			if alive {
				r.logTo(c.log)
				continue
			}
			c.log.Warn("the private PostgreSQL's keeper has died; starting another")
			l = c.reattach(ctx)
			if l == nil {
				return nil
			}
		}
	}
}

// reattach tries until it succeeds, or returns nil when ctx ends.
func (c *Cluster) reattach(ctx context.Context) *lease {
	for {
		l, err := attach(ctx, c.folder, c.log)
		if err == nil || ctx.Err() != nil {
			return l
		}
		c.log.Error("the private PostgreSQL can't restart", "cause", err)
		if pause(ctx, longestRetry) != nil {
			return nil
		}
	}
}

// pause waits for d, or less if ctx ends.
func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
