package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// These are the kinds of error that a user can mend. The API maps each to a status in one place.
var (
	// ErrInvalid means that the input is wrong, and the message says how to mend it.
	ErrInvalid = errors.New("invalid input")
	// ErrNotFound means that the thing asked for isn't stored.
	ErrNotFound = errors.New("not found")
	// ErrConflict means that the request is sound but the stored state forbids it.
	ErrConflict = errors.New("conflict")
	// ErrTooLarge means that the input is over a stated limit.
	ErrTooLarge = errors.New("too large")
)

// ErrTooMany means that the principal has as much under way as they may. The same request will work later.
var ErrTooMany = errors.New("too many")

// IsUsersToMend reports whether err is of one of the kinds that a user can mend. Trying again won't help with such an error.
func IsUsersToMend(err error) bool {
	return errors.Is(err, ErrInvalid) || errors.Is(err, ErrNotFound) || errors.Is(err, ErrConflict) || errors.Is(err, ErrTooLarge)
}

// Errorf makes an error that matches kind and reads as its message alone. An argument may be a [Wording].
func Errorf(kind error, format string, args ...any) error {
	return kindError{
		kind:        kind,
		message:     fmt.Errorf(format, args...),
		pageMessage: fmt.Errorf(format, argsForPages(args)...).Error(),
	}
}

type kindError struct {
	kind, message error
	pageMessage   string
}

func (e kindError) Error() string    { return e.message.Error() }
func (e kindError) Unwrap() []error  { return []error{e.kind, e.message} }
func (e kindError) forPages() string { return e.pageMessage }

// Problem is something wrong with, or worth knowing about, a place in a file.
type Problem struct {
	File   string `json:"file,omitempty"`
	Row    int    `json:"row,omitempty"`
	Column string `json:"column,omitempty"`
	Value  string `json:"value,omitempty"`
	// Message gives the cause, quoting the value, and the remedy.
	Message string `json:"message"`
}

// String reads like
//
//	stops.csv row 14, column "lat": 151.2 is not a latitude; are lat and lon swapped?
func (p Problem) String() string {
	if where := p.Where(); where != "" {
		return where + ": " + p.Message
	}
	return p.Message
}

// Where names the file, row and column, as far as they are known.
func (p Problem) Where() string {
	where := p.File
	if p.Row > 0 {
		where += fmt.Sprintf(" row %d", p.Row)
	}
	if p.Column != "" {
		if p.Row > 0 {
			where += ","
		}
		where += fmt.Sprintf(" column %q", p.Column)
	}
	return strings.TrimSpace(where)
}

// MaxProblems caps a report, so that a wrong column doesn't print 200,000 lines.
const MaxProblems = 20

// Problems collects a file's problems so that they are reported together.
// As an error it matches ErrInvalid. The zero value is ready to use.
type Problems struct {
	List []Problem
	// More counts those past MaxProblems.
	More int
}

// Add records a problem.
func (ps *Problems) Add(p Problem) {
	if len(ps.List) == MaxProblems {
		ps.More++
		return
	}
	ps.List = append(ps.List, p)
}

// Capped lists the problems, with a last one that counts those left out.
func (ps *Problems) Capped() []Problem {
	if ps.More == 0 {
		return ps.List
	}
	rest := Problem{Message: fmt.Sprintf("and %d more", ps.More)}
	return append(slices.Clip(ps.List), rest)
}

// Err is nil when nothing was added.
func (ps *Problems) Err() error {
	if len(ps.List) == 0 {
		return nil
	}
	return ps
}

func (ps *Problems) Error() string {
	var lines []string
	for _, p := range ps.Capped() {
		lines = append(lines, p.String())
	}
	return strings.Join(lines, "\n")
}

// Unwrap makes errors.Is(ps, ErrInvalid) true.
func (ps *Problems) Unwrap() error { return ErrInvalid }
