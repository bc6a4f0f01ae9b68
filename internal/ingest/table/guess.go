package table

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/value"
)

// The headers of exports are too many to list, but they are made of few words. So a header
// that is no synonym is taken apart, and its words suggest what it may hold. That is only a
// guess, which a reader accepts only if the column's values agree with it.

// guessedFields have no synonyms. They are found by their words, or named with --column.
var guessedFields = []Field{
	FieldTrip, FieldDriver, FieldPlate, FieldStops,
	FieldFromPrevious, FieldToNext, FieldOdometer, FieldOdometerStart,
	FieldDepotLat, FieldDepotLon, FieldDepotX, FieldDepotY, FieldFromLat, FieldFromLon,
}

//nolint:misspell // Most of these words aren't English.
var (
	numberWords = value.NewWordSet("no nr num number nummer numero n")
	labelWords  = value.NewWordSet("id code name ref key label first last surname nom nome nombre naam codigo codice cod")
	linkWords   = value.NewWordSet("of the in on de del du da do di della assigned planned actual")

	routeNouns = value.NewWordSet("route tour touren run round manifest circuit tournee ruta recorrido rota roteiro " +
		"giro percorso rit trasa trasy rutt rute tur tura reitti маршрут")
	tripNouns = value.NewWordSet("trip journey load wave shift fahrt ausfahrt umlauf ladung voyage rotation viaje " +
		"vuelta viagem viaggio kurs sefer рейс")
	driverNouns = value.NewWordSet("driver courier rider technician resource worker team assignee assignedto fahrer " +
		"fahrerin chauffeur conducteur livreur conductor chofer repartidor motorista condutor entregador autista " +
		"conducente bestuurder bezorger kierowca kierowcy ridic sofor surucu forare sjafor kuljettaja водитель 司机")
	vehicleNouns = value.NewWordSet("vehicle truck van lorry car tractor plate licenseplate licenceplate numberplate " +
		"registration reg rego vehiclereg vehicleregistration vehicleplate fahrzeug lkw kfz kennzeichen " +
		"kfzkennzeichen vehicule camion immatriculation vehiculo furgoneta matricula placa veiculo caminhao viatura " +
		"veicolo mezzo targa furgone voertuig wagen kenteken vrachtwagen pojazd samochod rejestracyjny fordon bil " +
		"vozidlo arac plaka")

	callNouns = value.NewWordSet("stop drop visit call waypoint halt haltestelle stopp besuch arret visite parada " +
		"visita paragem fermata tappa przystanek zastavka durak")
	orderWords = value.NewWordSet("order seq sequence position pos step reihenfolge folge rang ordre orden ordem " +
		"ordine volgorde ordning turordning volgnummer volgnr secuencia sequencia sequenza posicion posicao posizione " +
		"progressivo kolejnosc poradi sira")

	fromWords = value.NewWordSet("from origin orig source src start departure von origen desde origem origine depart " +
		"partenza da de van vertrek")
	toWords = value.NewWordSet("to destination dest dst target end arrival nach ziel destino hasta hacia para vers " +
		"arrivee destinazione arrivo a naar bestemming")
	placeWords = value.NewWordSet("location loc stop site place point node index idx address city town zip postcode " +
		"customer store ort lieu")
	depotWords = value.NewWordSet("depot warehouse hub dc base lager deposito entrepot almacen magazzino magazijn " +
		"magazyn plant werk yard")
	latWords = value.NewWordSet("lat latitude latitud latitudine breite breitengrad")
	lonWords = value.NewWordSet("lon lng long longitude longitud longitudine lange langengrad")

	actualWords = value.NewWordSet("actual real driven ist gefahren gefahrene reel reelle parcourus reale effettivi " +
		"gereden werkelijk rzeczywista")
	plannedWords = value.NewWordSet("planned plan estimated expected soll geplant geplante prevu prevue prevus " +
		"previsto prevista previsti gepland planowana")
)

// guessesOf lists the fields that a header's words suggest, the likeliest first.
func guessesOf(header string) []Field {
	if len(header) > longestHeader {
		return nil
	}
	words := value.HeaderWords(header)
	if f := positionField(words); f != "" {
		return []Field{f}
	}
	if f := LegField(header); f != "" {
		return []Field{f}
	}
	var guesses []Field
	noun := nounOf(words)
	switch {
	case routeNouns[noun]:
		guesses = append(guesses, FieldRoute, FieldTrip)
	case tripNouns[noun]:
		guesses = append(guesses, FieldTrip)
	case driverNouns[noun]:
		guesses = append(guesses, FieldDriver)
	case vehicleNouns[noun]:
		guesses = append(guesses, FieldPlate)
	case isOrder(words) || CountsLoosely(header):
		guesses = append(guesses, FieldSeq)
	}
	if namesEnd(words, fromWords) {
		guesses = append(guesses, FieldFrom)
	}
	if namesEnd(words, toWords) {
		guesses = append(guesses, FieldTo)
	}
	return guesses
}

