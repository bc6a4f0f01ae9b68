package model

import "github.com/shopspring/decimal"

// Joins says what was unusual in making a route's stops of its calls.
type Joins struct {
	// Returns are the calls at which the vehicle comes back to a location after another.
	Returns []Location
	// Widened are the indexes of the stops whose calls have no time in common.
	Widened []int
}

// SetCalls gives a route its stops, from the calls that it makes in driving order. It reuses the calls' memory.
//
// The calls at one location are one stop, with their amounts summed. Consecutive ones are one visit, which takes
// the longest of their service times. The stop's window is the time that suits all of its calls, or if
// there is none, the span from the first that opens to the last that closes.
func (r *Route) SetCalls(calls []Stop) Joins {
	var joins Joins
	index := make(map[string]int, len(calls))
	windows := map[int]*sharedWindow{}
	r.Stops = calls[:0]
	path := make([]int, 0, len(calls))
	var visitMinutes decimal.Decimal
	for _, call := range calls {
		i, seen := index[call.ID]
		if !seen {
			index[call.ID] = len(r.Stops)
			path = append(path, len(r.Stops))
			visitMinutes = call.ServiceMinutes
			r.Stops = append(r.Stops, call)
			continue
		}
		stop := &r.Stops[i]
		if path[len(path)-1] != i {
			joins.Returns = append(joins.Returns, call.Location)
			path = append(path, i)
			visitMinutes = decimal.Decimal{}
		}
		if call.ServiceMinutes.GreaterThan(visitMinutes) {
			stop.ServiceMinutes = stop.ServiceMinutes.Add(call.ServiceMinutes.Sub(visitMinutes))
			visitMinutes = call.ServiceMinutes
		}
		stop.AddAmounts(call)
		if call.Window.IsZero() {
			continue
		}
		if windows[i] == nil {
			windows[i] = &sharedWindow{}
			windows[i].add(stop.Window)
		}
		windows[i].add(call.Window)
	}

	for i := range r.Stops {
		switch w := windows[i]; {
		case w == nil:
		case w.isDivided:
			r.Stops[i].Window = w.span
			joins.Widened = append(joins.Widened, i)
		default:
			r.Stops[i].Window = w.common
		}
	}
	r.Path = nil
	if len(path) > len(r.Stops) {
		r.Path = path
	}
	return joins
}

// AddUpVisitTimes readies for [Route.SetCalls] some calls that each take their own time.
// The first of consecutive calls at one location gets the time of them all.
func AddUpVisitTimes(calls []Stop) {
	for i := len(calls) - 1; i > 0; i-- {
		if before := &calls[i-1]; before.ID == calls[i].ID {
			before.ServiceMinutes = before.ServiceMinutes.Add(calls[i].ServiceMinutes)
		}
	}
}

// sharedWindow gathers the windows of one stop's calls, in any order.
type sharedWindow struct {
	common, span     Window
	isSet, isDivided bool
}

func (s *sharedWindow) add(w Window) {
	if w.IsZero() {
		return
	}
	if !s.isSet {
		*s = sharedWindow{common: w, span: w, isSet: true}
	}
	common, overlaps := s.common.Intersect(w)
	s.common = common
	s.isDivided = s.isDivided || !overlaps
	s.span = s.span.Span(w)
}

// AddAmounts adds another stop's quantity, sizes and money to this one's.
func (s *Stop) AddAmounts(other Stop) {
	s.Quantity = SumKnown(s.Quantity, other.Quantity)
	s.Revenue = SumKnown(s.Revenue, other.Revenue)
	s.Goods = SumKnown(s.Goods, other.Goods)
	s.Fees = s.Fees.Add(other.Fees)
	s.Sizes = AddSizes(s.Sizes, other.Sizes)
}

// SumKnown adds two amounts. The result is null only if both are.
func SumKnown(a, b decimal.NullDecimal) decimal.NullDecimal {
	if !b.Valid {
		return a
	}
	return decimal.NewNullDecimal(a.Decimal.Add(b.Decimal))
}
