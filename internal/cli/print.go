package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/store"
)

// emit prints data: the document as JSON, or its rows as CSV or a table.
func emit[Document, Row any](a *console, document Document, rows []Row) error {
	switch a.Format {
	case "json":
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(document)
	case "csv":
		return tabular.CSV(a.stdout, rows)
	}
	return tabular.Table(a.stdout, rows)
}

func emitOne[T any](a *console, item T) error { return emit(a, item, []T{item}) }

// emitBare prints one value alone, for $(fairmile ...), or the whole item if a format is asked for.
func emitBare[T any](a *console, value string, item T) error {
	if !a.wantsTable() {
		return emitOne(a, item)
	}
	_, err := fmt.Fprintln(a.stdout, value)
	return err
}

// emitList prints a list in the form that the API gives it.
func emitList[T any](a *console, items []T) error { return emit(a, store.Page[T]{Items: items}, items) }

func (a *console) wantsTable() bool { return a.Format == "" || a.Format == "table" }

// sayf tells the person something, on stderr.
func (a *console) sayf(format string, args ...any) {
	fmt.Fprintln(a.stderr, tabular.Printable(fmt.Sprintf(format, args...)))
}

func (a *console) note(notes []string) {
	for _, note := range notes {
		a.sayf("note: %s", note)
	}
}

func (a *console) notify(notices []model.Problem) {
	for _, notice := range notices {
		a.sayf("note: %s", notice)
	}
}

// count writes "1 route" or "2 routes".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// progress keeps one line up to date on a terminal. Into a log it writes a line now and then.
type progress struct {
	w        io.Writer
	terminal bool
	last     string
	shownAt  time.Time
}

func (a *console) newProgress() *progress {
	file, ok := a.stderr.(*os.File)
	return &progress{w: a.stderr, terminal: ok && term.IsTerminal(int(file.Fd())), shownAt: time.Now()}
}

func (p *progress) showf(format string, args ...any) {
	const logEvery = 2 * time.Second
	line := fmt.Sprintf(format, args...)
	switch {
	case line == p.last:
		return
	case p.terminal:
		fmt.Fprint(p.w, "\r\x1b[K", line)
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
		fmt.Fprint(p.w, "\r\x1b[K")
	}
}
