package ingest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"fairmile/internal/plan"
)

// reading is the state of one call: its options, and what it has to report.
// Parsers record a problem and carry on, so that all are reported together.
type reading struct {
	opts              Options
	problems, notices plan.Problems
	// overLimit is the first limit that was passed. It outranks the problems.
	overLimit error
	// noticed counts the notices of each kind, by their format.
	noticed map[string]int
}

// noticesPerKind keeps a common notice from crowding out a rare one.
const noticesPerKind = 3

func newReading(opts Options) (*reading, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	opts.Depot = tidy(opts.Depot)
	return &reading{opts: opts, noticed: map[string]int{}}, nil
}

func (r *reading) err() error {
	if r.overLimit != nil {
		return r.overLimit
	}
	return r.problems.Err()
}

func (r *reading) failed() bool { return r.err() != nil }

// conclude returns a result with its notices, or else the error alone.
func conclude[T any](r *reading, result T) (T, []plan.Problem, error) {
	if err := r.err(); err != nil {
		var nothing T
		return nothing, nil, err
	}
	return result, r.notices.Capped(), nil
}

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

func (r reporter) problem(at spot, format string, args ...any) {
	if len(r.problems.List) == plan.MaxProblems {
		r.problems.More++ // without the cost of a message that nobody will read
		return
	}
	r.problems.Add(r.describe(at, format, args...))
}

func (r reporter) notice(at spot, format string, args ...any) {
	if r.noticed[format]++; r.noticed[format] > noticesPerKind {
		r.notices.More++
		return
	}
	r.notices.Add(r.describe(at, format, args...))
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

// clip makes a user's text fit to print in a message and to store.
func clip(s string) string {
	const most = 60
	if len(s) > most {
		end := most
		for end > 0 && !utf8.RuneStart(s[end]) {
			end--
		}
		s = s[:end] + "…"
	}
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", "\uFFFD")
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
