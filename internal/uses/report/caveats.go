package report

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
	"fairmile/internal/store"
)

// weekGaps mark the weeks whose figures are absent or partial.
func weekGaps(weeks []WeekSource) []string {
	return slices.Concat(
		markWeeks(weeks, hasStatus(Missing), "Missing: %s. No routes are computed there, or they were withdrawn, so the totals leave that time out."),
		markWeeks(weeks, hasStatus(Incomplete), "Incomplete: %s. Drops on routes that couldn't be computed are left out of every figure."),
		unservedGap(weeks),
	)
}

// unservedGap counts the orders that plans left out, and names their weeks.
func unservedGap(weeks []WeekSource) []string {
	var short model.PlannedWeeks
	for _, week := range weeks {
		short.Add(week.Week, model.PlanMark{UnservedOrders: week.UnservedOrders})
	}
	return without([]string{short.Sentence()}, "")
}

// sourceCaveats mark the figures that are from an earlier date, not final, or not the Shapley value.
func (s Scope) sourceCaveats(weeks []WeekSource) (caveats []string) {
	if !s.KnownAt.IsZero() {
		caveats = append(caveats, fmt.Sprintf("These are the figures as they were known on %s, without any later correction.", moment(s.KnownAt)))
	}
	notShapley := func(w WeekSource) bool { return w.Run != 0 && w.Basis != model.Shapley }
	return slices.Concat(
		caveats,
		markWeeks(weeks, hasStatus(Open), "Open: %s. Figures may be corrected until their week is closed."),
		markWeeks(weeks, notShapley, "In %s, cost is split by a simpler rule, not by the Shapley value."),
	)
}

func hasStatus(status WeekStatus) func(WeekSource) bool {
	return func(w WeekSource) bool { return w.Status == status }
}

// markWeeks returns one caveat with the weeks that it concerns in place of its %s, or none if it concerns none.
func markWeeks(weeks []WeekSource, concerns func(WeekSource) bool, format string) []string {
	var concerned []model.Week
	for _, week := range weeks {
		if concerns(week) {
			concerned = append(concerned, week.Week)
		}
	}
	if len(concerned) == 0 {
		return nil
	}
	return []string{fmt.Sprintf(format, model.NameWeeks(concerned))}
}

func sourcesOf(weeks []WeekFigures) []WeekSource {
	sources := make([]WeekSource, len(weeks))
	for i, week := range weeks {
		sources[i] = week.WeekSource
	}
	return sources
}

func doubtCaveats(doubts store.Doubts) (caveats []string) {
	switch {
	case doubts.EstimatedDistances && doubts.EstimatedUndrivenLegs:
		caveats = append(caveats, "On some routes, distances are estimated from straight lines. "+
			"On others, only the legs that were driven are measured.")
	case doubts.EstimatedDistances:
		caveats = append(caveats, "Distances are estimated from straight lines, not measured on roads.")
	case doubts.EstimatedUndrivenLegs:
		caveats = append(caveats, "Where only the legs that were driven are measured, "+
			"the other distances between stops are estimated, and so is each stop's share.")
	}
	if doubts.UnprovenTours {
		caveats = append(caveats, "Some shares rest on trips that aren't proven to be the cheapest possible.")
	}
	return caveats
}

// doubts are those of the customer's routes.
func (b *builder) doubts() store.Doubts {
	anyRoute := func(is func(*store.Record) bool) bool {
		return slices.ContainsFunc(b.weeks, func(w servedWeek) bool { return slices.ContainsFunc(w.routes, is) })
	}
	return store.Doubts{
		EstimatedDistances:    anyRoute(func(r *store.Record) bool { return r.Route.Distances.Kind == model.GreatCircle }),
		EstimatedUndrivenLegs: anyRoute(func(r *store.Record) bool { return r.Route.Distances.Kind == model.FromOwnLegs }),
		UnprovenTours:         anyRoute(func(r *store.Record) bool { return !r.Split.Proven }),
	}
}

// caveats lists all that a reader should know about a report whose other parts are done. It never returns nil.
func (b *builder) caveats(r Report) []string {
	caveats := r.graveCaveats(r.OutdatedWeeks())
	if note := b.whole.Note(b.Customer); note != "" {
		caveats = append(caveats, "Merged customers: "+note)
	}
	caveats = append(caveats, r.sourceCaveats(sourcesOf(r.Weeks))...)
	caveats = append(caveats, doubtCaveats(b.doubts())...)
	if r.Change == nil && len(b.completeWeeks()) > 1 {
		caveats = append(caveats, "The causes of the change in cost couldn't be worked out.")
	}
	if r.Change != nil && r.Change.CausesEstimated {
		caveats = append(caveats, "Another version of Fairmile computed some weeks, so the causes of the change in cost are estimates.")
	}
	caveats = append(caveats, targetCaveats(b.total.Earnings, b.TargetMargin)...)
	hasOwnRule := len(r.RulesOfThumb) > 0 && r.RulesOfThumb[0].Basis == b.RuleOfThumb
	if !b.ForCustomer && b.RuleOfThumb != "" && !hasOwnRule {
		caveats = append(caveats, fmt.Sprintf("Some drops have no figure by the rule %q, so it is left out.", b.RuleOfThumb))
	}
	return append(caveats, partialCaveats(b.total)...)
}

// targetCaveats point out a target above the gross margin, which may have been meant as a margin before delivery.
func targetCaveats(e model.Earnings, targetMargin float64) []string {
	grossMargin := percentOf(minorUnits(e.GrossProfit()), minorUnits(e.Revenue))
	if !supportsAdvice(e) || grossMargin == nil || *grossMargin >= targetMargin {
		return nil
	}
	return []string{fmt.Sprintf("The target of %s is a margin after goods and delivery. The goods alone leave only %s, "+
		"so no saving on delivery could reach it.", target(targetMargin), doc.Percent(grossMargin))}
}

// partialCaveats say where only some drops have a quantity, a revenue or an emission factor.
func partialCaveats(t store.Tally) (caveats []string) {
	gap := func(have int, what, consequence string) {
		if have > 0 && have < t.Drops {
			caveats = append(caveats, fmt.Sprintf("Only %s of %s have %s, so %s.",
				number(have), model.Counted(t.Drops, "drop"), what, consequence))
		}
	}
	gap(t.RevenueDrops, "a revenue", "margins and prices are for those alone")
	gap(t.QuantityDrops, "a quantity", "figures per unit are for those alone")
	gap(t.CO2eDrops, "an emission factor", "CO2e is left out")
	return caveats
}
