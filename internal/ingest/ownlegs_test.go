package ingest

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
)

// ownLegs writes routes as "D 3 A 4 B 5 D", with minutes after a stroke. A route without its own legs is "none".
func ownLegs(routes []model.Route) string {
	var all []string
	for _, route := range routes {
		line := route.Start.ID
		for _, leg := range route.OwnLegs {
			line += fmt.Sprintf(" %.6g", leg.Km)
			if leg.Minutes != nil {
				line += fmt.Sprintf("/%.6g", *leg.Minutes)
			}
			line += " " + leg.To
		}
		endsAtDepot := route.End != nil
		hasLegHome := len(route.OwnLegs) > len(route.Stops)
		if len(route.OwnLegs) == 0 {
			line = "none"
		} else if endsAtDepot != hasLegHome && route.Path == nil {
			line += " (but its end disagrees)"
		}
		all = append(all, line)
	}
	return strings.Join(all, "\n")
}

func TestAFilesOwnLegs(t *testing.T) {
	const triangle = "D 3 A 4 B 5 D"
	for _, c := range []layoutCase{
		{name: "log", text: "Von;Nach;Strecke (km) / D;A;3 / A;B;4 / B;D;5", want: triangle},
		{
			name: "log in miles, timed",
			text: "Origin,Destination,Miles,Minutes / D,A,10,20 / A,D,10,25",
			want: "D 16.0934/20 A 16.0934/25 D",
		},
		{name: "shuffled log", text: "route,from,to,km / R,B,D,5 / R,D,A,3 / R,A,B,4", options: fromD, want: triangle},
		{name: "numbered log", text: "route,seq,from,to,km / R,3,B,D,5 / R,1,D,A,3 / R,2,A,B,4", want: triangle},
		{name: "open log", text: "from,to,km / D,A,3 / A,B,4", want: "D 3 A 4 B", says: "no leg back"},
		{name: "log of two trips", text: "from,to,km / D,A,3 / A,D,3 / D,B,5 / B,D,6", want: "D 3 A 3 D / D 5 B 6 D"},
		{name: "log of two depots", text: "from,to,km / N,A,3 / A,N,3 / S,B,5 / B,S,6", want: "N 3 A 3 N / S 5 B 6 S"},
		{name: "log from home", text: "from,to,km / Home,A,3 / A,DC,4", want: "Home 3 A 4 DC", warns: `sets out from "Home"`},
		{name: "logbook", text: "from,to,Odometer start,Odometer end / D,A,100,103 / A,B,103,107 / B,D,107,112", want: triangle},
		{
			name: "French logbook",
			text: "Départ;Arrivée;Km départ;Km arrivée / D;A;100;103 / A;B;103;107 / B;D;107;112",
			want: triangle,
		},
		{name: "start km is no place", text: "from,to,Start km,End km / D,A,100,103 / A,B,103,107 / B,D,107,112", want: triangle},
		{
			name: "logbook in miles",
			text: "from,to,Start Odometer,End Odometer,Miles / D,A,100,110,10 / A,D,110,120,10",
			want: "D 16.0934 A 16.0934 D", says: "taken as miles",
		},
		{
			name: "readings in a row of units",
			text: "from,to,Start odo,End odo / ,,m,m / D,A,1e3,4000 / A,B,4e3,8000 / B,D,8e3,13000",
			want: triangle,
		},
		{name: "unknown headers", text: "Skąd;Dokąd;Odległość / D;A;3 / A;B;4 / B;D;5", want: triangle},
		{name: "Dutch, from right to left", text: "Afstand,Naar,Van / 3,A,D / 4,B,A / 5,D,B", want: triangle},
		{
			name: "times beside places",
			text: "Start;Ende;Von;Nach;km / 08:00;08:10;D;A;3 / 08:20;08:30;A;B;4 / 09:00;09:10;B;D;5",
			want: triangle,
		},
		{
			name: "rates are no legs",
			text: "from,to,Avg km/h,EUR/km,Toll km,Leg km / D,A,31,2,1,3 / A,B,42,2,1,4 / B,D,31,2,0,5",
			want: triangle,
		},
		{name: "planned and actual", text: "from,to,Planned km,Actual km / D,A,2,3 / A,B,3,4 / B,D,4,5", want: triangle},
		{name: "a total beside the legs", text: "from,to,Total km,Leg km / D,A,12,3 / A,B,12,4 / B,D,12,5", want: triangle},
		{name: "only the total", text: "from,to,Total km / D,A,12 / A,B,12 / B,D,12", want: "none", says: "routes' totals"},
		{
			name: "running total of a log",
			text: "from,to,Total Distance / D,A,3 / A,B,7 / B,D,12",
			want: triangle, says: "running total",
		},
		{name: "cumulative log", text: "from,to,Cumulative km / D,A,3 / A,B,7 / B,D,12", want: triangle},
		{
			name: "loaded and empty",
			text: "from,to,Loaded km,Empty km / D,A,3,0 / A,D,0,3",
			want: "D 3 A 0 D", warns: `"Empty km" is left out`,
		},
		{name: "unit in a column", text: "from,to,distance,unit / D,A,3000,m / A,B,4000,m / B,D,5000,m", want: triangle},
		{
			name: "unit in a footer",
			text: "from,to,distance / D,A,10 / A,D,10 /  / All distances in miles",
			want: "D 16.0934 A 16.0934 D",
		},

		{
			name: "odometer in thousands",
			text: "Ort;km-Stand / D;148.210 / A;148.213 / B;148.217 / D;148.222",
			want: triangle, says: "an odometer's reading",
		},
		{name: "odometer", text: "Standort;Kilometerstand / D;48.210,0 / A;48.213,0 / B;48.217,0 / D;48.222,0", want: triangle},
		{
			name: "odometer over a reload",
			text: "location,odometer / D,10 / A,13 / D,16 / B,21 / D,26",
			want: "D 3 A 3 D / D 5 B 5 D",
		},
		{
			name: "running total",
			text: "location,Cumulative distance (m) / A,3000 / B,7000 / D,12000", options: fromD,
			want: triangle,
		},
		{name: "from previous", text: "location,Distance from previous stop / D, / A,3 / B,4 / D,5", want: triangle},
		{name: "to next, home included", text: "location,km to next / D,3 / A,4 / B,5", want: triangle},
		{name: "both ways", text: "location,km from previous,km to next / D,0,3 / A,3,4 / B,4,5 / D,5,0", want: triangle},
		{name: "by way of the depot", text: "from,to,km / Home,DC,2 / DC,A,3", want: "Home 5 A", warns: `sets out from "Home"`},
		{name: "stops with their neighbours", text: "location,from,to,km / D,,D,0 / A,D,A,3 / B,A,B,4 / D,B,D,5", want: triangle},
		{name: "several orders", text: "location,km from previous / D,0 / A,3 / A,0 / B,4 / B,4 / D,5", want: triangle},
		{
			name: "break on the way",
			text: "type,location,km from previous / depot,D, / stop,A,3 / break,,1 / stop,B,3 / depot,D,5",
			want: triangle,
		},
		{
			name: "no way back",
			text: "location,km from previous / D, / A,3 / B,4",
			want: "D 3 A 4 B", warns: "costed as ending there",
		},

		{name: "km are legs to", text: "location,km / D,0 / A,3 / B,4 / D,5", want: triangle, says: "the leg to its row"},
		{name: "km are legs from", text: "location,km / D,3 / A,4 / B,5 / D,0", want: triangle, says: "the leg from its row"},
		{name: "km are running", text: "location,km / D,0 / A,3 / B,7 / D,12", want: triangle, says: "a running total"},
		{
			name: "km follow the map",
			text: "location,x,y,km / D,0,0,0 / A,3,0,3.6 / B,3,4,8.4 / C,3,9,14.4",
			want: "D 3.6 A 4.8 B 6 C", warns: "ending there",
		},
		{
			name: "km are from the depot",
			text: "location,x,y,km / D,0,0,0 / A,3,0,3.6 / B,3,4,6 / C,0,4,4.8",
			want: "none", says: "don't fit",
		},
		{
			name: "km of something else",
			text: "location,x,y,Freight km / D,0,0,0 / A,3,0,12 / B,3,4,8 / D,0,0,5",
			want: "none", says: "don't fit",
		},
		{name: "km are the route's", text: "location,x,y,km / D,0,0,12 / A,3,0,12 / B,3,4,12", want: "none"},
		{name: "distance from depot", text: "location,x,y,Distance from depot / D,0,0,0 / A,3,0,3", want: "none"},
		{name: "duration is the stop's", text: "location,km from previous,duration / D,, / A,3,20 / D,3,", want: "D 3 A 3 D"},

		{
			name: "a leg is blank",
			text: "location,x,y,km from previous / D,0,0, / A,3,0, / B,3,4,4 / D,0,0,5",
			want: "none", warns: "has no distance",
		},
		{
			name: "a leg is a marker",
			text: "location,x,y,km from previous / D,0,0, / A,3,0,999999 / B,3,4,4 / D,0,0,5",
			want: "none", warns: "has no distance",
		},
		{
			name: "legs are metres",
			text: "location,x,y,distance to next / D,0,0,3500 / A,3,0,3500",
			want: "D 3.5 A 3.5 D", says: "these are metres",
		},
		{
			name: "metres called km",
			text: "location,x,y,km to next / D,0,0,3500 / A,3,0,3500",
			want: "D 3500 A 3500 D", warns: "1167 times the straight lines",
		},
		{
			name: "odometer drops out",
			text: "location,x,y,odometer / D,0,0,5010 / A,3,0,0 / B,3,4,5017 / D,0,0,5022",
			want: "none", warns: "The reading is lower",
		},
		{
			name: "a leg is 0",
			text: "location,x,y,km to next / D,0,0,8 / A,3,0,0 / B,3,4,8",
			want: "D 8 A 0 B 8 D", warns: "between places 4 km apart",
		},
		{name: "time windows", text: "location,start,end / D,06:00,08:00 / A,08:00,10:00 / B,10:00,12:00", want: "none"},
	} {
		c.check(t, ownLegs)
	}

	in := stopList("from,to,km\nD,A,3\nA,D,3")
	in.Distances = file("km.csv", "from,to,km\nD,A,9")
	equal(t, ownLegs(mustRead(t, in, Options{}).Routes), "none")
}
