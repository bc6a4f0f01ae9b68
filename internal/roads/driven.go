package roads

import "fairmile/internal/model"

// Driven finds the legs that a route drove, and no others, without asking any server.
// It is nil where a road server has yet to give them. The route must have passed [Check].
func (r Resolver) Driven(route model.Route) model.DrivenLegs {
	switch route.Distances.Kind {
	case model.FromRouter:
		return nil
	case model.FromOwnLegs:
		return drivenByOwnLegs(route)
	case model.FromMatrix:
		return drivenByMatrix(route, r.Matrix)
	}
	places := route.Places()
	km := r.metric(route.Distances.Kind)
	return route.Driven(func(from, to int) model.Leg {
		if places[from].ID == places[to].ID {
			return model.Leg{}
		}
		return model.Untimed(km(places[from].Position, places[to].Position))
	})
}

func drivenByOwnLegs(route model.Route) model.DrivenLegs {
	legs := make(model.DrivenLegs, len(route.OwnLegs))
	for i, own := range route.OwnLegs {
		legs[i] = model.DrivenLeg{From: own.From, To: own.To, Leg: own.Leg()}
	}
	return legs
}

func drivenByMatrix(route model.Route, m *model.Matrix) model.DrivenLegs {
	places := route.Places()
	// Only the way round a gap needs the route's other legs.
	var whole *table
	return route.Driven(func(from, to int) model.Leg {
		if leg, ok := m.Leg(places[from].ID, places[to].ID); ok {
			return leg
		}
		if whole == nil {
			whole = newTable(route)
			whole.fillFromMatrix(m)
		}
		paths := whole.shortestPaths(from, whole.orderByID())
		return paths[to].Leg
	})
}
