package audit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
)

// recordedWorld has something of every kind on the record: routes 1 (R1, by matrix) and 2 (R2),
// run 1 closed and then restated by run 2, and run 3 cancelled.
func recordedWorld(t *testing.T) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1")
	in := fixture.Stops(fixture.Paper)
	in.Distances = fixture.File("km.csv", ",DC,S1,S2\nDC,0,100,105\nS1,100,0,5\nS2,105,5,0\n")
	fixture.Must(w.Importer.Routes(ctx, in, importing.RouteOptions{}))(t)
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-15", "R2", 9, 1))
	stop := w.StartWorker(jobs.WorkerConfig{Alternatives: true})
	w.Wait(w.Start(after), true)
	fixture.Must(w.Uses().Auditor.Close(ctx, closing("")))(t)
	w.SetRates("2026-01-01", "2")
	w.Wait(w.Start(after), true)
	fixture.Must(w.Uses().Auditor.Restate(ctx, closing("the rate was wrong")))(t)
	stop()
	fixture.Must(w.Uses().Runner.Cancel(ctx, w.Start(after).ID))(t)
	fixture.Must(w.Store.RevokeToken(ctx, w.Token(model.Viewer).ID))(t)
	return w
}

func verify(t *testing.T, w *fixture.World, req audit.VerifyRequest) audit.Verification {
	t.Helper()
	return fixture.Must(w.Uses().Auditor.Verify(t.Context(), req, func(int, int) {}))(t)
}

func TestAnUntouchedRecordVerifies(t *testing.T) {
	w := recordedWorld(t)
	head := fixture.Must(w.Store.Head(t.Context()))(t).Hash
	w.Exec(`UPDATE coalition_cache SET data = 'not to be trusted'`)
	v := verify(t, w, audit.VerifyRequest{Head: head, AllMethods: true})
	if !v.Intact || v.Head != head || len(v.Runs) != 2 || v.Runs[0].Checked != "recomputed" || v.Runs[0].Allocated != v.Runs[0].Cost {
		t.Errorf("got %+v", v)
	}

	// The kinds of event that take something back.
	ctx := t.Context()
	fixture.Must(0, w.Store.InTx(ctx, func(tx store.Tx) error {
		return errors.Join(tx.AddMerges(ctx, []store.MergePair{{From: "Birch", Into: "Acme"}}), tx.UndoMerges(ctx, []string{"Birch"}))
	}))(t)
	fixture.Must(w.Importer.Revert(ctx, undoing("R2 never ran"), 1))(t)
	fixture.Must(w.Importer.Withdraw(ctx, undoing("nor did R1"), importing.Selection{}))(t)
	fixture.Must(w.Uses().Auditor.Restate(ctx, closing("the week never happened")))(t)
	w.ImportPlan(fixture.Orders, "15")
	if v := verify(t, w, audit.VerifyRequest{Head: head}); !v.Intact || len(v.Runs) != 2 {
		t.Errorf("after the undoings: got %+v", v)
	}
	for _, kind := range store.EventKinds() {
		if w.Count(fmt.Sprintf("events WHERE kind = '%s'", kind)) == 0 {
			t.Errorf("no %s event", kind)
		}
	}
}

// tampering is a way to alter the record, with what verify must say about it.
type tampering struct{ sql, says string }

