package planning

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/solve/vrp"
)

// Options change, for one plan, how hard to search and what the vehicles can do.
type Options struct {
	Capacity     []string `json:"capacity,omitempty" placeholder:"Q" sep:"none" help:"What a vehicle holds: a quantity, or a size such as weight=1000. Repeat it for each dimension." doc:"What a vehicle holds: a quantity, or a size such as weight=1000."`
	Vehicles     *int     `json:"vehicles,omitempty" placeholder:"N" help:"How many vehicles each depot has. The default is as many as it takes." doc:"How many vehicles each depot has."`
	LongestShift string   `json:"longest_shift,omitempty" placeholder:"9h" help:"The longest that a route may take, waits included." doc:"The longest that a route may take, such as 9h."`
	Hours        string   `json:"hours,omitempty" placeholder:"06:00-18:00" help:"The earliest start and the latest end, or only the start." doc:"The earliest start and the latest end, such as 06:00-18:00."`
	Effort       *float64 `json:"effort,omitempty" placeholder:"1" help:"How long to search. 1 is about ten seconds for a day of 100 to 1,000 orders."`
	Seed         *uint64  `json:"seed,omitempty" placeholder:"1" help:"Seed of the random draws."`
}

// Validate names the first option that can't be read.
func (o Options) Validate() error {
	if effort := o.EffortOrDefault(); !(effort > 0 && effort <= vrp.MaxEffort) {
		return model.Errorf(model.ErrInvalid, "the effort is %v; it must be above 0 and at most %d", effort, vrp.MaxEffort)
	}
	_, err := o.limits()
	return err
}

// EffortOrDefault is the effort that was asked for, or else 1.
func (o Options) EffortOrDefault() float64 { return *cmp.Or(o.Effort, new(1.0)) }

// Apply returns the fleet with the limits that the options give, for every class.
func (o Options) Apply(fleet model.Fleet) (model.Fleet, error) {
	given, err := o.limits()
	if err != nil {
		return model.Fleet{}, err
	}
	if given.Count != 0 && len(fleet.Vehicles) > 1 {
		return model.Fleet{}, errSharedCount(fleet.Classes())
	}
	changed := model.Fleet{Limits: given.Or(fleet.Limits), Vehicles: maps.Clone(fleet.Vehicles)}
	for class, limits := range changed.Vehicles {
		changed.Vehicles[class] = given.Or(limits)
	}
	return changed, nil
}

// ForRoutes returns the options with each capacity under the name that the routes' sizes have for it.
func (o Options) ForRoutes(routes []model.Route) Options {
	var orders []model.Order
	for _, route := range routes {
		for _, stop := range route.Stops {
			orders = append(orders, model.Order{Stop: stop})
		}
	}
	return o.forOrders(orders)
}

// forOrders renames each capacity that is named as its column is headed, such as kg=1000. It would otherwise limit nothing.
func (o Options) forOrders(orders []model.Order) Options {
	sizes := sizesOf(orders)
	o.Capacity = slices.Clone(o.Capacity)
	for i, text := range o.Capacity {
		name, amount, isNamed := strings.Cut(text, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		if dimension, isHeader := ingest.DimensionOf(name); isNamed && isHeader && !slices.Contains(sizes, name) {
			o.Capacity[i] = dimension + "=" + amount
		}
	}
	return o
}

func errSharedCount(classes []string) error {
	return model.Errorf(model.ErrInvalid, "one number of vehicles can't serve for the classes %s; %s", model.QuotedFew(classes), model.Wording{
		Commands: "give each class its own count, as in [vehicles.van] of the settings",
		Pages:    "leave the number out, or ask your admin to give each class its own",
	})
}

// limits reads the options that are about vehicles.
func (o Options) limits() (model.Limits, error) {
	var limits model.Limits
	if o.Vehicles != nil {
		limits.Count = *o.Vehicles
		if limits.Count < 1 {
			return limits, model.Errorf(model.ErrInvalid, "the number of vehicles is %d; it must be at least 1", limits.Count)
		}
	}
	for _, text := range o.Capacity {
		if err := addCapacity(&limits, text); err != nil {
			return limits, err
		}
	}
	if o.LongestShift != "" {
		shift, err := time.ParseDuration(o.LongestShift)
		if err != nil || shift <= 0 {
			return limits, model.Errorf(model.ErrInvalid, "%q is not a longest shift; give a time with its unit, such as 9h or 7h30m", o.LongestShift)
		}
		limits.LongestShift = shift
	}
	if !setHours(&limits, o.Hours) {
		return limits, model.Errorf(model.ErrInvalid, "%q are not working hours; write them as 06:00-18:00", o.Hours)
	}
	return limits, nil
}

// setHours reads a start, or else any window as people write it, such as 6-18 or 6am-6pm. It reports whether it could.
func setHours(limits *model.Limits, text string) bool {
	set := func(start, end string) bool {
		return limits.EarliestStart.UnmarshalText([]byte(start)) == nil && limits.LatestEnd.UnmarshalText([]byte(end)) == nil
	}
	if start, end, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), "-"); set(start, end) {
		return true
	}
	hours, err := ingest.ParseWindow(text)
	if err != nil {
		hours, err = ingest.ParseWindow("after " + text)
	}
	if err != nil || hours.IsZero() || hours.Closing && hours.Closes > hours.Opens+model.Day {
		return false
	}
	if !hours.Closing {
		return set(hours.Opens.String(), "")
	}
	if hours.Closes > model.Day {
		hours.Closes -= model.Day
	}
	return set(hours.Opens.String(), hours.Closes.String())
}

// addCapacity reads 40 or weight=1000.
func addCapacity(limits *model.Limits, text string) error {
	name, amount, isNamed := strings.Cut(text, "=")
	if !isNamed {
		name, amount = quantity, text
	}
	name = strings.ToLower(strings.TrimSpace(name))
	capacity, err := strconv.ParseFloat(strings.TrimSpace(amount), 64)
	if err != nil || name == "" || !(capacity > 0) || math.IsInf(capacity, 0) {
		return model.Errorf(model.ErrInvalid, "%q is not a capacity; give a number above 0, such as 40, or a size, such as weight=1000", text)
	}
	_, isRepeated := limits.Capacities[name]
	switch {
	case isRepeated, name == quantity && limits.Capacity != 0:
		return model.Errorf(model.ErrInvalid, "the capacity for the %s is given twice; leave one out", name)
	case name == quantity:
		limits.Capacity = capacity
	case limits.Capacities == nil:
		limits.Capacities = map[string]float64{name: capacity}
	default:
		limits.Capacities[name] = capacity
	}
	return nil
}
