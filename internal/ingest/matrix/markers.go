package matrix

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Solvers want a number in every cell, so "no road" is often written as a huge one. Taken for a
// distance, such a marker swamps every share. But 9999 m is also a real leg, so its look alone
// is never enough to drop a number: the other legs must show that it is out of place.

// shape is how much a number looks like a marker.
type shape uint8

const (
	shapeOrdinary shape = iota
	// shapeRound is a power of ten from 1000 up. Made-up examples have those as real legs.
	shapeRound
	// shapeLimit is all nines, or the largest number of some type.
	shapeLimit
)

func shapeOf(written float64) shape {
	switch {
	case value.IsLimit(written):
		return shapeLimit
	case value.IsPowerOfTen(written):
		return shapeRound
	}
	return shapeOrdinary
}

// DropMarkers leaves out the distances and durations that stand for "no road".
func (l *List) DropMarkers() {
	for _, measures := range []value.Dimension{value.Distance, value.Duration} {
		m := markers{List: l, measures: measures, scale: l.unit(measures).Convert(1)}
		m.drop("a value that is no finite number", func(number float64) bool { return number/m.scale > value.MaxMagnitude })
		m.dropOutOfPlace()
	}
}

// markers looks among a list's distances, or among its durations.
type markers struct {
	*List
	measures value.Dimension
	// scale is the km or minutes in one of the file's units.
	scale float64
}

// written is a number as the file has it, without the error of converting it twice.
func (m markers) written(number float64) float64 { return math.Round(number/m.scale*1000) / 1000 }

func (m markers) dropOutOfPlace() {
	const mostSuspects = 8
	suspects := m.suspects()
	for _, suspect := range suspects[:min(len(suspects), mostSuspects)] {
		verdict, legs := m.judge(suspect)
		switch verdict {
		case isMarker:
			m.drop(value.FormatNumber(m.written(suspect)), func(number float64) bool { return number == suspect })
		case mayBeMarker:
			m.warn(legs)
		case isReal:
		}
	}
}

// suspects lists the largest number, and those that look like markers, from the largest down.
func (m markers) suspects() []float64 {
	found := map[float64]bool{}
	largest := 0.0
	for i := range m.legs {
		m.Checkpoint()
		number := *m.legs[i].of(m.measures)
		if number > largest {
			largest = number
		}
		if shapeOf(m.written(number)) != shapeOrdinary {
			found[number] = true
		}
	}
	if largest > 0 {
		found[largest] = true
	}
	return slices.SortedFunc(maps.Keys(found), func(a, b float64) int { return cmp.Compare(b, a) })
}

// verdict is what the other legs make of a suspect.
type verdict uint8

const (
	isReal verdict = iota
	// mayBeMarker is kept, with a warning.
	mayBeMarker
	isMarker
)

// judge decides whether a number is a marker. It also returns the legs that have the number.
func (m markers) judge(suspect float64) (verdict, []listedLeg) {
	var suspected []listedLeg
	longestOther := 0.0
	for _, leg := range m.legs {
		m.Checkpoint()
		number := *leg.of(m.measures)
		switch {
		case number == suspect:
			suspected = append(suspected, leg)
		case number > longestOther && (number > suspect || shapeOf(m.written(number)) != shapeLimit):
			longestOther = number
		}
	}
	if longestOther == 0 {
		return isReal, nil
	}
	return m.weigh(suspected, suspect, suspect/longestOther), suspected
}

// weigh decides whether a number is a marker, given its legs and its ratio to the longest other leg.
func (m markers) weigh(legs []listedLeg, suspect, ratio float64) verdict {
	// In km, or in minutes. A bridge or a one-way system can make a detour of any ratio, but not of any length.
	const (
		longDetour      = 100
		beyondAnyDetour = 500
		roundTheEarth   = 40_000
	)
	var isImpossible, isUnlikely bool
	switch shapeOf(m.written(suspect)) {
	case shapeLimit:
		isImpossible = ratio >= 5 || m.haveShortcuts(legs, suspect/3) || (ratio > 1 && m.haveShortcuts(legs, 0.8*suspect))
		isUnlikely = ratio >= 1.25
	case shapeRound:
		isImpossible = ratio > 1 && (ratio >= 10 || suspect >= longDetour) && m.haveShortcuts(legs, suspect/3)
		isUnlikely = ratio >= 10 || (ratio > 1 && m.haveShortcuts(legs, suspect/2))
	case shapeOrdinary:
		isUnlikely = ratio >= 10 && m.haveShortcuts(legs, suspect/5)
		isImpossible = isUnlikely && suspect >= beyondAnyDetour
	}
	switch {
	case isImpossible, ratio >= 10 && suspect > roundTheEarth:
		return isMarker
	case isUnlikely:
		return mayBeMarker
	}
	return isReal
}

// warn gives a warning to the routes that have both ends of any of some legs.
func (m markers) warn(legs []listedLeg) {
	const mostWarned = 10_000
	for _, leg := range legs[:min(len(legs), mostWarned)] {
		first := m.ids[min(leg.from, leg.to)]
		second := m.ids[max(leg.from, leg.to)]
		m.WarnLeg(first, second, m.spot(leg),
			"the %s between %q and %q is %s, far more than any other, and is taken as real; "+
				`if it means "no road", leave it blank`,
			m.measures, first, second, value.FormatNumber(m.written(*leg.of(m.measures))))
	}
}

// haveShortcuts reports whether most of some legs of one length can be replaced by two that add up to less than a bound.
func (m markers) haveShortcuts(legs []listedLeg, bound float64) bool {
	const sampleSize = 40
	length := *legs[0].of(m.measures)
	legs = evenSample(legs, sampleSize)
	// outOf and into hold the other legs at the ends of the sample, by their far end.
	outOf := make([]map[int32]float64, len(m.ids))
	into := make([]map[int32]float64, len(m.ids))
	for _, leg := range legs {
		outOf[leg.from] = map[int32]float64{}
		into[leg.to] = map[int32]float64{}
	}
	for _, leg := range m.legs {
		m.Checkpoint()
		number := *leg.of(m.measures)
		if number == length || !(number > 0) {
			continue
		}
		if outOf[leg.from] != nil {
			outOf[leg.from][leg.to] = number
		}
		if into[leg.to] != nil {
			into[leg.to][leg.from] = number
		}
	}

	votes := 0
	for _, leg := range legs {
		shortest := math.Inf(1)
		for via, first := range outOf[leg.from] {
			if second, ok := into[leg.to][via]; ok {
				shortest = min(shortest, first+second)
			}
		}
		if shortest < bound {
			votes++
		} else if !math.IsInf(shortest, 1) {
			votes--
		}
	}
	return votes > 0
}

// drop blanks the numbers that match, and names the first in a notice.
func (m markers) drop(marker string, matches func(float64) bool) {
	var first listedLeg
	dropped := 0
	for i := range m.legs {
		number := m.legs[i].of(m.measures)
		if !matches(*number) {
			continue
		}
		if dropped == 0 {
			first = m.legs[i]
		}
		dropped++
		*number = math.NaN()
	}
	if dropped > 0 {
		m.Notice(m.spot(first),
			`the %s from %q to %q is %s, which is taken to mean "no road"; like a blank, it is left out (%s in all)`,
			m.measures, m.ids[first.from], m.ids[first.to], marker, model.Counted(dropped, "leg"))
	}
}
