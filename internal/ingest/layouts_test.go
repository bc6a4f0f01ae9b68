package ingest

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
)

// layoutCase is a table with " / " for its line ends, and what it should be read as.
type layoutCase struct {
	name, text string
	options    Options
	// want is an outline, with " / " between routes.
	want string
	// says is in a notice, and warns in a warning. Without warns there must be none.
	says, warns string
}

func lines(text string) string { return strings.ReplaceAll(text, " / ", "\n") }

func (c layoutCase) check(t *testing.T, describe func([]model.Route) string) {
	t.Run(c.name, func(t *testing.T) {
		batch := mustRead(t, stopList(lines(c.text)), c.options)
		equal(t, describe(batch.Routes), lines(c.want))
		if c.says != "" {
			wantNotice(t, batch.Notices, c.says)
		}
		wantWarning(t, batch.Routes, c.warns)
	})
}

// wantWarning checks for a warning that says something or, given "", for none.
func wantWarning(t *testing.T, routes []model.Route, part string) {
	t.Helper()
	var all string
	for _, route := range routes {
		all += strings.Join(route.Warnings, " ")
	}
	if !strings.Contains(all, part) || part == "" && all != "" {
		t.Errorf("got the warnings %q, want %q", all, part)
	}
}

func columns(pairs ...string) map[string]string {
	mapped := map[string]string{}
	for i := 0; i < len(pairs); i += 2 {
		mapped[pairs[i]] = pairs[i+1]
	}
	return mapped
}

var fromD = Options{Depot: "D"}

