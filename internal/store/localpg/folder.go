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

// folder is the directory that holds a cluster:
//
//	data/          the cluster
//	socket/        the server's and the keeper's sockets, while they run
//	postgres.log
type folder struct {
	// Dir is absolute and free of links, so that every user spells it alike.
	Dir       string
	Owner     account
	Throwaway bool
}

// newFolder creates the directory if need be, and chooses the cluster's owner.
func newFolder(dir string, throwaway bool) (folder, error) {
	if dir == "" {
		return folder{}, errors.New("it has no name")
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return folder{}, err
	}
	dir, err := realPath(dir)
	if err != nil {
		return folder{}, err
	}
	f := folder{Dir: dir, Throwaway: throwaway}
	f.Owner, err = chooseOwner(f.dataDir(), f.Dir)
	return f, err
}

func (f folder) dataDir() string { return filepath.Join(f.Dir, "data") }
func (f folder) logPath() string { return filepath.Join(f.Dir, "postgres.log") }

const (
	serverSocketName = ".s.PGSQL." + port
	// maxSocketPath is the limit on macOS. Linux allows four bytes more.
	maxSocketPath = 103
)

// plainPath has none of the commas and quotes that postgres and its clients read as a list.
var plainPath = regexp.MustCompile(`^[\w ./@-]+$`)

// socketDir is beside the data if a socket can have that path. Otherwise it is in
// /tmp, and not TMPDIR, on which two users of one cluster may disagree.
func (f folder) socketDir() string {
	dir := filepath.Join(f.Dir, "socket")
	if len(filepath.Join(dir, serverSocketName)) <= maxSocketPath && plainPath.MatchString(dir) {
		return dir
	}
	sum := sha256.Sum256([]byte(f.Dir))
	return fmt.Sprintf("/tmp/fairmile-%x", sum[:12])
}

func (f folder) serverSocket() string { return filepath.Join(f.socketDir(), serverSocketName) }

func (f folder) keeperAddr() *net.UnixAddr {
	return &net.UnixAddr{Net: "unix", Name: filepath.Join(f.socketDir(), "keeper")}
}

// checkSocketDir refuses a folder that someone else made, or can enter.
func (f folder) checkSocketDir() error {
	info, err := os.Lstat(f.socketDir())
	if err != nil {
		return err
	}
	uid := ownerOf(info)
	isPrivate := info.IsDir() && info.Mode().Perm()&0o077 == 0
	isTrusted := uid == f.Owner.UID || uid == 0
	if !isPrivate || !isTrusted {
		return fmt.Errorf(
			"%s should be a folder that only the database's owner (uid %d) can enter; run as that user, or remove it",
			f.socketDir(), f.Owner.UID)
	}
	return nil
}

// listen opens the keeper's socket. The caller holds the lock, so an old one is stale.
func (f folder) listen() (*os.File, error) {
	if err := os.Mkdir(f.socketDir(), 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	if err := f.checkSocketDir(); err != nil {
		return nil, err
	}
	addr := f.keeperAddr()
	if err := os.RemoveAll(addr.Name); err != nil {
		return nil, err
	}
	listener, err := net.ListenUnix("unix", addr)
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	listener.SetUnlinkOnClose(false)
	if err := errors.Join(f.Owner.chown(addr.Name), f.Owner.chown(f.socketDir())); err != nil {
		return nil, err
	}
	return listener.File()
}

// clearServerSocket removes what a killed server left, since it names a pid that may be reused.
func (f folder) clearServerSocket() error {
	return errors.Join(os.RemoveAll(f.serverSocket()), os.RemoveAll(f.serverSocket()+".lock"))
}

// openLog opens the log for appending, after setting aside one that has grown large.
func (f folder) openLog() (*os.File, error) {
	const large = 4 << 20
	if info, err := os.Lstat(f.logPath()); err == nil && info.Size() > large {
		if err := os.Rename(f.logPath(), f.logPath()+".old"); err != nil {
			return nil, err
		}
	}
	log, err := os.OpenFile(f.logPath(), os.O_RDWR|os.O_APPEND|os.O_CREATE|syscall.O_NOFOLLOW, 0o600)
	if err != nil {
		return nil, err
	}
	if err := f.Owner.chown(f.logPath()); err != nil {
		log.Close()
		return nil, err
	}
	return log, nil
}

// removeRuntimeFiles removes what is needed only while the server runs.
func (f folder) removeRuntimeFiles() error {
	err := os.RemoveAll(f.socketDir())
	if f.Throwaway {
		err = errors.Join(err, os.RemoveAll(f.Dir))
	}
	return err
}
