package backup

import (
	"bufio"
	"context"
	"errors"
	"io"
	"regexp"
	"strings"

	"fairmile/internal/store"
)

var (
	copyStatement = regexp.MustCompile(`^COPY .+ FROM stdin;\n$`)
	// skippedLine matches what the server may not understand: commands that are meant for psql,
	// and a setting that pg_restore 17 and later write whatever the server's version is.
	skippedLine = regexp.MustCompile(`^(\\(un)?restrict \w+|SET transaction_timeout = 0;)\n$`)
)

// runScript runs the SQL that pg_restore writes, as psql would. It fails if reading does.
func runScript(ctx context.Context, loader store.Loader, script io.Reader, move relocation) error {
	lines := bufio.NewReader(script)
	for {
		statements, copySQL, err := readUntilCopy(lines)
		if err != nil {
			return err
		}
		if err := loader.Exec(ctx, move.apply(statements)); err != nil {
			return err
		}
		if copySQL == "" {
			return nil
		}
		if err := loader.Copy(ctx, move.apply(copySQL), &copyRows{lines: lines}); err != nil {
			return err
		}
	}
}

// readUntilCopy returns the statements before the next COPY, and that COPY. At the end of the script there is none.
func readUntilCopy(lines *bufio.Reader) (statements, copySQL string, err error) {
	var sql strings.Builder
	for {
		line, err := lines.ReadString('\n')
		switch {
		case errors.Is(err, io.EOF):
			return sql.String() + line, "", nil
		case err != nil:
			return "", "", err
		case copyStatement.MatchString(line):
			return sql.String(), line, nil
		case !skippedLine.MatchString(line):
			sql.WriteString(line)
		}
	}
}

// copyRows reads the rows that follow a COPY statement, up to the line that ends them.
type copyRows struct {
	lines *bufio.Reader
	// unread is what is left of the current row.
	unread []byte
	ended  bool
}

// Read fills p with as many rows as fit, since each call becomes a message to the server.
func (r *copyRows) Read(p []byte) (int, error) {
	filled := 0
	for filled < len(p) {
		if len(r.unread) == 0 {
			if err := r.nextRow(); err != nil {
				return filled, err
			}
		}
		n := copy(p[filled:], r.unread)
		r.unread = r.unread[n:]
		filled += n
	}
	return filled, nil
}

func (r *copyRows) nextRow() error {
	if r.ended {
		return io.EOF
	}
	row, err := r.lines.ReadBytes('\n')
	switch {
	case errors.Is(err, io.EOF):
		return io.ErrUnexpectedEOF
	case err != nil:
		return err
	case string(row) == "\\.\n":
		r.ended = true
		return io.EOF
	}
	r.unread = row
	return nil
}
