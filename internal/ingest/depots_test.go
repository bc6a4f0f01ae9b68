package ingest

import (
	"testing"

	"fairmile/internal/model"
)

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
