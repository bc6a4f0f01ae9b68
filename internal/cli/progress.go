package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"fairmile/internal/model"
)

// eraseLine returns a terminal's cursor to the start of the line, and blanks the line.
const eraseLine = "\r\x1b[K"

// progress keeps one line up to date on a terminal. If stderr is a log, it writes a line now and then.
type progress struct {
	w        io.Writer
	terminal bool
	last     string
	shownAt  time.Time
}

func (con *console) newProgress() *progress {
	file, isFile := con.stderr.(*os.File)
	terminal := isFile && term.IsTerminal(int(file.Fd()))
	return &progress{w: con.stderr, terminal: terminal, shownAt: time.Now()}
}

// counter returns a callback that shows, for the noun "route", "3 of 20 routes".
func (p *progress) counter(noun string) func(done, total int) {
	return func(done, total int) { p.showf("%d of %s", done, model.Counted(total, noun)) }
}

func (p *progress) showf(format string, args ...any) {
	const logEvery = 2 * time.Second
	line := fmt.Sprintf(format, args...)
	switch {
	case line == p.last:
		return
	case p.terminal:
		fmt.Fprint(p.w, eraseLine, line)
	case time.Since(p.shownAt) >= logEvery:
		fmt.Fprintln(p.w, line)
	default:
		return
	}
	p.last = line
	p.shownAt = time.Now()
}

func (p *progress) clear() {
	if p.terminal && p.last != "" {
		fmt.Fprint(p.w, eraseLine)
	}
}
