package store_test

import (
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

// pooledRun starts a run whose one game has two routes: the paper's two stops, and a route of one stop.
func pooledRun(t *testing.T) (*fixture.World, store.RunHead) {
	t.Helper()
	w := fixture.New(t)
	ctx := t.Context()
	card := w.SetRates("2026-01-01", "1").Card()
	w.Import(fixture.Paper + fixture.RandomRoute("2026-12-14", "R2", 1, 1))
	revision := fixture.Must(w.Store.Revision(ctx, fixture.Week("2026-W51"), 0))(t)
	game := store.NewGame{Kind: "pooled"}
	for _, head := range fixture.Must(w.Store.RouteHeads(ctx, revision.ID, store.Paging{}))(t).Items {
		game.Routes = append(game.Routes, store.PricedRoute{RouteHead: head, Card: card})
	}
	var id int64
	err := w.Store.InTx(ctx, func(tx store.Tx) (err error) {
		id, err = tx.AddRun(ctx, store.NewRun{Revision: revision, Games: []store.NewGame{game}, Settings: *w.Settings, Currency: card.Currency})
		return err
	})
	return w, fixture.Must(w.Store.RunHead(ctx, fixture.Must(id, err)(t)))(t)
}

func travel(cents model.Money) model.Components { return model.Components{Travel: cents} }

func allocated(key store.RouteKey, cost model.Components, stops ...model.Components) store.RouteOutcome {
	outcome := store.RouteOutcome{Route: key, Split: model.Split{Cost: cost}}
	for _, stop := range stops {
		outcome.Allocations = append(outcome.Allocations, model.Allocation{Components: stop})
	}
	return outcome
}

func TestTheDatabaseRefusesAGameThatDoesNotAddUp(t *testing.T) {
	w, run := pooledRun(t)
	save := func(total model.Components, routes ...store.RouteOutcome) error {
		game := store.GameOutcome{Key: 1, Kind: "pooled", Total: total, Routes: routes}
		return w.Store.SaveOutcomes(t.Context(), run, []store.GameOutcome{game})
	}
	total := travel(300)
	// The second route costs 100 and its stop pays 150: only the game as a whole has to add up.
	second := allocated(2, travel(100), travel(150))
	first := func(stops ...model.Components) store.RouteOutcome { return allocated(1, travel(200), stops...) }
	failedSecond := store.RouteOutcome{Route: 2, Split: model.Split{Cost: travel(100)}, Failure: "no road"}

	for name, routes := range map[string][]store.RouteOutcome{
		"a cent short":              {first(travel(100), travel(49)), second},
		"in the wrong component":    {first(travel(100), model.Components{Travel: 49, Detour: 1}), second},
		"a stop left out":           {first(travel(150)), second},
		"a stop that is not there":  {first(travel(150), travel(0), travel(0)), second},
		"a route without its stops": {first(), allocated(2, travel(100), total)},
		"a route left pending":      {allocated(1, total, travel(100), travel(200))},
		"one route failed":          {first(travel(100), travel(200)), failedSecond},
		"routes that cost more":     {allocated(1, travel(201), travel(100), travel(50)), second},
	} {
		if err := save(total, routes...); err == nil || !strings.Contains(err.Error(), "don't add up") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if err := save(total, first(travel(100), travel(50)), second); err != nil {
		t.Errorf("to the cent: got %v", err)
	}
}

func TestTheDatabaseRefusesAGameWithoutRoutes(t *testing.T) {
	w, run := pooledRun(t)
	for _, id := range []int{2, 99} { // the second route of a game, and no route at all
		_, err := w.DB.Pool().Exec(t.Context(), `INSERT INTO games (run_id, id, kind) VALUES ($1, $2, 'route')`, run.ID, id)
		if err == nil || !strings.Contains(err.Error(), "would alter the record") {
			t.Errorf("game %d: got %v", id, err)
		}
	}
}

func TestTheDatabaseRefusesAnAlternativeOfNoRoute(t *testing.T) {
	w, _ := pooledRun(t)
	for _, sql := range []string{
		`INSERT INTO pending_alternatives VALUES (1, 1, 'reroute'), (1, 99, 'reroute')`,
		`INSERT INTO alternatives (run_id, route_id, basis, method, estimate, proven, failure, late) VALUES (2, 1, 'moat', '', false, false, 'no', false)`,
	} {
		if _, err := w.DB.Pool().Exec(t.Context(), sql); err == nil || !strings.Contains(err.Error(), "isn't in its run") {
			t.Errorf("%s: got %v", sql, err)
		}
	}
}
