package replies

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// directions is one route through some points, whichever service wrote it. It has a leg between each two.
type directions struct {
	points []point
	legs   []model.Leg
}

// point may lack its name, its position, or both.
type point struct {
	name string
	at   *latLng
}

// readDirections tells the services apart by their keys. Of several alternatives it takes the first.
func readDirections(doc *source.Document) []model.Route {
	has := func(key string) bool { return strings.Contains(doc.Text, `"`+key+`"`) }
	decode := decodeOSRM
	switch {
	case has("segments"):
		decode = decodeOpenRouteService
	case has("trip") && has("summary"):
		decode = decodeValhalla
	case has("distanceMeters"):
		decode = decodeGoogleRoutes
	case has("start_location") || has("start_address"):
		decode = decodeGoogleDirections
	}
	d := decode(doc)
	if doc.Failed() || len(d.legs) == 0 {
		return nil
	}
	if len(d.points) != len(d.legs)+1 {
		doc.Problem(source.Spot{}, "the route has %d legs between %d points; save the reply whole", len(d.legs), len(d.points))
		return nil
	}

	places := d.places(doc)
	route := model.Route{ID: trip.OnlyRoute, Date: trip.Undated(doc.Reporter), Start: places[0], File: doc.File}
	visited := places[1:]
	if last := len(visited) - 1; visited[last].ID == route.Start.ID {
		route.End = &visited[last]
		visited = visited[:last]
	} else {
		doc.Notice(source.Spot{},
			"the route doesn't come back to its first point, so it ends at its last stop, %q", visited[last].ID)
	}
	var calls []model.Stop
	for _, place := range visited {
		if place.ID == route.Start.ID {
			doc.Problem(source.Spot{},
				"the route comes back to its first point between stops; "+
					"ask for each trip's directions apart, or write the legs as a table")
			return nil
		}
		calls = append(calls, model.Stop{Location: place})
	}
	if len(calls) == 0 {
		return nil
	}
	setStopsAndLegs(doc.Reporter, &route, calls, d.legs)
	return []model.Route{route}
}

// places names each point. One that is across the street from the first is the first.
func (d directions) places(doc *source.Document) []model.Location {
	places := make([]model.Location, len(d.points))
	for i, p := range d.points {
		place := model.Location{Name: label(doc, p.name), Position: p.at.position(doc.Reporter)}
		place.ID = cmp.Or(trip.LastingID(place.Name, place.Position), strconv.Itoa(i))
		switch {
		case i == 0:
			place.ID = cmp.Or(doc.Options.Depot, place.ID)
		case isSameAsFirst(place, places[0]):
			place = places[0]
		case !place.Position.Known() && place.Name == "":
			doc.WarnAll(source.Spot{},
				"the reply doesn't say where its points are, so they are numbered, and the last is taken as a stop; "+
					"save a reply that has their locations")
		}
		places[i] = place
	}
	return places
}

// isSameAsFirst compares a point with the first by position, or by name if it has no position.
func isSameAsFirst(place, first model.Location) bool {
	const sameDoorKm = 0.03
	if !place.Position.Known() {
		return place.Name != "" && place.Name == first.Name
	}
	return first.Position.Known() && trip.StraightKm(place.Position, first.Position) < sameDoorKm
}

// legOf makes a leg of a distance in some unit, and seconds that may be absent.
func legOf(distance float64, in value.Unit, seconds *float64) model.Leg {
	leg := model.Leg{Km: in.Convert(distance), Minutes: math.NaN()}
	if seconds != nil {
		leg.Minutes = value.Seconds.Convert(*seconds)
	}
	return leg
}

// statedUnit is the unit that a reply names, or else its service's usual one.
func statedUnit(doc *source.Document, name string, usual value.Unit) value.Unit {
	unit := value.UnitNames[strings.ToLower(name)]
	if name != "" && unit.Measures != value.Distance {
		doc.Problem(source.Spot{Column: "units", Value: name},
			"%q is not a unit of distance; ask for m, km or mi", value.Clip(name))
	}
	return cmp.Or(unit, usual)
}

// measured is a leg as OSRM and openrouteservice write it.
type measured struct {
	Distance float64
	Duration *float64
}

