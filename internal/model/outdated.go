package model

import (
	"fmt"
	"slices"
	"strings"
)

// Input is something that a run is computed from, and that can change after it.
type Input string

// The inputs, in the order in which they are named.
const (
	RoutesInput   Input = "routes"
	RatesInput    Input = "rates"
	SettingsInput Input = "settings"
)

var inputs = []Input{RoutesInput, RatesInput, SettingsInput}

// Freshness says whether some figures are still those of today's inputs. The zero Freshness says that they are.
type Freshness struct {
	Outdated   bool    `json:"outdated" db:"-" doc:"The routes, rates or settings have changed since these figures were computed."`
	OutdatedBy []Input `json:"outdated_by,omitempty" db:"-" table:"-" enum:"routes,rates,settings" doc:"Which of them."`
}

// OutdatedBy returns the freshness of figures whose given inputs have changed.
func OutdatedBy(changed ...Input) Freshness {
	var f Freshness
	for _, input := range inputs {
		if slices.Contains(changed, input) {
			f.Outdated = true
			f.OutdatedBy = append(f.OutdatedBy, input)
		}
	}
	return f
}

// Changes names the inputs that have changed, as "routes and rates".
func (f Freshness) Changes() string {
	names := make([]string, len(f.OutdatedBy))
	for i, input := range f.OutdatedBy {
		names[i] = string(input)
	}
	return joinWithAnd(names)
}

// OutdatedWeeks gathers the outdated weeks behind an answer, so that one sentence can name them all.
// The zero value has none.
type OutdatedWeeks struct {
	weeks   []Week
	changed []Input
}

// Add counts a week in, if its figures are outdated.
func (o *OutdatedWeeks) Add(week Week, f Freshness) {
	if !f.Outdated {
		return
	}
	o.changed = OutdatedBy(slices.Concat(o.changed, f.OutdatedBy)...).OutdatedBy
	at, found := slices.BinarySearchFunc(o.weeks, week, Week.Compare)
	if !found {
		o.weeks = slices.Insert(o.weeks, at, week)
	}
}

// Join counts in all of some other outdated weeks.
func (o *OutdatedWeeks) Join(other OutdatedWeeks) {
	for _, week := range other.weeks {
		o.Add(week, other.Freshness())
	}
}

// Weeks lists the outdated weeks, oldest first.
func (o OutdatedWeeks) Weeks() []Week { return o.weeks }

// Freshness is that of a figure which draws on all of the weeks.
func (o OutdatedWeeks) Freshness() Freshness { return OutdatedBy(o.changed...) }

// Sentence says which weeks are outdated and why, in words for any reader. It is empty if none is.
func (o OutdatedWeeks) Sentence() string {
	if len(o.weeks) == 0 {
		return ""
	}
	return fmt.Sprintf("The figures of %s are outdated: the %s have changed since they were computed.",
		NameWeeks(o.weeks), o.Freshness().Changes())
}

// NameWeeks names some weeks, given oldest first, as "2026-W40 to 2026-W43 and 2026-W50". It counts those of a long list.
func NameWeeks(weeks []Week) string {
	const mostSpans = 4
	var spans []Period
	for _, week := range weeks {
		last := len(spans) - 1
		if last >= 0 && spans[last].Last.AddWeeks(1) == week {
			spans[last].Last = week
		} else {
			spans = append(spans, Period{First: week, Last: week})
		}
	}
	if len(spans) > mostSpans {
		return fmt.Sprintf("%d weeks between %s and %s", len(weeks), weeks[0], weeks[len(weeks)-1])
	}
	names := make([]string, len(spans))
	for i, span := range spans {
		names[i] = strings.Replace(span.String(), "..", " to ", 1)
	}
	return joinWithAnd(names)
}

// joinWithAnd writes "a, b and c".
func joinWithAnd(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
