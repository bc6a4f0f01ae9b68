package tsp

import "math/bits"

// The first laneStops stops run across the lanes of a vector, so one step of a
// sweep settles eight sets: a set of the other, upper, stops with each set of these.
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

// ring places f[S][k] for one upper stop k, or for the end, at base + S&mask.
type ring struct{ base, mask int }

type ringSet [firstLane]ring

// sweepFunc settles the sets of upper stops from first to last, inclusive.
// Only sweepPlain can take the empty set.
type sweepFunc func(vectors []vector, legs *laneLegs, rings *ringSet, first, last int)

func (l *laneLegs) load(m *Matrix) {
	l.depot = max(m.Len()-1-laneStops, 0)
	if m.Len() <= laneStops {
		clear(l.legs[:]) // lanes without a stop are computed too, though never read
	}
	place := func(node int) int {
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
			l.legs[place(i)][place(j)] = splat(leg)
		}
	}
}

func splat(c Cost) vector { return vector{c, c, c, c, c, c, c, c} }

// arrival is the cheapest paths that end at one node, and the legs out of it.
type arrival struct {
	paths vector
	legs  *[laneNodes]vector
}

// sweepPlain is the portable twin of sweepAVX2.
func sweepPlain(vectors []vector, legs *laneLegs, rings *ringSet, first, last int) {
	var room [laneNodes]arrival
	for set := first; set <= last; set++ {
		arrivals := room[:0]
		if set == 0 {
			start := splat(noPath)
			start[0] = 0
			arrivals = append(arrivals, arrival{start, &legs.legs[legs.depot]})
		}
		for in := uint(set); in != 0; in &= in - 1 {
			k := bits.TrailingZeros(in)
			arrivals = append(arrivals, arrival{vectors[rings[k].base+set&rings[k].mask], &legs.legs[k]})
		}
		arrivals = appendLaneArrivals(arrivals, legs)
		for out := uint(2<<legs.depot - 1 - set); out != 0; out &= out - 1 {
			j := bits.TrailingZeros(out)
			vectors[rings[j].base+set&rings[j].mask] = extend(arrivals, j)
		}
	}
}

// appendLaneArrivals adds the paths that end at a lane stop, which depend on one another.
func appendLaneArrivals(upper []arrival, legs *laneLegs) []arrival {
	var direct [laneStops]vector
	all := upper
	for j := range laneStops {
		direct[j] = extend(upper, firstLane+j)
		all = append(all, arrival{splat(noPath), &legs.legs[firstLane+j]})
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
	b0 := noPath
	b1 := noPath
	b2 := noPath
	b3 := noPath
	b4 := noPath
	b5 := noPath
	b6 := noPath
	b7 := noPath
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
