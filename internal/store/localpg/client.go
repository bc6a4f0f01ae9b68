package localpg

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Program is an installed client program, such as pg_dump.
type Program struct {
	Path  string
	Major int
}

// Client finds a program for a server of a major version: that version's own if it is installed, and otherwise the newest.
func Client(ctx context.Context, name string, serverMajor int) (Program, error) {
	programs := installedClients(ctx, name)
	for _, program := range programs {
		if program.Major == serverMajor {
			return program, nil
		}
	}
	return newestOf(programs, name, serverMajor)
}

// NewestClient finds the newest version of a program. If there is none, the error says how to install that of serverMajor.
func NewestClient(ctx context.Context, name string, serverMajor int) (Program, error) {
	return newestOf(installedClients(ctx, name), name, serverMajor)
}

func newestOf(programs []Program, name string, serverMajor int) (Program, error) {
	if len(programs) == 0 {
		return Program{}, fmt.Errorf("%s is not installed; it comes with: %s", name, installCommand(serverMajor))
	}
	return slices.MaxFunc(programs, func(a, b Program) int { return cmp.Compare(a.Major, b.Major) }), nil
}

// installedClients lists the copies of a program that run, the preferred first.
func installedClients(ctx context.Context, name string) []Program {
	dirs := usualPath()
	if bin := os.Getenv(binVariable); bin != "" {
		dirs = append([]string{bin}, dirs...)
	}
	var programs []Program
	for _, bin := range dirs {
		if major, ok := majorVersion(ctx, bin, name); ok {
			programs = append(programs, Program{Path: filepath.Join(bin, name), Major: major})
		}
	}
	return programs
}
