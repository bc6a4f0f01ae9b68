package model

import "strings"

// Wording is a part of an error's message that each front words for its own reader, such as a remedy.
// Give it to [Errorf] as an argument. It prints as Commands, and [ForPages] puts Pages in its place.
type Wording struct {
	// Commands is for the command line and the API, so it may name a command, a flag or a JSON field.
	Commands string
	// Pages is for an account manager in a browser.
	Pages string
}

func (w Wording) String() string { return w.Commands }

// ForPages returns an error's message as a page should show it.
func ForPages(err error) string {
	var causes []error
	switch err := err.(type) { //nolint:errorlint // This walks the tree of errors itself, one level at a time.
	case interface{ forPages() string }:
		return err.forPages()
	case interface{ Unwrap() error }:
		causes = []error{err.Unwrap()}
	case interface{ Unwrap() []error }:
		causes = err.Unwrap()
	}
	message := err.Error()
	for _, cause := range causes {
		if cause != nil {
			message = strings.Replace(message, cause.Error(), ForPages(cause), 1)
		}
	}
	return message
}

// argsForPages returns the arguments of a message, with each wording and each error as a page should show it.
func argsForPages(args []any) []any {
	reworded := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case Wording:
			reworded[i] = arg.Pages
		case error:
			reworded[i] = pageError(ForPages(arg))
		default:
			reworded[i] = arg
		}
	}
	return reworded
}

// pageError is a message that suits the verb %w.
type pageError string

func (e pageError) Error() string { return string(e) }
