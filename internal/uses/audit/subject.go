package audit

import (
	"cmp"
	"context"

	"fairmile/internal/store"
)

// subject is whose cost is explained, once a name has been looked up and merges have been followed.
type subject struct {
	store.Subject
	id, name string
	notes    []string
}

func findSubject(ctx context.Context, s *store.Reader, asked store.Subject) (subject, error) {
	if asked.Location != "" {
		location, err := s.Location(ctx, asked.Location)
		return subject{Subject: asked, id: location.ID, name: cmp.Or(location.Name, location.ID)}, err
	}
	whole, err := s.FindCustomer(ctx, asked.Customer)
	found := subject{Subject: store.Subject{Customer: whole.ID}, id: whole.ID, name: whole.Name}
	if note := whole.Note(asked.Customer); note != "" {
		found.notes = []string{note}
	}
	return found, err
}

// movingVisits returns the changes of owner that take visits from the subject or bring it some.
// A location keeps its visits whoever owns it.
func (s subject) movingVisits(changes []OwnerChange) []OwnerChange {
	if s.Location != "" {
		return nil
	}
	return changes
}
