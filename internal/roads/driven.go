package roads

import "fairmile/internal/plan"

// Driven finds the legs that a route drove, and no others, without asking any server.
// It is nil where a road server has yet to give them. The route must have passed [Check].
func (r Resolver) Driven(route plan.Route) plan.DrivenLegs {
	switch route.Distances.Kind {
	case plan.FromRouter:
		return nil
	case plan.FromOwnLegs:
		return drivenByOwnLegs(route)
	case plan.FromMatrix:
		return drivenByMatrix(route, r.Matrix)
	}
	places := route.Places()
	km := r.metric(route.Distances.Kind)
	return route.Driven(func(from, to int) plan.Leg {
		if places[from].ID == places[to].ID {
			return plan.Leg{}
		}
		return plan.Untimed(km(places[from].Position, places[to].Position))
	})
}

func drivenByOwnLegs(route plan.Route) plan.DrivenLegs {
	legs := make(plan.DrivenLegs, len(route.OwnLegs))
	for i, own := range route.OwnLegs {
		legs[i] = plan.DrivenLeg{From: own.From, To: own.To, Leg: own.Leg()}
	}
	return legs
}

func drivenByMatrix(route plan.Route, m *plan.Matrix) plan.DrivenLegs {
	places := route.Places()
	// Only the way round a gap needs the route's other legs.
	var whole *table
	return route.Driven(func(from, to int) plan.Leg {
		if leg, ok := m.Leg(places[from].ID, places[to].ID); ok {
			return leg
		}
		if whole == nil {
			whole = newTable(route)
			whole.fillFromMatrix(m)
		}
		return whole.shortestPaths(from, whole.orderByID())[to].Leg
	})
}
