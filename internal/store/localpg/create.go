package localpg

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// tuning goes at the end of a new cluster's postgresql.conf, where its owner can change it.
const tuning = `
# Fairmile: bulk loads and short reads, on a machine that also computes.
shared_buffers = 256MB
work_mem = 16MB
maintenance_work_mem = 256MB
max_wal_size = 2GB
checkpoint_timeout = 15min
max_connections = 200
random_page_cost = 1.1
jit = off
log_checkpoints = off
`

const draftPrefix = "data.draft-"

// create makes the cluster under another name and renames it, so that it is
// there whole or not at all.
func (s server) create(ctx context.Context) error {
	s.removeDrafts()
	path, err := os.MkdirTemp(s.Folder.Dir, draftPrefix)
	if err != nil {
		return err
	}
	defer s.removeDrafts()
	if err := s.initdb(ctx, path); err != nil {
		return err
	}
	if err := appendFile(filepath.Join(path, "postgresql.conf"), tuning); err != nil {
		return err
	}
	if err := os.Rename(path, s.Folder.dataDir()); err != nil {
		return err
	}
	return SyncDir(s.Folder.Dir)
}

func (s server) initdb(ctx context.Context, path string) error {
	if err := s.Folder.Owner.chown(path); err != nil {
		return err
	}
	draft, err := os.Open(path)
	if err != nil {
		return err
	}
	defer draft.Close()

	// Trust is safe because only the owner can reach the socket.
	cmd := s.command("initdb")
	dataPath := inheritDir(cmd, draft)
	cmd.Args = append(cmd.Args, "--pgdata", dataPath, "--username", superuser,
		"--encoding=UTF8", "--locale=C", "--auth-local=trust", "--auth-host=reject", "--data-checksums")
	if s.Folder.Throwaway {
		cmd.Args = append(cmd.Args, "--no-sync")
	}
	p, err := startProcess(cmd, syscall.SIGTERM)
	if err != nil {
		return err
	}
	select {
	case <-p.exited:
		return p.exitError()
	case <-ctx.Done():
		return errors.Join(ctx.Err(), p.stop())
	}
}

// removeDrafts clears away attempts that failed or were killed. One that can't
// be removed does no harm.
func (s server) removeDrafts() {
	entries, _ := os.ReadDir(s.Folder.Dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = os.RemoveAll(filepath.Join(s.Folder.Dir, entry.Name()))
		}
	}
}

func appendFile(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	return errors.Join(err, f.Sync(), f.Close())
}

// SyncDir makes the names in a folder survive a power cut.
func SyncDir(path string) error {
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}
