package replies

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// toursFile is a reply of Google's optimizeTours, or the request for it. A key whose value is 0 is left out.
type toursFile struct {
	Routes           []tourRoute
	SkippedShipments []struct{}
	Model            *tourModel
}

type tourRoute struct {
	VehicleIndex     int
	VehicleLabel     string
	VehicleStartTime time.Time
	Visits           []tourVisit
	// Transitions has one before each visit, and one after the last.
	Transitions []struct {
		TravelDistanceMeters float64
		TravelDuration       *source.ProtoDuration
	}
}

type tourVisit struct {
	ShipmentIndex, VisitRequestIndex int
	IsPickup                         bool
	ShipmentLabel, VisitLabel        string
	LoadDemands                      map[string]struct{ Amount json.Number }
}

type tourModel struct {
	Shipments []struct{ Pickups, Deliveries []visitRequest }
	Vehicles  []struct {
		StartLocation, EndLocation *latLng
		StartWaypoint, EndWaypoint tourWaypoint
	}
}

type visitRequest struct {
	ArrivalLocation *latLng
	ArrivalWaypoint tourWaypoint
	Duration        source.ProtoDuration
}

type tourWaypoint struct{ Location struct{ LatLng *latLng } }

// snakeKey matches the keys of Google's Python client, such as "vehicle_label":.
var snakeKey = regexp.MustCompile(`"[a-z]+(_[a-z]+)+"\s*:`)

// tours is a reply, with the request if it was given.
type tours struct {
	*source.Document
	toursFile
}

// readTours reads the reply, and the request if there are two files.
func readTours(doc *source.Document, second *source.File) []model.Route {
	t := &tours{Document: doc}
	docs := []*source.Document{doc}
	if second != nil {
		docs = append(docs, doc.Open(*second))
	}
	for _, d := range docs {
		if d == nil {
			return nil
		}
		var file toursFile
		d.Text = snakeKey.ReplaceAllStringFunc(d.Text, func(key string) string { return strings.ReplaceAll(key, "_", "") })
		if !d.Unmarshal("Google's Route Optimization JSON", &file) {
			return nil
		}
		t.Model = cmp.Or(t.Model, file.Model)
		if file.Routes != nil {
			t.Document = d
			t.Routes = file.Routes
			t.SkippedShipments = file.SkippedShipments
		}
	}
	if t.Routes == nil {
		doc.Problem(source.Spot{}, "Google's request doesn't say which routes were driven; give its reply with --solution")
	}
	if len(t.SkippedShipments) > 0 {
		t.Notice(source.Spot{}, "the shipments that were skipped (%d) are left out", len(t.SkippedShipments))
	}

	var routes []model.Route
	seen := map[string]bool{}
	for _, given := range t.Routes {
		if len(given.Visits) == 0 {
			continue
		}
		route := t.route(given)
		if seen[route.ID] {
			route.ID += "-" + strconv.Itoa(given.VehicleIndex)
		}
		if seen[route.ID] {
			t.Problem(source.Spot{}, "vehicle %d has two routes; give the reply as it was written", given.VehicleIndex)
		}
		seen[route.ID] = true
		routes = append(routes, route)
	}
	return routes
}

func (t *tours) route(given tourRoute) model.Route {
	id := cmp.Or(label(t.Document, given.VehicleLabel), strconv.Itoa(given.VehicleIndex))
	route := model.Route{ID: id, File: t.File}
	if len(given.Transitions) != len(given.Visits)+1 {
		t.Problem(source.Spot{},
			"route %q has %d visits and %d transitions, and needs one transition more than visits; give the reply whole",
			route.ID, len(given.Visits), len(given.Transitions))
		return route
	}
	// Without times of its own, a plan begins in 1970.
	if given.VehicleStartTime.Year() > 2000 {
		route.Date = trip.DateAt(t.Reporter, given.VehicleStartTime)
	} else {
		route.Date = trip.Undated(t.Reporter)
	}
	var legs []model.Leg
	totalKm := 0.0
	for _, transition := range given.Transitions {
		leg := model.Untimed(value.Metres.Convert(transition.TravelDistanceMeters))
		if transition.TravelDuration != nil {
			leg.Minutes = value.Seconds.Convert(float64(*transition.TravelDuration))
		}
		legs = append(legs, leg)
		totalKm += leg.Km
	}
	if totalKm == 0 {
		t.Problem(source.Spot{},
			"route %q has no travelDistanceMeters; ask Google with distances, or write the routes as a stop list", route.ID)
	}
	var calls []model.Stop
	for _, visit := range given.Visits {
		calls = append(calls, t.call(visit))
	}

	drivesOn := legs[len(legs)-1].Km > 0
	t.setDepots(&route, given.VehicleIndex, drivesOn)
	// Goods are often picked up where the vehicle starts, and that is no customer.
	for len(calls) > 1 && legs[0].Km == 0 && given.Visits[len(given.Visits)-len(calls)].IsPickup {
		t.NoticeOnce(source.Spot{}, "a pickup where the vehicle starts is taken as loading at the depot, and is left out")
		calls = calls[1:]
		legs = legs[1:]
	}
	if route.End == nil {
		legs = legs[:len(calls)]
	}
	setStopsAndLegs(t.Reporter, &route, calls, legs)
	return route
}

