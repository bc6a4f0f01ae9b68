package runs

import (
	"context"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// PooledDay is a second kind of game, for the tests of what all kinds share.
// A day's routes are one game, and its stops pay equal parts of all their travel.
const PooledDay model.GameKind = "pooled day"

func init() {
	kinds[PooledDay] = kind{group: eachDay, solve: solvePooledDay, split: splitPooledDay}
}

func eachDay(routes []store.PricedRoute) (days [][]store.PricedRoute) {
	for i, route := range routes {
		if i == 0 || route.Date != routes[i-1].Date {
			days = append(days, nil)
		}
		days[len(days)-1] = append(days[len(days)-1], route)
	}
	return days
}

func solvePooledDay(ctx context.Context, c Computer, run store.RunHead, game store.GameTask) (store.GameOutcome, error) {
	splits, err := splitPooledDay(ctx, c, run, game, []alloc.Method{run.Settings.Method})
	if err != nil {
		return store.GameOutcome{}, err
	}
	var routes []store.RouteOutcome
	for i, route := range game.Routes {
		routes = append(routes, store.RouteOutcome{Route: route.Key, Split: splits[i][0].Split})
	}
	return outcomeOf(game, routes...), nil
}

// splitPooledDay takes one method, and a day whose travel divides evenly among its stops.
func splitPooledDay(ctx context.Context, c Computer, run store.RunHead, game store.GameTask, methods []alloc.Method) ([][]store.Alternative, error) {
	var splits [][]store.Alternative
	var travel, stops model.Money
	for _, route := range game.Routes {
		alone, err := splitRouteGame(ctx, c, run, store.GameTask{Routes: []store.RouteTask{route}}, methods)
		if err != nil {
			return nil, err
		}
		splits = append(splits, alone[0])
		travel += alone[0][0].Cost.Travel
		stops += model.Money(len(route.Route.Stops))
	}
	for _, route := range splits {
		for i := range route[0].Allocations {
			route[0].Allocations[i].Travel = travel / stops
		}
	}
	return splits, nil
}
