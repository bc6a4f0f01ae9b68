package whatif

import (
	"context"
	"fmt"
	"math"
	"slices"

	"fairmile/internal/model"
)

// noteWindows says what windows do to a changed route, and what the route overran already.
func (d *draftWeek) noteWindows(ctx context.Context, r *draftRoute) error {
	if !d.involvesWindows(r) || r.isReplanned() {
		return nil
	}
	t, err := d.timetableOf(ctx, r)
	if err != nil {
		return err
	}
	detour, err := d.windowsDetour(ctx, r)
	if err != nil {
		return err
	}
	money := d.run.Money()
	switch {
	case !t.drivable:
		d.note(fmt.Sprintf("With these changes, no order was found in which %s keeps its windows. It is priced in the order that it had.", r.name()))
	case detour > 0:
		d.note(fmt.Sprintf("To keep its windows, %s must take a longer way round. That adds %s to its detour, which the figures include.",
			r.name(), money.Format(detour)))
	case detour < 0:
		d.note(fmt.Sprintf("Windows force less of a detour on %s than before. That saves %s, which the figures include.",
			r.name(), money.Format(-detour)))
	}
	if !t.proven {
		d.note("A changed route's order keeps its windows, but isn't proven to be the cheapest that does.")
	}
	if r.isNew() {
		return nil
	}
	return d.noteLeeway(ctx, r)
}

func (d *draftWeek) noteLeeway(ctx context.Context, r *draftRoute) error {
	original := d.repricedOriginal(r)
	allowed, err := d.leewayOf(ctx, original)
	if err != nil {
		return err
	}
	var late []string
	for _, stop := range original.Stops {
		if missed, ok := allowed.late[stop.ID]; ok {
			minutes := math.Ceil(missed.begins - float64(missed.window.Closes))
			late = append(late, fmt.Sprintf("%s by %s", quoted(stop.ID, stop.Name), model.Counted(int(minutes), "minute")))
		}
	}
	if len(late) > 0 {
		d.note(fmt.Sprintf("As driven, and by Fairmile's driving times, %s already misses the window of %s. No stop is served later for these changes "+
			"than its window or that route allowed.", r.name(), model.Few(late)))
	}
	if allowed.overruns {
		d.note(fmt.Sprintf("As driven, and with its waits, %s already overruns its longest shift or its working hours. These changes make that no worse.", r.name()))
	}
	return nil
}

// ruledOutNote names the cheaper routes that windows keep a visit from.
func ruledOutNote(v *visit) string {
	var routes []string
	for _, p := range v.ruledOut {
		routes = append(routes, p.route.name())
	}
	return fmt.Sprintf("Windows keep %s off %s, where it would otherwise add less.", v.who(), model.Few(routes))
}

// ruledOutNotes names the prospects of a ranking that windows keep from a cheaper route.
func ruledOutNotes(prospects []Added) []string {
	isRuledOut := func(v Visit) bool { return len(v.RuledOut) > 0 }
	kept := slices.DeleteFunc(slices.Clone(prospects), func(p Added) bool { return !slices.ContainsFunc(p.Visits, isRuledOut) })
	if len(kept) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Windows keep %s off a route that would otherwise be cheaper.", nameProspects(kept))}
}
