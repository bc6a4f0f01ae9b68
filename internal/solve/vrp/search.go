package vrp

import (
	"context"
	"slices"

	"fairmile/internal/parallel"
)

const workPerEffort = 8e9

type search struct {
	*instance
	opts   Options
	random random
	whole  *table
	steps  int
}

func newSearch(in *instance, opts Options) *search {
	return &search{instance: in, opts: opts, random: random(opts.Seed)}
}

func (s *search) budget() float64 {
	n := float64(len(s.orders))
	return s.opts.Effort * workPerEffort * min(1, n*n*n/1e6) * max(1, n/1000)
}

func (s *search) run(ctx context.Context) (draft, error) {
	first := draft{trips: s.opts.From}
	planned := make([]bool, len(s.orders))
	for _, order := range first.orders() {
		planned[order] = true
	}
	for order := range s.orders {
		if !planned[order] {
			first.left = append(first.left, order)
		}
	}
	first.trips = slices.DeleteFunc(slices.Clone(first.trips), func(t Trip) bool { return len(t.Orders) == 0 })
	if len(s.orders) == 0 {
		return first, nil
	}
	if len(s.orders) <= P.part {
		all := first.orders()
		slices.Sort(all)
		s.whole = newTable(s.instance, all)
	}
	current := []chain{{latest: first}}
	if err := s.round(ctx, current, 0, 0, 0); err != nil {
		return draft{}, err
	}
	best := current[0].best
	for range P.chains - 1 {
		current = append(current, current[0])
	}
	budget := max(s.budget(), 1e6)
	for k := range P.rounds {
		hot := P.hot * power(P.cold/P.hot, float64(k)/float64(P.rounds))
		cold := P.hot * power(P.cold/P.hot, float64(k+1)/float64(P.rounds))
		if err := s.round(ctx, current, budget/float64(P.rounds*len(current)), hot, cold); err != nil {
			return draft{}, err
		}
		for _, c := range current {
			if c.best.cost < best.cost {
				best = c.best
			}
		}
		if s.opts.Progress != nil {
			progress := Progress{Done: float64(k+1) / float64(P.rounds), Routes: len(best.trips)}
			for _, trip := range best.trips {
				progress.Cost += s.problem.route(trip).Cost
			}
			s.opts.Progress(progress)
		}
	}
	return best, nil
}

type chain struct {
	latest, best draft
	rate         float64
}

type job struct {
	chain
	of       int
	vehicles []int
	random   random
	steps    int
}

func (s *search) round(ctx context.Context, chains []chain, work, hot, cold float64) error {
	var jobs []job
	for c, ch := range chains {
		parts := s.partition(ch.latest, P.part, &s.random)
		for k, vehicles := range s.shareVehicles(parts, &s.random) {
			jobs = append(jobs, job{chain: chain{latest: parts[k], rate: ch.rate}, of: c, vehicles: vehicles, random: s.random.fork()})
		}
	}
	err := parallel.Each(ctx, s.opts.Threads, len(jobs), func(ctx context.Context, i int) error {
		j := &jobs[i]
		members := j.latest.orders()
		slices.Sort(members)
		t := s.whole
		if t == nil {
			t = newTable(s.instance, members)
		}
		a := &annealer{state: state{table: t}, random: j.random, overloadRate: j.rate}
		var nodes, plan []node
		for n := range members {
			nodes = append(nodes, node(n))
		}
		for _, trip := range j.latest.trips {
			plan = append(plan, ^node(trip.Class))
			for _, order := range trip.Orders {
				n, _ := slices.BinarySearch(members, order)
				plan = append(plan, node(n))
			}
		}
		a.start(nodes, j.vehicles, plan)
		if work > 0 {
			leg := a.meanLeg()
			a.anneal(int(work*float64(len(members))/float64(len(s.orders))), hot*leg, cold*leg)
		}
		j.latest, j.best, j.rate, j.steps = t.draft(a.latest), t.draft(a.best), a.overloadRate, a.steps
		return ctx.Err()
	})
	for c := range chains {
		var latest, best []draft
		var rates []float64
		for _, j := range jobs {
			if j.of == c {
				latest, best, rates = append(latest, j.latest), append(best, j.best), append(rates, j.rate)
				s.steps += j.steps
			}
		}
		slices.Sort(rates)
		chains[c] = chain{latest: join(latest), best: join(best), rate: rates[len(rates)/2]}
	}
	return err
}

func (t *table) draft(from snapshot) draft {
	d := draft{cost: from.cost}
	served := make([]bool, len(t.members))
	for _, n := range from.nodes {
		if n < 0 {
			d.trips = append(d.trips, Trip{Class: int(^n)})
			continue
		}
		trip := &d.trips[len(d.trips)-1]
		trip.Orders = append(trip.Orders, t.members[n])
		served[n] = true
	}
	for n, order := range t.members {
		if !served[n] {
			d.left = append(d.left, order)
		}
	}
	return d
}
