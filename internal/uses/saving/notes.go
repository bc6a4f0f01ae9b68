package saving

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/uses/planning"
)

// notesOn says, in words for any reader, what a saving leaves out and what it assumes.
func notesOn(s Saving, driven *drivenDays, replanned []replannedDay, whole tally) []string {
	notes := []string{}
	for _, day := range s.Days {
		notes = append(notes, day.notes()...)
	}
	noteIf := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	some := func(is func(replannedDay) bool) bool { return slices.ContainsFunc(replanned, is) }

	noteIf(driven.failed > 0, "Both sides leave out %s that couldn't be priced.", model.Counted(driven.failed, "route"))
	noteIf(driven.planned > 0, "Both sides leave out %s that nobody is known to have driven.", model.Counted(driven.planned, "planned route"))
	noteIf(whole.adjustment != 0,
		"Both sides are priced by the rate cards, since a plan has no actual cost. That leaves out an adjustment of %s %s to the routes as driven.",
		s.Adjustment, s.Currency)
	noteIf(whole.planned.stops < whole.driven.stops,
		"Where two routes called at one location, the plan may call once, which spares it %s.",
		model.Counted(whole.driven.stops-whole.planned.stops, "stop"))
	noteIf(len(replanned) > len(s.Days), "Routes whose distances come from different sources are planned apart.")
	noteIf(some(func(r replannedDay) bool { return r.Distances.Kind == model.FromOwnLegs }),
		"Only the legs that were driven are measured. The plan's other legs are estimates, and it favours those that are too short, so the saving may be too large.")
	noteIf(some(func(r replannedDay) bool { return r.Distances.Kind == model.GreatCircle }),
		"The distances on both sides are estimated from straight lines, so the saving is an estimate too.")
	noteIf(some(func(r replannedDay) bool { return r.lacksLegs }),
		"The matrix lacks most legs between stops of different routes, so the plan has little room to move them, and a full matrix may show a larger saving.")
	noteIf(some(func(r replannedDay) bool { return r.Unitless }), "Lengths are in the file's own units, and not in km.")
	noteIf(driven.beyondCount, "A depot drove more routes in a day than it is said to have vehicles, so the plan may use as many as were driven.")
	noteIf(driven.limitsChanged,
		"The vehicles' limits have changed since run %d, and the plan keeps the run's own; compute the week again to use the new ones.", s.Run)
	return append(notes, limitNotes(replanned)...)
}

// notes name the day's routes that broke a limit, and those that are kept as driven.
func (d Day) notes() []string {
	var notes []string
	if len(d.Kept) > 0 {
		first := d.Kept[0]
		notes = append(notes, fmt.Sprintf("On %s no plan can serve %q. %s So its route, %q, counts as driven on both sides%s.",
			d.Date, cmp.Or(first.Name, first.Location), first.Reason, first.Route, andMore(len(d.Kept)-1)))
	}
	isKept := func(b planning.Breach) bool {
		return slices.ContainsFunc(d.Kept, func(k Kept) bool { return k.Route == b.Route })
	}
	if breaches := slices.DeleteFunc(slices.Clone(d.Breaches), isKept); len(breaches) > 0 {
		effect := "which may make the saving smaller"
		if _, isDearer := d.Dearer(); isDearer {
			effect = "which is why it costs more"
		}
		notes = append(notes, fmt.Sprintf("On %s route %q breaks a limit%s: it %s. The plan keeps every limit, %s.",
			d.Date, breaches[0].Route, andMore(len(breaches)-1), breaches[0].Reason, effect))
	}
	return notes
}

func andMore(routes int) string {
	if routes == 0 {
		return ""
	}
	return ", like " + model.Counted(routes, "other route")
}

// limitNotes say what a real route may have had to keep to, and the plan doesn't.
func limitNotes(replanned []replannedDay) []string {
	var orders []model.Order
	var groups []model.VehicleGroup
	for _, r := range replanned {
		orders = append(orders, r.Orders...)
		groups = append(groups, r.Vehicles...)
	}
	var notes, unknown []string
	for _, notice := range planning.LimitNotices(orders, groups, "") {
		notes = append(notes, strings.ToUpper(notice[:1])+notice[1:]+".")
	}
	if !slices.ContainsFunc(orders, func(o model.Order) bool { return !o.Window.IsZero() }) {
		unknown = append(unknown, "no delivery windows")
	}
	if !slices.ContainsFunc(groups, func(g model.VehicleGroup) bool { return g.LongestShift > 0 || g.Hours.Closing }) {
		unknown = append(unknown, "no longest shift")
	}
	if len(unknown) > 0 {
		notes = append(notes, fmt.Sprintf("The plan knows of %s. If the drivers had such limits, less can be saved.", model.JoinWithAnd(unknown)))
	}
	return notes
}

// Sentence gives the saving of all the days, and what it is made of.
func (s Saving) Sentence() string {
	when := "in " + s.Week.String()
	if len(s.Days) == 1 {
		when = "on " + s.Days[0].Date.String()
	}
	if more, isDearer := s.Dearer(); isDearer {
		return fmt.Sprintf("Planning the orders afresh %s would save nothing: the plan costs %s %s more than the %s as driven.",
			when, more, s.Currency, s.DrivenAmount)
	}
	return fmt.Sprintf("Planning the orders afresh %s would save %s of %s %s (%.1f%%): %s on driving, %s on vehicles and %s on service.",
		when, s.Saved, s.DrivenAmount, s.Currency, s.Percent, s.OnDriving, s.OnVehicles, s.OnService)
}