func TestWhatTellsRoutesApart(t *testing.T) {
	for _, c := range []layoutCase{
		{
			name: "driver",
			text: "Fahrername;Standort / Ute;A / Ute;B / Jan;C", options: fromD,
			want: "Ute: D > A B > D / Jan: D > C > D", says: "tells the routes apart",
		},
		{
			name: "interleaved plates",
			text: "location,Matrícula / A,X1 / B,X2 / C,X1", options: fromD,
			want: "X1: D > A C > D / X2: D > B > D",
		},
		{
			name: "one driver a day",
			text: "date,driver,location / 2026-12-14,Ute,A / 2026-12-15,Jan,B", options: fromD,
			want: "2026-12-14 1: D > A > D / 2026-12-15 1: D > B > D",
		},
		{name: "run", text: "Run No,location / 7,A / 7,B / 8,C", options: fromD, want: "7: D > A B > D / 8: D > C > D"},
		{
			name: "driver's trips",
			text: "driver,trip,location / U,1,A / U,2,B / J,1,C", options: fromD,
			want: "1: D > C > D / 1-U: D > A > D / 2: D > B > D",
		},
		{
			name: "vehicle's loads",
			text: "Truck No,Load No,location / T,1,A / T,1,B / T,2,C / V,1,E", options: fromD,
			want: "T: D > A B > D / T-2: D > C > D / V: D > E > D",
		},
		{name: "a weight's unit", text: "route,Weight,Weight Unit,location / R,5,KG,A", options: fromD, want: "R: D > A > D"},
		{
			name: "load is a weight",
			text: "route,qty,load,location / R,1,50,A / R,1,50,B / R,1,20,C", options: fromD,
			want: "R: D > A B C > D",
		},
		{
			name: "trip numbers orders",
			text: "route,Journey ID,location / R,71,A / R,72,B", options: fromD,
			want: "R: D > A B > D",
		},
		{name: "a load to each order", text: "route,Load ID,location / R,,DC / R,71,A / R,72,B", want: "R: DC > A B > DC"},
		{
			name: "legs counted daily",
			text: "date,Fahrt,location / 2026-12-14,0,D / 2026-12-14,1,A / 2026-12-15,0,D / 2026-12-15,1,B",
			want: "2026-12-14 1: D > A > D / 2026-12-15 1: D > B > D",
		},
		{
			name: "worker",
			text: "workerName,Crew,location / U,1,A / J,1,C / U,2,B", options: fromD,
			want: "U: D > A B > D / J: D > C > D",
		},
		{
			name: "trip's id is taken",
			text: "route,trip,location / R,1,A / R,1,B / R,2,C / R-2,1,E", options: fromD,
			want: "R: D > A B > D / R-2': D > C > D / R-2: D > E > D",
		},
		{
			name: "relieved driver",
			text: "route,driver,location / R,U,A / R,J,B", options: fromD,
			want: "R: D > A B > D", warns: `both "J" and "U"`,
		},
		{
			name: "two drivers from 1",
			text: "route,driver,seq,location / R,J,1,A / R,J,2,B / R,U,1,C", options: fromD,
			want: "R: D > A B > D / R-U: D > C > D",
		},
		{
			name: "told there are none",
			text: "driver,location / U,A / U,B / J,C", options: Options{Depot: "D", Columns: columns("route", "")},
			want: "1: D > A B C > D",
		},
		{
			name: "unknown header",
			text: "Kolonne,seq,location / a,1,A / b,1,C / a,2,B / b,2,E", options: fromD,
			want: "1: D > A B > D / 1-b: D > C E > D", says: "numbered afresh",
		},
		{
			name: "numbers restart",
			text: "seq,location / 1,A / 2,B / 1,C / 2,E", options: fromD,
			want: "1: D > A B > D / 1-2: D > C E > D", warns: "start again",
		},
		{
			name: "blocks",
			text: "Kolonne,location / a,A / a,B / b,C / b,E", options: fromD,
			want: "1: D > A B C E > D", warns: "into blocks",
		},
		{name: "blocks of one trip", text: "Zone,location / ,DC / a,A / a,B / b,C / b,E", want: "1: DC > A B C E > DC"},
		{
			name: "compound header",
			text: "Fahrzeugkennzeichen,Lfd. Nr.,location / X,2,B / X,1,A / Y,1,C", options: fromD,
			want: "X: D > A B > D / Y: D > C > D",
		},
		{
			name: "namesakes",
			text: "Driver First Name,Driver Last Name,location / Jan,Berg,A / Jan,Smit,B", options: fromD,
			want: "Berg: D > A > D / Smit: D > B > D",
		},
		{
			name: "waves of one trip",
			text: "route,type,Wave,location / R,depot,,D / R,stop,1,A / R,stop,1,B / R,stop,2,C",
			want: "R: D > A B C > D", warns: `under "Wave"`,
		},
		{
			name: "shifts of a round trip",
			text: "Shift,location / am,D / am,A / pm,B / pm,D",
			want: "1: D > A B > D", warns: `under "Shift"`,
		},
		{name: "each leg has a trip id", text: "Trip ID,from,to,km / 901,D,A,3 / 902,A,B,4 / 903,B,D,5", want: "1: D > A B > D"},
		{
			name: "unassigned",
			text: "route,location / R,A / Unassigned,B", options: fromD,
			want: "R: D > A > D", says: "on no route",
		},

		{
			name: "named date",
			text: "Liefertag,route,location / 14.12.2026,R,A / 15.12.2026,R,B", options: fromD,
			want: "2026-12-14 R: D > A > D / 2026-12-15 R: D > B > D",
		},
		{
			name: "dates in blocks",
			text: "wann,location / 2026-12-14,A / 2026-12-14,B / 2026-12-15,A / 2026-12-15,C", options: fromD,
			want: "2026-12-14 1: D > A B > D / 2026-12-15 1: D > A C > D", says: "--column date=",
		},
		{
			name: "serial dates",
			text: "Planned At,location / 46370.25,A / 46371.25,B", options: fromD,
			want: "2026-12-14 1: D > A > D / 2026-12-15 1: D > B > D",
		},
		{name: "delivery numbers", text: "Delivery,location / 46370,A / 46371,B", options: fromD, want: "1: D > A B > D"},
		{
			name: "order date",
			text: "Order Date,location / 2026-12-01,A / 2026-12-01,B / 2026-12-02,C / 2026-12-02,E", options: fromD,
			want: "1: D > A B C E > D",
		},
		{
			name: "compound order date",
			text: "Besteldatum,location / 2026-12-01,A / 2026-12-01,B / 2026-12-02,C / 2026-12-02,E", options: fromD,
			want: "1: D > A B C E > D",
		},
		{
			name: "dates within one trip",
			text: "route,xyz,location / R,,DC / R,2026-12-01,A / R,2026-12-01,B / R,2026-12-02,C / R,2026-12-02,E",
			want: "R: DC > A B C E > DC",
		},
		{
			name: "days in turn",
			text: "WADAT,location / 14.12.2026,A / 15.12.2026,C / 14.12.2026,B / 15.12.2026,E", options: fromD,
			want: "2026-12-14 1: D > A B > D / 2026-12-15 1: D > C E > D", warns: `The dates under "WADAT"`,
		},
		{
			name: "a trip of two days",
			text: "route,seq,ETA,location / R,1,2026-12-14 10:00,A / R,2,2026-12-15 09:00,B / R,3,2026-12-15 11:00,C", options: fromD,
			want: "2026-12-14 R: D > A B C > D",
		},
		{
			name: "just time",
			text: "Time,location / 2026-12-14 08:00,A / 2026-12-14 09:00,B / 2026-12-15 08:00,C / 2026-12-15 09:00,E", options: fromD,
			want: "2026-12-14 1: D > A B > D / 2026-12-15 1: D > C E > D",
		},
		{
			name: "Unix times",
			text: "completed_at,location / 1797235200,A / 1797321600000,B", options: fromD,
			want: "2026-12-14 1: D > A > D / 2026-12-15 1: D > B > D",
		},
		{
			name: "Polish dates",
			text: "Dostawa,location / 14 grudnia 2026,A / 15 grudnia 2026,B", options: fromD,
			want: "2026-12-14 1: D > A > D / 2026-12-15 1: D > B > D",
		},
		{
			name: "weeks",
			text: "KW,route,location / 50,R,A / 50,R,B / 51,R,C / 51,R,E", options: fromD,
			want: "R: D > A B C E > D", warns: "tell days or weeks apart",
		},
		{
			name: "a stop has no date",
			text: "Completed At,location / 2026-12-14 08:00,A / ,B / 2026-12-15 08:00,C / 2026-12-15 09:00,E", options: fromD,
			want: "2026-12-14 1: D > A B > D / 2026-12-15 1: D > C E > D", warns: `A row of "B" has no date`,
		},
		{
			name: "scattered dates",
			text: "audit,location / 2026-01-05,A / 2026-03-01,B / 2026-01-05,C", options: fromD,
			want: "1: D > A B C > D",
		},
		{
			name: "past midnight",
			text: "Arrival,route,location / 2026-12-14 23:10,R,A / 2026-12-15 00:40,R,B / 2026-12-15 22:00,R,C", options: fromD,
			want: "2026-12-14 R: D > A B > D / 2026-12-15 R: D > C > D",
		},
		{
			name: "depot has no arrival",
			text: "ETA,route,location / ,R,D / 2026-12-14 08:00,R,A / 2026-12-14 09:00,R,D / ,R,D / 2026-12-15 08:00,R,B",
			want: "2026-12-14 R: D > A > D / 2026-12-15 R: D > B > D",
		},
	} {
		c.check(t, outline)
	}
}

