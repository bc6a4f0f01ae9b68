package customers

import (
	"fmt"
	"iter"

	"fairmile/internal/model"
)

// suspect is a pair with a reason to think that it is one customer.
type suspect struct {
	pair
	// shared counts the locations that both have had.
	shared int
	reason string
}

// suspects finds every pair that looks like one customer. It compares only those that have a location,
// a position or a name in common, so its work grows with the number of locations and not with its square.
func (c *census) suspects() map[pair]suspect {
	shared := map[pair]int{}
	for _, owners := range c.byLocation {
		for p := range pairsAmong(owners) {
			shared[p]++
		}
	}

	// The evidence goes from the weakest to the strongest, so a pair keeps its best reason.
	found := map[pair]suspect{}
	for p := range c.namesakes() {
		found[p] = suspect{pair: p, reason: "Their names are the same but for how they are written."}
	}
	for p := range c.similarAtOnePosition() {
		found[p] = suspect{pair: p, reason: "Their names are alike, and they take deliveries at the same place."}
	}
	renumberings := c.renumberings(shared)
	for p, count := range shared {
		if reason := whySharing(p, count, renumberings); reason != "" {
			found[p] = suspect{pair: p, shared: count, reason: reason}
		}
	}
	return found
}

func pairsAmong(customers []*candidate) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		for i, a := range customers {
			for _, b := range customers[:i] {
				if a != b && !yield(pairOf(a, b)) {
					return
				}
			}
		}
	}
}

// namesakes yields the pairs whose names are one. Two pubs called The Red Lion with a number each are not
// such a pair, and a third without a number could be either.
func (c *census) namesakes() iter.Seq[pair] {
	byName := make(map[string][]*candidate, len(c.candidates))
	numbered := map[string]int{}
	for _, customer := range c.candidates {
		if key := customer.name.key(); key != "" && !customer.name.isCode {
			byName[key] = append(byName[key], customer)
			if customer.isNumbered() {
				numbered[key]++
			}
		}
	}
	return func(yield func(pair) bool) {
		for key, group := range byName {
			var first *candidate
			for _, customer := range group {
				switch {
				case customer.isNumbered() && numbered[key] > 1:
				case first == nil:
					first = customer
				case customer.name.mayBeOneCompanyWith(first.name) && !yield(pairOf(first, customer)):
					return
				}
			}
		}
	}
}

// similarAtOnePosition yields the pairs with similar names at one position. Their locations' ids may differ,
// as they do where a file identifies each location by its customer.
func (c *census) similarAtOnePosition() iter.Seq[pair] {
	// A position with more customers than this is a market hall, or the middle of a town for addresses that weren't found.
	const crowd = 10
	return func(yield func(pair) bool) {
		for _, neighbours := range c.byPosition {
			if len(neighbours) > crowd {
				continue
			}
			for p := range pairsAmong(neighbours) {
				if p.from.name.resembles(p.into.name) && !yield(p) {
					return
				}
			}
		}
	}
}

// whySharing says why two customers that have had some of the same locations look like one.
// It says nothing if it is more likely that those locations changed hands.
func whySharing(p pair, shared int, renumberings map[model.Week]bool) string {
	earlier, later := p.byAge()
	mostOfEarlier := 2*shared > earlier.locations
	mostOfLater := 2*shared > later.locations
	eitherIsCode := earlier.name.isCode || later.name.isCode
	oneIsCode := earlier.name.isCode != later.name.isCode
	locations := "the same location"
	if shared > 1 {
		locations = fmt.Sprintf("%d of the same locations", shared)
	}

	switch {
	case earlier.name.resembles(later.name):
		return "Their names are alike, and they have had " + locations + "."
	case p.from.hasLocationsID && p.from.locations == 1:
		return "One is a location of the other, and was imported without a customer."
	case eitherIsCode && mostOfLater && renumberings[later.since.Week()]:
		return "They have had " + locations + ", and many customers got new ids in " + later.since.Week().String() + "."
	case oneIsCode && mostOfEarlier && mostOfLater:
		return "They have had " + locations + ", one by name and one by number."
	case shared > 1 && mostOfEarlier && mostOfLater:
		return "They have had " + locations + ", which is most of what either has had."
	}
	return ""
}

func (p pair) byAge() (earlier, later *candidate) {
	if p.into.since.Compare(p.from.since) < 0 {
		return p.into, p.from
	}
	return p.from, p.into
}

// renumberings finds the weeks in which so many new customers took over others' locations that the ids must have changed.
func (c *census) renumberings(shared map[pair]int) map[model.Week]bool {
	const atLeast, oneIn = 3, 10
	heirs := map[*candidate]bool{}
	for p := range shared {
		_, later := p.byAge()
		heirs[later] = true
	}
	heirsIn := map[model.Week]int{}
	for heir := range heirs {
		heirsIn[heir.since.Week()]++
	}
	weeks := map[model.Week]bool{}
	for week, count := range heirsIn {
		weeks[week] = count >= max(atLeast, (len(c.candidates)-len(heirs))/oneIn)
	}
	return weeks
}
