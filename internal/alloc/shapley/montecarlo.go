package shapley

import (
	"context"
	"math"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

const (
	// batchIterations is how many iterations run side by side before they see each
	// other's costs. A fixed number keeps the thread count out of the result.
	batchIterations = 32
	// maxKnownCosts bounds a run's memory at some 100 MB.
	maxKnownCosts = 1 << 20
)

// An estimator fills values with an unbiased estimate of every stop's Shapley
// value. Its randomness comes from the keys, of which each stop has one.
type estimator func(keys []uint64, cost func(game.Coalition) tsp.Cost, values []float64)

// monteCarlo averages independent iterations of an estimator, and finds each coalition's cost once.
type monteCarlo struct {
	known map[game.Coalition]tsp.Cost
	// total is the cost of all stops together.
	total tsp.Cost
	// evaluations counts the distinct coalitions, and unproven those whose cost has no proof.
	evaluations, unproven int

	iterations int
	// means and squares are Welford's running mean and summed squared deviation of each stop's values.
	means, squares []float64
}

// iteration is the input and the output of one call of the estimator.
type iteration struct {
	keys   []uint64
	values []float64
	// found has the costs that were not known when its batch began.
	found []foundCost
}

type foundCost struct {
	set    game.Coalition
	cost   tsp.Cost
	proven bool
}

// runMonteCarlo runs opts.Samples iterations on a game in which all stops together cost total.
func runMonteCarlo(ctx context.Context, g *game.Game, opts game.Options, oracles []Oracle, total tsp.Cost, estimate estimator) (*monteCarlo, error) {
	n := g.Len()
	ids := g.IDHashes()
	mc := &monteCarlo{
		known:       map[game.Coalition]tsp.Cost{{}: 0, g.GrandCoalition(): total},
		total:       total,
		evaluations: 1,
		means:       make([]float64, n),
		squares:     make([]float64, n),
	}
	batch := make([]iteration, batchIterations)
	for i := range batch {
		batch[i].keys = make([]uint64, n)
		batch[i].values = make([]float64, n)
	}
	for mc.iterations < opts.Samples {
		batch = batch[:min(len(batch), opts.Samples-mc.iterations)]
		err := game.RunJobs(ctx, oracles, len(batch), func(oracle Oracle, i int) {
			number := uint64(mc.iterations + i)
			salt := game.SplitMix(game.SplitMix(opts.Seed) + number)
			for stop, id := range ids {
				batch[i].keys[stop] = game.SplitMix(salt ^ id)
			}
			mc.iterate(ctx, &batch[i], oracle, estimate)
		})
		if err != nil {
			return nil, err
		}
		for i := range batch {
			mc.record(&batch[i])
		}
	}
	return mc, nil
}

// iterate runs the estimator once. It only reads mc, so that iterations can run side by side.
func (mc *monteCarlo) iterate(ctx context.Context, it *iteration, oracle Oracle, estimate estimator) {
	oracle.Reset()
	it.found = it.found[:0]
	costOf := func(set game.Coalition) tsp.Cost {
		cost, known := mc.known[set]
		if known || ctx.Err() != nil {
			return cost
		}
		cost, proven := oracle.Cost(ctx, set)
		it.found = append(it.found, foundCost{set, cost, proven})
		return cost
	}
	estimate(it.keys, costOf, it.values)
}

// record remembers an iteration's costs, and adds its values to the running means.
func (mc *monteCarlo) record(it *iteration) {
	for _, found := range it.found {
		if _, known := mc.known[found.set]; known {
			continue
		}
		mc.evaluations++
		if !found.proven {
			mc.unproven++
		}
		if len(mc.known) < maxKnownCosts {
			mc.known[found.set] = found.cost
		}
	}
	mc.iterations++
	for stop, x := range it.values {
		deviation := x - mc.means[stop]
		mc.means[stop] += deviation / float64(mc.iterations)
		mc.squares[stop] += float64(deviation * (x - mc.means[stop]))
	}
}

// allocation normalises the means. Each stop's interval is raised at the top by its
// allowance, unless that is nil, and is then widened if need be to hold its share.
func (mc *monteCarlo) allocation(allowance []float64) game.Allocation {
	a := game.Proportional(mc.means, "sampled marginal costs")
	a.Evaluations = mc.evaluations
	a.NoteUnproven(mc.unproven)
	n := len(mc.means)
	if mc.total == 0 || n == 1 {
		return a
	}
	a.Estimate = true
	a.Low = make([]float64, n)
	a.High = make([]float64, n)
	for stop, share := range a.Shares {
		low, high := mc.interval(stop)
		if allowance != nil {
			high += allowance[stop]
		}
		a.Low[stop] = min(share, low/float64(mc.total))
		a.High[stop] = max(share, high/float64(mc.total))
		width := a.High[stop] - a.Low[stop]
		a.Reached += width / precisionScale(share, n) / float64(2*n)
	}
	return a
}

// interval is Student's 95% interval for a stop's mean.
func (mc *monteCarlo) interval(stop int) (low, high float64) {
	if mc.iterations == 1 {
		return 0, float64(mc.total) // One iteration says nothing about the variance.
	}
	count := float64(mc.iterations)
	standardError := math.Sqrt(mc.squares[stop] / (count * (count - 1)))
	halfWidth := float64(studentT(mc.iterations-1) * standardError)
	return mc.means[stop] - halfWidth, mc.means[stop] + halfWidth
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
