package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	pollInterval  = 2 * time.Millisecond
	shortestRetry = 100 * time.Millisecond
	longestRetry  = 5 * time.Second
	// stopTimeout is how long a clean shutdown may take before it is cut short.
	stopTimeout = 2 * time.Minute
)

// server is what a keeper needs to run postgres.
type server struct {
	Site site
	// Bin is the folder of initdb and postgres.
	Bin string
}

// supervise keeps the server running until ctx ends, and returns how it then stopped.
func (s server) supervise(ctx context.Context, say func(report)) error {
	// Linux signals a child when the thread that started it ends, so that thread must last.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	for wait := shortestRetry; ; wait = min(2*wait, longestRetry) {
		p, err := s.launch(ctx, say)
		if err != nil {
			say(report{failed, err.Error()})
		} else {
			say(report{State: ready})
			select {
			case <-ctx.Done():
				return p.stop()
			case <-p.exited:
				say(report{died, p.cmd.ProcessState.String()})
				wait = shortestRetry
			}
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(wait):
		}
	}
}

// launch starts postgres, on a new cluster if there is none, and waits until it is ready.
func (s server) launch(ctx context.Context, say func(report)) (*process, error) {
	if _, err := os.Lstat(s.Site.dataDir()); errors.Is(err, fs.ErrNotExist) {
		say(report{creating, s.Site.dataDir()})
		if err := s.create(ctx); err != nil {
			return nil, fmt.Errorf("creating the private PostgreSQL in %s: %w", s.Site.Dir, err)
		}
	}
	p, err := s.startPostgres(ctx)
	if err == nil {
		err = s.awaitPostgres(ctx, p)
	}
	if err != nil {
		return nil, fmt.Errorf("starting the private PostgreSQL in %s: %w", s.Site.Dir, err)
	}
	return p, nil
}

func (s server) startPostgres(ctx context.Context) (*process, error) {
	data, err := s.lockData(ctx)
	if err != nil {
		return nil, err
	}
	defer data.Close()
	if err := errors.Join(s.Site.Owner.adopt(s.Site.dataDir()), s.Site.clearServerSocket()); err != nil {
		return nil, err
	}
	sockets, err := os.Open(s.Site.socketDir())
	if err != nil {
		return nil, err
	}
	defer sockets.Close()

	cmd := s.command("postgres")
	cmd.Args = append(cmd.Args, "-D", pass(cmd, data), "-k", pass(cmd, sockets), "-p", port, "-c", "listen_addresses=")
	if pid, _, ok := s.readPidFile(); ok {
		// We hold the data's lock, so the file is stale even if its pid has been reused.
		// This is how pg_ctl names a pid to disregard. Unlike deleting the file, it
		// keeps the check of shared memory that protects a server started by hand.
		cmd.Env = append(cmd.Env, "PG_GRANDPARENT_PID="+strconv.Itoa(pid))
	} else if err := os.RemoveAll(s.pidPath()); err != nil {
		return nil, err
	}
	quit := syscall.SIGINT // a fast, clean shutdown
	if s.Site.Throwaway {
		cmd.Args = append(cmd.Args, "-c", "fsync=off", "-c", "full_page_writes=off", "-c", "synchronous_commit=off")
		quit = syscall.SIGQUIT
	}
	return startProcess(cmd, quit)
}

// lockData waits until no process of an earlier server is left.
func (s server) lockData(ctx context.Context) (*os.File, error) {
	for {
		data, err := tryLock(s.Site.dataDir())
		if !errors.Is(err, errLocked) {
			return data, err
		}
		s.dismissOrphan()
		if err := pause(ctx, shortestRetry); err != nil {
			return nil, err
		}
	}
}

// awaitPostgres has no time limit, because recovery from a crash takes as long as it takes.
func (s server) awaitPostgres(ctx context.Context, p *process) error {
	for wait := pollInterval; ; wait += pollInterval / 20 {
		if pid, status, _ := s.readPidFile(); pid == p.cmd.Process.Pid && status == "ready" {
			return nil
		}
		select {
		case <-p.exited:
			return p.failure()
		case <-ctx.Done():
			return errors.Join(ctx.Err(), p.stop())
		case <-time.After(wait):
		}
	}
}

func (s server) pidPath() string { return filepath.Join(s.Site.dataDir(), "postmaster.pid") }

// readPidFile is not ok if the file is missing, or was left empty or garbled by a power cut.
func (s server) readPidFile() (pid int, status string, ok bool) {
	const statusLine = 7
	text, err := os.ReadFile(s.pidPath())
	if err != nil {
		return 0, "", false
	}
	lines := strings.Split(string(text), "\n")
	if pid, err = strconv.Atoi(lines[0]); err != nil || pid == 0 {
		return 0, "", false
	}
	if len(lines) > statusLine {
		status = strings.TrimSpace(lines[statusLine])
	}
	// A server in single-user mode writes its pid negated.
	return max(pid, -pid), status, true
}

// command prepares one of PostgreSQL's programs to run as the cluster's owner.
func (s server) command(program string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(s.Bin, program))
	cmd.Env = environment()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: s.Site.Owner.credential()}
	stopWithParent(cmd.SysProcAttr)
	return cmd
}
