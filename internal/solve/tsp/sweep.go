package tsp

import "math/bits"

// The first laneStops stops run across the lanes of a vector, so one step of a
// sweep computes eight sets: a set of the other, upper, stops with each set of these.
// avo/sweep.go repeats these constants and the layout of the types below.
const (
	laneStops = 3
	lanes     = 1 << laneStops
	// laneNodes counts the upper stops, the end, and the lane stops.
	laneNodes = MaxSubsetStops + 1
	firstLane = laneNodes - laneStops
	// noPath exceeds every trip, and a leg can be added to it without overflow.
	noPath Cost = 1 << costBits
)

// vector holds a cost for each set of the lane stops.
type vector [lanes]Cost

// laneLegs is a matrix with each leg repeated across a vector. Its nodes are the
// upper stops from 0, then the depot, and the lane stops from firstLane.
type laneLegs struct {
	legs  [laneNodes][laneNodes]vector
	depot int
}

// ring is a circular buffer. It holds f[S][k] for one upper stop k, or for the end, at base + S&mask.
type ring struct{ base, mask int }

func (r ring) index(set int) int { return r.base + set&r.mask }

// ringSet has a ring for each upper stop, and then one for the end.
type ringSet [firstLane]ring

// sweepFunc computes the sets of upper stops from first to last, inclusive.
// Only sweepPlain can take the empty set.
type sweepFunc func(vectors []vector, legs *laneLegs, rings *ringSet, first, last int)

func (l *laneLegs) load(m *Matrix) {
	l.depot = max(m.Len()-1-laneStops, 0)
	if m.Len() <= laneStops {
		clear(l.legs[:]) // lanes without a stop are computed too, though never read
	}
	laneNode := func(node int) int {
		switch {
		case node == 0:
			return l.depot
		case node <= laneStops:
			return firstLane + node - 1
		default:
			return node - 1 - laneStops
		}
	}
	for i := range m.Len() {
		for j, leg := range m.Row(i) {
			l.legs[laneNode(i)][laneNode(j)] = broadcast(leg)
		}
	}
}

func broadcast(c Cost) vector { return vector{c, c, c, c, c, c, c, c} }

// arrival is the cheapest paths that end at one node, and the legs out of it.
type arrival struct {
	paths vector
	legs  *[laneNodes]vector
}

// sweepPlain is the portable twin of sweepAVX2.
func sweepPlain(vectors []vector, legs *laneLegs, rings *ringSet, first, last int) {
	var buffer [laneNodes]arrival
	for set := first; set <= last; set++ {
		arrivals := buffer[:0]
		if set == 0 {
			start := broadcast(noPath)
			start[0] = 0
			arrivals = append(arrivals, arrival{start, &legs.legs[legs.depot]})
		}
		for in := uint(set); in != 0; in &= in - 1 {
			k := bits.TrailingZeros(in)
			arrivals = append(arrivals, arrival{vectors[rings[k].index(set)], &legs.legs[k]})
		}
		arrivals = appendLaneArrivals(arrivals, legs)
		// Go on to each upper stop that the set lacks, and to the end.
		for out := uint(2<<legs.depot - 1 - set); out != 0; out &= out - 1 {
			j := bits.TrailingZeros(out)
			vectors[rings[j].index(set)] = extend(arrivals, j)
		}
	}
}

// appendLaneArrivals adds the paths that end at a lane stop, which depend on one another.
func appendLaneArrivals(upper []arrival, legs *laneLegs) []arrival {
	var direct [laneStops]vector
	all := upper
	for j := range laneStops {
		direct[j] = extend(upper, firstLane+j)
		all = append(all, arrival{broadcast(noPath), &legs.legs[firstLane+j]})
	}
	own := all[len(upper):]
	for lane := 1; lane < lanes; lane++ {
		for in := uint(lane); in != 0; in &= in - 1 {
			j := bits.TrailingZeros(in)
			before := lane &^ (1 << j)
			best := direct[j][before]
			for _, a := range own {
				best = min(best, a.paths[before]+a.legs[firstLane+j][0])
			}
			own[j].paths[lane] = best
		}
	}
	return all
}

// extend returns the cheapest ways to go on from any of the arrivals to node j.
func extend(arrivals []arrival, j int) vector {
	// Eight variables stay in registers, where a vector would not.
	b0, b1, b2, b3, b4, b5, b6, b7 := noPath, noPath, noPath, noPath, noPath, noPath, noPath, noPath
	for i := range arrivals {
		p := &arrivals[i].paths
		leg := arrivals[i].legs[j][0]
		b0 = min(b0, p[0]+leg)
		b1 = min(b1, p[1]+leg)
		b2 = min(b2, p[2]+leg)
		b3 = min(b3, p[3]+leg)
		b4 = min(b4, p[4]+leg)
		b5 = min(b5, p[5]+leg)
		b6 = min(b6, p[6]+leg)
		b7 = min(b7, p[7]+leg)
	}
	return vector{b0, b1, b2, b3, b4, b5, b6, b7}
}
