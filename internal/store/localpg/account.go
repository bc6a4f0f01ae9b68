package localpg

import (
	"errors"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// account is the user that postgres runs as. It differs from ours only when we
// are root, whom postgres refuses.
type account struct{ UID, GID int }

// chooseOwner picks the account that postgres runs as. An ordinary user runs it as themselves.
// Root picks the first ordinary user who owns one of the paths, so that sudo doesn't take a user's
// cluster from them, or else a system account. A uid without a name doesn't count, because initdb refuses it.
func chooseOwner(paths ...string) (account, error) {
	if os.Geteuid() != 0 {
		return account{UID: os.Geteuid(), GID: os.Getegid()}, nil
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		uid := strconv.Itoa(ownerOf(info))
		if a, ok := accountOf(user.LookupId(uid)); ok {
			return a, nil
		}
	}
	for _, name := range []string{"fairmile", "postgres", "_postgres", "nobody"} {
		if a, ok := accountOf(user.Lookup(name)); ok {
			return a, nil
		}
	}
	return account{}, errors.New("PostgreSQL won't run as root, and there is no other user; add one with: useradd --system fairmile")
}

// accountOf takes the result of looking up a user, and reports whether that found one other than root.
func accountOf(u *user.User, err error) (account, bool) {
	if err != nil {
		return account{}, false
	}
	uid, uidErr := strconv.Atoi(u.Uid)
	gid, gidErr := strconv.Atoi(u.Gid)
	if uidErr != nil || gidErr != nil || uid == 0 {
		return account{}, false
	}
	return account{UID: uid, GID: gid}, true
}

func ownerOf(info fs.FileInfo) (uid int) { return int(info.Sys().(*syscall.Stat_t).Uid) }

func (a account) isOurs() bool { return a.UID == os.Geteuid() }

// credential is nil if there is no need to change user.
func (a account) credential() *syscall.Credential {
	if a.isOurs() {
		return nil
	}
	return &syscall.Credential{Uid: uint32(a.UID), Gid: uint32(a.GID)}
}

// chown makes the account the owner of a file that this process made.
func (a account) chown(path string) error {
	if a.isOurs() {
		return nil
	}
	return os.Lchown(path, a.UID, a.GID)
}

// adopt gives a cluster the owner and mode that postgres insists on, and that a copy may have lost.
func (a account) adopt(dir string) error {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return err
	}
	info, err := os.Stat(dir)
	if err != nil {
		return err
	}
	const groupWriteOrOthers = 0o027
	if info.Mode().Perm()&groupWriteOrOthers != 0 {
		if err := os.Chmod(dir, 0o700); err != nil {
			return err
		}
	}
	if a.isOurs() || ownerOf(info) == a.UID {
		return nil
	}
	// The folder itself comes last, so that an interrupted walk is repeated.
	err = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == dir {
			return err
		}
		return a.chown(path)
	})
	if err != nil {
		return err
	}
	return a.chown(dir)
}