// setDepots takes the vehicle's start and end from the request. The reply alone doesn't say where they are.
func (t *tours) setDepots(route *model.Route, vehicle int, drivesOn bool) {
	route.Start.ID = cmp.Or(t.Options.Depot, "depot")
	end := route.Start
	switch {
	case t.Model == nil:
		t.NoticeOnce(source.Spot{},
			"the reply doesn't say where vehicles start and end, so that is taken as one depot, %q; "+
				"give Google's request as the file, and this with --solution",
			end.ID)
	case vehicle < 0 || vehicle >= len(t.Model.Vehicles):
		t.Problem(source.Spot{}, "the request has no vehicle %d; give the request that was answered", vehicle)
	default:
		v := t.Model.Vehicles[vehicle]
		route.Start = t.depotAt(cmp.Or(v.StartLocation, v.StartWaypoint.Location.LatLng), route.Start)
		end = t.depotAt(cmp.Or(v.EndLocation, v.EndWaypoint.Location.LatLng), route.Start)
	}
	if drivesOn {
		route.End = &end
	}
}

func (t *tours) depotAt(p *latLng, otherwise model.Location) model.Location {
	if position := p.position(t.Reporter); position.Known() {
		return model.Location{ID: trip.DepotAt(position), Position: position}
	}
	return otherwise
}

func (t *tours) call(visit tourVisit) model.Stop {
	request := t.request(visit)
	arrival := cmp.Or(request.ArrivalLocation, request.ArrivalWaypoint.Location.LatLng)
	position := arrival.position(t.Reporter)
	name := label(t.Document, cmp.Or(visit.VisitLabel, visit.ShipmentLabel))
	customer := trip.CustomerIn(name)
	minutes := value.Seconds.Convert(math.Abs(float64(request.Duration)))
	stop := model.Stop{
		Location:       model.Location{ID: name, Position: position},
		ServiceMinutes: value.DecimalOf(minutes),
	}
	switch {
	case position.Known():
		stop.Location = model.Location{ID: trip.LastingID(customer, position), Name: customer, Customer: customer, Position: position}
	case name == "":
		stop.ID = "shipment-" + strconv.Itoa(visit.ShipmentIndex)
		if t.Options.LastingIDs {
			t.WarnAll(source.Spot{},
				"the shipments have neither labels nor positions, "+
					"so each one's index is taken for a place that is the same every day; "+
					"label them, or give Google's request too")
		}
	}
	if visit.IsPickup && visit.VisitLabel == "" && !position.Known() {
		stop.ID = "pickup-" + stop.ID
	}
	if kinds := slices.Sorted(maps.Keys(visit.LoadDemands)); len(kinds) > 0 {
		// A delivery's demand is negative.
		amount, err := visit.LoadDemands[kinds[0]].Amount.Float64()
		if err == nil && math.Abs(amount) <= value.MaxMagnitude {
			stop.Quantity = decimal.NewNullDecimal(value.DecimalOf(math.Abs(amount)))
		}
	}
	return stop
}

// request is what was asked of a visit. It is zero without the request's file.
func (t *tours) request(visit tourVisit) visitRequest {
	if t.Model == nil {
		return visitRequest{}
	}
	if visit.ShipmentIndex >= 0 && visit.ShipmentIndex < len(t.Model.Shipments) {
		requests := t.Model.Shipments[visit.ShipmentIndex].Deliveries
		if visit.IsPickup {
			requests = t.Model.Shipments[visit.ShipmentIndex].Pickups
		}
		if visit.VisitRequestIndex >= 0 && visit.VisitRequestIndex < len(requests) {
			return requests[visit.VisitRequestIndex]
		}
	}
	t.Problem(source.Spot{},
		"the request has no such visit to shipment %d; give the request that was answered", visit.ShipmentIndex)
	return visitRequest{}
}
