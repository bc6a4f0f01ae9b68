package ingest

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"fairmile/internal/model"
)

// threePlaces has ids, names and positions, by any of which a matrix may know them.
const threePlaces = "location,name,lat,lon\nD,Hall,52,5\nA,Fir,52.02,5\nB,Oak,52.02,5.04"

// matricesOfThree all say the same of threePlaces, where they say it: D to A is 3 km, and B to A is 4.5.
var matricesOfThree = map[string]string{
	"no labels":                 "0,3,5\n3,0,4\n5,4.5,0",
	"title, no label":           "Distances\n0;3;5\n3;0;4\n5;4,5;0",
	"labels on top":             "B,D,A\n0,5,4.5\n5,0,3\n4,3,0",
	"labels at left":            "B,-,5,4.5\nD,5,-,3\nA,4,3,-",
	"pandas' index":             ",B,D,A\n0,0,5,4.5\n1,5,0,3\n2,4,3,0",
	"R's columns":               ",V1,V2,V3\nB,0,5,4.5\nD,5,0,3\nA,4,3,0",
	"names":                     "km,Oak,Hall,Fir\nOak,0,5,4.5\nHall,5,0,3\nFir,4,3,0",
	"codes and towns":           "town,code,X,Y,Z\nX,D,0,3,5\nY,A,3,0,4\nZ,B,5,4.5,0",
	"loose headers":             "Origin Name,Destination Name,Total_Kilometers\nD,A,3\nA,D,3\nB,A,4.5",
	"numpy":                     "0.0e+00 3.0e+00 5.0e+00\n3.0e+00 0.0e+00 4.0e+00\n5.0e+00 4.5e+00 0.0e+00",
	"own ids and unit":          `{"ids":["B","D","A"],"unit":"km","distances":[[0,5,4.5],[5,0,3],[4,3,0]]}`,
	"OR-Tools":                  `{"distance_matrix":[[0,3,5],[3,0,4],[5,4.5,0]],"locations":[[0,0],[3,0],[3,4]],"depot":0}`,
	"Google, from Python":       `[{"origin_index":2,"destination_index":1,"distance_meters":4500},{"destination_index":1,"distance_meters":3000},{"duration":"0s"}]`,
	"bare rows":                 "[[0,3,5],[3,0,4],[5,4.5,0]]",
	"GraphHopper":               `{"distances":[[0,3000,5000],[3000,0,4000],[5000,4500,0]],"times":[[0,300,500],[300,0,400],[500,450,0]]}`,
	"openrouteservice in miles": `{"distances":[[0,1.8641136,3],[2,0,2.5],[3,2.7961704,0]],"metadata":{"query":{"units":"mi"}}}`,
	"Valhalla, concise": `{"sources_to_targets":{"distances":[[0,4.5,5],[4,0,3],[null,3,0]]},"units":"kilometers",
		"sources":[{"lat":52.02,"lon":5.04},{"lat":52.02,"lon":5},{"lat":52,"lon":5}],"targets":[{"lat":52.02,"lon":5.04},{"lat":52.02,"lon":5},{"lat":52,"lon":5}]}`,
	"Valhalla, nested, in miles": `{"sources_to_targets":[[{"distance":1.8641136,"time":300},{"distance":null,"time":null}],[{"distance":2.7961704},{"distance":3}]],"units":"miles",
		"sources":[[{"lat":52,"lon":5},{"lat":52.02,"lon":5.04}]],"targets":[[{"lat":52.02,"lon":5},{"lat":52,"lon":5}]]}`,
	"Google's matrix": `{"status":"OK","origin_addresses":["Oak, 1 High St","Hall, Low Rd"],"destination_addresses":["Fir, Mill Ln","Hall, Low Rd"],"rows":[
		{"elements":[{"distance":{"text":"2.8 mi","value":4500},"status":"OK"},{"status":"ZERO_RESULTS"}]},
		{"elements":[{"distance":{"text":"1.9 mi","value":3000},"status":"OK"},{"distance":{"value":0},"status":"OK"}]}]}`,
	"Google's route matrix": `[{"originIndex":2,"destinationIndex":1,"distanceMeters":4500,"duration":"450s","condition":"ROUTE_EXISTS"},
		{"destinationIndex":1,"distanceMeters":3000,"duration":"300s"},{"duration":"0s"},{"originIndex":1,"condition":"ROUTE_NOT_FOUND"}]`,
}

func TestMatricesWithoutOurIDs(t *testing.T) {
	for name, text := range matricesOfThree {
		t.Run(name, func(t *testing.T) {
			batch := mustRead(t, withMatrix(threePlaces, file("m", text)), Options{})
			out, _ := batch.Matrix.Leg("D", "A")
			across, _ := batch.Matrix.Leg("B", "A")
			equal(t, fmt.Sprintf("%.6g %.6g", out.Km, across.Km), "3 4.5")
		})
	}
}