func TestDrivingOrder(t *testing.T) {
	for _, c := range []layoutCase{
		{
			name: "French",
			text: "Ordre de passage,location / 2,B / 1,A", options: fromD,
			want: "1: D > A B > D", says: "gives the driving order",
		},
		{name: "in tens", text: "Drop #,location / 30,C / 10,A / 20,B", options: fromD, want: "1: D > A B C > D"},
		{
			name: "just stop",
			text: "route,Stop,customer / R,2,B / R,1,A / S,1,C", options: fromD,
			want: "R: D > A B > D / S: D > C > D",
		},
		{
			name: "store numbers",
			text: "Stop Number,location / 4711,B / 1203,A / 87,C", options: fromD,
			want: "1: D > B A C > D", says: "look like ids",
		},
		{name: "order numbers", text: "Order No,location / 2,B / 1,A", options: fromD, want: "1: D > B A > D"},
		{name: "ties in row order", text: "Stop No,location / 1,A / 1,B / 2,C", options: fromD, want: "1: D > A B C > D"},
		{name: "start and end", text: "Stop Number,location / Start,D / 2,B / 1,A / End,D", want: "1: D > A B > D"},
		{name: "decorated", text: "Stop No,location / #3,C / 1 of 3,A / 2/3,B", options: fromD, want: "1: D > A B C > D"},
		{name: "home is 999", text: "Stop No,location / 0,D / 999,D / 2,B / 1,A", want: "1: D > A B > D"},
		{
			name: "as driven",
			text: "Planned Sequence,Actual Sequence,location / 1,2,B / 2,1,A", options: fromD,
			want: "1: D > A B > D",
		},
		{
			name: "not yet driven",
			text: "Planned Stop No,Actual Stop No,location / 2,,B / 1,,A", options: fromD,
			want: "1: D > A B > D",
		},
		{
			name: "driven otherwise",
			text: "Planned Stop No,Actual Arrival,location / 2,08:00,B / 1,09:00,A", options: fromD,
			want: "1: D > B A > D",
		},
		{
			name: "ties out of order",
			text: "Visit No,location / 3,A / 1,B / 3,C", options: fromD,
			want: "1: D > A B C > D", warns: "have one number",
		},
		{name: "time windows", text: "Earliest Arrival,location / 10:00,B / 09:00,A", options: fromD, want: "1: D > B A > D"},
		{
			name: "loading order",
			text: "Loaded as,location / 6,A / 5,B / 4,C / 3,E / 2,F / 1,G", options: fromD,
			want: "1: D > A B C E F G > D",
		},
		{name: "numbered order lines", text: "Itinerary,location / 2,B / 2,B / 1,A", options: fromD, want: "1: D > A B > D"},
		{name: "just order", text: "Order,location / 2,B / 1,A", options: fromD, want: "1: D > A B > D"},
		{name: "just order numbers", text: "Order,location / 102,B / 101,A", options: fromD, want: "1: D > B A > D"},
		{name: "order lines", text: "Pos,location / 1,B / 2,B / 1,A", options: fromD, want: "1: D > B A > D"},
		{
			name: "letters",
			text: "Stop No,location / b,B / a,A", options: fromD,
			want: "1: D > B A > D", says: "doesn't hold whole numbers",
		},
		{
			name: "unknown count",
			text: "route,xyz,location / R,2,B / R,1,A / R,3,C / S,3,G / S,1,E / S,2,F", options: fromD,
			want: "R: D > B A C > D / S: D > G E F > D", warns: "counts the stops in another",
		},
		{
			name: "arrivals disagree",
			text: "Arrival,location / 10:00,B / 09:00,A", options: fromD,
			want: "1: D > B A > D", warns: `the times under "Arrival"`,
		},
		{name: "arrivals pass midnight", text: "Arrival,location / 23:30,A / 00:20,B", options: fromD, want: "1: D > A B > D"},
		{name: "home is 0 again", text: "seq,location / 0,D / 2,B / 1,A / 0,D", want: "1: D > A B > D"},
	} {
		c.check(t, outline)
	}
}

