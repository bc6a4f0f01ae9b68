package trip

import (
	"math"
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// VROOM and VRPLIB list amounts without naming them. The first is the quantity, and the others are sizes.

// DimensionAt names the dimension at an index of such a list, from 1 on: "amount2" for the second.
func DimensionAt(index int) string { return "amount" + strconv.Itoa(index+1) }

// AddAmounts adds a list of amounts to a stop's quantity and sizes.
func AddAmounts(stop *model.Stop, amounts []decimal.Decimal) {
	if len(amounts) == 0 {
		return
	}
	stop.Quantity = model.SumKnown(stop.Quantity, decimal.NewNullDecimal(amounts[0]))
	var sizes []model.Size
	for k := 1; k < len(amounts); k++ {
		sizes = append(sizes, model.Size{Dimension: DimensionAt(k), Amount: amounts[k]})
	}
	stop.Sizes = model.AddSizes(stop.Sizes, sizes)
}

// CapacitiesOf makes limits of a list of capacities.
func CapacitiesOf(capacities []float64) model.Limits {
	var limits model.Limits
	if len(capacities) > 1 {
		limits.Capacities = map[string]float64{}
	}
	for k, capacity := range capacities {
		if k == 0 {
			limits.Capacity = capacity
		} else {
			limits.Capacities[DimensionAt(k)] = capacity
		}
	}
	return limits
}

// NoticePickups says how the planner fits what is collected, since it knows only loads that ride the whole route.
func NoticePickups(r source.Reporter) {
	r.NoticeOnce(source.Spot{},
		"what a vehicle delivers and what it collects are made to fit it together, "+
			"so no capacity is passed, but the room that deliveries leave is not used again")
}

// ShiftOf makes a longest shift of some minutes. One too long for a time.Duration is cut to 190 years.
func ShiftOf(minutes float64) time.Duration {
	const longest = 1e8
	return time.Duration(math.Round(min(minutes, longest) * float64(time.Minute)))
}
