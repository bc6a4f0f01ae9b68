package shapley

import "math"

const (
	// targetVariance is the fraction of the tolerated variance that a round aims for, so that it seldom falls just short.
	targetVariance = 0.94
	// maxGrowth bounds a stratum's growth in one round, since its variance is known only roughly.
	maxGrowth = 4.0
	// varianceFloor is the least that a stratum's variance is taken to be, as a fraction of what the
	// others of its stream suggest. Otherwise one whose first draws happened to agree would get no more.
	varianceFloor = 0.25
	// minNarrowing keeps the projected work finite, however small the tolerance.
	minNarrowing = 1e-6
)

// sampleSizes are the counts of draws that would reach a tolerance with the least work, as far as is known.
type sampleSizes struct {
	// counts is indexed by stratum.
	counts []float64
	work   float64
}

// neymanAllocation follows Neyman (1934): counts in proportion to
// √(variance per draw / work per draw) reach a given variance with the least work.
func (s *sampler) neymanAllocation(e estimate, tolerance float64) sampleSizes {
	perDraw := s.variancesPerDraw(e)
	var variance, effort float64
	for k, h := range s.strata {
		variance += e.byStratum[k]
		effort += math.Sqrt(perDraw[k] * h.workPerDraw())
	}
	narrowing := max(tolerance/e.reached, minNarrowing)
	scale := effort / (variance * narrowing * narrowing * targetVariance)
	sizes := sampleSizes{work: scale * effort}
	for k, h := range s.strata {
		sizes.counts = append(sizes.counts, scale*math.Sqrt(perDraw[k]/h.workPerDraw()))
	}
	return sizes
}

// setTargets sets each stratum's count for the next round: a step toward the needed
// sizes, scaled down to the work limit. It reports false when too little work is left for a round.
func (s *sampler) setTargets(needed sampleSizes, workLimit float64) bool {
	affordable := min(workLimit/needed.work, 1)
	extraDraws := make([]float64, len(s.strata))
	extraWork := 0.0
	workLeft := workLimit
	for k, h := range s.strata {
		count := float64(h.count)
		target := min(float64(needed.counts[k]*affordable), float64(maxGrowth*count))
		extraDraws[k] = max(target-count, 0)
		extraWork += float64(extraDraws[k] * h.workPerDraw())
		workLeft -= float64(h.work)
	}
	if extraWork == 0 || workLeft < (1-targetVariance)*workLimit {
		return false
	}
	fraction := min(workLeft/extraWork, 1)
	for k, h := range s.strata {
		h.target = h.count + int(math.Ceil(extraDraws[k]*fraction))
	}
	return true
}

// variancesPerDraw is what each stratum would add to the mean relative variance if it had one draw.
func (s *sampler) variancesPerDraw(e estimate) []float64 {
	perDraw := make([]float64, len(s.strata))
	var pooled, members [streams]float64
	for k, h := range s.strata {
		if !h.enumerated {
			perDraw[k] = float64(e.byStratum[k] * float64(h.count))
			pooled[h.stream] += perDraw[k] / h.leverage()
			members[h.stream]++
		}
	}
	for k, h := range s.strata {
		if !h.enumerated {
			floor := varianceFloor * h.leverage() * pooled[h.stream] / members[h.stream]
			perDraw[k] = max(perDraw[k], floor)
		}
	}
	return perDraw
}
