package alloc

import (
	"context"
	"hash/fnv"
	"math"

	"fairmile/internal/solve/tsp"
)

const (
	// roundIterations are run side by side, and only then see each other's costs.
	// A fixed number keeps the thread count out of the result.
	roundIterations = 32
	// maxRemembered bounds a simulation's memory at some 100 MB.
	maxRemembered = 1 << 20
)

// A pricer finds the costs of coalitions for one goroutine.
type pricer interface {
	// forget ends any influence of earlier coalitions on later costs.
	forget()
	// price returns a coalition's cost, and whether it is what the method means it to be.
	price(ctx context.Context, set stopSet) (cost tsp.Cost, proven bool)
}

// A drawing makes one iteration's unbiased estimate of every stop's Shapley
// value, from a random key for each stop.
type drawing func(keys []uint64, cost func(stopSet) tsp.Cost, values []float64)

// simulation is the frame of the paper's samplers: it averages independent
// iterations, and prices each coalition once.
type simulation struct {
	known                 map[stopSet]tsp.Cost
	total                 tsp.Cost // of all stops
	evaluations, unproven int

	count int
	// Welford's running mean and summed squared deviation of each stop's values.
	means, squares []float64
}

// iteration is what one drawing used and found.
type iteration struct {
	keys   []uint64
	values []float64
	fresh  []pricedSet
}

type pricedSet struct {
	set    stopSet
	cost   tsp.Cost
	proven bool
}

// simulate runs opts.Samples iterations on a game in which all stops together cost total.
func (g *Game) simulate(ctx context.Context, opts Options, pricers []pricer, total tsp.Cost, draw drawing) (*simulation, error) {
	n := g.Len()
	ids := g.idHashes()
	s := &simulation{
		known: map[stopSet]tsp.Cost{{}: 0, g.everyStop(): total}, total: total, evaluations: 1,
		means: make([]float64, n), squares: make([]float64, n),
	}
	round := make([]iteration, roundIterations)
	for i := range round {
		round[i].keys = make([]uint64, n)
		round[i].values = make([]float64, n)
	}
	for s.count < opts.Samples {
		round = round[:min(len(round), opts.Samples-s.count)]
		err := spread(ctx, pricers, len(round), func(p pricer, i int) {
			salt := scramble(scramble(opts.Seed) + uint64(s.count+i))
			for stop, id := range ids {
				round[i].keys[stop] = scramble(salt ^ id)
			}
			s.run(ctx, &round[i], p, draw)
		})
		if err != nil {
			return nil, err
		}
		for i := range round {
			s.absorb(&round[i])
		}
	}
	return s, nil
}

// run only reads the simulation, so that iterations can run side by side.
func (s *simulation) run(ctx context.Context, it *iteration, p pricer, draw drawing) {
	p.forget()
	it.fresh = it.fresh[:0]
	draw(it.keys, func(set stopSet) tsp.Cost {
		cost, ok := s.known[set]
		if !ok && ctx.Err() == nil {
			cost, ok = p.price(ctx, set)
			it.fresh = append(it.fresh, pricedSet{set, cost, ok})
		}
		return cost
	}, it.values)
}

func (s *simulation) absorb(it *iteration) {
	for _, priced := range it.fresh {
		if _, ok := s.known[priced.set]; ok {
			continue
		}
		s.evaluations++
		if !priced.proven {
			s.unproven++
		}
		if len(s.known) < maxRemembered {
			s.known[priced.set] = priced.cost
		}
	}
	s.count++
	for i, x := range it.values {
		deviation := x - s.means[i]
		s.means[i] += deviation / float64(s.count)
		s.squares[i] += float64(deviation * (x - s.means[i]))
	}
}

// result normalises the means. A stop's interval is Student's for its mean,
// raised at the top by unseen, if given, and stretched to take in its share.
func (s *simulation) result(unseen []float64) Result {
	r := proportional(s.means, "sampled marginal costs")
	r.Evaluations = s.evaluations
	r.noteUnproven(s.unproven)
	n := len(s.means)
	if s.total == 0 || n == 1 {
		return r
	}
	r.Estimate = true
	r.Low = make([]float64, n)
	r.High = make([]float64, n)
	for i, share := range r.Shares {
		low, high := 0.0, float64(s.total) // One iteration says nothing of the spread.
		if m := float64(s.count); m > 1 {
			reach := float64(studentT(s.count-1) * math.Sqrt(s.squares[i]/(m*(m-1))))
			low, high = s.means[i]-reach, s.means[i]+reach
		}
		if unseen != nil {
			high += unseen[i]
		}
		r.Low[i], r.High[i] = min(share, low/float64(s.total)), max(share, high/float64(s.total))
		r.Reached += (r.High[i] - r.Low[i]) / max(math.Abs(share), smallValue/float64(n)) / float64(2*n)
	}
	return r
}

// idHashes key each stop's draws by its id, so that they outlast changes to the rest of the route.
func (g *Game) idHashes() []uint64 {
	hashes := make([]uint64, g.Len())
	for i, stop := range g.stops {
		h := fnv.New64a()
		h.Write([]byte(stop.ID))
		hashes[i] = scramble(h.Sum64())
	}
	return hashes
}

// scramble is a step of SplitMix64 (Steele, Lea and Flood 2014).
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// studentT is the 97.5% point of Student's t, to 0.2%, by Fisher's expansion
// (Abramowitz and Stegun 26.7.5). Plain arithmetic gives the same on every CPU.
func studentT(freedom int) float64 {
	if freedom <= 2 {
		return [...]float64{12.7062, 4.3027}[freedom-1]
	}
	v := float64(freedom)
	return 1.959964 + (2.372271+(2.822499+(2.555850+1.589534/v)/v)/v)/v
}
