package report

import (
	"context"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// seeWhyRoutesFailed ends an error about routes that couldn't be computed.
var seeWhyRoutesFailed = model.Wording{Commands: "to see why: fairmile runs list", Pages: "the Runs page says why"}

// Scope is what a report covers.
type Scope struct {
	From     model.Week `json:"from"`
	To       model.Week `json:"to"`
	AsOf     time.Time  `json:"as_of" doc:"When the newest of its runs finished."`
	Currency string     `json:"currency"`
	KnownAt  time.Time  `json:"as_known_on,omitzero" doc:"The moment as of which the figures were asked for, unless that was now."`
	Company  Company    `json:"company,omitzero" required:"false"`
	model.Freshness
	model.PlanMark
}

// coverage is a period with the current runs of its weeks, of which there is at least one.
type coverage struct {
	period   model.Period
	runs     []store.Standing
	currency model.Currency
	knownAt  time.Time
	// outdated has the runs that are older than their routes, rates or settings.
	outdated map[int64]model.Freshness
	// unserved counts, by run, the orders that plans left out of the report's figures.
	unserved map[int64]int
}

// findCoverage finds the runs of a report on a subject, or on everyone if that is zero.
func findCoverage(ctx context.Context, s *store.Reader, subject store.Subject, period model.Period, knownAt time.Time) (coverage, error) {
	runs, err := s.Standings(ctx, knownAt)
	switch {
	case err != nil:
		return coverage{}, err
	case len(runs) == 0 && !knownAt.IsZero():
		return coverage{}, model.Errorf(model.ErrNotFound, "no week had a finished run at %s", knownAt.Format(time.RFC3339))
	case len(runs) == 0:
		remedy := model.Wording{Commands: "import routes, and compute them with: fairmile run", Pages: "import routes, and compute them"}
		return coverage{}, model.Errorf(model.ErrNotFound, "no week has a finished run yet; %s", remedy)
	}
	period = withDefaultEnds(period, runs[0].Week, runs[len(runs)-1].Week)
	runs = slices.DeleteFunc(runs, func(run store.Standing) bool {
		return run.Week.Compare(period.First) < 0 || run.Week.Compare(period.Last) > 0
	})
	switch {
	case period.First.Compare(period.Last) > 0:
		return coverage{}, model.Errorf(model.ErrInvalid, "%s is after %s; swap from and to", period.First, period.Last)
	case period.Weeks() > maxWeeks:
		return coverage{}, model.Errorf(model.ErrInvalid, "%s is %d weeks, and a report covers at most %d",
			period.InWords(), period.Weeks(), maxWeeks)
	case len(runs) == 0:
		return coverage{}, model.Errorf(model.ErrNotFound, "no week of %s has a finished run", period.InWords())
	}
	for _, run := range runs {
		if run.Money() != runs[0].Money() {
			return coverage{}, model.Errorf(model.ErrInvalid,
				"%s is in %s and %s in %s, which can't be added up; choose a period in one currency",
				runs[0].Week, runs[0].Currency, run.Week, run.Currency)
		}
	}
	outdated, err := s.FreshnessAndUse(ctx, runIDs(runs)...)
	if err != nil {
		return coverage{}, err
	}
	unserved, err := s.CountUnserved(ctx, subject, runIDs(runs)...)
	return coverage{period: period, runs: runs, currency: runs[0].Money(), knownAt: knownAt, outdated: outdated, unserved: unserved}, err
}

// withDefaultEnds fills in the ends that a period leaves open, given the first and the last computed week.
func withDefaultEnds(period model.Period, first, last model.Week) model.Period {
	if period.Last.IsZero() {
		period.Last = last
		if !period.First.IsZero() && period.First.Compare(last) > 0 {
			period.Last = period.First
		}
	}
	if period.First.IsZero() {
		period.First = period.Last.AddWeeks(1 - defaultWeeks)
		if period.First.Compare(first) < 0 && first.Compare(period.Last) <= 0 {
			period.First = first
		}
	}
	return period
}

// scope describes the coverage, given the tally of all the drops that a report counts.
func (c coverage) scope(total store.Tally) Scope {
	newest := slices.MaxFunc(c.runs, func(a, b store.Standing) int { return a.EndedAt.Compare(*b.EndedAt) })
	var outdated model.OutdatedWeeks
	mark := model.MarkPlanned(total.PlannedDrops, total.Drops)
	for _, run := range c.runs {
		outdated.Add(run.Week, c.outdated[run.ID])
		mark.UnservedOrders += c.unserved[run.ID]
	}
	return Scope{
		From:      c.period.First,
		To:        c.period.Last,
		AsOf:      newest.EndedAt.UTC(),
		Currency:  c.currency.Code,
		KnownAt:   c.knownAt.UTC(),
		Freshness: outdated.Freshness(),
		PlanMark:  mark,
	}
}

func runIDs(runs []store.Standing) []int64 {
	ids := make([]int64, len(runs))
	for i, run := range runs {
		ids[i] = run.ID
	}
	return ids
}

// sources lists every week of the coverage. incomplete is asked about each of its runs, by index.
func (c coverage) sources(incomplete func(i int) bool) []WeekSource {
	weeks := make([]WeekSource, c.period.Weeks())
	for i := range weeks {
		weeks[i] = WeekSource{Week: c.period.First.AddWeeks(i), Status: Missing}
	}
	for i, run := range c.runs {
		status := Open
		if incomplete(i) {
			status = Incomplete
		} else if run.Closed {
			status = Closed
		}
		mark := run.Mark()
		mark.UnservedOrders = c.unserved[run.ID]
		weeks[c.offset(run.Week)] = WeekSource{
			Week:      run.Week,
			Status:    status,
			Run:       run.ID,
			Basis:     run.Basis,
			Digest:    run.Digest,
			Freshness: c.outdated[run.ID],
			PlanMark:  mark,
		}
	}
	return weeks
}

// offset counts the coverage's weeks before a week.
func (c coverage) offset(week model.Week) int {
	return model.Period{First: c.period.First, Last: week}.Weeks() - 1
}
