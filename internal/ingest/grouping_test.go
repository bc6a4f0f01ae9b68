package ingest

import (
	"testing"
)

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
