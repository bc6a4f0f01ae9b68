package intake

import (
	"testing"

	"fairmile/internal/ingest"
)

func TestWhatIsSaidOfTheGoods(t *testing.T) {
	const depot = "type,location,x,y,revenue,cogs\ndepot,DC,0,0,,\n"
	for rows, want := range map[string]string{
		"stop,A,1,0,100,\n":                      "There is revenue but no cost of goods, so margins are before goods unless a gross margin is stated.",
		"stop,A,1,0,100,75\nstop,B,2,0,50,45\n":  "Every stop with a revenue has a cost of goods. The goods that are given leave a gross margin of 20%.",
		"stop,A,1,0,80,70\nstop,B,2,0,50,\n":     "The cost of goods is missing for 1 of the 2 stops with a revenue. The goods that are given leave a gross margin of 12.5%.",
		"stop,A,1,0,50,40\nstop,B,2,0,-50,-40\n": "Every stop with a revenue has a cost of goods.",
	} {
		in := ingest.Input{Routes: ingest.File{Name: "stops.csv", Data: []byte(depot + rows)}}
		batch, err := ingest.ReadRoutes(t.Context(), in, ingest.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := salesOf(batch.Routes).describe(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
