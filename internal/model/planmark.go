package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// PlanMark says whether some figures rest on routes that were planned, and that nobody is known to have driven.
// The zero PlanMark says that they don't. Every answer with figures carries one.
type PlanMark struct {
	Planned       bool `json:"planned" db:"-" table:"if-set" doc:"Some or all of the figures rest on routes that were planned, not driven."`
	PartlyPlanned bool `json:"partly_planned,omitempty" db:"-" table:"if-set" doc:"Others of them rest on driven routes."`
	// UnservedOrders counts only orders that the figures would include, so for one customer's figures it counts that customer's.
	UnservedOrders int `json:"unserved_orders,omitempty" db:"-" table:"if-set" doc:"Orders that a plan left out. The figures lack their cost and revenue."`
}

// MarkPlanned marks the figures of some stops, of which so many are on planned routes.
func MarkPlanned(plannedStops, stops int) PlanMark {
	return PlanMark{Planned: plannedStops > 0, PartlyPlanned: 0 < plannedStops && plannedStops < stops}
}

// MarkRoutes marks the figures of some routes.
func MarkRoutes(routes ...Route) PlanMark {
	planned := 0
	for _, route := range routes {
		if route.Planned {
			planned++
		}
	}
	return MarkPlanned(planned, len(routes))
}

// JoinMarks marks a figure that draws on several others.
func JoinMarks(marks ...PlanMark) PlanMark {
	var somePlanned, someDriven bool
	for _, mark := range marks {
		somePlanned = somePlanned || mark.Planned
		someDriven = someDriven || !mark.Planned || mark.PartlyPlanned
	}
	return PlanMark{Planned: somePlanned, PartlyPlanned: somePlanned && someDriven}
}

// PlanLabel is "planned", "partly planned" or empty.
func (m PlanMark) PlanLabel() string {
	switch {
	case m.PartlyPlanned:
		return "partly planned"
	case m.Planned:
		return "planned"
	}
	return ""
}

// PlanSentence says what some figures rest on and what they lack, given a subject such as "These figures".
// It is empty for the zero PlanMark.
func (m PlanMark) PlanSentence(figures string) string {
	return strings.TrimSpace(m.restsOn(figures) + " " + m.lacks(figures))
}

func (m PlanMark) lacks(figures string) string {
	if m.UnservedOrders == 0 {
		return ""
	}
	return fmt.Sprintf("%s lack the cost and revenue of %s that a plan left unserved.", figures, Counted(m.UnservedOrders, "order"))
}

func (m PlanMark) restsOn(figures string) string {
	switch {
	case m.PartlyPlanned:
		return figures + " rest partly on routes that were planned, not driven."
	case m.Planned:
		return figures + " rest on routes that were planned, not driven."
	}
	return ""
}

// PlannedWeeks gathers the weeks behind an answer whose figures are planned, or lack unserved orders,
// so that they can be named together. The zero value has none.
type PlannedWeeks struct {
	wholly, partly []Week
	unserved       map[Week]int
}

// Add counts a week in, if its figures have a mark. Adding a week twice doesn't count its orders twice.
func (p *PlannedWeeks) Add(week Week, mark PlanMark) {
	if mark.UnservedOrders > 0 {
		if p.unserved == nil {
			p.unserved = map[Week]int{}
		}
		p.unserved[week] = max(p.unserved[week], mark.UnservedOrders)
	}
	switch {
	case mark.PartlyPlanned:
		p.partly = append(p.partly, week)
	case mark.Planned:
		p.wholly = append(p.wholly, week)
	}
}

// Sentence says which weeks are planned, and which lack orders, in words for any reader. It is empty if none is either.
func (p PlannedWeeks) Sentence() string {
	var sentences []string
	say := func(weeks []Week, mark PlanMark) {
		if len(weeks) > 0 {
			inOrder := slices.Compact(slices.SortedFunc(slices.Values(weeks), Week.Compare))
			sentences = append(sentences, mark.PlanSentence("The figures of "+NameWeeks(inOrder)))
		}
	}
	say(p.wholly, PlanMark{Planned: true})
	say(p.partly, PlanMark{Planned: true, PartlyPlanned: true})
	unserved := 0
	for _, orders := range p.unserved {
		unserved += orders
	}
	say(slices.Collect(maps.Keys(p.unserved)), PlanMark{UnservedOrders: unserved})
	return strings.Join(sentences, " ")
}

// DrivenOrPlanned is the word for how a route came about, as in "the trip as driven".
func (r Route) DrivenOrPlanned() string {
	if r.Planned {
		return "planned"
	}
	return "driven"
}
