package localpg

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"syscall"
)

// keeperName is the argv[0] under which this executable acts as a keeper.
const keeperName = "fairmile-postgres-keeper"

// The keeper's inherited files, in the order of ExtraFiles.
const (
	lockFD = 3 + iota
	listenerFD
)

// Becoming the keeper in init lets any executable that links this package, a test
// binary too, be its own keeper without a hook in main.
func init() {
	if len(os.Args) != 2 || os.Args[0] != keeperName {
		return
	}
	if err := becomeKeeper(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, keeperName+":", err)
		os.Exit(1)
	}
	os.Exit(0)
}

// spawnKeeper starts a keeper and returns a connection to it, or fails with
// errLocked if there is one. It hands over the lock and a socket that is already
// listening, so there is never a second keeper, nor one without a user.
func spawnKeeper(ctx context.Context, f folder) (*net.UnixConn, error) {
	lock, err := tryLock(f.Dir)
	if err != nil {
		return nil, err
	}
	defer lock.Close()

	bin, err := f.chooseInstallation(ctx)
	if err != nil {
		return nil, err
	}
	listener, err := f.listen()
	if err != nil {
		return nil, fmt.Errorf("making the private PostgreSQL's socket: %w", err)
	}
	defer listener.Close()
	conn, err := net.DialUnix("unix", nil, f.keeperAddr())
	if err != nil {
		return nil, err
	}
	if err := execKeeper(server{Folder: f, Bin: bin}, lock, listener); err != nil {
		conn.Close()
		return nil, fmt.Errorf("starting the private PostgreSQL's keeper: %w", err)
	}
	return conn, nil
}

func execKeeper(s server, lock, listener *os.File) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(s)
	if err != nil {
		return err
	}
	log, err := s.Folder.openLog()
	if err != nil {
		return err
	}
	defer log.Close()

	cmd := &exec.Cmd{
		Path:       self,
		Args:       []string{keeperName, string(encoded)},
		Env:        environment(),
		Dir:        "/",
		Stderr:     log,
		ExtraFiles: []*os.File{lock, listener},
		// A session of its own keeps it, and postgres, from the terminal's Ctrl-C and hang-up.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	// Waiting only reaps it: its users learn of its end from their connections.
	go func() { _ = cmd.Wait() }()
	return nil
}

func becomeKeeper(encoded string) error {
	var s server
	if err := json.Unmarshal([]byte(encoded), &s); err != nil {
		return err
	}
	syscall.CloseOnExec(lockFD)
	socket := os.NewFile(listenerFD, "listener")
	listener, err := net.FileListener(socket)
	socket.Close()
	if err != nil {
		return err
	}
	runKeeper(s, listener, os.NewFile(lockFD, "lock"))
	return nil
}

// environment lists the variables that the keeper and the server get. It
// leaves out the user's secrets, and PG variables that would redirect the server.
func environment() []string {
	env := []string{"LC_ALL=C", "TZ=UTC"}
	for _, name := range []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "GOCOVERDIR"} {
		if value, ok := os.LookupEnv(name); ok {
			env = append(env, name+"="+value)
		}
	}
	return env
}
