package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// role is what a row's type says.
type role uint8

const (
	roleUnstated role = iota
	roleStop
	roleDepot
	roleStart
	roleEnd
	roleBreak
)

func (r role) isStop() bool { return r == roleUnstated || r == roleStop }

const depotNouns = "depot warehouse dc hub base yard plant terminal distributioncenter distributioncentre lager " +
	"zentrallager betriebshof werk entrepot deposito almacen bodega cedis armazem galpao cd magazzino magazijn " +
	"magazyn sklad depa depo склад 仓库"

//nolint:misspell // Most of these words aren't English.
var roleNames = value.ByName(map[role]string{
	roleStop: "stop delivery deliver pickup collection collect drop dropoff visit job task order service customer " +
		"client consignee store shop outlet waypoint kunde lieferung zustellung auslieferung abholung filiale stopp " +
		"halt livraison enlevement collecte arret magasin cliente entrega recogida parada tienda visita coleta " +
		"recolha loja consegna ritiro fermata negozio klant levering aflevering ophalen winkel klient dostawa odbior " +
		"клиент доставка 客户 no n false nein non nao nee falsch faux falso 0",
	roleDepot: depotNouns + " reload reloading refill nachladen rechargement recarga yes y true ja oui si sim wahr vrai verdadero 1",
	roleStart: "start origin begin departure routestart tourstart abfahrt beginn depart debut inicio salida origen " +
		"origem partida partenza inizio vertrek",
	roleEnd:   "end finish routeend tourende ende fin fim fine einde",
	roleBreak: "break pause lunch lunchbreak rest mittagspause pausa descanso almuerzo almoco pauze przerwa",
})

// roleOf reads a word, or a phrase whose known words agree, as in "Depot start" and "Customer delivery".
func roleOf(text string) role {
	if known, ok := roleNames[value.Fold(text)]; ok {
		return known
	}
	var roles []role
	for _, word := range value.HeaderWords(text) {
		if known, ok := roleNames[word]; ok && len(word) > 2 {
			roles = append(roles, known)
		} else if !fillerWords[word] {
			return roleUnstated
		}
	}
	slices.Sort(roles)
	roles = slices.Compact(roles)
	switch {
	case len(roles) == 1:
		return roles[0]
	case len(roles) == 2 && roles[0] == roleDepot:
		return roles[1]
	}
	return roleUnstated
}

// pickupWords are a stop at a customer, and loading at the depot.
//
//nolint:misspell // Most of these words aren't English.
var pickupWords = value.NewWordSet("pickup collection collect abholung enlevement collecte recogida coleta recolha " +
	"ritiro ophalen odbior")

var fillerWords = value.NewWordSet("main central home at to from of the and location point place site route tour " +
	"haupt principal de")

// findRoles gives each word of the type column its role, and leaves out those that it can't place.
func (t *routeTable) findRoles() map[string]role {
	types := t.Columns[table.FieldType]
	if types == nil {
		return nil
	}
	roles := map[string]role{}
	var unknown []string
	has := map[role]bool{}
	for cell := range types.Cells {
		if _, seen := roles[cell.Text]; seen || value.IsNoValue(cell.Text) {
			continue
		}
		found := roleOf(cell.Text)
		roles[cell.Text] = found
		has[found] = true
		if found == roleUnstated {
			unknown = append(unknown, cell.Text)
		}
	}
	if len(unknown) == 0 || has[roleDepot] || has[roleStart] {
		return roles
	}

	depotWord := t.leadingType(types)
	if !slices.Contains(unknown, depotWord) || len(roles) == 1 {
		return roles
	}
	roles[depotWord] = roleDepot
	at := types.HeaderSpot()
	t.Notice(at, "%q is the type of one place at the head of each route, so it is taken to mean depot", value.Clip(depotWord))
	if len(roles) == 2 && len(unknown) == 2 {
		for _, word := range unknown {
			roles[word] = cmp.Or(roles[word], roleStop)
		}
	}
	return roles
}

// leadingType is the type with which every route begins, if it is of no other place of the route and of no delivery.
func (t *routeTable) leadingType(types *table.Column) string {
	places := cmp.Or(t.places.ids, t.places.positions.first)
	seq := func(r table.Row) float64 {
		number, _ := t.Columns[table.FieldSeq].Peek(r)
		return number
	}
	leading := ""
	for _, rows := range t.likelyRoutes() {
		head := slices.MinFunc(rows, func(a, b table.Row) int { return cmp.Compare(seq(a), seq(b)) })
		leading = cmp.Or(leading, types.Text(head))
		quantity, _ := t.Columns[table.FieldQuantity].Peek(head)
		isElsewhere := func(r table.Row) bool { return types.Text(r) == leading && places.Text(r) != places.Text(head) }
		if types.Text(head) != leading || quantity > 0 || slices.ContainsFunc(rows, isElsewhere) {
			return ""
		}
	}
	return leading
}

func (t *routeTable) role(r table.Row) role {
	types := t.Columns[table.FieldType]
	found := t.roles[types.Text(r)]
	if found == roleUnstated && !value.IsNoValue(types.Text(r)) {
		t.Problem(types.Spot(r),
			"%q is not a type; use stop, depot, start or end, or leave the column out with --column type=",
			value.Clip(types.Text(r)))
	}
	return found
}
