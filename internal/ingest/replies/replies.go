// Package replies reads the routes in the saved replies of routing services: Google's
// Route Optimization, and the directions of Google, OSRM, Valhalla and openrouteservice.
// Each measures the legs that it planned, so its routes carry their own legs.
package replies

import (
	"regexp"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

var (
	toursKey      = regexp.MustCompile(`"(transitions|visits|model)"\s*:\s*[\[{]`)
	directionsKey = regexp.MustCompile(`"(legs|segments)"\s*:\s*\[`)
	vroomKey      = regexp.MustCompile(`"(unassigned|jobs)"\s*:\s*\[`)
)

// Recognises reports whether a text is such a reply, or the request for one of Google's.
func Recognises(text string) bool {
	return source.IsJSON(text) && (toursKey.MatchString(text) || directionsKey.MatchString(text)) && !vroomKey.MatchString(text)
}

// Read reads a reply.
func Read(doc *source.Document, in trip.Input) trip.Batch {
	var routes []model.Route
	switch {
	case toursKey.MatchString(doc.Text):
		routes = readTours(doc, in.Solution)
	case in.Solution != nil:
		doc.Problem(source.Spot{}, "a reply with directions holds its own route; leave out --solution")
	default:
		routes = readDirections(doc)
	}
	if len(routes) == 0 && !doc.Failed() {
		doc.Problem(source.Spot{}, "no route has a stop; give a reply that visits some")
	}
	trip.CheckPositions(doc.Reporter, trip.PlacesOf(routes))
	return trip.Batch{Routes: routes}
}

// setStopsAndLegs gives a route its stops and its own legs. legs[i] leads to
// calls[i], and one more to the end, if the route has one.
func setStopsAndLegs(r source.Reporter, route *model.Route, calls []model.Stop, legs []model.Leg) {
	at := route.Start.ID
	for i, leg := range legs {
		r.Checkpoint()
		var to string
		if i < len(calls) {
			to = calls[i].ID
		} else {
			to = route.End.ID
		}
		if leg.Km < 0 || leg.Km > value.MaxMagnitude || leg.Minutes < 0 || leg.Minutes > value.MaxMagnitude {
			r.Problem(source.Spot{},
				"the leg of route %q to %q is %v km and %v minutes long; give the reply as it was written",
				route.ID, to, leg.Km, leg.Minutes)
		}
		if to == at {
			continue
		}
		own := model.OwnLeg{From: at, To: to, Km: leg.Km}
		if leg.Timed() {
			own.Minutes = &leg.Minutes
		}
		route.OwnLegs = append(route.OwnLegs, own)
		at = to
	}
	trip.SetStops(r, route, trip.JoinTasks(calls), "split it")
	trip.CheckReach(r, route)
}

// latLng is a position as Google's newer APIs write it.
type latLng struct{ Latitude, Longitude float64 }

func (p *latLng) position(r source.Reporter) model.Position {
	if p == nil || !trip.CheckLatLon(r, p.Latitude, p.Longitude, source.Spot{}, source.Spot{}) {
		return model.Position{}
	}
	return model.LatLon(p.Latitude, p.Longitude)
}

// label is a text of the reply that is fit to be an id, or empty.
func label(doc *source.Document, text string) string {
	text = value.Tidy(text)
	if !doc.CheckText(source.Spot{Value: text}, value.MaxIDBytes) {
		return ""
	}
	return text
}
