package ingest

import (
	"math"
	"regexp"
	"strconv"
	"testing"

	"fairmile/internal/plan"
	"fairmile/internal/refdata"
)

func TestSolutionsCostWhatTheirFilesSay(t *testing.T) {
	for _, name := range []string{"X-n101-k25", "ORTEC-n242-k12", "Leuven1", "Leuven2", "Antwerp1", "Flanders1"} {
		solution := File{name + ".sol", refdata.Read(t, "vrplib/"+name+".sol")}
		batch, err := ReadRoutes(Input{Routes: File{name, refdata.Read(t, "vrplib/"+name+".vrp")}, Solution: &solution}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		total := 0.0
		for _, route := range batch.Routes {
			places := route.Places()
			for i, to := range places[1:] {
				from := places[i]
				if route.Distances.Kind == plan.FromMatrix {
					leg, _ := batch.Matrix.Leg(from.ID, to.ID)
					total += leg.Km
				} else {
					total += math.Round(math.Hypot(from.Position.X-to.Position.X, from.Position.Y-to.Position.Y))
				}
			}
		}
		want := string(regexp.MustCompile(`Cost (\d+)`).FindSubmatch(solution.Data)[1])
		if got := strconv.Itoa(int(total)); got != want || len(batch.Notices) > 0 {
			t.Errorf("%s costs %s with notices %v, want %s and none", name, got, batch.Notices, want)
		}
	}
}
