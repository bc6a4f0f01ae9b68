package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// ErrNotInstalled means that this machine has no PostgreSQL server that could run the cluster.
var ErrNotInstalled = errors.New("PostgreSQL is not installed")

const (
	// binVariable names the one folder in which to look for initdb and postgres.
	binVariable = "FAIRMILE_POSTGRES_BIN"
	oldestMajor = 14
)

// usualPlaces are where Debian, Red Hat, Homebrew and Postgres.app put a server that isn't on PATH.
var usualPlaces = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
}

type installation struct {
	bin   string
	major int
}

// chooseInstallation returns the folder of the programs for the cluster's own
// major version, or for the newest if there is no cluster yet. It changes nothing.
func (f folder) chooseInstallation(ctx context.Context) (string, error) {
	needed, err := f.clusterMajor()
	if err != nil {
		return "", err
	}
	var newest installation
	for _, bin := range candidates() {
		major, ok := majorVersion(ctx, bin, "postgres")
		if !ok {
			continue
		}
		if major == needed {
			return bin, nil
		}
		if major > newest.major {
			newest = installation{bin: bin, major: major}
		}
	}
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case newest.major == 0 && os.Getenv(binVariable) != "":
		return "", fmt.Errorf("%w in %s, which %s names; correct that, or install it with: %s",
			ErrNotInstalled, os.Getenv(binVariable), binVariable, installCommand(needed))
	case newest.major == 0:
		return "", fmt.Errorf(
			"%w; install it with: %s (or set DATABASE_URL to use another server)", ErrNotInstalled, installCommand(needed))
	case needed != 0:
		return "", fmt.Errorf("the database in %s was made by PostgreSQL %d, but %d is installed. Nothing has been changed; "+
			"install %[2]d beside it with: %[4]s (docs/backup.md then shows how to move to %[3]d)",
			f.dataDir(), needed, newest.major, installCommand(needed))
	case newest.major < oldestMajor:
		return "", fmt.Errorf(
			"%w in version %d or later, only %d; install a newer one, or set DATABASE_URL to use another server",
			ErrNotInstalled, oldestMajor, newest.major)
	}
	return newest.bin, nil
}

// clusterMajor is the major version of PostgreSQL that made the cluster, or 0 if there is no cluster yet.
func (f folder) clusterMajor() (int, error) {
	if _, err := os.Lstat(f.dataDir()); errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	text, err := os.ReadFile(filepath.Join(f.dataDir(), "PG_VERSION"))
	if errors.Is(err, fs.ErrPermission) {
		return 0, fmt.Errorf("%s belongs to another user; run as that user, or as root", f.dataDir())
	}
	major, _, _ := strings.Cut(strings.TrimSpace(string(text)), ".")
	if n, _ := strconv.Atoi(major); n > 0 {
		return n, nil
	}
	return 0, fmt.Errorf("%s is not a PostgreSQL cluster: it has no readable PG_VERSION. "+
		"Nothing has been changed; restore it, or move it away to start afresh", f.dataDir())
}

// candidates lists the folders that hold initdb, the preferred first. Links are
// followed, so that each installation is listed once.
func candidates() []string {
	var bins []string
	for _, dir := range searchPath() {
		initdb, err := realPath(filepath.Join(dir, "initdb"))
		if err != nil {
			continue
		}
		if bin := filepath.Dir(initdb); !slices.Contains(bins, bin) {
			bins = append(bins, bin)
		}
	}
	return bins
}

// realPath makes a path absolute and free of links.
func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

func searchPath() []string {
	if bin := os.Getenv(binVariable); bin != "" {
		return []string{bin}
	}
	return usualPath()
}

// usualPath lists the absolute folders of PATH, and then the usual places.
func usualPath() []string {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	dirs = slices.DeleteFunc(dirs, func(dir string) bool { return !filepath.IsAbs(dir) })
	for _, pattern := range usualPlaces {
		// The patterns are well formed.
		matches, _ := filepath.Glob(pattern)
		dirs = append(dirs, matches...)
	}
	return dirs
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// majorVersion asks a program for its version. It reports false if the folder has no such program that runs.
func majorVersion(ctx context.Context, bin, program string) (int, bool) {
	out, err := exec.CommandContext(ctx, filepath.Join(bin, program), "--version").Output()
	if err != nil {
		return 0, false
	}
	match := versionPattern.FindSubmatch(out)
	if match == nil {
		return 0, false
	}
	major, err := strconv.Atoi(string(match[1]))
	return major, err == nil
}

// installCommand is the shell command that installs a major version on this machine, or the usual one if major is 0.
func installCommand(major int) string {
	// Without the file, the advice is Debian's.
	release, _ := os.ReadFile("/etc/os-release")
	command := installCommandFor(runtime.GOOS, string(release), major)
	if runtime.GOOS != "darwin" && os.Geteuid() != 0 {
		return "sudo " + command
	}
	return command
}

func installCommandFor(goos, osRelease string, major int) string {
	is := func(family string) bool {
		return regexp.MustCompile(`(?m)^ID(_LIKE)?=.*\b(` + family + `)\b`).MatchString(osRelease)
	}
	usual := "apt-get install postgresql"
	versioned := "apt-get install postgresql-%d"
	switch {
	case goos == "darwin":
		usual = "brew install postgresql@17"
		versioned = "brew install postgresql@%d"
	case is("fedora|rhel"):
		usual = "dnf install postgresql-server"
		versioned = "dnf install postgresql%d-server"
	case is("suse"):
		usual = "zypper install postgresql-server"
		versioned = "zypper install postgresql%d-server"
	case is("alpine"):
		usual = "apk add postgresql"
		versioned = "apk add postgresql%d"
	}
	if major == 0 {
		return usual
	}
	return fmt.Sprintf(versioned, major)
}