var tamperings = []tampering{
	// Edits.
	{
		`UPDATE allocations SET travel = travel + 3 - 2 * seq WHERE run_id = 1 AND route_id = 1`,
		`run 1 of 2026-W51, route "R1" of 2026-12-14: recomputing it gives 100.00 for "S1", not the stored 100.01`,
	},
	{
		`UPDATE allocations SET share_high = 1 WHERE run_id = 2 AND route_id = 2`,
		`run 2 of 2026-W51, route "R2" of 2026-12-15: its figures were changed`,
	},
	{`UPDATE run_routes SET vehicle = 5 WHERE run_id = 1 AND route_id = 1`, "run 1 of 2026-W51 doesn't reconcile"},
	{
		`UPDATE run_routes SET notes = '{"All is well."}' WHERE run_id = 1 AND route_id = 1`,
		`route "R1" of 2026-12-14: its figures were changed`,
	},
	{`UPDATE run_routes SET game_id = 1 WHERE run_id = 1`, "run 1 of 2026-W51, game 2: its figures were changed"},
	{`UPDATE games SET travel = travel + 3 - 2 * id WHERE run_id = 1`, `route "R2" of 2026-12-15: its figures were changed`},
	{`UPDATE games SET kind = 'fleet' WHERE run_id = 1 AND id = 1`, `route "R1" of 2026-12-14: its figures were changed`},
	{`UPDATE runs SET method_versions = method_versions || '{"exact": 0}' WHERE id = 1`, "run 1 of 2026-W51: its settings"},
	{`UPDATE runs SET fleet = fleet || '{"capacity": 9}' WHERE id = 1`, "run 1 of 2026-W51: its settings"},
	{`UPDATE runs SET digest_scheme = 1, method_versions = NULL, fleet = NULL WHERE id = 1`, "run 1 of 2026-W51: its settings"},
	{`UPDATE run_routes SET rate_card_id = 2 WHERE run_id = 1`, "run 1 of 2026-W51: its revision or rate cards"},
	{
		`UPDATE alternatives SET travel[1] = 0 WHERE run_id = 1 AND route_id = 1 AND basis = 'equal'`,
		`route "R1" of 2026-12-14: its figures were changed`,
	},
	{`UPDATE alternatives SET travel[1] = 0 WHERE run_id = 2 AND late`, "run 2 of 2026-W51: the costly proxies"},
	{
		`UPDATE customer_totals SET travel = travel + 1 WHERE run_id = 1 AND customer = 'Acme'`,
		`run 1 of 2026-W51: the totals of customers such as ["Acme"]`,
	},
	{`UPDATE run_rates SET dates = '{}' WHERE run_id = 1`, "run 1 of 2026-W51: the summary of its rate cards"},
	{`DELETE FROM run_rates WHERE run_id = 2`, "run 2 of 2026-W51: the summary of its rate cards"},
	{`UPDATE runs SET settings = settings || '{"seed": 2}' WHERE id = 1`, "run 1 of 2026-W51: its settings"},
	{`UPDATE runs SET decimals = 0 WHERE id = 1`, "run.finished 1 was changed"},
	{`UPDATE runs SET ended_at = ended_at - interval '1 month' WHERE id = 2`, "run.finished 2 was changed"},
	{`UPDATE stops SET customer = 'Birch' WHERE location = 'S1'`, `route "R1" of 2026-12-14: the route or its stops were changed`},
	{`UPDATE stops SET revenue = 1 WHERE location = 'R2-3'`, `route "R2" of 2026-12-15: the route or its stops were changed`},
	{`UPDATE routes SET actual_cost = 1 WHERE id = 2`, `route "R2" of 2026-12-15: the route or its stops were changed`},
	{`UPDATE matrix_rows SET km[1] = 7 WHERE origin = 'S1'`, "matrix 1 (km.csv): its legs were changed"},
	{`UPDATE rate_cards SET per_km = 3 WHERE id = 1`, "rates.set 1 was changed"},
	{`UPDATE revisions SET week = '2026-W50' WHERE id = 1`, "import 1 was changed"},
	{`UPDATE imports SET created_by = 'someone else'`, "import 1 was changed"},
	{`UPDATE closings SET reason = 'routine' WHERE id = 2`, "week.restated 2 was changed"},
	{`UPDATE tokens SET revoked_at = NULL, revoked_by = NULL`, "token.revoked 1 was removed"},
	{`UPDATE tokens SET role = 'admin'`, "token.created 1 was changed"},
	{`UPDATE tokens SET expires_at = NULL`, "token.created 1 was changed"},
	{`UPDATE events SET actor = 'someone else' WHERE seq = 1`, "event 1 (rates.set 1) was changed or moved"},
	{`UPDATE games SET status = 'failed' WHERE run_id = 1 AND id = 1`, `route "R1" of 2026-12-14: its figures were changed`},
	{`UPDATE runs SET fleet = 'null' WHERE id = 1`, "run 1 of 2026-W51: its settings"},
	// Deletions.
	{
		`DELETE FROM allocations WHERE run_id = 1 AND route_id = 1 AND seq = 2`,
		`route "R1" of 2026-12-14: its figures were changed or removed`,
	},
	{`DELETE FROM alternatives WHERE run_id = 1 AND late`, "run 1 of 2026-W51: the costly proxies"},
	{`DELETE FROM run_routes WHERE run_id = 2 AND route_id = 2`, `run 2 of 2026-W51: route "R2" of 2026-12-15 was removed`},
	{`DELETE FROM games WHERE run_id = 2 AND id = 2`, `run 2 of 2026-W51: route "R2" of 2026-12-15 was removed`},
	{
		`DELETE FROM customer_totals WHERE run_id = 2 AND customer = 'Birch'`,
		`run 2 of 2026-W51: the totals of customers such as ["Birch"]`,
	},
	{`DELETE FROM runs WHERE id = 1`, "run.finished 1 was removed"},
	{`DELETE FROM stops WHERE location = 'S2'`, `route "R1" of 2026-12-14: the route or its stops were changed`},
	{`DELETE FROM routes WHERE id = 2`, "2026-W51 revision 2: routes were added, removed or replaced"},
	{
		`DELETE FROM revision_routes WHERE revision_id = 2 AND route_id = 1`,
		"2026-W51 revision 2: routes were added, removed or replaced",
	},
	{`DELETE FROM matrices`, "matrix 1 was removed"},
	{`DELETE FROM rate_cards WHERE id = 1`, "rates.set 1 was removed"},
	{`DELETE FROM closings WHERE id = 2`, "week.restated 2 was removed"},
	{`DELETE FROM events WHERE seq = 3`, "event 3 was removed"},
	{`DELETE FROM events WHERE kind = 'token.revoked'`, "token.revoked 1 has no event"},
	{`TRUNCATE allocations`, "doesn't reconcile"},
	// Reorderings.
	{
		`UPDATE events SET seq = -seq WHERE seq IN (3, 4); UPDATE events SET seq = 7 + seq WHERE seq < 0`,
		"event 3 (import 2) was changed or moved",
	},
	{
		`UPDATE stops SET seq = seq + 10 WHERE route_id = 1; UPDATE stops SET seq = 13 - seq WHERE route_id = 1`,
		`route "R1" of 2026-12-14: the route or its stops were changed`,
	},
	{
		`UPDATE allocations SET seq = seq + 10 WHERE route_id = 1; UPDATE allocations SET seq = 13 - seq WHERE route_id = 1`,
		`route "R1" of 2026-12-14: its figures were changed`,
	},
	{`UPDATE allocations SET seq = 3 WHERE route_id = 1 AND seq = 2`, `route "R1" of 2026-12-14: its figures were changed`},
	{`UPDATE revisions SET number = number + 10; UPDATE revisions SET number = 13 - number`, "import 1 was changed"},
	// Additions.
	{`INSERT INTO games (run_id, id, kind) VALUES (1, 999, 'route')`, "run 1 of 2026-W51, game 999: its figures were changed"},
	{
		`INSERT INTO stops VALUES (1, 3, 'R2-1', '', 'Acme', '', 0, 0, NULL, NULL, 0, 0)`,
		`route "R1" of 2026-12-14: the route or its stops were changed`,
	},
	{`INSERT INTO revision_routes VALUES (1, 2, '', 0)`, "2026-W51 revision 1: routes were added, removed or replaced"},
}