func TestWhereRoutesStart(t *testing.T) {
	for _, c := range []layoutCase{
		{name: "reload", text: "location / D / A / D / B", want: "1: D > A > D / 1-2: D > B > D", says: "read as 2 trips"},
		{
			name: "two reloads, in and out",
			text: "location / D / A / D / D / B / D / C / D",
			want: "1: D > A > D / 1-2: D > B > D / 1-3: D > C > D",
		},
		{name: "numbered reload", text: "seq,location / 1,A / 2,D / 3,B", options: fromD, want: "1: D > A > D / 1-2: D > B > D"},
		{
			name: "reload elsewhere",
			text: "type,location / start,D / stop,A / reload,H / stop,B / end,D",
			want: "1: D > A > H / 1-2: H > B > D",
		},
		{
			name: "reload before another end",
			text: "type,location / start,D / stop,A / depot,D / stop,B / end,H",
			want: "1: D > A > D / 1-2: D > B > H",
		},
		{
			name: "pickups are reloads",
			text: "type,location / Pickup,D / Dropoff,A / Pickup,D / Dropoff,B",
			want: "1: D > A > D / 1-2: D > B > D",
		},
		{
			name: "pickups at the named depot",
			text: "type,location / Pickup,D / Dropoff,A / Pickup,D / Pickup,B", options: fromD,
			want: "1: D > A > D / 1-2: D > B > D",
		},
		{
			name: "reload under another name",
			text: "location,x,y / D,0,0 / A,3,0 / Reload,0,0 / B,0,4 / Depot End,0,0",
			want: "1: D > A > D / 1-2: D > B > D",
		},
		{name: "a shop next door", text: "location,x,y / D,0,0 / A,3,0 / Kiosk,0,0", want: "1: D > A Kiosk > D"},
		{name: "spelt two ways", text: "location / dc / A / DC", want: "1: dc > A DC > dc", warns: "count as two ids"},
		{name: "sorted by name", text: "location / A / B / D / E", options: fromD, want: "1: D > A B E > D"},
		{
			name: "listed once",
			text: "location / B / A / D / E", options: fromD,
			want: "1: D > B A E > D", says: "lists its depot once",
		},

		{name: "Spanish types", text: "tipo,location / Almacén,D / Entrega,A", want: "1: D > A > D"},
		{name: "phrases", text: "type,location / Depot Start,N / Customer Delivery,A / Depot End,S", want: "1: N > A > S"},
		{
			name: "unknown types",
			text: "route,type,location / 1,Varikko,D / 1,Asiakas,A / 2,Varikko,D / 2,Asiakas,B",
			want: "1: D > A > D / 2: D > B > D", says: `"Varikko"`,
		},

		{
			name: "called depot",
			text: "location / A / Main Depot / B",
			want: "1: Main Depot > A B > Main Depot", says: "because it is called one",
		},
		{name: "Home Depot is a shop", text: "location / D / A / Home Depot", want: "1: D > A Home Depot > D"},
		{
			name: "all end there",
			text: "route,location / 1,A / 1,H / 2,B / 2,H",
			want: "1: H > A > H / 2: H > B > H", says: "every route ends there",
		},
		{
			name: "first row has a delivery",
			text: "location,qty / A,2 / B,3",
			want: "1: A > B > A", warns: "has a delivery like a customer",
		},
		{
			name: "first row has pallets",
			text: "location,Paletten / A,2 / B,3",
			want: "1: A > B > A", warns: "has a delivery like a customer",
		},
		{name: "first row has the load", text: "location,qty / D,5 / A,2 / B,3", want: "1: D > A B > D"},
		{
			name: "first rows differ",
			text: "route,location / 1,A / 1,B / 2,C / 2,E",
			want: "1: A > B > A / 2: C > E > C", warns: "no other route starts there",
		},
		{
			name: "empty first rows differ",
			text: "route,location,qty / 1,N, / 1,B,2 / 2,S,0 / 2,E,3",
			want: "1: N > B > N / 2: S > E > S",
		},

		{
			name: "option as a position",
			text: "location,lat,lon / A,52.1,5", options: Options{Depot: "52.0, 5.0"},
			want: "1: depot-52,5 > A > depot-52,5",
		},
		{name: "position has a row", text: "location,x,y / H,0,0 / A,3,4", options: Options{Depot: "0,0"}, want: "1: H > A > H"},
		{
			name: "columns of the position",
			text: "location,lat,lon,Warehouse Lat,Warehouse Lng / A,52.1,5,52,5",
			want: "1: depot-52,5 > A > depot-52,5",
		},
		{
			name: "columns of the start",
			text: "location,lat,lon,Start Lat,Start Lng / A,52.1,5,52,5 / B,52.2,5,52,5",
			want: "1: depot-52,5 > A B > depot-52,5",
		},
		{
			name: "where the goods come from",
			text: "location,lat,lon,Origin Lat,Origin Lon / D,52,5,50,8 / A,52.1,5,50,8 / D,52,5,50,8",
			want: "1: D > A > D",
		},
		{
			name: "the depot's row wins",
			text: "location,lat,lon,Warehouse Lat,Warehouse Lon / D,52,5,50,8 / A,52.1,5,50,8", options: fromD,
			want: "1: D > A > D",
		},
		{name: "nameless at both ends", text: "name,x,y / ,0,0 / A,3,4 / ,0,0", want: "1: depot-0,0 > A > depot-0,0"},
		{name: "nameless but typed", text: "type,location,x,y / stop,A,3,4 / depot,,0,0", want: "1: depot-0,0 > A > depot-0,0"},
	} {
		c.check(t, outline)
	}
	route := mustRead(t, stopList("location,depot,x,y,depot x,depot y\nA,N,3,4,1,2"), Options{}).Routes[0]
	equal(t, route.Start, model.Location{ID: "N", Position: model.XY(1, 2), Row: 2})
}

