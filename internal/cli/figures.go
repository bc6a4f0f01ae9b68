package cli

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

type basisFlag struct {
	Method model.Basis `placeholder:"M" help:"Show the figures by shapley, or by ${proxies}. The default is the run's own."`
}

type exportCmd struct {
	knownRunFlags
	basisFlag
	Customer string `placeholder:"ID" help:"Only this customer's stops."`
	grossMarginFlag
}

func (c *exportCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	run, err := c.find(ctx, con, uses)
	if err != nil {
		return err
	}
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	whose, err := con.findCustomerFilter(ctx, uses, c.Customer, knownAt)
	if err != nil {
		return err
	}
	filter := store.AllocationFilter{Basis: c.Method, Customer: whose.Customer}
	page, err := uses.Store.WithMergesAt(knownAt).WithGrossMargin(c.GrossMargin).Allocations(ctx, run.ID, filter, store.Paging{})
	if err != nil {
		return err
	}
	missing := run.Stops - len(page.Items)
	if missing > 0 && c.Customer == "" {
		basis := cmp.Or(c.Method, run.Basis)
		con.notef("%d of %s have no figure by %s and are left out", missing, model.Counted(run.Stops, "stop"), basis)
		if c.Method != "" {
			notePendingProxies(con, run)
		}
	}
	var warned model.WarnedRoutes
	for _, stop := range page.Items {
		warned.Add(stop.Date, stop.Route, stop.Warnings)
	}
	con.printMarginCaveat(store.TotalEarnings(page.Items))
	con.printWarnings(warned.Describe())
	con.Format = cmp.Or(con.Format, "csv")
	document := weekExport{
		Week:        run.Week,
		Run:         run.ID,
		Complete:    run.Complete,
		Allocations: page.Items,
		Freshness:   run.Freshness,
		Whose:       whose,
		PlanMark:    store.MarkOf(page.Items),
	}
	unserved, err := uses.Store.WithMergesAt(knownAt).CountUnserved(ctx, store.Subject{Customer: whose.Customer}, run.ID)
	if err != nil {
		return err
	}
	document.UnservedOrders = unserved[run.ID]
	con.printPlannedWeek(run.Week, document.PlanMark)
	return printData(con, document, page.Items)
}

// weekExport is what export prints as JSON.
type weekExport struct {
	Week        model.Week         `json:"week"`
	Run         int64              `json:"run"`
	Complete    bool               `json:"complete"`
	Allocations []store.Allocation `json:"allocations"`
	model.Freshness
	store.Whose
	model.PlanMark
}

type historyCmd struct {
	subjectFlags
	From model.Week `placeholder:"W" help:"The first week."`
	To   model.Week `placeholder:"W" help:"The last week."`
	basisFlag
	knownOnFlag
	grossMarginFlag
}

func (c *historyCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	whose, err := con.findCustomer(ctx, uses, c.Customer, knownAt)
	if err != nil {
		return err
	}
	query := store.HistoryQuery{
		Subject: store.Subject{Customer: whose.Customer, Location: c.Location},
		From:    c.From,
		To:      c.To,
		Basis:   c.Method,
		KnownAt: knownAt,
	}
	page, err := uses.Store.WithGrossMargin(c.GrossMargin).History(ctx, query, store.Paging{})
	if err != nil {
		return err
	}
	if whose.Customer != "" && knownAt.IsZero() {
		if err := con.noteTwinsOf(ctx, uses, whose.Customer); err != nil {
			return err
		}
	}
	unserved, err := uses.Store.UnservedWeeks(ctx, query)
	if err != nil {
		return err
	}
	printHistoryNotes(con, page.Items, unserved)
	return printData(con, store.SubjectHistory{Page: page, Whose: whose, Unserved: unserved}, page.Items)
}

// printHistoryNotes says which weeks lack stops, where the distances came from, what the margins leave out, and what looks wrong.
func printHistoryNotes(con *console, weeks []store.HistoryWeek, unserved []store.UnservedWeek) {
	var sources, warnings []string
	var earnings model.Earnings
	var outdated model.OutdatedWeeks
	var planned model.PlannedWeeks
	for _, week := range weeks {
		outdated.Add(week.Week, week.Freshness)
		planned.Add(week.Week, week.PlanMark)
		earnings = earnings.Plus(week.Earnings)
		sources = append(sources, week.Distances)
		warnings = append(warnings, week.Warnings...)
		if week.UnallocatedStops > 0 {
			con.notef("%s leaves out %s with no figure by %s; to see why: fairmile runs show %d",
				week.Week, model.Counted(week.UnallocatedStops, "stop"), week.Basis, week.Run)
		}
	}
	for _, week := range unserved {
		planned.Add(week.Week, model.PlanMark{UnservedOrders: week.Orders})
	}
	slices.Sort(sources)
	for _, source := range slices.Compact(sources) {
		con.infof("Distances: %s.", source)
	}
	con.printMarginCaveat(earnings)
	con.printWarnings(warnings)
	con.printOutdated(outdated)
	con.printPlanned(planned)
}

type compareCmd struct {
	knownRunFlags
	Route string     `placeholder:"ID" help:"Only this route."`
	Date  model.Date `placeholder:"DATE" help:"The route's date, where its id recurs in the week."`
}

func (c *compareCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	run, err := c.find(ctx, con, uses)
	if err != nil {
		return err
	}
	comparisons, err := runs.Compare(ctx, uses.Store, run, c.Date, c.Route)
	if err != nil {
		return err
	}
	notePendingProxies(con, run)
	if len(comparisons) > 0 {
		con.printWarnings(comparisons[0].Warnings) // Every row has the same ones.
		con.printPlannedWeek(run.Week, comparisons[0].PlanMark)
	}
	return printList(con, comparisons)
}

func notePendingProxies(con *console, run store.Run) {
	if run.PendingAlternatives > 0 {
		con.notef("run %d still lacks costly proxies; a server adds them, or: fairmile run --week %s --all-methods",
			run.ID, run.Week)
	}
}