// decodeOSRM reads a reply of the route service, or of the trip service, which reorders the points and may close the loop.
func decodeOSRM(doc *source.Document) (d directions) {
	type waypoint struct {
		Location [2]float64
		Order    int `json:"waypoint_index"`
	}
	var reply struct {
		Routes, Trips []struct{ Legs []measured }
		Waypoints     []waypoint
	}
	if !doc.Unmarshal("OSRM's reply", &reply) || len(reply.Routes)+len(reply.Trips) == 0 {
		return d
	}
	slices.SortStableFunc(reply.Waypoints, func(a, b waypoint) int { return cmp.Compare(a.Order, b.Order) })
	for _, w := range reply.Waypoints {
		d.points = append(d.points, point{at: &latLng{w.Location[1], w.Location[0]}})
	}
	first := slices.Concat(reply.Routes, reply.Trips)[0]
	for _, leg := range first.Legs {
		d.legs = append(d.legs, legOf(leg.Distance, value.Metres, leg.Duration))
	}
	if len(reply.Trips) > 0 && len(d.points) > 0 && len(d.legs) == len(d.points) {
		d.points = append(d.points, d.points[0])
	}
	return d
}

// decodeOpenRouteService reads JSON or GeoJSON. Both repeat the request, which has the points.
func decodeOpenRouteService(doc *source.Document) (d directions) {
	type route struct{ Segments []measured }
	var reply struct {
		Routes   []route
		Features []struct{ Properties route }
		Metadata struct {
			Query struct {
				Coordinates [][2]float64
				Units       string
			}
		}
	}
	if !doc.Unmarshal("openrouteservice's reply", &reply) {
		return d
	}
	for _, feature := range reply.Features {
		reply.Routes = append(reply.Routes, feature.Properties)
	}
	if len(reply.Routes) == 0 {
		return d
	}
	unit := statedUnit(doc, reply.Metadata.Query.Units, value.Metres)
	for _, lonLat := range reply.Metadata.Query.Coordinates {
		d.points = append(d.points, point{at: &latLng{lonLat[1], lonLat[0]}})
	}
	for _, leg := range reply.Routes[0].Segments {
		d.legs = append(d.legs, legOf(leg.Distance, unit, leg.Duration))
	}
	return d
}

func decodeValhalla(doc *source.Document) (d directions) {
	var reply struct {
		Trip struct {
			Units     string
			Locations []struct {
				Lat, Lon   float64
				Name, Type string
			}
			Legs []struct {
				Summary struct {
					Length float64
					Time   *float64
				}
			}
		}
	}
	if !doc.Unmarshal("Valhalla's reply", &reply) {
		return d
	}
	unit := statedUnit(doc, reply.Trip.Units, value.Kilometres)
	for _, l := range reply.Trip.Locations {
		// The other types only steer the route.
		if l.Type != "via" && l.Type != "through" {
			d.points = append(d.points, point{l.Name, &latLng{l.Lat, l.Lon}})
		}
	}
	for _, leg := range reply.Trip.Legs {
		d.legs = append(d.legs, legOf(leg.Summary.Length, unit, leg.Summary.Time))
	}
	return d
}

// decodeGoogleRoutes reads a reply of computeRoutes.
func decodeGoogleRoutes(doc *source.Document) (d directions) {
	type end struct{ LatLng *latLng }
	var reply struct {
		Routes []struct {
			Legs []struct {
				DistanceMeters             float64
				Duration                   *source.ProtoDuration
				StartLocation, EndLocation end
			}
		}
	}
	if !doc.Unmarshal("Google's reply", &reply) || len(reply.Routes) == 0 {
		return d
	}
	for i, leg := range reply.Routes[0].Legs {
		if i == 0 {
			d.points = append(d.points, point{at: leg.StartLocation.LatLng})
		}
		d.points = append(d.points, point{at: leg.EndLocation.LatLng})
		d.legs = append(d.legs, legOf(leg.DistanceMeters, value.Metres, (*float64)(leg.Duration)))
	}
	return d
}

// decodeGoogleDirections reads a reply of the older Directions API.
func decodeGoogleDirections(doc *source.Document) (d directions) {
	type location struct {
		Latitude  float64 `json:"lat"`
		Longitude float64 `json:"lng"`
	}
	var reply struct {
		Routes []struct {
			Legs []struct {
				Distance     struct{ Value float64 }
				Duration     struct{ Value *float64 }
				Start        *location `json:"start_location"`
				End          *location `json:"end_location"`
				StartAddress string    `json:"start_address"`
				EndAddress   string    `json:"end_address"`
			}
		}
	}
	if !doc.Unmarshal("Google's reply", &reply) || len(reply.Routes) == 0 {
		return d
	}
	for i, leg := range reply.Routes[0].Legs {
		if i == 0 {
			d.points = append(d.points, point{leg.StartAddress, (*latLng)(leg.Start)})
		}
		d.points = append(d.points, point{leg.EndAddress, (*latLng)(leg.End)})
		d.legs = append(d.legs, legOf(leg.Distance.Value, value.Metres, leg.Duration.Value))
	}
	return d
}