func TestTripsShareTheirRoutesCost(t *testing.T) {
	costs := func(routes []model.Route) string { return orBlank(routes[0].Cost) + " " + orBlank(routes[1].Cost) }
	for _, c := range []layoutCase{
		{
			name: "given once",
			text: "location,route_cost / D,100.01 / A, / B, / D, / C,",
			want: "66.67 33.34", warns: "by their numbers of stops",
		},
		{
			name: "on every row",
			text: "route,trip,location,route_cost / R,1,A,90 / R,1,B,90 / R,2,C,90", options: fromD,
			want: "60 30", warns: "divided",
		},
		{name: "each its own", text: "location,route_cost / D,70 / A, / D,20 / C,", want: "70 20"},
		{name: "each driver's", text: "driver,location,route_cost / U,A,90 / U,B,90 / J,C,90", options: fromD, want: "90 90"},
	} {
		c.check(t, costs)
	}
}

func TestARouteInOneCell(t *testing.T) {
	for _, c := range []layoutCase{
		{
			name: "arrows",
			text: "Vehicle;Route / V1;D -> Fir Inn -> Oak -> D / V2;D → Yew → D",
			want: "V1: D > Fir Inn Oak > D / V2: D > Yew > D",
		},
		{
			name: "Python",
			text: `id,path / 7,"['D', 'Fir, Inc', 'D']" / 8,"['D', 'B', 'D']"`,
			want: "7: D > Fir, Inc > D / 8: D > B > D",
		},
		{name: "numbers", text: "tour,cost / 0 3 1 0,12 / 0 2 0,8", want: "1: 0 > 3 1 > 0 / 2: 0 > 2 > 0"},
		{
			name: "dashes",
			text: "date,driver,sequence / 2026-12-14,U,0-3-1-0 / 2026-12-14,J,0-2-0",
			want: "2026-12-14 U: 0 > 3 1 > 0 / 2026-12-14 J: 0 > 2 > 0",
		},
		{
			name: "no depot in the cell",
			text: "route,customers / R,A|B / S,Fir Tree Inn", options: fromD,
			want: "R: D > A B > D / S: D > Fir Tree Inn > D",
		},
		{name: "reload", text: "route,stops / R,D > A > D > B > D", want: "R: D > A > D / R-2: D > B > D"},
		{
			name: "between start and end",
			text: "route,From,Via,To / R,D,A|B,D / S,N,C|E,N",
			want: "R: D > A B > D / S: N > C E > N",
		},
		{name: "two rows of one id", text: "route,stops / R,D > A > D / R,D > B > D", want: "R: D > A > D / R-2: D > B > D"},
		{
			name: "named",
			text: "Linie,Folge / R,A+B;C", options: Options{Depot: "D", Columns: columns("route", "Linie", "stops", "Folge")},
			want: "R: D > A+B C > D",
		},
		{
			name: "a stop list describes its route",
			text: "route,location / D > A > D,D / D > A > D,A",
			want: "D > A > D: D > A > D",
		},
		{
			name: "addresses",
			text: `address / "1 High St, Leeds" / "2 Low Rd, York"`, options: fromD,
			want: "1: D > 1 High St, Leeds 2 Low Rd, York > D",
		},
	} {
		c.check(t, outline)
	}

	var ids []string
	for i := range 150 {
		ids = append(ids, fmt.Sprint("Customer ", i))
	}
	route := mustRead(t, stopList("route,stops\nR,D > "+strings.Join(ids, " > ")+" > D"), Options{}).Routes[0]
	equal(t, route.Stops[149].ID, "Customer 149")
}

