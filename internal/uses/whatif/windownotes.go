package whatif

import (
	"context"
	"fmt"
	"math"
	"slices"

	"fairmile/internal/model"
)

// windowEffects gathers what windows do to a scenario's routes, so that each kind of effect takes one note.
type windowEffects struct {
	// These name routes.
	reordered, undrivable, overrunning []string
	// detour is what the reordered routes' detours change by.
	detour model.Money
	// late names the stops that the driven routes reach too late.
	late     []string
	unproven bool
}

// windowNotes say what windows do to the changed routes, what those overran already, and which routes they keep visits from.
func (d *draftWeek) windowNotes(ctx context.Context, visits []*visit) ([]string, error) {
	var effects windowEffects
	for _, r := range d.routes {
		if !r.asStored && !r.isReplanned() && len(r.Stops) > 0 && d.involvesWindows(r) {
			if err := d.gatherWindowEffects(ctx, r, &effects); err != nil {
				return nil, err
			}
		}
	}
	return append(ruledOutVisitNotes(visits), effects.notes(d.run.Money())...), nil
}

func (d *draftWeek) gatherWindowEffects(ctx context.Context, r *draftRoute, e *windowEffects) error {
	t, err := d.timetableOf(ctx, r)
	if err != nil {
		return err
	}
	detour, err := d.windowsDetour(ctx, r)
	if err != nil {
		return err
	}
	e.unproven = e.unproven || !t.proven
	if !t.drivable {
		e.undrivable = append(e.undrivable, r.name())
	}
	if detour != 0 {
		e.reordered = append(e.reordered, r.name())
		e.detour += detour
	}
	if r.isNew() {
		return nil
	}

	allowed, err := d.leewayOf(ctx, d.repricedOriginal(r))
	if err != nil {
		return err
	}
	for _, stop := range r.Stops {
		if missed, ok := allowed.late[stop.ID]; ok && stop.Window == missed.window {
			minutes := int(math.Ceil(missed.begins - float64(missed.window.Closes)))
			e.late = append(e.late, fmt.Sprintf("%s by %s (%s)", quoted(stop.ID, stop.Name), model.Counted(minutes, "minute"), r.name()))
		}
	}
	if allowed.overruns {
		e.overrunning = append(e.overrunning, r.name())
	}
	return nil
}

func (e windowEffects) notes(currency model.Currency) (notes []string) {
	notef := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	switch {
	case e.detour > 0:
		notef("Keeping the windows of %s takes a longer way round. That adds %s of detour, which the figures include.",
			model.Few(e.reordered), currency.Format(e.detour))
	case e.detour < 0:
		notef("Windows force less of a detour than before on %s. That saves %s, which the figures include.",
			model.Few(e.reordered), currency.Format(-e.detour))
	}
	if len(e.undrivable) > 0 {
		notef("With these changes, no order was found that keeps the windows of %s. The figures are for the old order.", model.Few(e.undrivable))
	}
	if len(e.late) > 0 {
		notef("By Fairmile's driving times, the week already misses the window of %s. These changes make no stop later than that.", model.Few(e.late))
	}
	if len(e.overrunning) > 0 {
		notef("With its waits, the week already overruns the longest shift or the working hours on %s. These changes make that no worse.",
			model.Few(e.overrunning))
	}
	if e.unproven {
		notef("A changed route's order isn't proven to be the cheapest that keeps its windows.")
	}
	return notes
}

// ruledOutVisitNotes name the cheaper routes that windows keep a few visits from. Of more visits, they name only the locations.
func ruledOutVisitNotes(visits []*visit) (notes []string) {
	const spelledOut = 3
	var locations []string
	for _, v := range visits {
		var routes []string
		for _, p := range v.ruledOut {
			routes = append(routes, p.route.name())
		}
		if len(routes) > 0 {
			notes = append(notes, fmt.Sprintf("Windows keep %s off %s, where it would otherwise add less.", v.who(), model.Few(routes)))
			locations = append(locations, v.who())
		}
	}
	if len(notes) > spelledOut {
		return []string{ruledOutNote(model.Few(slices.Compact(locations)))}
	}
	return notes
}

// ruledOutProspectNotes name the prospects of a ranking that windows keep from a cheaper route.
func ruledOutProspectNotes(prospects []Added) []string {
	isRuledOut := func(v Visit) bool { return len(v.RuledOut) > 0 }
	kept := slices.DeleteFunc(slices.Clone(prospects), func(p Added) bool { return !slices.ContainsFunc(p.Visits, isRuledOut) })
	if len(kept) == 0 {
		return nil
	}
	return []string{ruledOutNote(nameProspects(kept))}
}

func ruledOutNote(who string) string {
	return fmt.Sprintf("Windows keep %s off routes that would otherwise be cheaper.", who)
}
