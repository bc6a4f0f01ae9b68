package whatif_test

import (
	"fmt"
	"testing"
	"time"

	"fairmile/internal/uses/whatif"
)

// newBristolWorld has a depot at Avonmouth, 27 km from its furthest stop.
func newBristolWorld(t *testing.T) world {
	t.Helper()
	w := newWorld(t)
	w.Import(`date,route,type,location,lat,lon
2026-12-14,East,depot,DC,51.503,-2.698
2026-12-14,East,stop,Bath,51.376,-2.371
2026-12-14,East,stop,Bristol,51.455,-2.588
`)
	w.Run(week)
	return w
}

func TestAFarProspectIsWarnedOfWithTheLikelyCause(t *testing.T) {
	w := newBristolWorld(t)
	for position, cause := range map[string]string{
		`"lat": -2.36, "lon": 51.38`:  "Are its latitude and longitude swapped? At latitude 51.38, longitude -2.36 it would be 27 km away.",
		`"lat": 51.38, "lon": 2.36`:   "Has its longitude the wrong sign?",
		`"lat": -51.38, "lon": -2.36`: "Has its latitude the wrong sign?",
		`"lat": 0, "lon": 0`:          "its address wasn't found",
		`"lat": 55.95, "lon": -3.19`:  "496 km from the nearest depot, and this week's routes reach 27 km. Check its position.",
	} {
		o := w.try(`{"add": [{"location": "P", ` + position + `}]}`)
		if len(o.Warnings) == 0 || !mentions(o.Warnings[:1], cause) {
			t.Errorf("%s: the warnings are %q", position, o.Warnings)
		}
	}
	if oxford := w.try(`{"add": [{"location": "P", "lat": 51.75, "lon": -1.26}]}`); len(oxford.Warnings) > 0 {
		t.Errorf("100 km away is within reason, but the warnings are %q", oxford.Warnings)
	}

	w.Fleet.LongestShift = 9 * time.Hour
	w.refuses(`{"add": [{"location": "P", "lat": -2.36, "lon": 51.38}]}`, "even alone", "latitude and longitude swapped?")
}

func TestAFarProspectOnAPlane(t *testing.T) {
	w := newWorld(t)
	w.Import("date,route,type,location,x,y\n2026-12-14,R,depot,DC,350,5700\n2026-12-14,R,stop,A,370,5700\n")
	w.Run(week)
	for position, cause := range map[string]string{
		`"x": 5710, "y": 360`:       "x and y swapped?",
		`"x": 360000, "y": 5710000`: "in metres? At x 360, y 5710",
	} {
		if o := w.try(`{"add": [{"location": "P", ` + position + `}]}`); !mentions(o.Warnings, cause) {
			t.Errorf("%s: the warnings are %q", position, o.Warnings)
		}
	}
}

func TestAListWarnsOfEachFarProspect(t *testing.T) {
	list := "location,name,lat,lon\nnear,,51.4,-2.4\n"
	for i := range 8 {
		list += fmt.Sprintf("P%d,Deli %[1]d,-2.4,51.4%[1]d\n", i)
	}
	ranking := newBristolWorld(t).rank(list, whatif.RankRequest{})
	for _, p := range ranking.Prospects {
		if mentions(p.Warnings, "latitude and longitude swapped?") != (p.Location != "near") {
			t.Errorf("%s has the warnings %q", p.Location, p.Warnings)
		}
	}
	if len(ranking.Prospects) != 9 || !mentions(ranking.Warnings, `"Deli 0 (P0)" is 7,`) || !mentions(ranking.Warnings, "3 more prospects") {
		t.Errorf("%d are ranked, with the warnings %q", len(ranking.Prospects), ranking.Warnings)
	}
}
