package model

import "fmt"

// ErrWithdrawn means that a week has no routes left. It matches [ErrNotFound] too.
var ErrWithdrawn = fmt.Errorf("withdrawn: %w", ErrNotFound)

// Withdrawn is the error for asking about a week that was withdrawn.
func Withdrawn(week Week) error {
	return Errorf(ErrWithdrawn, "%s was withdrawn; %s", week, Wording{
		Commands: fmt.Sprintf("import it again, or to see why and go back: fairmile revisions --week %s", week),
		Pages:    "import it again, or bring it back from the withdrawn weeks, which the Overview links to",
	})
}

// WithdrawnButClosed is the error for computing a withdrawn week that still shows its run of record.
func WithdrawnButClosed(week Week) error {
	return Errorf(ErrWithdrawn, "%s was withdrawn, so there is nothing to compute; it is closed, and keeps its figures until %s",
		week, Wording{
			Commands: fmt.Sprintf("you restate it: fairmile restate --week %s --reason REASON", week),
			Pages:    "an admin restates it on the week's page",
		})
}
