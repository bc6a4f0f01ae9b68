package backup

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"fairmile/internal/localpg"
	"fairmile/internal/store"
)

// tool is pg_dump or pg_restore, for one database.
type tool struct {
	path               string
	major, serverMajor int
	url, password      string
	args               []string
}

func findTool(ctx context.Context, s *store.Store, program string) (t tool, err error) {
	config := s.Pool().Config()
	t.url, t.password = config.ConnString(), config.ConnConfig.Password
	if t.serverMajor, err = s.ServerMajor(ctx); err == nil {
		t.path, t.major, err = localpg.Client(ctx, program, t.serverMajor)
	}
	return t, err
}

// connected returns the tool with the arguments that lead it to the database.
func (t tool) connected() tool {
	t.args = []string{"--no-password", "--dbname=" + forLibpq(t.url)}
	return t
}

func (t tool) run(ctx context.Context, stdout io.Writer, args ...string) error {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, t.path, slices.Concat(t.args, args)...)
	cmd.Stdout, cmd.Stderr, cmd.Env = stdout, &stderr, os.Environ()
	if t.password != "" {
		cmd.Env = append(cmd.Env, "PGPASSWORD="+t.password)
	}
	switch err := cmd.Run(); {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("%w\n%s", err, strings.TrimSpace(stderr.String()))
	}
	return nil
}

var (
	urlPassword = regexp.MustCompile(`^(\w+://[^:/?]*):[^/?]*@`)
	keyword     = regexp.MustCompile(`(\w+)\s*=\s*(?:'(?:[^'\\]|\\.)*'|(?:[^\s\\]|\\.)*)`)
	// dropped is the password, which anyone could read in a list of processes, and what pgx takes but libpq refuses.
	dropped = regexp.MustCompile(`^(password|pool_\w+|default_query_exec_mode|\w+_cache_capacity)\s*=`)
)

// forLibpq rewrites a connection string, in either of its forms, for a command line. What it keeps, it keeps byte for byte.
func forLibpq(url string) string {
	if !strings.HasPrefix(url, "postgres://") && !strings.HasPrefix(url, "postgresql://") {
		return strings.Join(slices.DeleteFunc(keyword.FindAllString(url, -1), dropped.MatchString), " ")
	}
	address, query, _ := strings.Cut(urlPassword.ReplaceAllString(url, "$1@"), "?")
	kept := slices.DeleteFunc(strings.Split(query, "&"), dropped.MatchString)
	return strings.TrimSuffix(address+"?"+strings.Join(kept, "&"), "?")
}
