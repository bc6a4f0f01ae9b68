package whatif

import (
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// limitTolerance keeps the rounding of floating-point sums from putting a route over a limit that it meets exactly.
const limitTolerance = 1e-12

// load is how much of a vehicle some goods take up.
type load struct {
	quantity float64
	// sizes are by dimension, and nil if there are none.
	sizes map[string]float64
}

func loadOf(stops ...model.Stop) (l load) {
	for i := range stops {
		l.quantity += stops[i].Quantity.Decimal.InexactFloat64()
		for _, size := range stops[i].Sizes {
			if l.sizes == nil {
				l.sizes = map[string]float64{}
			}
			l.sizes[size.Dimension] += size.Amount.InexactFloat64()
		}
	}
	return l
}

// hasRoomFor reports whether a vehicle can carry more as well as this load, in every dimension.
func (l load) hasRoomFor(more load, limits model.Limits) bool {
	for dimension, capacity := range limits.Capacities {
		if l.sizes[dimension]+more.sizes[dimension] > capacity*(1+limitTolerance) {
			return false
		}
	}
	return isWithin(l.quantity+more.quantity, limits.Capacity)
}

// isWithin holds an amount against a limit, where 0 is no limit.
func isWithin(amount, limit float64) bool {
	return limit == 0 || amount <= limit*(1+limitTolerance)
}

// spreadLoad gives a visit its even part of what some stops delivered in some weeks. Its quantity is null if all theirs are.
func spreadLoad(visit model.Stop, served []servedStop, weeks, visits int) model.Stop {
	partOf := func(total decimal.Decimal) decimal.Decimal {
		return total.Div(decimal.NewFromInt(int64(visits))).Mul(decimal.NewFromInt(int64(weeks)))
	}
	var quantity decimal.NullDecimal
	sizes := Sizes{}
	for _, stop := range served {
		quantity.Decimal = quantity.Decimal.Add(stop.Quantity.Decimal)
		quantity.Valid = quantity.Valid || stop.Quantity.Valid
		for _, size := range stop.Sizes {
			sizes[size.Dimension] = sizes[size.Dimension].Add(size.Amount)
		}
	}
	quantity.Decimal = partOf(quantity.Decimal)
	for dimension, total := range sizes {
		sizes[dimension] = partOf(total)
	}
	visit.Quantity = quantity
	visit.Sizes = sizes.list()
	return visit
}

// Sizes are what a visit takes up besides its quantity, by dimension, such as weight or pallets.
type Sizes map[string]decimal.Decimal

// SizesOf returns a stop's sizes, or nil if it has none.
func SizesOf(list []model.Size) (sizes Sizes) {
	if len(list) > 0 {
		sizes = Sizes{}
	}
	for _, size := range list {
		sizes[size.Dimension] = size.Amount
	}
	return sizes
}

// list returns valid sizes as a stop has them.
func (s Sizes) list() (list []model.Size) {
	for _, dimension := range slices.Sorted(maps.Keys(s)) {
		list = append(list, model.Size{Dimension: dimension, Amount: s[dimension]})
	}
	return list
}

// FleetOf returns the limits that a what-if on a run keeps.
func (a Analyst) FleetOf(run store.Run) model.Fleet {
	fleet, _ := (&baseline{run: run}).fleet(a.Fleet)
	return fleet
}

// Dimensions lists those in which some vehicle has a capacity.
func Dimensions(fleet model.Fleet) (dimensions []string) {
	for _, limits := range append(slices.Collect(maps.Values(fleet.Vehicles)), fleet.Limits) {
		dimensions = slices.AppendSeq(dimensions, maps.Keys(limits.Capacities))
	}
	slices.Sort(dimensions)
	return slices.Compact(dimensions)
}

// sizeNotes say which of some prospects' sizes no capacity limits, and which capacities some have no size for.
func sizeNotes(prospects []Prospect, fleet model.Fleet) (notes []string) {
	limited := Dimensions(fleet)
	for _, dimension := range limited {
		var lacking []string
		for _, prospect := range prospects {
			if _, given := prospect.Sizes[dimension]; !given {
				lacking = append(lacking, quoted(prospect.Location, prospect.Name))
			}
		}
		if len(lacking) > 0 {
			notes = append(notes, fmt.Sprintf("The vehicles have a capacity in %s, but no such size was given for %s, so none is counted.",
				dimension, model.Few(lacking)))
		}
	}
	unlimited := map[string]bool{}
	for _, prospect := range prospects {
		for dimension := range prospect.Sizes {
			if !slices.Contains(limited, dimension) {
				unlimited[dimension] = true
			}
		}
	}
	if len(unlimited) > 0 {
		notes = append(notes, fmt.Sprintf("No vehicle has a capacity in %s, so that size keeps no prospect off a route.",
			model.Few(slices.Sorted(maps.Keys(unlimited)))))
	}
	return notes
}

// isLimited reports whether a vehicle has any limit on its load or its time.
func isLimited(limits model.Limits) bool {
	return limits.Capacity > 0 || len(limits.Capacities) > 0 || limits.LongestShift > 0 || limits.Hours().Closing
}
