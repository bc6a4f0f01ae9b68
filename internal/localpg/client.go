package localpg

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

// Client finds a program such as pg_dump for a server of a major version: that
// version's own if it is installed, and otherwise the newest. It returns the path and the version.
func Client(ctx context.Context, program string, serverMajor int) (path string, major int, err error) {
	dirs := usualPath()
	if bin := os.Getenv(binVariable); bin != "" {
		dirs = append([]string{bin}, dirs...)
	}
	var best installation
	for _, bin := range dirs {
		if found, ok := inspect(ctx, bin, program); ok && (found.major > best.major || found.major == serverMajor) {
			if best = found; found.major == serverMajor {
				break
			}
		}
	}
	if best.major == 0 {
		return "", 0, fmt.Errorf("%s is not installed; it comes with: %s", program, installCommand(serverMajor))
	}
	return filepath.Join(best.bin, program), best.major, nil
}
