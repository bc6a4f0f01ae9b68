package backup

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"fairmile/internal/store/localpg"
)

// tool is pg_dump or pg_restore.
type tool struct {
	localpg.Program
	// env holds variables to add to this process's own.
	env []string
}

func (t tool) run(ctx context.Context, stdout io.Writer, args ...string) error {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, t.Path, args...)
	cmd.Stdout = stdout
	cmd.Stderr = &stderr
	cmd.Env = append(os.Environ(), t.env...)
	err := cmd.Run()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("%w\n%s", err, strings.TrimSpace(stderr.String()))
	}
	return nil
}

// quote writes a name so that both SQL and pg_dump's patterns take it literally.
func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
