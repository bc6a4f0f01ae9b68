//go:build !amd64 || purego

package tsp

func fastestSweep() sweepFunc { return sweepPlain }
