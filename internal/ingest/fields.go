package ingest

import (
	"slices"
	"strings"
)

// field is our name for a column.
type field string

const (
	fieldDate      field = "date"
	fieldRoute     field = "route"
	fieldType      field = "type"
	fieldSeq       field = "seq"
	fieldDepot     field = "depot"
	fieldVehicle   field = "vehicle"
	fieldLocation  field = "location"
	fieldName      field = "name"
	fieldCustomer  field = "customer"
	fieldLat       field = "lat"
	fieldLon       field = "lon"
	fieldLatLon    field = "lat_lon"
	fieldX         field = "x"
	fieldY         field = "y"
	fieldQuantity  field = "quantity"
	fieldRevenue   field = "revenue"
	fieldService   field = "service_minutes"
	fieldStopCost  field = "stop_cost"
	fieldRouteCost field = "route_cost"
	fieldVisits    field = "visits_per_week"
	fieldWeekdays  field = "weekdays"
	fieldFrom      field = "from"
	fieldTo        field = "to"
	fieldDistance  field = "distance"
	fieldDuration  field = "duration"
)

// synonyms lists the other headers that each field goes by. Where a file has
// several, our own name wins, and then the earliest here.
var synonyms = map[field]string{
	fieldDate: "delivery date, route date, service date, visit date, trip date, tour date, planned date, " +
		"ship date, day, datum, lieferdatum, fecha, data",
	fieldRoute: "route id, route no, route number, route code, route name, tour, tour id, tour no, tour number, " +
		"trip, trip id, trip no, trip number, tournee, ruta, rota",
	fieldType:    "stop type, location type, is depot, kind, role, typ, tipo",
	fieldSeq:     "sequence, seq no, sequence no, sequence number, stop seq, stop sequence, stop order, visit order, reihenfolge",
	fieldDepot:   "depot id, depot code, warehouse, warehouse id",
	fieldVehicle: "vehicle class, vehicle type, truck type, vehicle id, truck, fahrzeug",
	fieldLocation: "location id, location code, location no, location number, stop id, site id, site, ship to, ship to id, " +
		"store id, store no, store number, store, shop id, shop, outlet id, outlet, node id, node, standort, id, code",
	fieldName: "location name, stop name, site name, store name, shop name, ship to name, stop, place, " +
		"nom, nombre, nome, naam, address, city, town, stadt, ort, ville, ciudad, cidade",
	fieldCustomer: "customer id, customer code, customer no, customer number, client id, client, account id, account, sold to, " +
		"customer name, client name, chain, kundennummer, kunden nr, kunde, cliente, klant",
	fieldLat:       "latitude, gps lat, gps latitude, breitengrad, latitud",
	fieldLon:       "longitude, lng, long, gps lon, gps longitude, langengrad, longitud",
	fieldLatLon:    "lat lng, lat long, latitude longitude, coordinates, gps",
	fieldX:         "x coord, x coordinate, coord x",
	fieldY:         "y coord, y coordinate, coord y",
	fieldQuantity:  "qty, demand, units, pallets, cases, weight, volume, load, menge, quantite, cantidad, quantidade, peso", //nolint:misspell // French
	fieldRevenue:   "sales, net sales, turnover, order value, umsatz",
	fieldService:   "service time, service duration, service, stop time, dwell time, unloading time",
	fieldStopCost:  "stop fee, stop fees, fee, fees",
	fieldRouteCost: "actual cost, trip cost, tour cost",
	fieldVisits:    "visits, weekly visits, frequency",
	fieldWeekdays:  "weekday, visit days, delivery days, days",
	fieldFrom: "from id, from location, origin, origin id, source, source id, input id, start, " +
		"von, origen, origem",
	fieldTo: "to id, to location, destination, destination id, dest, target, target id, end, " +
		"nach, destino",
	fieldDistance: "dist, road distance, driving distance, total distance, length, entfernung, distanz, distancia",
	fieldDuration: "travel time, drive time, driving time, time, fahrzeit, dauer",
}

// ColumnNames lists, sorted, the names that Options.Columns can map.
func ColumnNames() []string {
	var names []string
	for f := range synonyms {
		names = append(names, string(f))
	}
	slices.Sort(names)
	return names
}

// meaning is what a header says.
type meaning struct {
	field field
	// rank is lower for a header that names the field more surely.
	rank int
}

var meanings = func() map[string]meaning {
	index := map[string]meaning{}
	for f, others := range synonyms {
		for rank, header := range strings.Split(string(f)+","+others, ",") {
			index[fold(header)] = meaning{f, rank}
		}
	}
	return index
}()

// meaningOf recognises a header, with or without a unit or a remark after it:
// "Distance (km)", "distance_km", "Revenue EUR" or just "km".
func meaningOf(header string) (meaning, bool) {
	const longestHeader, byUnitAlone = 100, 100
	if len(header) > longestHeader {
		return meaning{}, false
	}
	if m, ok := meanings[fold(header)]; ok {
		return m, true
	}
	if i := strings.IndexAny(header, "(["); i > 0 {
		if m, ok := meanings[fold(header[:i])]; ok {
			return m, true
		}
	}
	parts := words(header)
	if len(parts) == 0 {
		return meaning{}, false
	}
	last, stem := parts[len(parts)-1], parts[:len(parts)-1]
	if u, ok := unitNames[last]; ok && len(stem) == 0 && len(last) > 1 {
		return meaning{u.measures, byUnitAlone}, true
	}
	if !isUnit(last) {
		return meaning{}, false
	}
	m, ok := meanings[strings.Join(slices.DeleteFunc(stem, func(w string) bool { return w == "in" }), "")]
	return m, ok
}
