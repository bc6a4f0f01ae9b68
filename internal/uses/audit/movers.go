package audit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// MoversQuery asks whose cost changed between two sides.
type MoversQuery struct {
	From, To Side
	KnownAt  time.Time
	// ByLocation lists locations rather than customers.
	ByLocation bool
	// Depot, unless empty, counts only the routes that start there.
	Depot string
	// Threshold is the change, in percent, at which a mover is flagged. The default is the configured one.
	Threshold float64
	// Only is empty, or one of "up", "down", "new", "lost" and "over" (the threshold).
	Only string
	// ByPercent ranks by percent rather than money. New customers then come last.
	ByPercent bool
}

// Movers is everyone whose cost changed, the largest change first.
type Movers struct {
	FromRuns   []int64      `json:"from_runs" nullable:"false"`
	ToRuns     []int64      `json:"to_runs" nullable:"false"`
	Currency   string       `json:"currency"`
	FromAmount model.Amount `json:"from_amount" doc:"Everyone's cost, changed or not."`
	ToAmount   model.Amount `json:"to_amount"`
	Notes      []string     `json:"notes" nullable:"false"`
	store.Page[Mover]
	Warnings []string `json:"warnings,omitempty" doc:"The first few warnings of the routes on either side, and a count of the rest."`
	Staleness
	PlannedSides
}

// Mover is a customer or a location whose cost changed.
type Mover struct {
	ID            string       `json:"id"`
	Name          string       `json:"name"`
	Status        string       `json:"status" enum:"up,down,new,lost"`
	FromAmount    model.Amount `json:"from_amount"`
	ToAmount      model.Amount `json:"to_amount"`
	Change        model.Amount `json:"change"`
	Percent       *float64     `json:"percent,omitempty" doc:"Absent where the cost was 0."`
	FromStops     int          `json:"from_stops"`
	ToStops       int          `json:"to_stops"`
	OverThreshold bool         `json:"over_threshold"`
	Estimate      bool         `json:"estimate" doc:"A share on either side was sampled."`
	Incomplete    bool         `json:"incomplete" table:"-" doc:"A stop is left out because its route failed."`
	Warned        bool         `json:"warned" table:"-" doc:"A stop on either side is on a route with warnings."`
	PlannedSides

	// size is what it is ranked by: the absolute change, in money or in percent.
	size float64
}

// Movers compares everyone's total cost on two sides.
func (a Auditor) Movers(ctx context.Context, q MoversQuery) (Movers, error) {
	q.Threshold = cmp.Or(q.Threshold, a.MoverThreshold)
	return a.compare(ctx, q)
}

// compare is Movers without the default threshold: with a threshold of 0, nobody is flagged.
func (a Auditor) compare(ctx context.Context, q MoversQuery) (Movers, error) {
	s := a.Store.WithMergesAt(q.KnownAt)
	from, err := q.From.runs(ctx, s, "from", q.KnownAt)
	if err != nil {
		return Movers{}, err
	}
	to, err := q.To.runs(ctx, s, "to", q.KnownAt)
	if err != nil {
		return Movers{}, err
	}
	currency, err := oneCurrency(slices.Concat(from, to)...)
	if err != nil {
		return Movers{}, err
	}
	if q.Depot != "" {
		if _, err := s.Location(ctx, q.Depot); err != nil {
			return Movers{}, err
		}
	}

	fromIDs, toIDs := runIDs(from), runIDs(to)
	spends, err := s.Spends(ctx, store.SpendQuery{From: fromIDs, To: toIDs, ByLocation: q.ByLocation, Depot: q.Depot})
	if err != nil {
		return Movers{}, err
	}
	warned, err := s.WarnedRoutes(ctx, store.WarningQuery{Runs: slices.Concat(fromIDs, toIDs), Depot: q.Depot})
	if err != nil {
		return Movers{}, err
	}

	stale, staleNotes, err := StalenessOf(ctx, s, slices.Concat(from, to))
	if err != nil {
		return Movers{}, err
	}

	var fromTotal, toTotal model.Money
	var fromStops, toStops stopCount
	for _, spend := range spends {
		fromTotal += spend.From
		toTotal += spend.To
		fromStops.add(spend.FromStops, spend.FromPlanned)
		toStops.add(spend.ToStops, spend.ToPlanned)
	}
	planned := plannedSides(fromStops, toStops)
	if err := planned.countUnserved(ctx, s, store.Subject{}, fromIDs, toIDs); err != nil {
		return Movers{}, err
	}
	return Movers{
		FromRuns:   fromIDs,
		ToRuns:     toIDs,
		Currency:   currency.Code,
		FromAmount: currency.Format(fromTotal),
		ToAmount:   currency.Format(toTotal),
		Notes:      append(moversNotes(len(from), len(to), spends), slices.Concat(staleNotes, planned.notes())...),
		Page:       store.Page[Mover]{Items: q.rank(spends, currency)},
		Warnings:   warned.Describe(),
		Staleness:  stale,

		PlannedSides: planned,
	}, nil
}

func moversNotes(fromWeeks, toWeeks int, spends []store.Spend) []string {
	notes := []string{}
	if fromWeeks != toWeeks {
		notes = append(notes, fmt.Sprintf("The amounts are totals, and the two sides have different numbers of computed weeks: %d against %d.",
			fromWeeks, toWeeks))
	}
	if slices.ContainsFunc(spends, func(spend store.Spend) bool { return spend.Incomplete }) {
		notes = append(notes, "A run is incomplete, and the stops of its failed routes count as 0.")
	}
	return notes
}

// rank lists the movers that the query asks for, the largest change first.
func (q MoversQuery) rank(spends []store.Spend, currency model.Currency) []Mover {
	movers := []Mover{}
	for _, spend := range spends {
		if mover := q.moverOf(spend, currency); q.includes(mover) {
			movers = append(movers, mover)
		}
	}
	slices.SortFunc(movers, func(a, b Mover) int { return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.ID, b.ID)) })
	return movers
}

func (q MoversQuery) includes(m Mover) bool {
	switch {
	case m.Status == "":
		return false
	case q.Only == "over":
		return m.OverThreshold
	}
	return q.Only == "" || q.Only == m.Status
}

// moverOf describes the change in one spend. It leaves Status empty if there was none.
func (q MoversQuery) moverOf(spend store.Spend, currency model.Currency) Mover {
	change := spend.To - spend.From
	m := Mover{
		ID:         spend.ID,
		Name:       spend.Name,
		FromStops:  spend.FromStops,
		ToStops:    spend.ToStops,
		Estimate:   spend.Estimate,
		Incomplete: spend.Incomplete,
		FromAmount: currency.Format(spend.From),
		ToAmount:   currency.Format(spend.To),
		Change:     currency.Format(change),
		Warned:     spend.Warned,

		PlannedSides: plannedSides(stopCount{spend.FromStops, spend.FromPlanned}, stopCount{spend.ToStops, spend.ToPlanned}),
	}
	switch {
	case spend.FromStops == 0:
		m.Status = "new"
	case spend.ToStops == 0:
		m.Status = "lost"
	case change > 0:
		m.Status = "up"
	case change < 0:
		m.Status = "down"
	}
	if spend.From != 0 {
		percent := 100 * float64(change) / math.Abs(float64(spend.From))
		m.Percent = new(math.Round(10*percent) / 10)
		m.size = math.Abs(percent)
		m.OverThreshold = q.Threshold > 0 && m.size >= q.Threshold && spend.ToStops > 0
	}
	if !q.ByPercent {
		m.size = math.Abs(float64(change))
	}
	return m
}
