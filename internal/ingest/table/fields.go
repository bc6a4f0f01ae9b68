package table

import (
	"maps"
	"slices"
	"strings"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Field is our name for a column.
type Field string

// The fields. docs/input.md says what each holds.
const (
	FieldDate      Field = "date"
	FieldRoute     Field = "route"
	FieldType      Field = "type"
	FieldSeq       Field = "seq"
	FieldDepot     Field = "depot"
	FieldVehicle   Field = "vehicle"
	FieldLocation  Field = "location"
	FieldName      Field = "name"
	FieldCustomer  Field = "customer"
	FieldLat       Field = "lat"
	FieldLon       Field = "lon"
	FieldLatLon    Field = "lat_lon"
	FieldX         Field = "x"
	FieldY         Field = "y"
	FieldQuantity  Field = "quantity"
	FieldRevenue   Field = "revenue"
	FieldService   Field = "service_minutes"
	FieldStopCost  Field = "stop_cost"
	FieldRouteCost Field = "route_cost"
	FieldVisits    Field = "visits_per_week"
	FieldWeekdays  Field = "weekdays"
	FieldFrom      Field = "from"
	FieldTo        Field = "to"
	FieldDistance  Field = "distance"
	FieldDuration  Field = "duration"

	FieldGoods       Field = "cost_of_goods"
	FieldGrossProfit Field = "gross_profit"
	FieldGrossMargin Field = "gross_margin_percent"

	FieldTrip          Field = "trip"
	FieldDriver        Field = "driver"
	FieldPlate         Field = "plate"
	FieldStops         Field = "stops"
	FieldFromPrevious  Field = "distance_from_previous"
	FieldToNext        Field = "distance_to_next"
	FieldOdometer      Field = "odometer"
	FieldOdometerStart Field = "odometer_start"
	FieldDepotLat      Field = "depot_lat"
	FieldDepotLon      Field = "depot_lon"
	FieldDepotX        Field = "depot_x"
	FieldDepotY        Field = "depot_y"
	FieldFromLat       Field = "from_lat"
	FieldFromLon       Field = "from_lon"

	FieldWindow      Field = "window"
	FieldOpens       Field = "opens"
	FieldCloses      Field = "closes"
	FieldPlanned     Field = "planned"
	FieldSpeedFactor Field = "speed_factor"
)

// WindowFields give a window: whole, or one end each.
var WindowFields = []Field{FieldWindow, FieldOpens, FieldCloses}

// synonyms lists the other headers that each field goes by. Where a file has
// several, our own name wins, and then the earliest here.
var synonyms = map[Field]string{
	FieldDate: "delivery date, route date, service date, visit date, trip date, tour date, planned date, " +
		"ship date, day, datum, lieferdatum, fecha, data",
	FieldRoute: "route id, route no, route number, route code, route name, tour, tour id, tour no, tour number, " +
		"trip, trip id, trip no, trip number, tournee, ruta, rota",
	FieldType:    "stop type, location type, is depot, kind, role, typ, tipo",
	FieldSeq:     "sequence, seq no, sequence no, sequence number, stop seq, stop sequence, stop order, visit order, reihenfolge",
	FieldDepot:   "depot id, depot code, warehouse, warehouse id",
	FieldVehicle: "vehicle class, vehicle type, truck type, vehicle id, truck, fahrzeug",
	FieldLocation: "location id, location code, location no, location number, stop id, site id, site, ship to, ship to id, " +
		"store id, store no, store number, store, shop id, shop, outlet id, outlet, node id, node, standort, id, code",
	FieldName: "location name, stop name, site name, store name, shop name, ship to name, stop, place, " +
		"nom, nombre, nome, naam, address, city, town, stadt, ort, ville, ciudad, cidade",
	FieldCustomer: "customer id, customer code, customer no, customer number, client id, client, account id, account, sold to, " +
		"customer name, client name, chain, kundennummer, kunden nr, kunde, cliente, klant, kund, klient, odbiorca, " +
		"code client, codigo cliente, codice cliente, klantnummer",
	FieldLat:       "latitude, gps lat, gps latitude, breitengrad, latitud",
	FieldLon:       "longitude, lng, long, gps lon, gps longitude, langengrad, longitud",
	FieldLatLon:    "lat lng, lat long, latitude longitude, coordinates, gps",
	FieldX:         "x coord, x coordinate, coord x",
	FieldY:         "y coord, y coordinate, coord y",
	FieldQuantity:  "qty, demand, units, pallets, cases, weight, volume, load, menge, quantite, cantidad, quantidade, peso", //nolint:misspell // French
	FieldRevenue:   "sales, net sales, turnover, order value, umsatz",
	FieldService:   "service time, service duration, service, stop time, dwell time, unloading time",
	FieldStopCost:  "stop fee, stop fees, fee, fees",
	FieldRouteCost: "actual cost, trip cost, tour cost",
	FieldVisits:    "visits, weekly visits, frequency",
	FieldWeekdays:  "weekday, visit days, delivery days, days",
	FieldFrom: "from id, from location, origin, origin id, source, source id, input id, start, " +
		"von, origen, origem",
	FieldTo: "to id, to location, destination, destination id, dest, target, target id, end, " +
		"nach, destino",
	FieldDistance: "dist, road distance, driving distance, total distance, length, entfernung, distanz, distancia",
	FieldDuration: "travel time, drive time, driving time, time, fahrzeit, dauer",

	FieldGoods: "cost of goods sold, cogs, cost of sales, cost of sale, total cogs, total cost of goods, total cost of sales, " +
		"goods cost, product cost, sales cost, cost value, wareneinsatz, cout des ventes, costo de ventas, coste de ventas, " +
		"costo del venduto, cmv, inkoopwaarde",
	FieldGrossProfit: "gp, gross profit value, gross profit amount, total gross profit, gp value, gp amount, total gp, " +
		"gross margin value, gross margin amount, margin value, margin amount, gross margin, gm, rohertrag, rohgewinn, " +
		"marge brute, margen bruto, beneficio bruto, utilidad bruta, lucro bruto, brutowinst",
	FieldGrossMargin: "gross margin pct",
}

// ColumnNames lists, sorted, the names that Options.Columns can map. It can also map any size, as size_NAME.
func ColumnNames() []string {
	names := slices.Clone(usualDimensions)
	others := slices.Concat([]Field{FieldCustomerName, FieldPlanned, FieldSpeedFactor}, WindowFields, guessedFields)
	for _, f := range slices.AppendSeq(others, maps.Keys(synonyms)) {
		names = append(names, string(f))
	}
	slices.Sort(names)
	return names
}

// Meaning is what a header says.
type Meaning struct {
	Field Field
	// rank is lower for a header that names the field more surely.
	rank int
}

var meanings = func() map[string]Meaning {
	index := map[string]Meaning{}
	for f, others := range synonyms {
		for rank, header := range strings.Split(string(f)+","+others, ",") {
			index[value.Fold(header)] = Meaning{f, rank}
		}
	}
	return index
}()

const longestHeader = 100

// MeaningOf recognises a header, with or without a unit or a remark after it:
// "Distance (km)", "distance_km", "Revenue EUR" or just "km".
func MeaningOf(header string) (Meaning, bool) {
	if header == "" || len(header) > longestHeader {
		return Meaning{}, false
	}
	m, ok := meaningOfWords(header)
	if !ok || (slices.Contains(moneyFields, m.Field) && saysPercent(header)) {
		return Meaning{}, false
	}
	if (m.Field == FieldGoods || m.Field == FieldGrossProfit) && saysPerUnit(header) {
		return Meaning{}, false
	}
	return m, true
}

// saysPerUnit recognises "COGS (each)" and "GP / case", which aren't the amounts of a whole row.
func saysPerUnit(header string) bool {
	words := value.Words(header)
	return slices.Contains(words, "each") || slices.Contains(words, "item") || slices.ContainsFunc(words, value.IsUnitOfQuantity)
}

func meaningOfWords(header string) (Meaning, bool) {
	if m, ok := meanings[value.Fold(header)]; ok {
		return m, true
	}
	m, ok := meaningBeforeUnit(header)
	// "Trip Miles" is no trip, and "Start km" no place.
	if ok && slices.Contains([]Field{FieldRoute, FieldFrom, FieldTo}, m.Field) {
		if _, isDistance := value.UnitInName(header, value.Distance); isDistance {
			return Meaning{}, false
		}
	}
	return m, ok
}

func meaningBeforeUnit(header string) (Meaning, bool) {
	const rankOfUnitAlone = 100
	if i := strings.IndexAny(header, "(["); i > 0 {
		if m, ok := meanings[value.Fold(header[:i])]; ok {
			return m, true
		}
	}
	parts := value.Words(header)
	if len(parts) == 0 {
		return Meaning{}, false
	}
	last := parts[len(parts)-1]
	stem := parts[:len(parts)-1]
	u, isUnit := value.UnitNames[last]
	if isUnit && len(stem) == 0 && len(last) > 1 {
		return Meaning{Field: Field(u.Measures), rank: rankOfUnitAlone}, true
	}
	// "Weight Unit" holds the unit itself.
	if !value.IsUnit(last) || last == "unit" {
		return Meaning{}, false
	}
	stem = slices.DeleteFunc(stem, func(word string) bool { return word == "in" })
	m, ok := meanings[strings.Join(stem, "")]
	return m, ok
}

// CheckColumnNames refuses a mapping of a column that Fairmile doesn't have.
func CheckColumnNames(columns map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		if _, isSize := Field(name).Dimension(); !isSize && !slices.Contains(ColumnNames(), name) {
			return model.Errorf(model.ErrInvalid, "--column %s=%s: %q is not one of Fairmile's columns, which are %s, and size_NAME for any other size",
				name, columns[name], name, strings.Join(ColumnNames(), ", "))
		}
	}
	return nil
}
