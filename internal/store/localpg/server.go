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

// server is what a keeper needs to run postgres. The keeper gets it as JSON, whose keys must not change:
// a command that was started before an upgrade may start the new executable as its keeper.
type server struct {
	Folder folder `json:"Site"`
	// Bin is the folder of initdb and postgres.
	Bin string
}

// supervise keeps the server running until ctx ends, and returns how it then stopped.
func (s server) supervise(ctx context.Context, publish func(report)) error {
	// Linux signals a child when the thread that started it ends, so that thread must last.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	for wait := shortestRetry; ; wait = min(2*wait, longestRetry) {
		p, err := s.launch(ctx, publish)
		if err != nil {
			publish(report{State: failed, Detail: err.Error()})
		} else {
			publish(report{State: ready})
			select {
			case <-ctx.Done():
				return p.stop()
			case <-p.exited:
				publish(report{State: died, Detail: p.cmd.ProcessState.String()})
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
func (s server) launch(ctx context.Context, publish func(report)) (*process, error) {
	if _, err := os.Lstat(s.Folder.dataDir()); errors.Is(err, fs.ErrNotExist) {
		publish(report{State: creating, Detail: s.Folder.dataDir()})
		if err := s.create(ctx); err != nil {
			return nil, fmt.Errorf("creating the private PostgreSQL in %s: %w", s.Folder.Dir, err)
		}
	}
	p, err := s.startPostgres(ctx)
	if err == nil {
		err = s.awaitPostgres(ctx, p)
	}
	if err != nil {
		return nil, fmt.Errorf("starting the private PostgreSQL in %s: %w", s.Folder.Dir, err)
	}
	return p, nil
}

func (s server) startPostgres(ctx context.Context) (*process, error) {
	data, err := s.lockData(ctx)
	if err != nil {
		return nil, err
	}
	defer data.Close()
	adoptErr := s.Folder.Owner.adopt(s.Folder.dataDir())
	clearErr := s.Folder.clearServerSocket()
	if err := errors.Join(adoptErr, clearErr); err != nil {
		return nil, err
	}
	sockets, err := os.Open(s.Folder.socketDir())
	if err != nil {
		return nil, err
	}
	defer sockets.Close()

	cmd := s.command("postgres")
	dataPath := inheritDir(cmd, data)
	socketPath := inheritDir(cmd, sockets)
	cmd.Args = append(cmd.Args, "-D", dataPath, "-k", socketPath, "-p", port, "-c", "listen_addresses=")
	if pid, _, ok := s.readPidFile(); ok {
		// We hold the data's lock, so the file is stale even if its pid has been reused.
		// This is how pg_ctl names a pid to disregard. Unlike deleting the file, it
		// keeps the check of shared memory that protects a server started by hand.
		cmd.Env = append(cmd.Env, "PG_GRANDPARENT_PID="+strconv.Itoa(pid))
	} else if err := os.RemoveAll(s.pidPath()); err != nil {
		return nil, err
	}
	quit := syscall.SIGINT // a fast, clean shutdown
	if s.Folder.Throwaway {
		cmd.Args = append(cmd.Args, "-c", "fsync=off", "-c", "full_page_writes=off", "-c", "synchronous_commit=off")
		quit = syscall.SIGQUIT
	}
	return startProcess(cmd, quit)
}

// lockData waits until no process of an earlier server is left.
func (s server) lockData(ctx context.Context) (*os.File, error) {
	for {
		data, err := tryLock(s.Folder.dataDir())
		if !errors.Is(err, errLocked) {
			return data, err
		}
		s.stopOrphan()
		if err := pause(ctx, shortestRetry); err != nil {
			return nil, err
		}
	}
}

// awaitPostgres waits until the server is ready. It has no time limit, because recovery from a crash can be long.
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

func (s server) pidPath() string { return filepath.Join(s.Folder.dataDir(), "postmaster.pid") }

// readPidFile reports false if the file is missing, or was left empty or garbled by a power cut.
func (s server) readPidFile() (pid int, status string, ok bool) {
	const statusLine = 7
	text, err := os.ReadFile(s.pidPath())
	if err != nil {
		return 0, "", false
	}
	lines := strings.Split(string(text), "\n")
	pid, err = strconv.Atoi(lines[0])
	if err != nil || pid == 0 {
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
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: s.Folder.Owner.credential()}
	stopWithParent(cmd.SysProcAttr)
	return cmd
}
