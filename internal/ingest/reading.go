package ingest

import (
	"context"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"fairmile/internal/plan"
)

// reading is the state of one call: its options, and what it has to report.
// Parsers record a problem and carry on, so that all are reported together.
type reading struct {
	ctx               context.Context
	opts              Options
	problems, notices plan.Problems
	// overLimit is the first limit that was passed. It outranks the problems.
	overLimit error
	noticed   map[noticeKind]int
}

type noticeKind struct{ file, format string }

// noticesPerKind keeps a common notice from crowding out a rare one.
const noticesPerKind = 3

// read runs a reader, and returns its result with its notices, or else the error alone.
func read[T any](ctx context.Context, opts Options, reader func(*reading) T) (T, []plan.Problem, error) {
	var nothing T
	if err := opts.Validate(); err != nil {
		return nothing, nil, err
	}
	opts.Depot = tidy(opts.Depot)
	r := &reading{ctx: ctx, opts: opts, noticed: map[noticeKind]int{}}
	result := reader(r)
	switch {
	case ctx.Err() != nil:
		return nothing, nil, ctx.Err()
	case r.overLimit != nil:
		return nothing, nil, r.overLimit
	case r.failed():
		problems := r.problems // a copy, so that the error doesn't keep the reading alive
		return nothing, nil, &problems
	}
	return result, r.notices.Capped(), nil
}

func (r *reading) failed() bool { return r.overLimit != nil || len(r.problems.List) > 0 }

// spot is a place in a file. Its zero value is the file as a whole.
type spot struct {
	row           int
	column, value string
}

// reporter records problems and notices about one file.
type reporter struct {
	*reading
	file string
}

func (r *reading) about(f File) reporter { return reporter{r, printable(f.Name)} }

func (r reporter) problem(at spot, format string, args ...any) {
	if len(r.problems.List) == plan.MaxProblems {
		r.problems.More++ // without the cost of a message that nobody will read
		return
	}
	r.problems.Add(r.describe(at, format, args...))
}

func (r reporter) notice(at spot, format string, args ...any) {
	if r.count(format) > noticesPerKind {
		r.notices.More++
		return
	}
	r.notices.Add(r.describe(at, format, args...))
}

// noticeOnce records something that is true of the whole file, where it first shows.
func (r reporter) noticeOnce(at spot, format string, args ...any) {
	if r.count(format) == 1 {
		r.notices.Add(r.describe(at, format, args...))
	}
}

func (r reporter) count(format string) int {
	kind := noticeKind{r.file, format}
	r.noticed[kind]++
	return r.noticed[kind]
}

func (r reporter) tooLarge(format string, args ...any) {
	if r.overLimit == nil {
		r.overLimit = plan.Errorf(plan.ErrTooLarge, "%s", r.describe(spot{}, format, args...))
	}
}

func (r reporter) describe(at spot, format string, args ...any) plan.Problem {
	return plan.Problem{
		File: r.file, Row: at.row, Column: clip(at.column), Value: clip(at.value),
		Message: fmt.Sprintf(format, args...),
	}
}

// clip makes a user's text short, and printable.
func clip(s string) string {
	const most = 60
	if len(s) > most {
		end := most
		for end > 0 && !utf8.RuneStart(s[end]) {
			end--
		}
		s = s[:end] + "…"
	}
	return printable(s)
}

// printable replaces what a terminal would obey or Postgres refuse.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// quoted lists the first few of some texts, for a message.
func quoted(texts []string) string {
	const most = 12
	var parts []string
	for _, s := range texts[:min(len(texts), most)] {
		parts = append(parts, fmt.Sprintf("%q", clip(s)))
	}
	if len(texts) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(parts, ", ")
}
