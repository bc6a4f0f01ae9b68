package localpg

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"syscall"
	"time"
)

// state is what the keeper says of the server.
type state string

const (
	creating state = "creating"
	ready    state = "ready"
	died     state = "died"
	failed   state = "failed"
	// stopped goes only to the last user to leave.
	stopped state = "stopped"
)

// report is a line of JSON from the keeper to its users, who never write.
type report struct {
	State  state  `json:"state"`
	Detail string `json:"detail,omitempty"`
}

func (r report) logTo(log *slog.Logger) {
	switch r.State {
	case creating:
		log.Info("creating a private PostgreSQL cluster", "dir", r.Detail)
	case died:
		log.Warn("the private PostgreSQL has died; restarting it", "cause", r.Detail)
	case failed:
		log.Error("the private PostgreSQL can't restart", "cause", r.Detail)
	case ready:
		log.Info("the private PostgreSQL is back")
	}
}

// lease is a connection to the keeper. The server runs while any is open.
type lease struct {
	conn *net.UnixConn
	// reports is closed when the keeper hangs up.
	reports chan report
}

// errNoKeeper means that the keeper is still starting or already stopping, so another try may work.
var errNoKeeper = errors.New("the keeper didn't answer")

// attach takes a lease and waits until the server is ready, starting a keeper if there is none.
func attach(ctx context.Context, f folder, log *slog.Logger) (*lease, error) {
	const (
		maxSpawns = 3
		patience  = 3 * time.Second
	)
	logWaitAt := time.Now().Add(patience)
	for spawns := 0; spawns < maxSpawns; {
		conn, err := spawnKeeper(ctx, f)
		if errors.Is(err, errLocked) {
			conn, err = dialKeeper(f)
		} else {
			spawns++
		}
		if err == nil {
			l := newLease(conn)
			err = l.awaitReady(ctx, log)
			if err == nil {
				return l, nil
			}
			err = errors.Join(err, l.end())
		}
		if !errors.Is(err, errNoKeeper) {
			return nil, err
		}
		if !logWaitAt.IsZero() && time.Now().After(logWaitAt) {
			log.Info("waiting for another process to let go of the database folder", "dir", f.Dir)
			logWaitAt = time.Time{}
		}
		if err := pause(ctx, pollInterval); err != nil {
			return nil, err
		}
	}
	return nil, fmt.Errorf("the private PostgreSQL's keeper exits as soon as it starts; see %s", f.logPath())
}

func dialKeeper(f folder) (*net.UnixConn, error) {
	err := f.checkSocketDir()
	var conn *net.UnixConn
	if err == nil {
		conn, err = net.DialUnix("unix", nil, f.keeperAddr())
	}
	for _, temporary := range []error{syscall.ENOENT, syscall.ECONNREFUSED, syscall.ECONNRESET, syscall.EAGAIN} {
		if errors.Is(err, temporary) {
			return nil, errNoKeeper
		}
	}
	return conn, err
}

func newLease(conn *net.UnixConn) *lease {
	l := &lease{conn: conn, reports: make(chan report)}
	go func() {
		defer close(l.reports)
		defer conn.Close()
		decoder := json.NewDecoder(conn)
		for {
			var r report
			if decoder.Decode(&r) != nil {
				return
			}
			l.reports <- r
		}
	}()
	return l
}

func (l *lease) awaitReady(ctx context.Context, log *slog.Logger) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case r, alive := <-l.reports:
			switch {
			case !alive:
				return errNoKeeper
			case r.State == ready:
				return nil
			case r.State == failed:
				return errors.New(r.Detail)
			}
			r.logTo(log)
		}
	}
}

// end gives the lease up and waits for the keeper to hang up, which for the last
// user is after the server has stopped.
func (l *lease) end() (err error) {
	// This fails only if the keeper has hung up already.
	_ = l.conn.CloseWrite()
	for r := range l.reports {
		if r.State == stopped && r.Detail != "" {
			err = errors.New(r.Detail)
		}
	}
	return err
}
