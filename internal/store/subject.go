package store

import "context"

// subjectStops picks out a subject's stops: those at one location, or else those of a whole customer.
type subjectStops struct {
	location string
	customer WholeCustomer
}

// stopsOf checks that a subject exists, and follows a customer's merges.
func (s *Reader) stopsOf(ctx context.Context, subject Subject) (subjectStops, error) {
	if subject.Location != "" {
		_, err := s.Location(ctx, subject.Location)
		return subjectStops{location: subject.Location}, err
	}
	customer, err := s.WholeCustomer(ctx, subject.Customer)
	return subjectStops{customer: customer}, err
}

// condition is true of the subject's rows s, where @subject holds its ids.
// One id is compared directly: the planner takes ANY to match ten, and would then plan the query anew each time.
func (own subjectStops) condition() string {
	switch {
	case own.location != "":
		return `s.location = (@subject::text[])[1]`
	case len(own.customer.Merged) == 0:
		return `s.customer = (@subject::text[])[1]`
	}
	return `s.customer = ANY(@subject)`
}

func (own subjectStops) ids() []string {
	if own.location != "" {
		return []string{own.location}
	}
	return own.customer.IDs()
}

// SubjectHistory is a page of a history, with whose it is.
type SubjectHistory struct {
	Page[HistoryWeek]
	Whose
	Unserved []UnservedWeek `json:"unserved,omitempty" doc:"The weeks in which a plan left out some of its orders, even those in which it has no figures."`
}
