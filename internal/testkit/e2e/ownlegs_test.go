package e2e_test

import (
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/whatif"
)

var loggedPositions = map[string]model.Position{
	"DC": model.XY(0, 0),
	"A":  model.XY(10, 0),
	"B":  model.XY(10, 10),
	"C":  model.XY(0, 10),
	"D":  model.XY(-10, 5),
}

// loggedRoute is a round trip from DC with the km of each leg, in which every location is its own customer.
func loggedRoute(t *testing.T, date, stops string, km ...float64) model.Route {
	t.Helper()
	place := func(id string) model.Location { return model.Location{ID: id, Position: loggedPositions[id]} }
	route := model.Route{
		ID:    "R",
		Date:  fixture.Must(model.ParseDate(date))(t),
		Start: place("DC"),
		End:   new(place("DC")),
	}
	for _, id := range strings.Fields(stops) {
		route.Stops = append(route.Stops, model.Stop{Location: place(id)})
	}
	places := route.Places()
	for i := range km {
		route.OwnLegs = append(route.OwnLegs, model.OwnLeg{From: places[i].ID, To: places[i+1].ID, Km: km[i]})
	}
	return route
}

// loggedWeeks computes three weeks. In the second, Monday's first leg is 4 km longer. In the third, B has left that route.
func loggedWeeks(t *testing.T, positioned bool) *user {
	t.Helper()
	u := newUserWithDatabase(t)
	w := fixture.Join(t, u.database)
	w.SetRates("2026-01-01", "1")
	routes := []model.Route{
		loggedRoute(t, "2026-12-07", "A B C", 12, 13, 12, 13),
		loggedRoute(t, "2026-12-09", "D A", 14, 25, 12),
		loggedRoute(t, "2026-12-14", "A B C", 16, 13, 12, 13),
		loggedRoute(t, "2026-12-16", "D A", 14, 25, 12),
		loggedRoute(t, "2026-12-21", "A C", 16, 22, 13),
		loggedRoute(t, "2026-12-23", "D A", 14, 25, 12),
	}
	if !positioned {
		for i := range routes {
			routes[i] = routes[i].Relocated(func(model.Location) model.Position { return model.Position{} })
		}
	}
	imported := fixture.Must(w.Importer.Batch(t.Context(), ingest.File{Name: "log"}, ingest.Batch{Routes: routes}, importing.RouteOptions{}))(t)
	contains(t, imported.Understood.Sentences[0], "drives 50 to 54 (typically 51) km.")
	wantNoWarning(t, u.run("run --changed").says("own-legs (estimate)"))
	return u
}

func TestRoutesWithOnlyTheirOwnLegs(t *testing.T) {
	t.Parallel()
	for name, positioned := range map[string]bool{"with positions": true, "without": false} {
		t.Run(name, func(t *testing.T) {
			u := loggedWeeks(t, positioned)
			u.run("weeks").prints("101.00", "105.00", "102.00")
			u.run("verify --all-methods").says("intact")

			for weeks, want := range map[string]audit.Cause{
				"--from 2026-W50 --to 2026-W51": audit.Distances,
				"--from 2026-W51 --to 2026-W52": audit.Neighbours,
			} {
				e := decode[audit.Explanation](t, u.run("explain --customer A --format json "+weeks).stdout)
				if len(e.Parts) != 1 || e.Parts[0].Cause != want {
					t.Errorf("%s: the one cause should be %s: %s", weeks, want, e.Sentence)
				}
			}

			try := func(changes string) whatif.Outcome {
				return decode[whatif.Outcome](t, u.run("whatif --week 2026-W50 --format json "+changes).stdout)
			}
			// Without D, Wednesday is 12 km to A and 12 back.
			if o := try("--remove D"); o.Change != "-27.00" || !o.Estimate {
				t.Errorf("losing D: %+v", o)
			}
			// Without A, it is 14 km to D and 14 back, and Monday stays as it was.
			if o := try("--reschedule A=mon"); o.Change != "-23.00" {
				t.Errorf("serving A on Monday alone: %+v", o)
			}
			u.write("fir.csv", "id,x,y,weekdays\nFir,-5,5,Wed\n")
			u.write("fir-km.csv", "from,to,km\nDC,Fir,8\nFir,DC,8\nD,Fir,7\nFir,D,7\nA,Fir,20\nFir,A,20\n")
			added := try("--add fir.csv --distances fir-km.csv").Added[0]
			if added.MarginalCost != "1.00" || added.StandAloneCost != "16.00" {
				t.Errorf("adding Fir with its legs: %+v", added)
			}

			printed := u.run("report --customer A --format json").says("only the legs that were driven").stdout
			r := decode[report.Report](t, printed)
			levers := r.Levers
			if levers.FewerVisits.After == "" || levers.Recruiting.After == "" || r.Change == nil {
				t.Errorf("the report lacks a part: %+v, %+v, %+v", levers.FewerVisits, levers.Recruiting, r.Change)
			}
			for _, command := range []string{"report --customer A", "portfolio"} {
				said := u.run(command + " --out made.html").says("only the legs that were driven").stderr
				if strings.Contains(said, "not measured on roads") {
					t.Errorf("%s says: %s", command, said)
				}
				contains(t, read(t, u.dir, "made.html"), "shortest way along the driven legs")
			}
		})
	}
}

func TestOwnLegsReachANewPlaceOnlyByEstimate(t *testing.T) {
	t.Parallel()
	u := loggedWeeks(t, true)
	u.write("fir.csv", "id,x,y\nFir,5,15\n")
	for _, change := range []string{"--add fir.csv", "--reschedule B=wed", "--reschedule B=fri"} {
		u.refuses("whatif --week 2026-W50 "+change, "only the legs that were driven", "--estimate-distances")
		u.run("whatif --week 2026-W50 --estimate-distances " + change).says("are estimates")
	}
	loggedWeeks(t, false).refuses("whatif --week 2026-W50 --estimate-distances --reschedule B=wed", "no positions to estimate from")
}
