package whatif_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

func TestRanking(t *testing.T) {
	w := newWorld(t, route("East", 0, acme), route("North", 0, stop("N", "Nord", 0, 300)))
	list, _, err := whatif.Read(t.Context(), fixture.File("prospects.csv", `location,x,y,revenue
beside-acme,105,0,150
halfway-to-acme,50,0,120
beside-nord,0,310,155
unpriced,0,40,
S1,100,0,10
`), nil, ingest.Options{})
	req := whatif.RankRequest{Run: 1, Prospects: fixture.Must(list, err)(t).Add}
	for _, c := range []struct{ by, customer, want string }{
		{by: "margin", want: "beside-acme beside-nord halfway-to-acme unpriced"},
		{by: "fair-margin", want: "halfway-to-acme beside-acme beside-nord unpriced"},
		{by: "relief", want: "beside-nord beside-acme halfway-to-acme unpriced"},
		{customer: "Acme", want: "beside-acme:100.00 halfway-to-acme:50.00"},
	} {
		req.By = c.by
		req.Customer = c.customer
		last := 0
		ranking := fixture.Must(w.Uses().Analyst.Rank(t.Context(), req, func(done, _ int) { last = done }))(t)
		var got []string
		for _, p := range ranking.Prospects {
			got = append(got, strings.TrimSuffix(p.Location+":"+string(p.CustomerRelief), ":"))
		}
		if strings.Join(got, " ") != c.want || last != 4 {
			t.Errorf("%+v: got %v after %d steps", c, got, last)
		}
		if len(ranking.Failed) != 1 || !strings.Contains(ranking.Failed[0], "serves it already") {
			t.Errorf("%+v: the failures are %q", c, ranking.Failed)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w.Solver.Threads = 1
	if _, err := w.Uses().Analyst.Rank(ctx, req, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: got %v", err)
	}
}
