package whatif

import "context"

// verdict says whether a route can be driven, or what stands in the way.
type verdict int

const (
	feasible verdict = iota
	overShift
	// missesWindows also stands for a route that could keep its windows only by waiting beyond its longest shift.
	missesWindows
)

// judge holds a changed route against its windows and its vehicle's longest shift.
// It also returns the route with its tour in the order found, from which later insertions start.
func (d *draftWeek) judge(ctx context.Context, r *draftRoute) (*draftRoute, verdict, error) {
	solved, err := d.solve(ctx, r)
	if err != nil {
		return nil, 0, err
	}
	order := solved.Order
	busyMinutes := solved.Minutes + r.serviceMinutes
	if d.involvesWindows(r) {
		t, err := d.timetableOf(ctx, r)
		if err != nil {
			return nil, 0, err
		}
		if !t.drivable && isWithin(busyMinutes, d.fleet.For(r.Vehicle).LongestShift.Minutes()) {
			return r, missesWindows, nil
		}
		if !t.drivable {
			return r, overShift, nil
		}
		order = t.order
		busyMinutes = t.busyMinutes
	}
	reordered := r.rebuilt(r.Route, order)
	d.solved[reordered] = solved

	longest := d.fleet.For(r.Vehicle).LongestShift
	if longest == 0 {
		return reordered, feasible, nil
	}
	detourMinutes, err := d.keptDetourMinutes(ctx, r)
	if err != nil || !isWithin(busyMinutes+detourMinutes, longest.Minutes()) {
		return reordered, overShift, err
	}
	return reordered, feasible, nil
}

// keptDetourMinutes is the driving that a stored route did without need. It keeps that detour, in time as in money.
func (d *draftWeek) keptDetourMinutes(ctx context.Context, r *draftRoute) (float64, error) {
	if r.isNew() {
		return 0, nil
	}
	if !d.involvesWindows(r) {
		original, err := d.solve(ctx, d.original(r))
		if err != nil {
			return 0, err
		}
		return original.DetourMinutes, nil
	}
	original := d.repricedOriginal(r)
	driven, err := d.leewayOf(ctx, original)
	if err != nil {
		return 0, err
	}
	needed, err := d.timetableOf(ctx, original)
	if err != nil {
		return 0, err
	}
	return driven.busyMinutes - needed.busyMinutes, nil
}
