package customers

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// candidate is a whole customer, as the search for twins sees it.
type candidate struct {
	id string
	// givenName is empty if the customer is known by its id alone.
	givenName string
	name      name
	// locations counts those that it has ever had.
	locations int
	// since and order are those of its earliest holding.
	since model.Date
	order int64
	// hasLocationsID is set where one of those has the customer's id, as it does when a file has no column of customers.
	hasLocationsID bool
	// stands is set unless all of its ids are gone.
	stands bool
	// rank is its place in the order of which id to keep. A twin goes into one of lower rank, so twins never form a loop.
	rank int
}

// isNumbered reports whether the customer has a number of its own, by which its files tell it from others of its name.
func (c *candidate) isNumbered() bool { return c.givenName != "" && c.givenName != c.id }

// standing is higher for an id that is better to keep. A number that comes with a name is best, and a bare number
// is worse than a name, because pages would show nothing else.
func (c *candidate) standing() int {
	standing := 1
	switch {
	case c.isNumbered():
		standing = 2
	case c.name.isCode:
		standing = 0
	}
	if !c.hasLocationsID {
		standing += 3
	}
	return standing
}

// pair is two customers, with the one to keep as into.
type pair struct{ from, into *candidate }

func pairOf(a, b *candidate) pair {
	if a.rank < b.rank {
		return pair{from: b, into: a}
	}
	return pair{from: a, into: b}
}

// census is every customer, with the places that each has had.
type census struct {
	// candidates are in order of rank.
	candidates []*candidate
	byID       map[string]*candidate
	byLocation map[string][]*candidate
	byPosition map[model.Position][]*candidate
	dismissed  map[pair]bool
	index      store.CustomerIndex
}

// takeCensus leaves out what only withdrawn or replaced routes said, except of the gone customers in replaced.
func takeCensus(ctx context.Context, s *store.Reader, replaced map[string]bool) (*census, error) {
	index, err := s.CustomerIndex(ctx)
	if err != nil {
		return nil, err
	}
	holdings, err := s.Holdings(ctx)
	if err != nil {
		return nil, err
	}
	dismissed, err := s.DismissedTwins(ctx)
	if err != nil {
		return nil, err
	}

	c := &census{
		byID:       make(map[string]*candidate, len(holdings)),
		byLocation: make(map[string][]*candidate, len(holdings)),
		byPosition: make(map[model.Position][]*candidate, len(holdings)),
		dismissed:  map[pair]bool{},
		index:      index,
	}
	for _, holding := range holdings {
		stands := !holding.Gone && !holding.TakenBack
		if stands || (holding.Gone && replaced[holding.Customer]) {
			c.add(holding)
		}
	}
	c.rank()
	for _, ids := range dismissed {
		a, b := c.byID[index.ID(ids.From)], c.byID[index.ID(ids.Into)]
		if a != nil && b != nil {
			c.dismissed[pairOf(a, b)] = true
		}
	}
	return c, nil
}

func (c *census) add(holding store.Holding) {
	id := c.index.ID(holding.Customer)
	customer := c.byID[id]
	if customer == nil {
		customer = &candidate{id: id, givenName: c.index.GivenName(id), name: parseName(c.index.Name(id)), since: holding.Since, order: holding.Order}
		c.byID[id] = customer
	}
	if holding.Since.Compare(customer.since) < 0 {
		customer.since = holding.Since
	}
	customer.stands = customer.stands || !holding.Gone
	customer.order = min(customer.order, holding.Order)
	if slices.Contains(c.byLocation[holding.Location], customer) {
		return // under another of its ids
	}
	customer.locations++
	customer.hasLocationsID = customer.hasLocationsID || holding.Location == id
	c.byLocation[holding.Location] = append(c.byLocation[holding.Location], customer)
	if holding.Position.Known() {
		position := roughly(holding.Position)
		c.byPosition[position] = append(c.byPosition[position], customer)
	}
}

// rank puts the ids that are best to keep first. Of two spellings, that is the one that came first.
func (c *census) rank() {
	c.candidates = slices.SortedFunc(maps.Values(c.byID), func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(b.standing(), a.standing()), a.since.Compare(b.since), cmp.Compare(a.order, b.order), cmp.Compare(a.id, b.id))
	})
	for rank, customer := range c.candidates {
		customer.rank = rank
	}
}

// roughly rounds a position to about 10 m.
func roughly(p model.Position) model.Position {
	stepsPerUnit := 100.0
	if p.Frame == model.Geographic {
		stepsPerUnit = 10_000
	}
	return model.Position{Frame: p.Frame, X: math.Round(p.X * stepsPerUnit), Y: math.Round(p.Y * stepsPerUnit)}
}
