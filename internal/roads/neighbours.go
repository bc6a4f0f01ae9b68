package roads

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/model"
)

const (
	// fewPlaces is the most places among which every leg is asked for.
	fewPlaces = 150
	// neighbours is how many of its nearest places each place is joined to, at least, where there are more.
	neighbours = 30
	// cellSize is the most places that share their neighbours, and so their requests.
	cellSize = 24
)

// link joins each of some places with each of some others, in both directions. Places are given by their numbers.
type link struct{ some, others []int }

// nearLinks chooses the legs that are worth asking for among some of the places. Good routes go from a stop to one
// nearby, so those are enough. The places are divided into cells, and each cell is joined to its members' neighbours.
// One member of each cell is then joined to the others' in the same way, so that a route can also go from town to town.
// It takes O(n²) steps, and chooses O(n) legs.
func nearLinks(places []model.Location, among []int) []link {
	if len(among) <= fewPlaces {
		return []link{{among, among}}
	}
	// Near places are compared on a flat map, whose scale is rounded because the last bits of a cosine depend on the CPU.
	shrink := toMillimetre(math.Cos(places[among[0]].Position.Y * radians))
	flat := make([]model.Position, len(places))
	for _, i := range among {
		flat[i] = model.XY(places[i].Position.X*shrink, places[i].Position.Y)
	}

	var links []link
	var gateways []int
	for _, cell := range cells(flat, slices.Clone(among)) {
		near := slices.Clone(cell)
		for _, i := range cell {
			near = append(near, nearest(flat, among, i)...)
		}
		slices.Sort(near)
		links = append(links, link{cell, slices.Compact(near)})
		gateways = append(gateways, cell[len(cell)/2])
	}
	return append(links, nearLinks(places, gateways)...)
}

// cells halves the places across their longer side until each part is small, as a k-d tree does. It reorders them.
func cells(flat []model.Position, among []int) [][]int {
	if len(among) <= cellSize {
		return [][]int{among}
	}
	byX := func(i, j int) int { return cmp.Or(cmp.Compare(flat[i].X, flat[j].X), i-j) }
	byY := func(i, j int) int { return cmp.Or(cmp.Compare(flat[i].Y, flat[j].Y), i-j) }
	width := flat[slices.MaxFunc(among, byX)].X - flat[slices.MinFunc(among, byX)].X
	height := flat[slices.MaxFunc(among, byY)].Y - flat[slices.MinFunc(among, byY)].Y
	if width >= height {
		slices.SortFunc(among, byX)
	} else {
		slices.SortFunc(among, byY)
	}
	middle := len(among) / 2
	return append(cells(flat, among[:middle]), cells(flat, among[middle:])...)
}

// nearest lists a place and its neighbours.
func nearest(flat []model.Position, among []int, place int) []int {
	var found []int
	var distances []float64
	for _, i := range among {
		distance := squaredDistance(flat[place], flat[i])
		if len(found) > neighbours {
			if distance >= distances[neighbours] {
				continue
			}
			found = found[:neighbours]
			distances = distances[:neighbours]
		}
		k, _ := slices.BinarySearch(distances, distance)
		found = slices.Insert(found, k, i)
		distances = slices.Insert(distances, k, distance)
	}
	return found
}