func TestTheDatabaseRefusesToAlterTheRecord(t *testing.T) {
	w := recordedWorld(t)
	for _, c := range tamperings {
		_, err := w.DB.Pool().Exec(t.Context(), c.sql)
		if err == nil || !strings.Contains(err.Error(), "would alter the record") {
			t.Errorf("%s: got %v", c.sql, err)
		}
	}
}

// snapshot copies some tables, and returns a function that puts their rows back.
func snapshot(t *testing.T, w *fixture.World, tables []string) (restore func()) {
	t.Helper()
	const writableColumns = `
		SELECT string_agg(attname, ', ') FROM pg_attribute
		WHERE attrelid = $1::regclass AND attnum > 0 AND attgenerated = '' AND NOT attisdropped`
	const refill = `DELETE FROM %s; INSERT INTO %[1]s (%s) OVERRIDING SYSTEM VALUE SELECT %[2]s FROM pristine.%[1]s`

	w.Exec(`CREATE SCHEMA pristine`)
	var statements []string
	for _, table := range tables {
		w.Exec(fmt.Sprintf(`CREATE TABLE pristine.%s AS TABLE public.%[1]s`, table))
		var columns string
		if err := w.DB.Pool().QueryRow(t.Context(), writableColumns, table).Scan(&columns); err != nil {
			t.Fatal(err)
		}
		statements = append(statements, fmt.Sprintf(refill, table, columns))
	}
	return func() { w.Tamper(strings.Join(statements, "; ")) }
}

