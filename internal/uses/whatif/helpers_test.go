package whatif_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

const week = "2026-W51"

var thisWeek = store.RunQuery{Week: fixture.Week(week)}

type world struct {
	*fixture.World
	*whatif.Analyst
	t *testing.T
}

// newWorld has a week of routes at 1.00 a km.
func newWorld(t *testing.T, routes ...fixture.Route) world {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	if len(routes) > 0 {
		w.Compute(week, routes)
	}
	return world{World: w, Analyst: new(w.Uses().Analyst), t: t}
}

func scenario(t *testing.T, text string) (s whatif.Scenario) {
	t.Helper()
	err := json.Unmarshal([]byte(text), &s)
	return fixture.Must(s, err)(t)
}

// try tries a scenario given as JSON, and checks that its outcome adds up.
func (w world) try(text string) whatif.Outcome {
	w.t.Helper()
	return w.addsUp(fixture.Must(w.Try(w.t.Context(), thisWeek, scenario(w.t, text)))(w.t))
}

// addsUp checks that the stops and the customers of an outcome move by as much as the week.
func (w world) addsUp(o whatif.Outcome) whatif.Outcome {
	w.t.Helper()
	var stops, customers int64
	for _, added := range o.Added {
		stops += fixture.Cents(added.FairCost)
		customers += fixture.Cents(added.FairCost)
	}
	for _, change := range o.Changes {
		stops += fixture.Cents(change.Change)
	}
	for _, change := range o.Customers {
		customers += fixture.Cents(change.Change)
	}
	if total := fixture.Cents(o.Change); stops != total || customers != total {
		w.t.Fatalf("the stops move by %d cents, the customers by %d and the week by %d: %+v", stops, customers, total, o)
	}
	return o
}

// refuses checks that a scenario fails with an error for the user that has all the pieces.
func (w world) refuses(text string, pieces ...string) {
	w.t.Helper()
	_, err := w.Try(w.t.Context(), thisWeek, scenario(w.t, text))
	for _, piece := range pieces {
		if !model.IsUsersToMend(err) || !strings.Contains(err.Error(), piece) {
			w.t.Errorf("%s: got %v, want %q", text, err, piece)
		}
	}
}

func stop(location, customer string, x, y float64) fixture.Stop {
	return fixture.Stop{Location: location, Customer: customer, X: x, Y: y, Quantity: 10}
}

func route(id string, day int, stops ...fixture.Stop) fixture.Route {
	return fixture.Route{ID: id, Day: day, Stops: stops}
}

var acme = stop("S1", "Acme", 100, 0)

// prospectJSON writes a stop as a prospect.
func prospectJSON(s fixture.Stop) string {
	return fmt.Sprintf(`{"location": %q, "customer": %q, "x": %v, "y": %v, "quantity": "%d", "service_minutes": "%d"}`,
		s.Location, s.Customer, s.X, s.Y, s.Quantity, s.Minutes)
}

// addStop puts a stop at the end of the route with an id.
func addStop(routes fixture.Routes, id string, stop fixture.Stop) {
	i := slices.IndexFunc(routes, func(r fixture.Route) bool { return r.ID == id })
	routes[i].Stops = append(routes[i].Stops, stop)
}

// rank ranks a list of prospects, given as CSV, on the week's current run.
func (w world) rank(list string, req whatif.RankRequest) whatif.Ranking {
	w.t.Helper()
	ctx := w.t.Context()
	read, _, err := whatif.Read(ctx, fixture.File("prospects.csv", list), nil, ingest.Options{})
	req.Prospects = fixture.Must(read, err)(w.t).Add
	req = fixture.Must(w.PrepareRanking(ctx, thisWeek, req))(w.t)
	return fixture.Must(w.Rank(ctx, req, func(int, int) {}))(w.t)
}

func hasNote(o whatif.Outcome, piece string) bool { return mentions(o.Notes, piece) }

func mentions(sentences []string, piece string) bool {
	return strings.Contains(strings.Join(sentences, " "), piece)
}
