package planning

import (
	"math"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Plan is the routes for some orders, and what was left out.
type Plan struct {
	Cost     float64    `json:"cost" doc:"By the rates, in major units. Without rates it is the routes' length, in the file's units."`
	Routes   []Route    `json:"routes" nullable:"false"`
	Unserved []Unserved `json:"unserved" nullable:"false"`

	MissingVehicles []MissingVehicles `json:"missing_vehicles" nullable:"false" doc:"What it would take to serve the orders for which no vehicle was left."`
	Currency        string            `json:"currency,omitempty" doc:"Absent unless rate cards priced the plan."`
	Amount          model.Amount      `json:"amount,omitempty" doc:"The cost as exact money. A run of these routes computes the same."`
	Distance        float64           `json:"distance" doc:"The routes' length, in km unless the plan is unitless."`
	Distances       string            `json:"distances" doc:"Where the distances came from."`
	Estimated       bool              `json:"estimated" doc:"The distances are estimates."`
	Unitless        bool              `json:"unitless,omitempty" doc:"Lengths are in the file's own units."`
	FileDistances   bool              `json:"file_distances,omitempty" doc:"The distances are the planned file's own, so the stop list gives the legs."`
	Orders          int               `json:"orders" doc:"How many orders there were, served or not."`
	Effort          float64           `json:"effort"`
	Seed            uint64            `json:"seed"`
	Notices         []model.Problem   `json:"notices" nullable:"false"`

	// Planned holds the routes as a run takes them, in the order of Routes.
	Planned []model.Route `json:"-"`
	// Total is the cost in minor units. It is 0 without a currency.
	Total model.Money `json:"-"`

	// cost and distance are summed exactly.
	cost, distance decimal.Decimal
	currency       model.Currency
	// list is what was planned, where it came from a file.
	list model.OrderList
}

// Route is what one vehicle is to do on one day.
type Route struct {
	Route       string       `json:"route"`
	Stops       []Stop       `json:"stops" nullable:"false"`
	Date        model.Date   `json:"date,omitzero"`
	Vehicle     string       `json:"vehicle,omitempty" doc:"The vehicle's class."`
	Start       model.Place  `json:"start"`
	End         *model.Place `json:"end,omitempty" doc:"Absent where the route finishes at its last stop."`
	Leaves      Time         `json:"leaves"`
	Ends        Time         `json:"ends"`
	Distance    float64      `json:"distance"`
	Cost        float64      `json:"cost"`
	Amount      model.Amount `json:"amount,omitempty"`
	LastLeg     *Leg         `json:"last_leg,omitempty" doc:"From the last stop to the end."`
	SpeedFactor float64      `json:"speed_factor,omitempty" doc:"How much faster the vehicle drives than the distances' durations say."`
	Load
}

// Stop is one order on a route.
type Stop struct {
	Order
	Arrives Time `json:"arrives"`
	Begins  Time `json:"begins" doc:"When service begins. A vehicle that comes before the window opens waits."`
	Leg     Leg  `json:"leg" doc:"From the place before."`
}

// Leg is the way to a place.
type Leg struct {
	Distance float64  `json:"distance"`
	Minutes  *float64 `json:"minutes,omitempty" doc:"Where the distances' source gives a duration, before any speed factor."`
}

// Order is all that a file said of one order.
type Order struct {
	Location     string `json:"location"`
	Name         string `json:"name,omitempty"`
	Customer     string `json:"customer,omitempty"`
	CustomerName string `json:"customer_name,omitempty"`
	model.Coordinates
	Load
	Opens          *Time            `json:"opens,omitempty"`
	Closes         *Time            `json:"closes,omitempty"`
	ServiceMinutes decimal.Decimal  `json:"service_minutes,omitzero"`
	Revenue        *decimal.Decimal `json:"revenue,omitempty"`
	Goods          *decimal.Decimal `json:"cost_of_goods,omitempty"`
	Fees           decimal.Decimal  `json:"stop_cost,omitzero"`
	Row            int              `json:"row,omitempty" doc:"Where the file names it."`
}

// Load is what is carried.
type Load struct {
	Quantity *decimal.Decimal           `json:"quantity,omitempty"`
	Sizes    map[string]decimal.Decimal `json:"sizes,omitempty" doc:"By dimension, such as weight or pallets."`
}

// Time is a moment of a route's day, for people and for programs.
type Time struct {
	Clock  string  `json:"clock" example:"08:30"`
	Minute float64 `json:"minute" example:"510" doc:"Minutes since the midnight at which the date begins. For a VRPLIB instance it is in the unit of the lengths."`
}

// Unserved is an order that the plan leaves out.
type Unserved struct {
	Order
	Date   model.Date `json:"date,omitzero"`
	Cause  Cause      `json:"cause" enum:"not_located,no_vehicle_allowed,at_depot,too_large,unreachable,window_too_early,ends_too_late,shift_too_long,too_few_vehicles"`
	Reason string     `json:"reason" doc:"The cause in a sentence, with its figures."`
}

// MissingVehicles is how many more vehicles of one class a depot needs on one day.
type MissingVehicles struct {
	Date    model.Date `json:"date,omitzero"`
	Depot   string     `json:"depot"`
	Vehicle string     `json:"vehicle,omitempty" doc:"The class."`
	Count   int        `json:"count" doc:"How many more would be enough."`
	Orders  int        `json:"orders" doc:"How many orders they would serve."`
	Message string     `json:"message"`
}

func newPlan() Plan {
	return Plan{Routes: []Route{}, Unserved: []Unserved{}, MissingVehicles: []MissingVehicles{}, Notices: []model.Problem{}}
}

// addCost adds to the totals. The plan's currency must be set.
func (p *Plan) addCost(price model.Price) error {
	p.cost = p.cost.Add(price.Cost)
	p.distance = p.distance.Add(price.Km)
	p.Cost = p.cost.InexactFloat64()
	p.Distance = p.distance.InexactFloat64()
	if p.currency.Code == "" {
		return nil
	}
	total, err := p.currency.Round(p.cost)
	p.Total = total
	p.Currency = p.currency.Code
	p.Amount = p.currency.Format(total)
	return err
}

// add appends the plan of another day.
func (p *Plan) add(day Plan) error {
	p.Routes = append(p.Routes, day.Routes...)
	p.Planned = append(p.Planned, day.Planned...)
	p.Unserved = append(p.Unserved, day.Unserved...)
	p.MissingVehicles = append(p.MissingVehicles, day.MissingVehicles...)
	p.Orders += day.Orders
	p.Distances = day.Distances
	p.Estimated = day.Estimated
	p.Unitless = day.Unitless
	p.Effort = day.Effort
	p.Seed = day.Seed
	if day.currency.Code != "" {
		p.currency = day.currency
	}
	return p.addCost(model.Price{Km: day.distance, Cost: day.cost})
}

// Served counts the orders on the routes.
func (p Plan) Served() int { return p.Orders - len(p.Unserved) }

func describeOrder(order model.Order) Order {
	described := Order{
		Location:       order.ID,
		Name:           order.Name,
		Customer:       order.Customer,
		Coordinates:    order.Position.Coordinates(),
		ServiceMinutes: order.ServiceMinutes,
		Revenue:        model.Optional(order.Revenue),
		Goods:          model.Optional(order.Goods),
		Fees:           order.Fees,
		Row:            order.Row,
	}
	described.add(order.Stop)
	if order.Window.Opens != 0 || order.Window.Closing {
		described.Opens = new(timeAt(float64(order.Window.Opens)))
	}
	if order.Window.Closing {
		described.Closes = new(timeAt(float64(order.Window.Closes)))
	}
	return described
}

// add puts a stop's goods with the load.
func (l *Load) add(stop model.Stop) {
	if stop.Quantity.Valid {
		l.Quantity = new(model.Nullable(l.Quantity).Decimal.Add(stop.Quantity.Decimal))
	}
	for _, size := range stop.Sizes {
		if l.Sizes == nil {
			l.Sizes = map[string]decimal.Decimal{}
		}
		l.Sizes[size.Dimension] = l.Sizes[size.Dimension].Add(size.Amount)
	}
}

// timeAt describes a moment. Its minutes lose the noise that adding up legs leaves.
func timeAt(minute float64) Time {
	minute = math.Round(minute*1e6) / 1e6
	return Time{Clock: model.Clock(minute).String(), Minute: minute}
}
