package model

// PlanMark says whether some figures rest on routes that were planned, and that nobody is known to have driven.
// The zero PlanMark says that they don't. Every answer with figures carries one.
type PlanMark struct {
	Planned       bool `json:"planned" db:"-" table:"if-set" doc:"Some or all of the figures rest on routes that were planned, not driven."`
	PartlyPlanned bool `json:"partly_planned,omitempty" db:"-" table:"if-set" doc:"Others of them rest on driven routes."`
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
