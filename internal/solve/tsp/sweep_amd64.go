//go:build !purego

package tsp

import "golang.org/x/sys/cpu"

//go:generate go run -C avo . -out ../sweep_amd64.s

func fastestSweep() sweepFunc {
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI1 {
		return sweepAVX2
	}
	return sweepPlain
}

//go:noescape
func sweepAVX2(vectors []vector, legs *laneLegs, rings *ringSet, first, last int)