func TestPlaceholdersAreNoCustomers(t *testing.T) {
	for _, text := range []string{"NA", "nan", "N/A", "<NA>", "None", "-", "(blank)"} {
		route := mustRead(t, stopList("location,customer,vehicle\nA,"+text+","+text), fromD).Routes[0]
		equal(t, route.Stops[0].Customer+route.Vehicle, "")
	}
}

func TestLocationsChangeBetweenWeeks(t *testing.T) {
	facts := func(routes []model.Route) string {
		var all []string
		for _, route := range routes {
			all = append(all, fmt.Sprint(route.Stops[0].Customer, route.Stops[0].Position.X))
		}
		return strings.Join(all, " ")
	}
	const header = "date,location,customer,x,y / "
	for _, c := range []layoutCase{
		{
			name: "sold",
			text: header + "2026-12-01,S,,1,1 / 2026-12-08,S,A,, / 2026-12-15,S,B,, / 2026-12-22,S,,,", options: fromD,
			want: "A1 A1 B1 B1",
		},
		{
			name: "sold in midweek",
			text: header + "2026-12-16,S,B,1,1 / 2026-12-14,S,A,1,1 / 2026-12-21,S,B,1,1", options: fromD,
			want: "B1 A1 B1",
		},
		{
			name: "moved",
			text: header + "2026-12-07,S,A,1,1 / 2026-12-14,S,A,4,5", options: fromD,
			want: "A1 A4", warns: "moves by 5.0 km",
		},
	} {
		c.check(t, facts)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"route,location,revenue / 1,A,5 / 1,B,6 / 2,C,7 / 2,E,8":                                `row 2: no depot is marked, and "A" looks like a customer`,
		"route,location / 1,A / 2,B":                                                            `"A" is all that route "1" has`,
		"type,location / depot,D / stop,A / fuel,B":                                             `"fuel" is not a type`,
		"location,odometer / D,10 / A,13 / B,12 / D,20":                                         `row 4, column "odometer": the reading is lower at "B" than at "A"`,
		"location,km to next / D,3 / A, / B,5":                                                  `the leg from "A" to "B" has no distance`,
		"route,from,to,km / R,D,A,3 / R,A,B,4 / R,C,D,5":                                        `row 4, column "from": the leg starts at "C", but the one before it on route "R" ends at "B"`,
		"from,to,distance,unit / D,A,3,km / A,D,3,mi":                                           `row 3, column "unit": "mi" is not km`,
		"from,to,km / D,A,3 / D,B,4 / D,C,5":                                                    "--column depot=HEADER --column location=HEADER",
		"from,to,km / D,A,3 / D,B,4 / A,D,3 / A,B,1 / B,D,4 / B,A,1":                            "give a matrix with --distances",
		"date,location,customer / 2026-12-14,S,A / 2026-12-15,S,B":                              `belongs to "B" here but to "A"`,
		"date,id,customer / 2026-12-07,S,A / 2026-12-14,S,A / 2026-12-14,S,B":                   `belongs to "B" here but to "A"`,
		"route,stops / R,D > " + strings.Repeat("A > ", 9000) + "D / S,D > A > D / T,D > B > D": "give each stop a row",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := ReadRoutes(t.Context(), stopList(lines(text)), Options{})
			wantProblem(t, err, want)
		})
	}
}

func TestThePreviewOffersEveryColumnThatIsUsed(t *testing.T) {
	const text = "Tour,Driver,From,To,Km,Drive time / R,Ute,D,A,3,5 / R,Ute,A,D,3,5"
	offered := func(options Options) map[string]string {
		headers := map[string]string{}
		for _, c := range PreviewStops(t.Context(), stopList(lines(text)).Routes, options).Columns {
			headers[c.Name] = c.Header
		}
		return headers
	}
	found := offered(Options{})
	equal(t, found["duration"], "Drive time")
	equal(t, found["driver"], "Driver")

	// Otherwise the next form would forget that it was left out.
	if _, ok := offered(Options{Columns: columns("driver", "")})["driver"]; !ok {
		t.Error("a column that was left out is no longer offered")
	}
}
