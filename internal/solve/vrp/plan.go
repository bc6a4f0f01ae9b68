package vrp

// Options steer the search.
type Options struct {
	// Effort scales the work. 1 is about ten seconds of one core for 100 to 1,000 orders, far less
	// for fewer, and as much again for each further thousand. 0 stands for 1.
	Effort float64
	Seed   uint64
	// Threads changes how soon the plan is ready, and nothing else.
	Threads int
	// From is a plan to improve on, if there is one. Orders that it lacks are added, and those that
	// break a limit are moved. If it serves every order within the limits, the result costs no more.
	From []Trip
	// Progress, if set, is told now and then how far the search is. Calls don't overlap.
	Progress func(Progress)
}

// Progress is the state of a search.
type Progress struct {
	// Done runs from 0 to 1.
	Done float64
	// Cost and Routes are those of the best plan so far.
	Cost   float64
	Routes int
}

// Trip is what one vehicle does: its class, and its orders in sequence, as indexes into the problem's.
type Trip struct {
	Class  int
	Orders []int
}

// Plan is the answer to a problem. It has passed [Problem.Check].
type Plan struct {
	Routes []Route
	// Cost is the sum of the routes' costs.
	Cost     float64
	Unserved []Unserved
	// Extra are routes for vehicles that the fleet lacks. They would serve every order whose cause is NoVehicleLeft.
	Extra []Route
}

// Route is a trip with its measures and its times. It leaves as early as it can without waiting longer than it must.
type Route struct {
	Trip
	// Visits is indexed like the trip's orders.
	Visits       []Visit
	Leaves, Ends float64
	// Distance and Driving are summed over the legs.
	Distance, Driving float64
	// Load has an amount for each dimension.
	Load []float64
	Cost float64
}

// Visit is when a vehicle reaches an order, and when service begins.
type Visit struct {
	Arrives, Begins float64
}

// Unserved is an order that the plan leaves out.
type Unserved struct {
	Order int
	Cause Cause
	// Class is the class that came closest to serving it, unless the cause is NoClassAllowed.
	Class int
	// Dimension is the one that doesn't fit, for TooLarge.
	Dimension int
	// Needs is the figure that is beyond the limit, for a vehicle that serves nothing else. It is the order's size
	// for TooLarge, the earliest arrival for TooEarly, the earliest end for TooLate, and the shift for TooFar.
	Needs float64
}

// Cause says why an order is left out. The later the cause, the closer the order came to being served.
type Cause int

// The causes.
const (
	// NoClassAllowed means that the order's own list of classes is empty.
	NoClassAllowed Cause = iota + 1
	// TooLarge means that it doesn't fit an empty vehicle.
	TooLarge
	// Unreachable means that there is no leg to it from a start, or none on to the end, and no route passes by it.
	Unreachable
	// TooEarly means that its window closes before a vehicle can be there.
	TooEarly
	// TooLate means that a vehicle that served it couldn't end within its hours.
	TooLate
	// TooFar means that serving it takes longer than the longest shift.
	TooFar
	// NoVehicleLeft means that one more vehicle could serve it.
	NoVehicleLeft
)
