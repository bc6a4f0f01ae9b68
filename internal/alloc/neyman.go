package alloc

import "math"

const (
	// aim is the fraction of the tolerated variance that a round aims for, so that it seldom falls just short.
	aim = 0.94
	// maxGrowth bounds a stratum's growth in one round, since its variance is known only roughly.
	maxGrowth = 4.0
	// minNoise is the least that a stratum's variance is taken to be, as a fraction
	// of what its stream's would suggest. Otherwise one that began quietly would never be heard again.
	minNoise = 0.25
	// minShrink keeps the forecast finite, however small the tolerance.
	minShrink = 1e-6
)

// forecast is the cheapest way to reach a tolerance, as far as is known.
type forecast struct {
	work float64
	// counts has the draws of each stratum.
	counts []float64
}

// forecast uses Neyman's allocation (1934): count ∝ √(variance per draw / work
// per draw) reaches a given variance with the least work.
func (s *sampling) forecast(e estimate, tolerance float64) forecast {
	noise := s.noisePerDraw(e)
	var variance, effort float64
	for k, h := range s.strata {
		variance += e.noise[k]
		effort += math.Sqrt(noise[k] * h.workPerDraw())
	}
	shrink := max(tolerance/e.reached, minShrink)
	scale := effort / (variance * shrink * shrink * aim)
	f := forecast{work: scale * effort}
	for k, h := range s.strata {
		f.counts = append(f.counts, scale*math.Sqrt(noise[k]/h.workPerDraw()))
	}
	return f
}

// plan sets each stratum's count for the next round: a step toward the
// forecast, scaled down to the work limit. It reports false when no room is left.
func (s *sampling) plan(f forecast, workLimit float64) bool {
	more := make([]float64, len(s.strata))
	room := workLimit
	needed := 0.0
	for k, h := range s.strata {
		count := float64(h.count)
		want := min(float64(f.counts[k]*min(workLimit/f.work, 1)), float64(maxGrowth*count))
		more[k] = max(want-count, 0)
		room -= float64(h.work)
		needed += float64(more[k] * h.workPerDraw())
	}
	if needed == 0 || room < (1-aim)*workLimit {
		return false
	}
	for k, h := range s.strata {
		h.want = h.count + int(math.Ceil(more[k]*min(room/needed, 1)))
	}
	return true
}

func (h *stratum) workPerDraw() float64 { return float64(h.work) / float64(h.count) }

// noisePerDraw is what each stratum would add to the mean relative variance if it had one draw.
func (s *sampling) noisePerDraw(e estimate) []float64 {
	noise := make([]float64, len(s.strata))
	var pooled, members [auditStream + 1]float64
	for k, h := range s.strata {
		if !h.complete {
			noise[k] = float64(e.noise[k] * float64(h.count))
			pooled[h.stream] += noise[k] / h.leverage()
			members[h.stream]++
		}
	}
	for k, h := range s.strata {
		if !h.complete {
			noise[k] = max(noise[k], minNoise*h.leverage()*pooled[h.stream]/members[h.stream])
		}
	}
	return noise
}
