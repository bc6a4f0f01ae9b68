package localpg

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"syscall"
)

// site is a cluster's place on disk:
//
//	data/          the cluster
//	socket/        the server's and the keeper's sockets, while they run
//	postgres.log
type site struct {
	// Dir is absolute and free of links, so that every user spells it alike.
	Dir       string
	Owner     account
	Throwaway bool
}

func newSite(dir string, throwaway bool) (s site, err error) {
	if dir == "" {
		return s, errors.New("it has no name")
	}
	if err = os.MkdirAll(dir, 0o700); err != nil {
		return s, err
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return s, err
	}
	if s.Dir, err = filepath.EvalSymlinks(dir); err != nil {
		return s, err
	}
	s.Throwaway = throwaway
	s.Owner, err = chooseOwner(s.dataDir(), s.Dir)
	return s, err
}

func (s site) dataDir() string { return filepath.Join(s.Dir, "data") }
func (s site) logPath() string { return filepath.Join(s.Dir, "postgres.log") }

const (
	serverSocketName = ".s.PGSQL." + port
	// maxSocketPath is the limit on macOS. Linux allows four bytes more.
	maxSocketPath = 103
)

// plainPath has none of the commas and quotes that postgres and its clients read as a list.
var plainPath = regexp.MustCompile(`^[\w ./@-]+$`)

// socketDir is beside the data if a socket can have that path. Otherwise it is in
// /tmp, and not TMPDIR, on which two users of one cluster may disagree.
func (s site) socketDir() string {
	dir := filepath.Join(s.Dir, "socket")
	if len(filepath.Join(dir, serverSocketName)) <= maxSocketPath && plainPath.MatchString(dir) {
		return dir
	}
	sum := sha256.Sum256([]byte(s.Dir))
	return fmt.Sprintf("/tmp/fairmile-%x", sum[:12])
}

func (s site) serverSocket() string { return filepath.Join(s.socketDir(), serverSocketName) }

func (s site) keeperAddr() *net.UnixAddr {
	return &net.UnixAddr{Net: "unix", Name: filepath.Join(s.socketDir(), "keeper")}
}

// checkSocketDir refuses a folder that someone else made, or can enter.
func (s site) checkSocketDir() error {
	info, err := os.Lstat(s.socketDir())
	if err != nil {
		return err
	}
	if uid := ownerOf(info); !info.IsDir() || info.Mode().Perm()&0o077 != 0 || uid != s.Owner.UID && uid != 0 {
		return fmt.Errorf("%s should be a folder that only the database's owner (uid %d) can enter; run as that user, or remove it",
			s.socketDir(), s.Owner.UID)
	}
	return nil
}

// listen opens the keeper's socket. The caller holds the lock, so an old one is stale.
func (s site) listen() (*os.File, error) {
	if err := os.Mkdir(s.socketDir(), 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	if err := s.checkSocketDir(); err != nil {
		return nil, err
	}
	addr := s.keeperAddr()
	if err := os.RemoveAll(addr.Name); err != nil {
		return nil, err
	}
	listener, err := net.ListenUnix("unix", addr)
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	listener.SetUnlinkOnClose(false)
	if err := errors.Join(s.Owner.own(addr.Name), s.Owner.own(s.socketDir())); err != nil {
		return nil, err
	}
	return listener.File()
}

// clearServerSocket removes what a killed server left, since it names a pid that may be reused.
func (s site) clearServerSocket() error {
	return errors.Join(os.RemoveAll(s.serverSocket()), os.RemoveAll(s.serverSocket()+".lock"))
}

// openLog opens the log for appending, after setting aside one that has grown large.
func (s site) openLog() (*os.File, error) {
	const large = 4 << 20
	if info, err := os.Lstat(s.logPath()); err == nil && info.Size() > large {
		if err := os.Rename(s.logPath(), s.logPath()+".old"); err != nil {
			return nil, err
		}
	}
	log, err := os.OpenFile(s.logPath(), os.O_RDWR|os.O_APPEND|os.O_CREATE|syscall.O_NOFOLLOW, 0o600)
	if err != nil {
		return nil, err
	}
	if err := s.Owner.own(s.logPath()); err != nil {
		log.Close()
		return nil, err
	}
	return log, nil
}

// tidy removes what is needed only while the server runs.
func (s site) tidy() error {
	err := os.RemoveAll(s.socketDir())
	if s.Throwaway {
		err = errors.Join(err, os.RemoveAll(s.Dir))
	}
	return err
}
