package saving_test

import (
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/testkit/fixture"
)

// The server's streets are a grid, on which 0.1° is 11 km north or south, 7 km west and 8.75 km east.
func TestASavingOnRoadsDrivesNoClosedRoad(t *testing.T) {
	const day = `date,route,type,location,lat,lon,quantity
2026-12-14,A,depot,DC,50.8,4.3,
2026-12-14,A,stop,P,50.9,4.4,1
2026-12-14,B,depot,DC,50.8,4.3,
2026-12-14,B,stop,Q,51.0,4.5,1
`
	betweenStops := func(from, to model.Position) bool { return from != to && from.X > 4.35 && to.X > 4.35 }
	for name, c := range map[string]struct {
		roads roadstest.Map
		want  string
	}{
		"open":   {roadstest.Map{}, "2 routes 113.25 km 113.25, 1 routes 75.5 km 75.50: 37.75"},
		"closed": {roadstest.Map{Closed: betweenStops}, "2 routes 113.25 km 113.25, 2 routes 113.25 km 113.25: 0.00"},
	} {
		w := fixture.New(t)
		w.UseRouter(fixture.Must(roads.NewRouter(roadstest.NewOSRM(t, c.roads).Config()))(t))
		w.SetRates("2026-12-14", "1")
		w.Import(day)
		w.Run(week)
		found := fixture.Must(find(t, w, monday, holding("10")))(t)
		if got := summary(found.Figures); got != c.want || found.Estimated {
			t.Errorf("%s: got %s, estimated %v; want %s, measured", name, got, found.Estimated, c.want)
		}
	}
}

// The routes measure their legs at twice the straight line, so the leg between their stops is estimated at 10 km.
func TestASavingOnAFilesOwnLegsIsAnEstimate(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-12-14", "1")
	w.Import(`date,route,type,location,x,y,quantity,distance_from_previous
2026-12-14,A,start,DC,0,0,,
2026-12-14,A,stop,P,10,0,1,20
2026-12-14,A,end,DC,0,0,,20
2026-12-14,B,start,DC,0,0,,
2026-12-14,B,stop,Q,15,0,1,30
2026-12-14,B,end,DC,0,0,,30
`)
	w.Run(week)
	found := fixture.Must(find(t, w, monday, holding("10")))(t)
	if got, want := summary(found.Figures), "2 routes 100 km 100.00, 1 routes 60 km 60.00: 40.00"; got != want || !found.Estimated {
		t.Errorf("got %s, estimated %v; want %s as an estimate", got, found.Estimated, want)
	}
	wantNote(t, found, "The plan's other legs are estimates")
}