func TestVerifyNamesWhatTheOwnerAltered(t *testing.T) {
	w := recordedWorld(t)
	tables := []string{
		"matrices", "matrix_rows", "rate_cards", "routes", "stops", "imports", "revisions", "revision_routes",
		"runs", "games", "run_routes", "allocations", "alternatives", "customer_totals", "closings", "tokens", "events",
		"run_rates",
	}
	restore := snapshot(t, w, tables)

	forgedClosing := tampering{
		sql:  `INSERT INTO closings (run_id, reason, created_by) VALUES (1, '', 'forger')`,
		says: "week.closed 3 has no event",
	}
	for _, c := range append(tamperings, forgedClosing) {
		w.Tamper(c.sql)
		v := verify(t, w, audit.VerifyRequest{})
		if v.Intact || !slices.ContainsFunc(v.Findings, func(finding string) bool { return strings.Contains(finding, c.says) }) {
			t.Errorf("%s:\nwant %q, got %q", c.sql, c.says, v.Findings)
		}
		if verify(t, w, audit.VerifyRequest{DigestsOnly: true, Week: fixture.Week(after)}).Intact {
			t.Errorf("%s: the digests alone miss it", c.sql)
		}
		restore()
	}
	if v := verify(t, w, audit.VerifyRequest{}); !v.Intact {
		t.Errorf("once restored: %q", v.Findings)
	}
}

func TestOnlyAHeadKeptElsewhereShowsAChainCutShort(t *testing.T) {
	w := recordedWorld(t)
	head := fixture.Must(w.Store.Head(t.Context()))(t).Hash
	w.Tamper(`DELETE FROM events WHERE kind LIKE 'token.%'; DELETE FROM tokens`)
	if v := verify(t, w, audit.VerifyRequest{}); !v.Intact {
		t.Fatalf("the cut left traces: %q", v.Findings)
	}
	if v := verify(t, w, audit.VerifyRequest{Head: head}); v.Intact || !strings.Contains(v.Findings[0], "cut short") {
		t.Errorf("got %q", v.Findings)
	}
}

// A wrong figure that was sealed like a right one has all its digests in order. Recomputing shows
// it, unless the mathematics behind that very figure has changed since.
func TestOnlyRecomputingShowsAFigureThatWasWrongFromTheStart(t *testing.T) {
	for versions, checked := range map[string]string{
		`engine = engine`:     "recomputed",
		`engine = engine - 1`: "by digest only: engine",
		`method_versions = method_versions || '{"sampled": 99}'`: "recomputed",
		`method_versions = method_versions || '{"exact": 99}'`:   "by digest only: version 99 of exact",
	} {
		w := fixture.New(t)
		ctx := t.Context()
		w.SetRates("2026-01-01", "1")
		w.Import(fixture.Paper)
		run := w.Start(after)
		w.Tamper(`UPDATE runs SET ` + versions)

		half := model.Allocation{Share: 0.5, Components: model.Components{Travel: 10500}}
		split := model.Split{Method: alloc.Exact, Cost: model.Components{Travel: 21000}, Allocations: []model.Allocation{half, half}}
		wrong := store.GameOutcome{
			Key:    1,
			Kind:   model.RouteGame,
			Total:  split.Cost,
			Routes: []store.RouteOutcome{{Route: 1, Split: split}},
		}
		err := w.Store.InTx(ctx, func(tx store.Tx) error {
			if err := tx.SaveOutcomes(ctx, run.RunHead, []store.GameOutcome{wrong}); err != nil {
				return err
			}
			_, err := tx.FinishRun(ctx, run.ID)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		v := verify(t, w, audit.VerifyRequest{})
		if v.Intact != (checked != "recomputed") || !strings.HasPrefix(v.Runs[0].Checked, checked) {
			t.Errorf("%s: got %+v", versions, v)
		}
	}
}

func TestVerifyNoticesAChangeToARoadServersDurations(t *testing.T) {
	w := fixture.New(t)
	w.UseRouter(fixture.Must(roads.NewRouter(roadstest.NewOSRM(t, roadstest.Map{}).Config()))(t))
	w.SetRates("2026-01-01", "1") // by distance alone, so no figure depends on a duration
	w.Import(`date,route,type,location,lat,lon
2026-12-14,R1,depot,DC,51,4
2026-12-14,R1,stop,S1,51.1,4
2026-12-14,R1,stop,S2,51.1,4.1
`)
	w.Run(after)
	if v := verify(t, w, audit.VerifyRequest{}); !v.Intact {
		t.Fatalf("got %q", v.Findings)
	}
	for _, sql := range []string{`UPDATE road_legs SET minutes = minutes + 1 WHERE to_lon = 4.1`, `DELETE FROM road_legs`} {
		w.Tamper(sql)
		v := verify(t, w, audit.VerifyRequest{DigestsOnly: true})
		if v.Intact || !strings.Contains(v.Findings[0], "the road server's distances or durations were changed") {
			t.Errorf("%s: got %q", sql, v.Findings)
		}
	}
}
