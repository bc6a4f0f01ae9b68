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
	// The last two are set only on the freshness of one outdated run.
	Superseded    bool `json:"superseded,omitempty" db:"-" table:"-" doc:"The week no longer shows these outdated figures, so computing it again won't change them."`
	WeekWithdrawn bool `json:"week_withdrawn,omitempty" db:"-" table:"-" doc:"The week has been withdrawn since."`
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
	return JoinWithAnd(names)
}

// OutdatedWeeks gathers the outdated weeks behind an answer, so that they can be named together.
// The zero value has none.
type OutdatedWeeks struct{ added []outdatedWeek }

type outdatedWeek struct {
	week Week
	Freshness
}

// Add counts a week in, if its figures are outdated.
func (o *OutdatedWeeks) Add(week Week, f Freshness) {
	if f.Outdated {
		o.added = append(o.added, outdatedWeek{week, f})
	}
}

// Join counts in all of some other outdated weeks.
func (o *OutdatedWeeks) Join(other OutdatedWeeks) { o.added = append(o.added, other.added...) }

// Weeks lists the outdated weeks, oldest first.
func (o OutdatedWeeks) Weeks() []Week {
	var weeks []Week
	for _, added := range o.added {
		weeks = append(weeks, added.week)
	}
	slices.SortFunc(weeks, Week.Compare)
	return slices.Compact(weeks)
}

// Freshness is that of a figure which draws on all of the weeks.
func (o OutdatedWeeks) Freshness() Freshness {
	var changed []Input
	for _, added := range o.added {
		changed = append(changed, added.OutdatedBy...)
	}
	return OutdatedBy(changed...)
}

// NeedComputing reports whether computing one of the weeks again would replace the figures.
func (o OutdatedWeeks) NeedComputing() bool {
	return slices.ContainsFunc(o.added, func(w outdatedWeek) bool { return !w.Superseded && !w.WeekWithdrawn })
}

// Sentence says which weeks are outdated and why, in words for any reader. It is empty if none is.
// Weeks that were withdrawn, or that show other figures now, get a sentence of their own.
func (o OutdatedWeeks) Sentence() string {
	var shown, superseded, withdrawn, withdrawnButClosed OutdatedWeeks
	for _, w := range o.added {
		switch {
		case w.WeekWithdrawn && w.Superseded:
			withdrawn.Add(w.week, w.Freshness)
		case w.WeekWithdrawn:
			withdrawnButClosed.Add(w.week, w.Freshness)
		case w.Superseded:
			superseded.Add(w.week, w.Freshness)
		default:
			shown.Add(w.week, w.Freshness)
		}
	}

	var sentences []string
	say := func(group OutdatedWeeks, predicate string) {
		if len(group.added) > 0 {
			sentences = append(sentences, "The figures of "+NameWeeks(group.Weeks())+" "+predicate)
		}
	}
	say(shown, "are outdated: the "+shown.Freshness().Changes()+" have changed since they were computed.")
	say(superseded, "shown here are outdated, and no longer in use: the "+superseded.Freshness().Changes()+" have changed since.")
	say(withdrawn, "shown here are no longer in use: "+withdrawn.wereWithdrawn()+".")
	say(withdrawnButClosed, "are outdated: "+withdrawnButClosed.wereWithdrawn()+" after closing, and must still be restated.")
	return strings.Join(sentences, " ")
}

func (o OutdatedWeeks) wereWithdrawn() string {
	if len(o.Weeks()) == 1 {
		return "the week was withdrawn"
	}
	return "the weeks were withdrawn"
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
		names[i] = span.InWords()
	}
	return JoinWithAnd(names)
}
