package tsp

import (
	"context"
	"fmt"
	"math/bits"
	"sync"
	"unsafe"

	"fairmile/internal/parallel"
)

// MaxSubsetStops is the most stops that a [Subsets] table can hold.
const MaxSubsetStops = 25

const (
	// chunkSets is how many sets a worker sweeps between reports of its progress.
	chunkSets = 1 << 10
	// maxOwnedStops bounds the workers at 2^3: each doubling costs half a table of memory.
	maxOwnedStops = 3
	// ringGap staggers the rings, whose sizes would map them all to the same cache sets.
	ringGap = 10
	// maxPooledVectors keeps only small tables (16 MiB) for reuse, since an idle one is outside any budget.
	maxPooledVectors = 1 << 19
)

var subsetsPool = sync.Pool{New: func() any { return new(Subsets) }}

// Subsets holds the cost of the cheapest trip through every set of stops.
//
// It is one pass of the recurrence of Bellman, Held and Karp (1962). With f[S][j]
// the cheapest path from the start through all of S and on to j,
//
//	f[S][j] = min over k in S of f[S∖k][k] + d[k][j],   c(S) = f[S][end].
//
// Taking the sets in numerical order, f[S∖k][k] is read once, exactly 2^k sets
// after it is written. So a ring of 2^k values per stop replaces the n·2^n
// table: O(n²·2^n) time, and 8·2^n bytes with the costs.
type Subsets struct {
	stops   int
	vectors []vector // the costs, then the rings
	legs    laneLegs
}

// NewSubsets fills the table of m with up to the given number of threads.
func NewSubsets(ctx context.Context, m *Matrix, threads int) (*Subsets, error) {
	return newSubsets(ctx, m, threads, fastestSweep())
}

// NewPlainSubsets is NewSubsets as it runs on a CPU without AVX2: a baseline
// for tests and benchmarks.
func NewPlainSubsets(ctx context.Context, m *Matrix, threads int) (*Subsets, error) {
	return newSubsets(ctx, m, threads, sweepPlain)
}

// SubsetsBytes is the memory that NewSubsets takes.
func SubsetsBytes(stops, threads int) int64 {
	vectors := int64(newRingLayout(stops, threads).vectors())
	return vectors*int64(unsafe.Sizeof(vector{})) + int64(unsafe.Sizeof(Subsets{}))
}

// Costs is indexed by set: bit i stands for node i+1. It is valid until Release.
func (t *Subsets) Costs() []Cost { return unsafe.Slice(&t.vectors[0][0], 1<<t.stops) }

// Release offers the table's memory to the next one.
func (t *Subsets) Release() {
	if cap(t.vectors) <= maxPooledVectors {
		subsetsPool.Put(t)
	}
}

func newSubsets(ctx context.Context, m *Matrix, threads int, sweep sweepFunc) (*Subsets, error) {
	stops := m.Len() - 1
	if stops > MaxSubsetStops {
		return nil, fmt.Errorf("%d stops are more than the %d that a subset table can hold", stops, MaxSubsetStops)
	}
	layout := newRingLayout(stops, threads)
	t := subsetsPool.Get().(*Subsets)
	if cap(t.vectors) < layout.vectors() {
		t.vectors = make([]vector, layout.vectors())
	}
	t.stops = stops
	t.vectors = t.vectors[:layout.vectors()]
	t.legs.load(m)
	t.fill(ctx, layout, sweep)
	if err := ctx.Err(); err != nil {
		t.Release()
		return nil, err
	}
	return t, nil
}

// fill runs the workers as a pipeline. A worker's chunk needs only the same
// chunk of the workers that own one stop less, so all are soon busy at once.
func (t *Subsets) fill(ctx context.Context, layout ringLayout, sweep sweepFunc) {
	sets := 1 << layout.shared
	// ready[w][k] tells worker w of each chunk done by the worker that lacks only stop k.
	ready := make([][maxOwnedStops]chan struct{}, 1<<layout.owned)
	for w := range ready {
		for k := range layout.owned {
			ready[w][k] = make(chan struct{}, sets/chunkSets)
		}
	}
	var pool parallel.Pool
	work := func(w int) {
		rings := layout.rings(w)
		for from := 0; from < sets; from += chunkSets {
			// Wait for this chunk of each worker that owns one stop less.
			for owned := uint(w); owned != 0; owned &= owned - 1 {
				<-ready[w][bits.TrailingZeros(owned)]
			}
			// A worker that is cancelled or has panicked still reports, so that none waits for ever.
			if ctx.Err() == nil {
				first := w*sets + from
				last := first + min(chunkSets, sets-from) - 1
				pool.Do(func() { t.sweepChunk(sweep, &rings, first, last) })
			}
			// Tell each worker that owns one stop more.
			for lacked := uint(len(ready) - 1 - w); lacked != 0; lacked &= lacked - 1 {
				k := bits.TrailingZeros(lacked)
				ready[w|1<<k][k] <- struct{}{}
			}
		}
	}
	var others sync.WaitGroup
	for w := 1; w < len(ready); w++ {
		others.Go(func() { work(w) })
	}
	work(0)
	others.Wait()
	pool.Wait()
}

// sweepChunk fills in the sets from first to last, inclusive.
func (t *Subsets) sweepChunk(sweep sweepFunc, rings *ringSet, first, last int) {
	if first == 0 {
		// Only sweepPlain can take the empty set.
		sweepPlain(t.vectors, &t.legs, rings, 0, 0)
		first++
	}
	sweep(t.vectors, &t.legs, rings, first, last)
}

// ringLayout divides the upper stops (those outside the lanes) among the workers, and places their rings.
type ringLayout struct {
	// shared counts the first upper stops, over whose sets every worker sweeps.
	shared int
	// owned counts the rest. Worker w sweeps the sets in which the bits of these stops are w.
	owned int
}

func newRingLayout(stops, threads int) ringLayout {
	upper := max(stops-laneStops, 0)
	owned := min(bits.Len(uint(max(threads, 1)))-1, maxOwnedStops)
	// Each worker needs at least 16 chunks, or the pipeline would hardly fill.
	for owned > 0 && 1<<upper < (16*chunkSets)<<owned {
		owned--
	}
	return ringLayout{shared: upper - owned, owned: owned}
}

// region is the room for one worker's rings, or for what one worker hands to another.
func (l ringLayout) region() int { return 1<<l.shared + ringGap*(l.shared+1) }

// vectors counts the costs, a region per worker and one per edge of the workers' hypercube.
func (l ringLayout) vectors() int {
	workers := 1 << l.owned
	return workers<<l.shared + (workers+l.owned*workers/2)*l.region()
}

// rings places the rings of worker w.
func (l ringLayout) rings(w int) (r ringSet) {
	workers := 1 << l.owned
	start := func(region int) int { return workers<<l.shared + region*l.region() }
	for k := range l.shared {
		r[k] = ring{base: start(w) + 1<<k + ringGap*k, mask: 1<<k - 1}
	}
	for k := range l.owned {
		// The two workers that differ only in stop k share a region, which is numbered by their other bits.
		otherBits := w>>(k+1)<<k | w&(1<<k-1)
		region := workers + k*workers/2 + otherBits
		r[l.shared+k] = ring{base: start(region), mask: 1<<l.shared - 1}
	}
	// The ring of the route's end is the table of costs itself.
	r[l.shared+l.owned] = ring{base: 0, mask: workers<<l.shared - 1}
	return r
}
