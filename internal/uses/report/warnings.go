package report

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

// Reliance is what limits how far a report's routes can be trusted.
type Reliance struct {
	RoutesWarned int      `json:"routes_warned" doc:"Routes behind the figures that look wrong, or whose results do."`
	Warnings     []string `json:"warnings,omitempty" doc:"The first few of their warnings, and a count of the rest. The customer's edition has none, since they name other customers' stops."`
	OwnLegs      bool     `json:"own_legs,omitempty" doc:"On some routes only the legs that were driven are measured."`
}

// reliance is that of the customer's routes, the latest week's warnings first.
func (b *builder) reliance() Reliance {
	var warned model.WarnedRoutes
	for _, week := range slices.Backward(b.weeks) {
		for _, record := range week.routes {
			warned.Add(record.Route.Date, record.Route.ID, record.Warnings)
		}
	}
	reliance := Reliance{RoutesWarned: warned.Count(), OwnLegs: b.doubts().EstimatedUndrivenLegs}
	if !b.ForCustomer {
		reliance.Warnings = warned.Describe()
	}
	return reliance
}

// warningCaveats returns at most one caveat, with the first warning as an example, so that it fits on page one.
func (r Reliance) warningCaveats() []string {
	if r.RoutesWarned == 0 {
		return nil
	}
	caveat := fmt.Sprintf("Warning: the data of %s behind these figures looks wrong, so the figures may be too.",
		count(r.RoutesWarned, "route"))
	if len(r.Warnings) > 0 {
		caveat += " " + r.Warnings[0]
	}
	return []string{caveat}
}

// addHeadline opens page one, where someone who reads nothing else will see it.
func (r Reliance) addHeadline(s *doc.Section) {
	if r.RoutesWarned > 0 {
		s.Add(doc.Heading("Check before use: " + count(r.RoutesWarned, "route") + " with a warning"))
	}
}

// addDetails ends the method page.
func (r Reliance) addDetails(s *doc.Section) {
	if r.OwnLegs {
		s.Add(doc.Paragraph(ownLegsInWords))
	}
	if len(r.Warnings) == 0 {
		return
	}
	s.Add(doc.Heading("Warnings"))
	for _, warning := range r.Warnings {
		s.Add(doc.Paragraph(warning))
	}
}
