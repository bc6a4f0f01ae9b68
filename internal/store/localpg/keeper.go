package localpg

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// runKeeper is the keeper's main function. It runs the server until the last user has left.
// That user's connection stays open until the server has stopped and its files are removed.
func runKeeper(s server, listener net.Listener, lock io.Closer) {
	// A signal meant for all of Fairmile must not take the database from commands
	// that are still finishing. The keeper ends when they do.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)

	ctx, stop := context.WithCancel(context.Background())
	reports := make(chan report)
	publish := func(r report) {
		select {
		case reports <- r:
		case <-ctx.Done():
		}
	}
	done := make(chan error)
	go func() { done <- s.supervise(ctx, publish) }()

	last := serveUsers(listener, reports)
	defer last.Close()
	listener.Close()
	stop()

	stopErr := <-done
	removeErr := s.Folder.removeRuntimeFiles()
	unlockErr := lock.Close()
	final := report{State: stopped}
	if err := errors.Join(stopErr, removeErr, unlockErr); err != nil {
		final.Detail = "stopping the private PostgreSQL: " + err.Error()
	}
	sendReport(last, final)
}

// serveUsers passes reports on to every user. It returns the last to leave, still connected.
func serveUsers(listener net.Listener, reports <-chan report) net.Conn {
	joined := make(chan net.Conn)
	left := make(chan net.Conn)
	go acceptUsers(listener, joined, left)

	users := map[net.Conn]struct{}{}
	var latest report
	for {
		select {
		case user := <-joined:
			users[user] = struct{}{}
			if latest.State == ready || latest.State == creating {
				sendReport(user, latest)
			}
		case latest = <-reports:
			for user := range users {
				sendReport(user, latest)
			}
		case user := <-left:
			delete(users, user)
			if len(users) == 0 {
				return user
			}
			user.Close()
		}
	}
}

func acceptUsers(listener net.Listener, joined, left chan<- net.Conn) {
	for {
		user, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			time.Sleep(shortestRetry)
			continue
		}
		joined <- user
		go func() {
			// However the read ends, the user has gone.
			_, _ = io.Copy(io.Discard, user)
			left <- user
		}()
	}
}

// sendReport gives up on a user that isn't reading, such as a suspended command.
func sendReport(user net.Conn, r report) {
	deadline := time.Now().Add(time.Second)
	if err := user.SetWriteDeadline(deadline); err != nil {
		return
	}
	_ = json.NewEncoder(user).Encode(r)
}
