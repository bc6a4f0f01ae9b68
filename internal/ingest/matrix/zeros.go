package matrix

import (
	"math"

	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// A leg of 0 km is right for two customers in one building. It is also what a failed
// lookup leaves behind, and then the cheapest trip would jump across the map for free.

// admitZeros adds the legs of 0 km to a matrix of the positive ones, unless that matrix shows their ends to be far apart.
func (l *List) admitZeros(matrix *model.Matrix, places []model.Location) {
	const nearKm, leastFarKm = 1, 2
	positions := map[string]model.Position{}
	for _, place := range places {
		positions[place.ID] = place.Position
	}
	usualKm := trip.Median(l.sample(value.Distance))
	farKm := max(leastFarKm, usualKm/4)
	// In a town a shorter distance earns a warning, if it is more than rounding to whole units explains.
	doubtfulKm := max(nearKm/2.0, usualKm/2, l.DistanceUnit.Convert(1.5))
	isFree := l.freeToReach()

	var admitted []listedLeg
	for _, leg := range l.legs {
		l.Checkpoint()
		if leg.km != 0 {
			continue
		}
		if isFree[leg.to] {
			admitted = append(admitted, leg)
			continue
		}
		from := l.ids[leg.from]
		to := l.ids[leg.to]
		apart := l.leastApart(matrix, from, to)
		straight := 0.0
		if positions[from].Known() && positions[to].Known() {
			straight = trip.StraightKm(positions[from], positions[to])
		}
		switch {
		case straight > nearKm && apart > straight/4:
			l.WarnLeg(from, to, l.spot(leg),
				"the leg from %q to %q is 0 km, between places %.0f km apart, so it is left out; fill in its distance",
				from, to, straight)
		case apart > farKm:
			l.WarnLeg(from, to, l.spot(leg),
				"the leg from %q to %q is 0 km, though other legs put them about %.0f km apart, so it is left out; "+
					"fill in its distance",
				from, to, apart)
		case straight > nearKm:
			l.WarnLeg(from, to, l.spot(leg),
				"the leg from %q to %q is 0 km, between places %.0f km apart; correct the distance or their coordinates",
				from, to, straight)
			admitted = append(admitted, leg)
		case apart > doubtfulKm:
			l.WarnLeg(from, to, l.spot(leg),
				"the leg from %q to %q is 0 km, though other legs put them about %.1f km apart; "+
					"correct it, or leave it blank",
				from, to, apart)
			admitted = append(admitted, leg)
		default:
			admitted = append(admitted, leg)
		}
	}
	for _, leg := range admitted {
		l.set(matrix, leg)
	}
}

// freeToReach finds the locations that every other reaches in 0 km, and warns of them.
// That is how solvers are told of open routes, so those zeros are meant.
func (l *List) freeToReach() []bool {
	zeros := make([]int, len(l.ids))
	anyPositive := false
	for _, leg := range l.legs {
		if leg.km == 0 {
			zeros[leg.to]++
		}
		anyPositive = anyPositive || leg.km > 0
	}
	isFree := make([]bool, len(l.ids))
	for i, id := range l.ids {
		isFree[i] = anyPositive && zeros[i] > 1 && zeros[i] == len(l.ids)-1
		if isFree[i] {
			other := int32((i + 1) % len(l.ids))
			l.WarnPlace(id, l.spot(listedLeg{from: other, to: int32(i)}),
				"every leg to %q is 0 km, so going there costs nothing; unless that is meant, fill in the distances", id)
		}
	}
	return isFree
}

// leastApart is how far apart two places must be: by the way back, or by how their distances to a few others differ.
func (l *List) leastApart(matrix *model.Matrix, from, to string) float64 {
	const others = 8
	back, _ := matrix.Leg(to, from)
	apart := back.Km
	for _, other := range evenSample(l.ids, others) {
		a, hasA := matrix.Leg(from, other)
		b, hasB := matrix.Leg(to, other)
		if hasA && hasB && other != from && other != to {
			apart = max(apart, math.Abs(a.Km-b.Km))
		}
	}
	return apart
}