func TestMatchingByOrderAloneIsAWarning(t *testing.T) {
	matrix := file("m.csv", matricesOfThree["no labels"])
	named := mustRead(t, withMatrix("id\nD\nA\nB", matrix), Options{})
	wantWarning(t, named.Routes, "in the order that they first appear")
	numbered := mustRead(t, withMatrix("id\n0\n2\n1", matrix), Options{})
	wantWarning(t, numbered.Routes, "")
}

func TestNumbersAsIDs(t *testing.T) {
	for name, c := range map[string]struct {
		stops, matrix, from, to string
		km                      float64
	}{
		"0 in the corner":          {"id\n7\n8\n9", "0,7,8,9\n7,0,3,5\n8,3,0,4\n9,5,6,0", "9", "8", 6},
		"points on a line":         {"id\n0\n1\n2", "0,1,2\n1,0,1\n2,1,0", "0", "2", 2},
		"named depot, then from 1": {"id\nD\n2\n1", "0,3,5\n3,0,4\n5,4,0", "D", "2", 5},
	} {
		t.Run(name, func(t *testing.T) {
			batch := mustRead(t, withMatrix(c.stops, file("m", c.matrix)), Options{})
			leg, _ := batch.Matrix.Leg(c.from, c.to)
			equal(t, leg.Km, c.km)
		})
	}
}

func TestMatrixRefusalsBesideRoutes(t *testing.T) {
	for text, want := range map[string]string{
		",D,A,B\nDepot,0,3,5\nA,3,0,4\nB,5,4,0":                        `row 2: the label "Depot" matches no column`,
		",D,A,Bee\nD,,3,5\nA,3,,4\nB,5,4,":                             `the column "Bee" has no row`,
		",D,A,B\nX,0,3,5\nY,3,0,4\nZ,5,4,0":                            `the rows are labelled "X", "Y", "Z", and the columns "D", "A", "B"`,
		"0,3\n3,0":                                                     "the table has 2 points, and the routes have 3",
		`{"status":"REQUEST_DENIED","rows":[],"origin_addresses":[]}`:  `Google answered "REQUEST_DENIED"`,
		`{"distances":[[0,1],[1,0]],"units":"furlongs"}`:               `"furlongs" is not a unit`,
		`[{"originIndex":2000000000,"distanceMeters":5}]`:              "the index is beyond",
		`{"code":"Ok","distances":[[0,-900,5],[900,0,5],[900,900,0]]}`: "is -900",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := ReadRoutes(t.Context(), withMatrix(threePlaces, file("m", text)), Options{})
			wantProblem(t, err, want)
		})
	}
}

func TestSheetsOfAMatrix(t *testing.T) {
	for _, c := range []struct {
		sheets  string
		options Options
		want    string
	}{
		{"Travel times|Road distances", Options{}, "2"},
		{"Fahrzeiten|Entfernungen", Options{}, "2"},
		{"Distances (straight)|Distances", Options{}, "2"},
		{"Minutes|Meilen", Options{}, "3.21869"},
		{"Straight-line distance|Road distance", Options{}, "2"},
		{"Mo|Di|Mi", Options{Sheet: "Mi"}, "3"},
		{"Distances - Ft Wayne", Options{}, "1"},
		{"dist_m", Options{}, "0.001"},
		{"Miles", Options{DistanceUnit: "km"}, "1"},
		{"Distances|Truck", Options{Sheet: "truck"}, "2"},
		{"Car|Truck", Options{Sheet: "3"}, "2"},
	} {
		t.Run(c.sheets, func(t *testing.T) {
			book := excelize.NewFile()
			for i, name := range strings.Split(c.sheets, "|") {
				addSheet(t, book, name, []any{nil, "D", "A"}, []any{"D", 0, i + 1}, []any{"A", i + 1, 0})
			}
			in := withMatrix("id\nD\nA", saved(t, book))
			leg, _ := mustRead(t, in, c.options).Matrix.Leg("D", "A")
			equal(t, fmt.Sprintf("%.6g", leg.Km), c.want)

			_, err := ReadRoutes(t.Context(), in, Options{Sheet: "Van"})
			wantProblem(t, err, `there is no sheet "Van"`)
		})
	}
	batch := mustRead(t, Input{Routes: *file("a", "id\nD\nA"), Distances: file("data/matrix_miles.csv", ",D,A\nD,0,1\nA,1,0")}, Options{})
	wantWarning(t, batch.Routes, "speaks of mi")
}

