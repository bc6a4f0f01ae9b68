package saving

import (
	"cmp"
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// drivenDays is the part of a run that a request is about.
type drivenDays struct {
	run  store.Run
	days []planning.Day
	// records has the days' routes.
	records map[routeKey]*store.Record
	// failed and planned count the routes that are left out.
	failed, planned int
	// limitsChanged is set where the run's own limits are no longer the configured ones.
	limitsChanged bool
	// beyondCount is set where a depot drove more routes than it is said to have vehicles.
	beyondCount bool
}

type routeKey struct {
	date model.Date
	id   string
}

func (d *drivenDays) recordOf(route model.Route) *store.Record {
	return d.records[routeKey{route.Date, route.ID}]
}

// load turns the driven routes of a request's days back into orders and vehicles.
func (f Finder) load(ctx context.Context, req Request) (*drivenDays, error) {
	run, err := f.Store.FinishedRun(ctx, store.RunQuery{ID: req.Run})
	if err != nil {
		return nil, err
	}
	if !req.Date.IsZero() && req.Date.Week() != run.Week {
		return nil, model.Errorf(model.ErrInvalid, "%s is in %s, and not in %s", req.Date, req.Date.Week(), run.Week)
	}
	records, err := f.Store.Records(ctx, run.ID, nil)
	if err != nil {
		return nil, err
	}
	d := &drivenDays{run: run, records: map[routeKey]*store.Record{}}
	var routes []model.Route
	for _, record := range records {
		switch route := record.Route; {
		case !req.Date.IsZero() && route.Date != req.Date:
		case route.Planned:
			d.planned++
		case record.Failure != "":
			d.failed++
		default:
			routes = append(routes, route)
			d.records[routeKey{route.Date, route.ID}] = record
		}
	}
	if len(routes) == 0 {
		return nil, d.errNothingDriven(req.Date)
	}

	fleet := f.Fleet
	if run.Fleet != nil {
		fleet = run.Fleet.Or(f.Fleet)
		d.limitsChanged = !fleet.Equal(f.Fleet)
	}
	if fleet, err = req.ForRoutes(routes).Apply(fleet); err != nil {
		return nil, err
	}
	d.days = planning.DaysOf(routes, fleet, func(route model.Route) *model.RateCard { return &d.recordOf(route).Card })
	for _, day := range d.days {
		if err := day.CheckBounded(); err != nil {
			return nil, err
		}
		for _, group := range day.Vehicles {
			count := cmp.Or(fleet.For(group.Class).Count, fleet.Count)
			d.beyondCount = d.beyondCount || count > 0 && group.Count > count
		}
	}
	return d, nil
}

func (d *drivenDays) errNothingDriven(date model.Date) error {
	when := "in " + d.run.Week.String()
	if !date.IsZero() {
		when = "on " + date.String()
	}
	switch {
	case d.failed > 0:
		return model.Errorf(model.ErrConflict, "run %d could price no route that was driven %s, so there is nothing to set a plan against", d.run.ID, when)
	case d.planned > 0:
		return model.Errorf(model.ErrConflict, "the routes %s were planned, not driven, so there is no saving to find; import them as they were driven", when)
	}
	return model.Errorf(model.ErrInvalid, "no route was driven %s", when)
}
