package ingest

import (
	"testing"

	"fairmile/internal/refdata"
)

func TestPublishedGames(t *testing.T) {
	batch, err := ReadRoutes(Input{Routes: File{"stops.csv", refdata.Read(t, "published/stops.csv")}}, Options{})
	if err != nil || len(batch.Routes) != 160 || len(batch.Routes[0].Stops) != 12 {
		t.Fatalf("got %d routes, %v", len(batch.Routes), err)
	}
}