// directionsOfATriangle are each a round trip of 3, 4 and 5 km, at 30 km/h.
var directionsOfATriangle = map[string]string{
	"OSRM": `{"code":"Ok","waypoints":[{"location":[5,52]},{"location":[5,52.02]},{"location":[5.04,52.02]},{"location":[5,52]}],
		"routes":[{"legs":[{"distance":3000,"duration":360},{"distance":4000,"duration":480},{"distance":5000,"duration":600}]}]}`,
	"OSRM's trip": `{"code":"Ok","waypoints":[{"location":[5,52],"waypoint_index":0},{"location":[5.04,52.02],"waypoint_index":2},{"location":[5,52.02],"waypoint_index":1}],
		"trips":[{"legs":[{"distance":3000,"duration":360},{"distance":4000,"duration":480},{"distance":5000,"duration":600}]}]}`,
	"Valhalla": `{"trip":{"units":"kilometers","locations":[{"lat":52,"lon":5},{"lat":52.01,"lon":5,"type":"through"},{"lat":52.02,"lon":5},{"lat":52.02,"lon":5.04},{"lat":52,"lon":5}],
		"legs":[{"summary":{"length":3,"time":360}},{"summary":{"length":4,"time":480}},{"summary":{"length":5,"time":600}}]}}`,
	"openrouteservice": `{"type":"FeatureCollection","features":[{"properties":{"segments":[{"distance":3,"duration":360},{"distance":4,"duration":480},{"distance":5,"duration":600}]}}],
		"metadata":{"query":{"units":"km","coordinates":[[5,52],[5,52.02],[5.04,52.02],[5,52]]}}}`,
	"Google's routes": `{"routes":[{"legs":[
		{"distanceMeters":3000,"duration":"360s","startLocation":{"latLng":{"latitude":52,"longitude":5}},"endLocation":{"latLng":{"latitude":52.02,"longitude":5}}},
		{"distanceMeters":4000,"duration":"480s","endLocation":{"latLng":{"latitude":52.02,"longitude":5.04}}},
		{"distanceMeters":5000,"duration":"600s","endLocation":{"latLng":{"latitude":52.0001,"longitude":5}}}]}]}`,
	"Google's directions": `{"routes":[{"legs":[
		{"distance":{"value":3000},"duration":{"value":360},"start_location":{"lat":52,"lng":5},"end_location":{"lat":52.02,"lng":5}},
		{"distance":{"value":4000},"duration":{"value":480},"end_location":{"lat":52.02,"lng":5.04}},
		{"distance":{"value":5000},"duration":{"value":600},"end_location":{"lat":52,"lng":5}}]}]}`,
}

func TestDirections(t *testing.T) {
	for name, text := range directionsOfATriangle {
		t.Run(name, func(t *testing.T) {
			equal(t, ownLegs(mustRead(t, stopList(text), fromD).Routes), "D 3/6 52.02,5 4/8 52.02,5.04 5/10 D")
		})
	}
}

const (
	toursRequest = `{"model":{"vehicles":[{"startLocation":{"latitude":52,"longitude":5},"endLocation":{"latitude":52,"longitude":5}}],"shipments":[
		{"pickups":[{"arrivalLocation":{"latitude":52,"longitude":5}}],"deliveries":[{"arrivalLocation":{"latitude":52.02,"longitude":5},"duration":"300s"}]},
		{"deliveries":[{"arrivalWaypoint":{"location":{"latLng":{"latitude":52.02,"longitude":5}}},"duration":"120s"}]}]}}`
	toursReply = `{"routes":[{"vehicle_label":"Van","vehicle_start_time":"2026-12-13T21:00:00Z","visits":[{"is_pickup":true,"shipment_label":"Fir, order 1"},
		{"shipment_label":"Fir, order 1","load_demands":{"kg":{"amount":"-5"}}},{"shipment_index":1,"shipment_label":"Fir, order 2","load_demands":{"kg":{"amount":"-2"}}}],
		"transitions":[{},{"travel_distance_meters":3000,"travel_duration":"360s"},{},{"travel_distance_meters":3500,"travel_duration":{"seconds":420}}]},{"vehicle_index":1}]}`
)

func TestGooglesOptimisedTours(t *testing.T) {
	options := Options{Zone: time.FixedZone("east", 10*60*60)}
	route := mustRead(t, Input{Routes: *file("request", toursRequest), Solution: file("reply", toursReply)}, options).Routes[0]
	equal(t, ownLegs([]model.Route{route}), "depot-52,5 3/6 Fir 52.02,5 3.5/7 depot-52,5")
	equal(t, fmt.Sprint(route.Date, " ", route.ID, " ", route.Stops[0].Customer, " ", amounts(route.Stops[0])), "2026-12-14 Van Fir 7 - 7 0")

	const open = `{"routes":[{"visits":[{"shipmentLabel":"A"}],"transitions":[{"travelDistanceMeters":3000},{}]}]}`
	equal(t, ownLegs(mustRead(t, stopList(open), Options{}).Routes), "depot 3 A")
	for text, want := range map[string]string{
		toursRequest:                "give its reply with --solution",
		replaced(open, ",{}", ""):   "1 visits and 1 transitions",
		replaced(open, "3000", "0"): "has no travelDistanceMeters",
	} {
		_, err := ReadRoutes(t.Context(), stopList(text), Options{})
		wantProblem(t, err, want)
	}
}
