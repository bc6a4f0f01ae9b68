package vrp

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"fairmile/internal/parallel"
)

// search anneals several chains, in rounds. In each round a large problem is split into parts, and every
// part of every chain is a job for any thread. A job gets its random draws before it starts, so threads change nothing.
type search struct {
	*instance
	opts   Options
	random random
	homes  []int
	// whole is the table of all orders, once some part has needed it.
	whole func() *table
	// tables are used again for other parts.
	tables sync.Pool
}

// chain is one line of annealing.
type chain struct {
	// latest is where the chain stands, and best the cheapest that it saw in its last round.
	latest, best draft
	overloadRate float64
}

// job is one round's work on one part of a chain.
type job struct {
	chain
	of       int
	vehicles []int
	random   random
}

func newSearch(in *instance, opts Options) *search {
	s := &search{instance: in, opts: opts, random: random(opts.Seed), homes: in.homes()}
	s.tables.New = func() any { return &table{instance: in} }
	s.whole = sync.OnceValue(func() *table {
		t := &table{instance: in}
		t.fill(newDraft(nil, len(in.orders)).left)
		return t
	})
	return s
}

// run returns the best draft that it finds.
func (s *search) run(ctx context.Context) (draft, error) {
	if len(s.orders) == 0 {
		return draft{}, ctx.Err()
	}
	chains := []chain{{latest: newDraft(s.opts.From, len(s.orders))}}
	temperatures := s.cooling(chains[0].latest)
	// A round without work inserts the orders that have no trip.
	if err := s.round(ctx, chains, 0, temperatures); err != nil {
		return draft{}, err
	}
	best := chains[0].best
	s.report(0, best)
	budget := newBudget(s.opts.Effort, len(s.orders), best.partSize())
	chains = slices.Repeat(chains, budget.chains[0])

	rounds := float64(len(budget.chains))
	workDone := 0.0
	for round, alive := range budget.chains {
		chains = chains[:alive]
		span := cooling{hot: temperatures.at(float64(round) / rounds), cold: temperatures.at(float64(round+1) / rounds)}
		if err := s.round(ctx, chains, budget.workPerChain, span); err != nil {
			return draft{}, err
		}
		slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Compare(a.best.cost, b.best.cost) })
		if chains[0].best.cost < best.cost {
			best = chains[0].best
		}
		workDone += float64(budget.workPerChain * float64(alive))
		s.report(workDone/budget.work, best)
	}

	chains = []chain{{latest: best, overloadRate: chains[0].overloadRate}}
	if err := s.round(ctx, chains, budget.workPerChain, temperatures.quench()); err != nil {
		return draft{}, err
	}
	s.report(1, chains[0].best)
	return chains[0].best, nil
}

func (s *search) report(done float64, best draft) {
	if s.opts.Progress == nil {
		return
	}
	progress := Progress{Done: done, Routes: len(best.trips)}
	for _, trip := range best.trips {
		progress.Cost += s.problem.measure(trip).Cost
	}
	s.opts.Progress(progress)
}

// round does some work on each chain.
func (s *search) round(ctx context.Context, chains []chain, work float64, span cooling) error {
	var jobs []job
	for c, whole := range chains {
		parts := s.partition(whole.latest, whole.latest.partSize(), &s.random)
		for k, vehicles := range s.shareVehicles(parts, s.homes, &s.random) {
			part := chain{latest: parts[k], overloadRate: whole.overloadRate}
			jobs = append(jobs, job{chain: part, of: c, vehicles: vehicles, random: s.random.fork()})
		}
	}
	err := parallel.Each(ctx, s.opts.Threads, len(jobs), func(ctx context.Context, i int) error {
		if ctx.Err() == nil {
			s.do(ctx, &jobs[i], work, span)
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}

	clear(chains)
	rates := make([][]float64, len(chains))
	for _, j := range jobs {
		chains[j.of].latest.add(j.latest)
		chains[j.of].best.add(j.best)
		rates[j.of] = append(rates[j.of], j.overloadRate)
	}
	for c := range chains {
		slices.Sort(rates[c])
		chains[c].overloadRate = rates[c][len(rates[c])/2]
	}
	return nil
}

// do anneals one part, for its share of a chain's work.
func (s *search) do(ctx context.Context, j *job, work float64, span cooling) {
	orders := j.latest.orders()
	var t *table
	if len(orders) == len(s.orders) {
		t = s.whole()
	} else {
		t = s.tables.Get().(*table)
		defer s.tables.Put(t)
		t.fill(orders)
	}
	a := annealer{random: j.random}
	a.start(t, j.vehicles, j.latest.trips)
	if work > 0 {
		a.anneal(ctx, work*float64(len(orders))/float64(len(s.orders)), span, j.overloadRate)
		j.overloadRate = a.overloadRate
	}
	j.latest = a.latest.take()
	j.best = a.best.take()
}
