package model

import (
	"slices"

	"github.com/shopspring/decimal"
)

// Size is how much of a vehicle a stop's goods take up in one dimension other than the quantity.
type Size struct {
	// Dimension is a name in lower case, such as "weight" or "pallets".
	Dimension string
	Amount    decimal.Decimal
}

// Order is what a location is to receive on a date, before it has a route.
type Order struct {
	Stop
	// Date is zero only where no database is involved.
	Date Date
	// Depot is the id of the depot that must serve it. If it is empty, any may.
	Depot string
	// Vehicles lists the classes that may serve it. If it is nil, any may.
	Vehicles []string
	// VehicleIDs has the first id of each group of vehicles that may serve it, where those of one class differ, as in
	// their skills. If it is nil, any may.
	VehicleIDs []string
	// Obstacle is a sentence that says why no vehicle may serve it, where its file shows that already.
	Obstacle string
}

// Depot is where routes start and end.
type Depot struct {
	Location
	// Hours holds the earliest time to leave and the latest time to be back.
	Hours Window
}

// VehicleGroup is some vehicles of one class that start and end at the same places. Each drives one route a day.
type VehicleGroup struct {
	Class string
	Start Location
	// End is nil where routes finish at their last stop.
	End *Location
	Limits
	// Hours holds the earliest time to leave and the latest time to end.
	Hours Window
	// SpeedFactor is as in [Route].
	SpeedFactor float64
	// Rates is nil where a file states no costs. A file's own costs have no currency.
	Rates *RateCard
	// IDs are the file's own names for the vehicles, if it has any. There are then Count of them.
	IDs []string
}

// MayServe reports whether an order allows the group's vehicles. It says nothing of their limits.
func (g VehicleGroup) MayServe(order Order) bool {
	isFromDepot := order.Depot == "" || order.Depot == g.Start.ID
	isOfClass := order.Vehicles == nil || slices.Contains(order.Vehicles, g.Class)
	isNamed := order.VehicleIDs == nil || (len(g.IDs) > 0 && slices.Contains(order.VehicleIDs, g.IDs[0]))
	return isFromDepot && isOfClass && isNamed && order.Obstacle == ""
}

// OrderList is a file's orders, with what the file says of the depots and the vehicles.
type OrderList struct {
	// Orders are in the file's order.
	Orders []Order
	Depots []Depot
	// Vehicles is empty where the file leaves them to the settings, as a table does.
	Vehicles []VehicleGroup
	// Distances has no kind unless the file's format dictates one.
	Distances Source
	// Unitless is as in [Route].
	Unitless bool
	// File is for messages.
	File string
}
