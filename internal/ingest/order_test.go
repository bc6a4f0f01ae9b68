package ingest

import (
	"testing"
)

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
