package localpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// inventory describes every file under dir well enough to show any change.
func inventory(t *testing.T, dir string) string {
	t.Helper()
	var list strings.Builder
	must(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil {
			fmt.Fprintln(&list, path, info.Mode(), info.Size(), info.ModTime(), ownerOf(info))
		}
		return err
	}))
	return list.String()
}

func TestAnotherVersionOrAStrangeFolderIsRefusedUntouched(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	for version, want := range map[string]string{
		"9.6\n": "made by PostgreSQL 9,",
		"99\n":  "made by PostgreSQL 99,",
		"":      "not a PostgreSQL cluster",
	} {
		must(t, os.WriteFile(filepath.Join(dir, "data", "PG_VERSION"), []byte(version), 0o600))
		before := inventory(t, dir)
		if _, err := Start(t.Context(), dir, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("version %q: got %v", version, err)
		}
		if inventory(t, dir) != before {
			t.Errorf("version %q: the folder was changed", version)
		}
	}
}

// fakeInstallation has programs that only say their version.
func fakeInstallation(t *testing.T, version string) string {
	t.Helper()
	bin, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	for _, program := range []string{"initdb", "postgres"} {
		script := fmt.Sprintf("#!/bin/sh\necho '%s (PostgreSQL) %s'\n", program, version)
		must(t, os.WriteFile(filepath.Join(bin, program), []byte(script), 0o755))
	}
	return bin
}

func TestANewClusterGetsTheNewestVersionAndAnOldOneItsOwn(t *testing.T) {
	older := fakeInstallation(t, "97.2 (Debian 97.2-1)")
	newer := fakeInstallation(t, "98beta1")
	t.Setenv(binVariable, "")
	t.Setenv("PATH", older+string(os.PathListSeparator)+newer)
	s := folder{Dir: t.TempDir()}
	if bin, err := s.chooseInstallation(t.Context()); bin != newer {
		t.Errorf("a new cluster gets %s (%v)", bin, err)
	}
	t.Setenv("PATH", newer+string(os.PathListSeparator)+older)
	must(t, os.Mkdir(s.dataDir(), 0o700))
	must(t, os.WriteFile(filepath.Join(s.dataDir(), "PG_VERSION"), []byte("97\n"), 0o600))
	if bin, err := s.chooseInstallation(t.Context()); bin != older {
		t.Errorf("an old cluster gets %s (%v)", bin, err)
	}
}

func TestWithoutPostgresTheErrorSaysWhatToDo(t *testing.T) {
	for bin, want := range map[string]string{t.TempDir(): installCommand(0), fakeInstallation(t, "12.4"): "14 or later"} {
		t.Setenv(binVariable, bin)
		if _, err := Start(t.Context(), t.TempDir(), nil); !errors.Is(err, ErrNotInstalled) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInstallCommandSuitsTheSystem(t *testing.T) {
	for _, c := range []struct {
		goos, release string
		major         int
		want          string
	}{
		{"linux", "ID=ubuntu\nID_LIKE=debian\n", 0, "apt-get install postgresql"},
		{"linux", "ID=debian\n", 15, "apt-get install postgresql-15"},
		{"linux", "NAME=Rocky\nID=\"rocky\"\nID_LIKE=\"rhel centos fedora\"\n", 0, "dnf install postgresql-server"},
		{"linux", "ID=alpine\n", 16, "apk add postgresql16"},
		{"darwin", "", 16, "brew install postgresql@16"},
	} {
		if got := installCommandFor(c.goos, c.release, c.major); got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.goos, c.release, got, c.want)
		}
	}
}