// Suggests reports whether a header's words suggest a field.
func Suggests(header string, f Field) bool { return slices.Contains(guessesOf(header), f) }

// actualFirst ranks a header: -1 if it speaks of what happened, 1 if of what was planned, and otherwise 0.
func actualFirst(header string) int {
	words := value.HeaderWords(header)
	switch {
	case actualWords.HasAny(words):
		return -1
	case plannedWords.HasAny(words):
		return 1
	}
	return 0
}

// IsPlanned recognises "Planned Sequence" and "Soll-km".
func IsPlanned(header string) bool { return actualFirst(header) > 0 }

// NamesTrips reports whether a header speaks of trips rather than of routes.
func NamesTrips(header string) bool { return tripNouns[nounOf(value.HeaderWords(header))] }

// nounOf is what a header names: "driver" in "Driver ID", and "fahrer" in "Fahrername".
func nounOf(words []string) string {
	if whole := strings.Join(words, ""); driverNouns[whole] {
		return whole
	}
	noun := strings.Join(without(words, numberWords, labelWords, linkWords), "")
	for _, ending := range []string{"nummer", "number", "name", "naam", "code", "nr", "no", "id", "bezeichnung", "kennzeichen"} {
		stem := strings.TrimSuffix(noun, ending)
		if routeNouns[stem] || tripNouns[stem] || driverNouns[stem] || vehicleNouns[stem] || callNouns[stem] {
			return stem
		}
	}
	return noun
}

func without(words []string, sets ...value.WordSet) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return slices.ContainsFunc(sets, func(set value.WordSet) bool { return set[word] })
	})
}

// isOrder recognises "Stop Number", "Order in route" and "Ordre de passage", but not "Stop ID" or "Order No".
func isOrder(words []string) bool {
	if labelWords.HasAny(words) {
		return false
	}
	rest := without(words, numberWords, linkWords)
	if slices.Equal(rest, []string{"order"}) {
		return false
	}
	// A German compound is the driving order, unless it is the order of loading.
	isCompound := len(rest) == 1 && strings.HasSuffix(rest[0], "reihenfolge") && !strings.Contains(rest[0], "lade")
	if callNouns[nounOf(rest)] || isCompound {
		return true
	}
	others := without(rest, orderWords, callNouns, routeNouns, tripNouns, visitingWords)
	return len(others) == 0 && (orderWords.HasAny(rest) || callNouns.HasAny(rest))
}

// CountsLoosely recognises the headers that may count a route's stops, but may also count orders or their lines.
func CountsLoosely(header string) bool {
	return header == "#" || looseCounters[value.Fold(header)]
}

var looseCounters = value.NewWordSet("order pos position lfdnr laufendenummer lp itinerary")

var visitingWords = value.NewWordSet("delivery driving index idx passage livraison entrega consegna")

// namesEnd recognises "From", "origin_index" and "To (address)".
func namesEnd(words []string, ends value.WordSet) bool {
	rest := without(words, numberWords, labelWords, placeWords)
	return len(rest) == 1 && ends[rest[0]]
}

// positionField says whose coordinate a header gives. It is empty for any other header.
func positionField(words []string) Field {
	pick := func(ofDepot, ofOrigin, ofStop Field) Field {
		switch {
		case depotWords.HasAny(words):
			return ofDepot
		case fromWords.HasAny(without(words, linkWords)) || slices.Contains(words, "pickup"):
			return ofOrigin
		}
		return ofStop
	}
	isLat := latWords.HasAny(words)
	isLon := lonWords.HasAny(words)
	switch {
	case isLat && isLon:
		return pick(FieldDepot, "", FieldLatLon)
	case isLat:
		return pick(FieldDepotLat, FieldFromLat, FieldLat)
	case isLon:
		return pick(FieldDepotLon, FieldFromLon, FieldLon)
	case slices.Contains(words, "x"):
		return pick(FieldDepotX, "", "")
	case slices.Contains(words, "y"):
		return pick(FieldDepotY, "", "")
	}
	return ""
}
