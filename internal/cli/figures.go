package cli

import (
	"cmp"
	"context"
	"slices"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type knownOnFlag struct {
	AsKnownOn string `placeholder:"DATE" help:"Answer as one would have at the end of this day, or at this RFC 3339 time."`
}

func (f knownOnFlag) moment(a *console) (time.Time, error) {
	return model.ParseMoment(f.AsKnownOn, a.Zone())
}

// subjectFlags say whose figures.
type subjectFlags struct {
	Customer string `xor:"subject" required:"" placeholder:"ID" help:"The customer, with all its locations."`
	Location string `xor:"subject" required:"" placeholder:"ID" help:"One location."`
}

// runFlags pick a finished run, now or as it was known earlier.
type runFlags struct {
	baseFlags
	knownOnFlag
}

func (f runFlags) find(ctx context.Context, a *console, u app.Uses) (store.Run, error) {
	knownAt, err := f.moment(a)
	if err != nil {
		return store.Run{}, err
	}
	run, err := u.Store.FinishedRun(ctx, store.RunQuery{Week: f.Week, ID: f.RunID, KnownAt: knownAt})
	if err == nil && !run.Complete {
		a.sayf("note: %s; to see why: fairmile runs show %d", incompleteness(run), run.ID)
	}
	return run, err
}

func notePending(a *console, run store.Run) {
	if run.PendingAlternatives > 0 {
		a.sayf("note: run %d still lacks costly proxies; a server adds them, or: fairmile run --week %s --all-methods", run.ID, run.Week)
	}
}

type basisFlag struct {
	Method model.Basis `placeholder:"M" help:"Show the figures by shapley, or by ${proxies}. The default is the run's own."`
}

type exportCmd struct {
	runFlags
	basisFlag
	Customer string `placeholder:"ID" help:"Only this customer's stops."`
}

func (c *exportCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	run, err := c.find(ctx, a, u)
	if err != nil {
		return err
	}
	page, err := u.Store.Allocations(ctx, run.ID, store.AllocationFilter{Basis: c.Method, Customer: c.Customer}, store.Paging{})
	if err != nil {
		return err
	}
	if missing := run.Stops - len(page.Items); missing > 0 && c.Customer == "" {
		a.sayf("note: %d of %s have no figure by %s and are left out", missing, count(run.Stops, "stop"), cmp.Or(c.Method, run.Basis))
		if c.Method != "" {
			notePending(a, run)
		}
	}
	var warned model.WarnedRoutes
	for _, stop := range page.Items {
		warned.Add(stop.Date, stop.Route, stop.Warnings)
	}
	a.warn(warned.Describe())
	a.Format = cmp.Or(a.Format, "csv")
	return emit(a, struct {
		Week        model.Week         `json:"week"`
		Run         int64              `json:"run"`
		Complete    bool               `json:"complete"`
		Allocations []store.Allocation `json:"allocations"`
	}{run.Week, run.ID, run.Complete, page.Items}, page.Items)
}

type historyCmd struct {
	subjectFlags
	From model.Week `placeholder:"W" help:"The first week."`
	To   model.Week `placeholder:"W" help:"The last week."`
	basisFlag
	knownOnFlag
}

func (c *historyCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	knownAt, err := c.moment(a)
	if err != nil {
		return err
	}
	query := store.HistoryQuery{Subject: store.Subject(c.subjectFlags), From: c.From, To: c.To, Basis: c.Method, KnownAt: knownAt}
	page, err := u.Store.History(ctx, query, store.Paging{})
	if err != nil {
		return err
	}
	var sources, warnings []string
	for _, week := range page.Items {
		sources = append(sources, week.Distances)
		warnings = append(warnings, week.Warnings...)
		if week.UnallocatedStops > 0 {
			a.sayf("note: %s leaves out %s with no figure by %s; to see why: fairmile runs show %d",
				week.Week, count(week.UnallocatedStops, "stop"), week.Basis, week.Run)
		}
	}
	slices.Sort(sources)
	for _, source := range slices.Compact(sources) {
		a.sayf("Distances: %s.", source)
	}
	a.warn(warnings)
	return emitList(a, page.Items)
}

type compareCmd struct {
	runFlags
	Route string     `placeholder:"ID" help:"Only this route."`
	Date  model.Date `placeholder:"DATE" help:"The route's date, where its id recurs in the week."`
}

func (c *compareCmd) Run(ctx context.Context, a *console, u app.Uses) error {
	run, err := c.find(ctx, a, u)
	if err != nil {
		return err
	}
	comparisons, err := runs.Compare(ctx, u.Store, run.RunHead, c.Date, c.Route)
	if err != nil {
		return err
	}
	notePending(a, run)
	if len(comparisons) > 0 {
		a.warn(comparisons[0].Warnings) // every row has the same
	}
	return emitList(a, comparisons)
}
