package planning

import (
	"cmp"

	"fairmile/internal/model"
	"fairmile/internal/solve/vrp"
)

// These bounds keep a plan's memory to about a GiB for each thread. No real fleet comes near them,
// but a file does whose column of depots names another place in every row.
const (
	maxOrdersInADay = 100_000
	maxGroups       = 1000
	// Each day has a copy of every group, and each order a fee for every group.
	maxGroupDays   = 200_000
	maxGroupOrders = 20_000_000
	// The solver has tables of the legs among up to vrp.LargestPart orders and the depots, for each way to price and time a leg.
	maxTableCells = 64_000_000
)

// checkFleetSize refuses more groups of vehicles than can be weighed against so many days' orders.
func checkFleetSize(list model.OrderList, groups int) error {
	ordersOn := map[model.Date]int{}
	busiest := 0
	for _, order := range list.Orders {
		ordersOn[order.Date]++
		busiest = max(busiest, ordersOn[order.Date])
	}
	if busiest > maxOrdersInADay {
		return model.Errorf(model.ErrTooLarge, "%s has %d orders for one day, and a plan can take %d; split it by region",
			list.File, busiest, maxOrdersInADay)
	}
	if groups > maxGroups || groups*len(ordersOn) > maxGroupDays || groups*busiest > maxGroupOrders {
		return model.Errorf(model.ErrTooLarge, "%s has %s with %d kinds of vehicle among them, which is too many for one plan of %s; "+
			"check which rows are depots, or split the file",
			list.File, model.Counted(len(list.Depots), "depot"), groups, model.Counted(len(list.Orders), "order"))
	}
	return nil
}

// checkTableSize refuses a day whose vehicles price or time their legs in too many ways.
func (d Day) checkTableSize() error {
	type way struct{ timeShare, speedFactor float32 }
	ways := map[way]bool{}
	for _, group := range d.Vehicles {
		rate := rates(ratesOf(group))
		timeShare := rate.PerDuration / (rate.PerDuration + rate.PerDistance)
		ways[way{float32(timeShare), float32(cmp.Or(group.SpeedFactor, 1))}] = true
	}
	places := min(len(d.Orders), vrp.LargestPart) + len(d.Vehicles)
	if most := maxTableCells / (places * places); len(ways) > most {
		return model.Errorf(model.ErrTooLarge, "the vehicles of %s have %d different speeds, or ratios of the cost of time to that of distance, "+
			"and a plan of %s can take %d; make more of them alike", d.File, len(ways), model.Counted(len(d.Orders), "order"), most)
	}
	return nil
}
