package report

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// Reliance is what limits how far a report's figures can be trusted. Its sentences are among the caveats too.
type Reliance struct {
	RoutesWarned int      `json:"routes_warned" doc:"Routes behind the figures that look wrong, or whose results do."`
	Warnings     []string `json:"warnings,omitempty" doc:"The first few of their warnings, and a count of the rest. The customer's edition has none, since they name other customers' stops."`
	OwnLegs      bool     `json:"own_legs,omitempty" doc:"On some routes only the legs that were driven are measured."`

	AllWarnings  []string `json:"all_warnings,omitempty" doc:"Every warning, where there are more than the first few."`
	Gaps         []string `json:"gaps,omitempty" doc:"The weeks and the drops that the figures leave out."`
	MarginCaveat string   `json:"margin_caveat,omitempty" doc:"What the margins assume of the cost of goods, unless the files give all of it."`
	PlanCaveat   string   `json:"plan_caveat,omitempty" doc:"Which figures rest on routes that were planned, not driven."`
}

func relianceOf(warned model.WarnedRoutes, earnings model.Earnings) Reliance {
	r := Reliance{RoutesWarned: warned.Count(), Warnings: warned.Describe()}
	if all := warned.DescribeAll(); !slices.Equal(all, r.Warnings) {
		r.AllWarnings = all
	}
	if earnings.Drops > 0 {
		r.MarginCaveat = earnings.Caveat()
	}
	return r
}

// reliance is that of the customer's routes, the latest week's warnings first.
func (b *builder) reliance(gaps []string) Reliance {
	var warned model.WarnedRoutes
	for _, week := range slices.Backward(b.weeks) {
		for _, record := range week.routes {
			warned.Add(record.Route.Date, record.Route.ID, record.Warnings)
		}
	}
	r := relianceOf(warned, b.total.Earnings)
	r.OwnLegs = b.doubts().EstimatedUndrivenLegs
	r.Gaps = gaps
	if b.ForCustomer {
		r.Warnings = nil
		r.AllWarnings = nil
	}
	return r
}

// graveCaveats are those that page one shows as alerts, and not as small print.
func (r Reliance) graveCaveats(outdated model.OutdatedWeeks) []string {
	caveats := []string{outdated.Sentence(), r.PlanCaveat, r.warningCaveat(), r.MarginCaveat}
	return without(append(caveats, r.Gaps...), "")
}

// planCaveat names the weeks whose figures are planned, and counts their drops. It is empty if there are none.
func planCaveat(weeks []WeekSource, total Figures) string {
	if total.PlannedDrops == 0 {
		return ""
	}
	var planned model.PlannedWeeks
	for _, week := range weeks {
		planned.Add(week.Week, model.PlanMark{Planned: week.Planned, PartlyPlanned: week.PartlyPlanned}) // Unserved orders are among the gaps.
	}
	caveat := planned.Sentence()
	if total.Mark().PartlyPlanned {
		caveat += fmt.Sprintf(" That concerns %s of %s.", number(total.PlannedDrops), model.Counted(total.Drops, "drop"))
	}
	return caveat + " The real deliveries may cost more or less."
}

// warningCaveat counts the routes with warnings, and gives the first warning as an example. It is empty if there are none.
func (r Reliance) warningCaveat() string {
	switch {
	case r.RoutesWarned == 0:
		return ""
	case len(r.Warnings) == 0:
		return r.warningSummary()
	}
	return r.warningSummary() + " " + r.Warnings[0]
}

func (r Reliance) warningSummary() string {
	return fmt.Sprintf("Warning: the data of %s behind these figures looks wrong, so the figures may be too.",
		model.Counted(r.RoutesWarned, "route"))
}

// without returns a copy of some texts that lacks the unwanted ones.
func without(texts []string, unwanted ...string) []string {
	return slices.DeleteFunc(append([]string{}, texts...), func(text string) bool { return slices.Contains(unwanted, text) })
}

// outdatedAmong gathers the weeks whose runs are older than their routes, rates or settings.
func outdatedAmong(weeks []WeekSource) (outdated model.OutdatedWeeks) {
	for _, week := range weeks {
		outdated.Add(week.Week, week.Freshness)
	}
	return outdated
}

// OutdatedWeeks are the report's weeks whose runs are older than their routes, rates or settings.
func (r Report) OutdatedWeeks() model.OutdatedWeeks { return outdatedAmong(sourcesOf(r.Weeks)) }

// OutdatedWeeks is as for a [Report].
func (p Portfolio) OutdatedWeeks() model.OutdatedWeeks { return outdatedAmong(p.Weeks) }
