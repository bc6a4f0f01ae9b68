package alloc

import "math"

var (
	// aim is the fraction of the tolerated variance that a round aims for, so that it seldom falls just short.
	aim = 0.92
	// maxGrowth bounds a stratum's growth in one round, since its variance is known only roughly.
	maxGrowth = 4.0
	// minNoise is the least that a stratum's variance is taken to be, as a fraction
	// of what its stream's would suggest. Otherwise one that began quietly would never be heard again.
	minNoise = 0.25
)

// plan sets each stratum's count for the next round by Neyman's allocation:
// count ∝ √(variance per draw / work per draw), which reaches a given variance
// with the least work. It reports false when the work limit leaves no room.
func (s *sampling) plan(e estimate, tolerance, workLimit float64) bool {
	noise := s.noisePerDraw(e)
	var spent, variance, effort float64
	for k, h := range s.strata {
		spent += float64(h.work)
		variance += e.noise[k]
		effort += math.Sqrt(noise[k] * h.workPerDraw())
	}
	room := workLimit - spent
	if room < (1-aim)*workLimit {
		return false
	}
	shrink := tolerance / e.reached
	scale := min(effort/(variance*shrink*shrink*aim), workLimit/effort)

	more, needed := make([]float64, len(s.strata)), 0.0
	for k, h := range s.strata {
		count := float64(h.count)
		best := min(scale*math.Sqrt(noise[k]/h.workPerDraw()), maxGrowth*count)
		more[k] = max(float64(best)-count, 0)
		needed += float64(more[k] * h.workPerDraw())
	}
	if needed == 0 {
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
