package planning

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/solve/vrp"
)

// shortfallEffort is the part of a plan's effort that each try with a smaller fleet gets.
const shortfallEffort = 1.0 / 8

// lack is how many more vehicles a group needs, and how many more orders they would serve.
type lack struct {
	vehicles int
	orders   int
}

// shortfall finds what each group lacks. The solver's extra routes would do, but they serve only the orders that were
// left over, and those seldom go well together. So it looks by bisection, group by group, for the fewest with which a
// plan of the whole day serves as many orders.
func (p *problem) shortfall(ctx context.Context, solved vrp.Plan, search Search) ([]lack, error) {
	lacks := make([]lack, len(p.Classes))
	for _, route := range solved.Extra {
		lacks[route.Class].vehicles++
		lacks[route.Class].orders += len(route.Orders)
	}
	routes := slices.Concat(solved.Routes, solved.Extra)
	for class := range lacks {
		// The plan itself showed that the day can't do without any extra vehicle at all.
		tooFew := -1
		if countVehicles(lacks) == lacks[class].vehicles {
			tooFew = 0
		}
		for lacks[class].vehicles-tooFew > 1 {
			fewer := slices.Clone(lacks)
			fewer[class].vehicles = (tooFew + lacks[class].vehicles) / 2
			tried, err := p.solveWithMore(ctx, fewer, routes, search)
			if err != nil {
				return nil, err
			}
			if countOrders(tried.Routes) < countOrders(routes) {
				tooFew = fewer[class].vehicles
				continue
			}
			lacks = fewer
			routes = tried.Routes
		}
	}

	// A group that turned out to have enough leaves its orders to one that hasn't.
	short := slices.IndexFunc(lacks, func(l lack) bool { return l.vehicles > 0 })
	for _, l := range lacks {
		if l.vehicles == 0 && l.orders > 0 {
			lacks[short].orders += l.orders
		}
	}
	return lacks, nil
}

// solveWithMore plans the day with the vehicles that it lacks, starting from some routes.
func (p *problem) solveWithMore(ctx context.Context, lacks []lack, from []vrp.Route, search Search) (vrp.Plan, error) {
	larger := p.Problem
	larger.Classes = slices.Clone(p.Classes)
	for class := range larger.Classes {
		larger.Classes[class].Count += lacks[class].vehicles
	}
	options := vrp.Options{Effort: search.effort() * shortfallEffort, Seed: search.Seed, Threads: search.Threads}
	for _, route := range from {
		options.From = append(options.From, route.Trip)
	}
	// The trips for which there is no vehicle are then the shortest.
	slices.SortStableFunc(options.From, func(a, b vrp.Trip) int { return len(b.Orders) - len(a.Orders) })
	return vrp.Solve(ctx, larger, options)
}

func countVehicles(lacks []lack) int {
	count := 0
	for _, l := range lacks {
		count += l.vehicles
	}
	return count
}

func countOrders(routes []vrp.Route) int {
	count := 0
	for _, route := range routes {
		count += len(route.Orders)
	}
	return count
}

// missingVehicles describes what the groups lack.
func (p *problem) missingVehicles(lacks []lack) []MissingVehicles {
	list := []MissingVehicles{}
	for class, l := range lacks {
		if l.vehicles == 0 {
			continue
		}
		group := p.day.Vehicles[class]
		missing := MissingVehicles{Date: p.day.Date, Depot: group.Start.ID, Vehicle: group.Class, Count: l.vehicles, Orders: l.orders}
		when := ""
		if !p.day.Date.IsZero() {
			when = " on " + p.day.Date.String()
		}
		more := model.Counted(missing.Count, "more vehicle")
		if group.Class != "" {
			more += fmt.Sprintf(" of the class %q", group.Class)
		}
		missing.Message = fmt.Sprintf("Too few vehicles%s: the depot %q has %d, and needs %s to serve %s.",
			when, missing.Depot, group.Count, more, model.Counted(missing.Orders, "more order"))
		list = append(list, missing)
	}
	return list
}
