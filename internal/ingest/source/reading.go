package source

import (
	"fmt"
	"sync/atomic"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Reading is the state of one call: its options, and what it has to report.
// Parsers record a problem and carry on, so that all are reported together.
type Reading struct {
	Options Options
	// SheetFound is whether some workbook has had the sheet that the options name.
	SheetFound bool
	// Warnings are those that have been given, other than of one route.
	Warnings Warnings

	problems, notices model.Problems
	// overLimit is the first limit that was passed. It outranks the problems.
	overLimit error
	noticed   map[noticeKind]int

	cancelled atomic.Bool
}

type noticeKind struct{ file, format string }

// noticesPerKind keeps a common notice from crowding out a rare one.
const noticesPerKind = 3

// Failed reports whether there has been a problem.
func (r *Reading) Failed() bool { return r.overLimit != nil || len(r.problems.List) > 0 }

// ForgetProblems lets a reading succeed whatever it has met so far.
func (r *Reading) ForgetProblems() {
	r.overLimit = nil
	r.problems = model.Problems{}
}

// Rehearse runs read, and returns the problems that it meets. It records neither those nor any notice.
// It is for a column that nobody asked for, which should be left out rather than have its file refused.
func (r *Reading) Rehearse(read func()) []model.Problem {
	problems, notices := r.problems, r.notices
	noticed := r.noticed
	fileWarnings := r.Warnings.ofFile
	r.problems, r.notices = model.Problems{}, model.Problems{}
	r.noticed = map[noticeKind]int{}

	read()

	met := r.problems.List
	r.problems, r.notices = problems, notices
	r.noticed = noticed
	r.Warnings.ofFile = fileWarnings
	return met
}

// Spot is a place in a file. Its zero value is the file as a whole.
type Spot struct {
	Row           int
	Column, Value string
}

// Reporter records problems and notices about one file.
type Reporter struct {
	*Reading
	File string
}

// About returns the reporter for a file.
func (r *Reading) About(f File) Reporter { return Reporter{r, value.Printable(f.Name)} }

// Problem records a reason to refuse the file. The message gives the cause, then the remedy.
func (r Reporter) Problem(at Spot, format string, args ...any) {
	r.Checkpoint()
	if len(r.problems.List) == model.MaxProblems {
		r.problems.More++ // without the cost of a message that nobody will read
		return
	}
	r.problems.Add(r.describe(at, format, args...))
}

// Notice records something that was assumed or left out.
func (r Reporter) Notice(at Spot, format string, args ...any) {
	if r.count(format) > noticesPerKind {
		r.notices.More++
		return
	}
	r.notices.Add(r.describe(at, format, args...))
}

// NoticeOnce records something that is true of the whole file, where it first shows.
func (r Reporter) NoticeOnce(at Spot, format string, args ...any) {
	if r.count(format) == 1 {
		r.notices.Add(r.describe(at, format, args...))
	}
}

// count counts a notice, and returns how many of its kind the file has had.
func (r Reporter) count(format string) int {
	r.Checkpoint()
	kind := noticeKind{r.File, format}
	r.noticed[kind]++
	return r.noticed[kind]
}

// TooLarge records that the file is over a limit.
func (r Reporter) TooLarge(format string, args ...any) {
	if r.overLimit == nil {
		r.overLimit = model.Errorf(model.ErrTooLarge, "%s", r.describe(Spot{}, format, args...))
	}
}

func (r Reporter) describe(at Spot, format string, args ...any) model.Problem {
	return model.Problem{
		File:    r.File,
		Row:     at.Row,
		Column:  value.Clip(at.Column),
		Value:   value.Clip(at.Value),
		Message: fmt.Sprintf(format, args...),
	}
}
