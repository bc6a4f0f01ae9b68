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

// chooseOwner gives root the ordinary user who owns the first such path, so that
// sudo doesn't take a user's cluster from them, or else a system account.
// A uid without a name doesn't count, because initdb refuses it.
func chooseOwner(paths ...string) (account, error) {
	if os.Geteuid() != 0 {
		return account{os.Geteuid(), os.Getegid()}, nil
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			if a, ok := accountOf(user.LookupId(strconv.Itoa(ownerOf(info)))); ok {
				return a, nil
			}
		}
	}
	for _, name := range []string{"fairmile", "postgres", "_postgres", "nobody"} {
		if a, ok := accountOf(user.Lookup(name)); ok {
			return a, nil
		}
	}
	return account{}, errors.New("PostgreSQL won't run as root, and there is no other user; add one with: useradd --system fairmile")
}

// accountOf is ok if the look-up found an unprivileged user.
func accountOf(u *user.User, err error) (account, bool) {
	if err != nil {
		return account{}, false
	}
	uid, uidErr := strconv.Atoi(u.Uid)
	gid, gidErr := strconv.Atoi(u.Gid)
	return account{uid, gid}, uidErr == nil && gidErr == nil && uid != 0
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

// own gives a file that we made to the account.
func (a account) own(path string) error {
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
	if info.Mode().Perm()&0o027 != 0 {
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
		return a.own(path)
	})
	if err != nil {
		return err
	}
	return a.own(dir)
}
