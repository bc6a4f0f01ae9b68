package vrp

import "math"

// workPerEffort is about ten seconds of one core.
const workPerEffort = 7e9

var (
	// fromNothing starts hot enough to rearrange whole routes.
	fromNothing = cooling{hot: 0.7, cold: 0.012}
	// withWindows is hotter, because windows leave an order few places, and most of them far off.
	withWindows = cooling{hot: 3, cold: 0.025}
	// shortSearch is for a few thousand steps, which are too few to cool down from much heat.
	shortSearch = cooling{hot: 0.5, cold: 0.03}
)

// cooling picks the temperatures for a search that starts from some trips, or from none.
func (in *instance) cooling(from draft) cooling {
	c := fromNothing
	if in.hasWindows {
		c = withWindows
	}
	if len(from.trips) > 0 {
		c.hot /= 5 // This keeps the outline of the routes.
	}
	return c
}

// quench follows a cooling, and shakes the last noise out of the best plan.
func (c cooling) quench() cooling { return cooling{hot: c.cold, cold: c.cold / 8} }

// budget says how a search spends its work: in rounds, each of which anneals some chains a little colder than the last.
type budget struct {
	// chains has how many chains live in each round.
	chains []int
	// workPerChain is for one round, and work for all of them and the quench.
	workPerChain, work float64
}

// newBudget plans the work for some orders, whose parts will have about partSize.
func newBudget(effort float64, orders, partSize int) budget {
	n := float64(orders)
	// A small problem needs far less than the full work. Above a thousand orders, the work grows with their number.
	thousands := n / 1000
	hundreds := n / 100
	work := effort * workPerEffort * max(min(hundreds*hundreds*hundreds, 1), min(n/2500, 1), thousands)

	// With work to spare, several chains beat one slow one: each may freeze into a poor outline of
	// routes, and only the best go on. The larger the problem, the more one chain can make of the work.
	const workPerPair, mostChains = 1e4, 24
	first := max(1, min(work/(n*n)/workPerPair, mostChains))

	// Rounds are short enough to report progress, and long enough that filling the tables of new parts is a small share.
	const fewestRounds, workPerReport, workPerLeg = 4, workPerEffort / 32, 600
	rounds := max(work/workPerReport, min(work/first/1e6, 32))
	if orders > partSize {
		rounds = min(rounds, work/first/(n*float64(partSize))/workPerLeg)
	}
	rounds = math.Floor(max(rounds, fewestRounds))

	b := budget{chains: make([]int, int(rounds)), work: work}
	total := 1 // The quench is one round of one chain.
	for round := range b.chains {
		b.chains[round] = survivors(first, float64(round)/rounds)
		total += b.chains[round]
	}
	b.workPerChain = work / float64(total)
	return b
}

// survivors is how many chains live after some share of the rounds. None is
// dropped while it is still too hot for its cost to tell how it will end.
func survivors(first, done float64) int {
	const firstDrop, lastDrop = 0.4, 0.9
	dropped := max(0, min((done-firstDrop)/(lastDrop-firstDrop), 1))
	return int(math.Round(first * power(1/first, dropped)))
}
