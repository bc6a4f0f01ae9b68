package web_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/ingest"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/web"
)

// submit fills in fields of the form with an id, and presses a button.
func (b *browser) submit(form, button string, pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.waitUntil(`(document.querySelector("#` + form + ` [name=` + pairs[i] + `]").value = "` + pairs[i+1] + `")`)
	}
	b.press(button)
}

func TestAWrongYearIsTakenBackInTheBrowser(t *testing.T) {
	s := newSite(t, web.Tiles{}).withWorker()
	s.SetRates("2026-01-01", "1")
	for _, name := range []string{"three-weeks.xlsx", "wrong-year.xlsx"} {
		file := ingest.File{Name: name, Data: refdata.Read(t, "mistakes/"+name)}
		fixture.Must(s.Importer.Routes(t.Context(), ingest.Input{Routes: file}, importing.RouteOptions{}))(t)
	}
	for _, run := range fixture.Must(s.Uses().Runner.StartChanged(t.Context(), model.Overrides{}))(t) {
		s.Wait(run, false)
	}
	b := newBrowser(t)
	b.signInAs(s, "Admin", model.Admin)
	b.waitForText("Week 2027-W49")

	b.press("Withdraw or go back")
	b.waitForText("Revisions of 2027-W49")
	b.submit("withdraw", "Withdraw", "what", "week", "reason", "The year should be 2026")
	b.waitForText("This week is withdrawn")
	b.lookPlain("withdrawn-week")
	b.press("See the latest week")
	b.waitForText("Week 2026-W49")
	b.waitUntil(`!document.body.innerHTML.includes("2027-W49")`)
	b.look("week-with-withdrawn")

	// A day goes, and the week is computed without it. Then it comes back.
	b.press("Withdraw or go back")
	b.waitForText("Revisions of 2026-W49")
	b.submit("withdraw", "Withdraw", "what", "2026-11-30", "reason", "The depot was shut")
	b.waitForText("Run 5 of 2026-W49")
	b.press("See the week")
	b.waitForText("from revision 2")
	b.press("Withdraw or go back")
	b.waitForText("Withdrew the routes of")
	b.lookPlain("revisions")
	b.submit("revert", "Go back", "to", "1", "reason", "It was open after all")
	b.waitForText("Run 6 of 2026-W49")
	b.press("See the week")
	b.waitForText("612.43")

	// The withdrawn week is found, brought back and closed. Withdrawing it then takes a restatement.
	b.press("Withdrawn weeks")
	b.waitForText("The year should be 2026")
	b.lookPlain("withdrawn-weeks")
	b.press("2027-W49")
	b.submit("revert", "Bring it back", "reason", "To look again")
	b.waitForText("Week 2027-W49")
	b.press("Close the week")
	b.waitForText("Closings")
	b.press("Withdraw or go back")
	b.waitForText("This week is closed")
	b.submit("withdraw", "Withdraw", "what", "week", "reason", "Still the wrong year")
	b.waitForText("These figures stand")
	b.look("closed-and-withdrawn")
	b.fill("reason", "It never happened")
	b.press("Restate it as withdrawn")
	b.waitForText("It is in no list, history or report")

	b.press("Audit")
	b.waitForText("Restated 2027-W49 as withdrawn")
	b.lookPlain("audit")
	b.do(chromedp.Navigate(s.url + "/audit"))
	b.press("Verify")
	b.waitForText("The record is intact")
	b.lookPlain("verification")
}

func TestTheWithdrawalFormGuardsAgainstSlips(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.Import(strings.ReplaceAll(fixture.Paper, "R1", "<b>A/1 & 100%"))
	s.Import(fixture.Header + fixture.RandomRoute("2026-12-15", "R2", 2, 1))
	const path = "/weeks/2026-W51/withdraw"
	const oddRoute = "2026-12-14/%3Cb%3EA%2F1%20&%20100%25"
	if page := s.get("/weeks/2026-W51/revisions").want(http.StatusOK, oddRoute); strings.Contains(page.body, "<b>") {
		t.Error("a route's id became markup")
	}

	s.post(path, "reason", "Typed with care").want(http.StatusUnprocessableEntity, "choose the whole week, a day or a route")
	s.post(path, "what", "week").want(http.StatusUnprocessableEntity, "give a reason")
	s.post(path, "what", "week", "reason", "Typed with care", "seen", "1").want(http.StatusConflict, "has changed since", "Typed with care")

	// Without rates there is no run to go to, and the week's page says what is missing.
	s.post(path, "what", oddRoute, "reason", "x", "seen", "2").goesTo("/weeks/2026-W51")
	s.post(path, "what", "2026-12-15", "reason", "x", "seen", "3").goesTo("/weeks/2026-W51")
	s.get("/weeks/2026-W51").want(http.StatusOK, "This week is withdrawn", "Removed <b>A/1 & 100% on Mon 14 Dec.")
	s.get("/").want(http.StatusOK, "Every week has been withdrawn", "/withdrawn-weeks")
	s.get("/weeks/2026-W40/revisions").want(http.StatusNotFound, "never imported")

	if page := s.signedInAs(model.Viewer).get("/weeks/2026-W51").want(http.StatusOK, "An analyst can"); strings.Contains(page.body, "/revert") {
		t.Error("a viewer is offered the form")
	}
}

func TestAPageLeftOpenCannotRestateWithAnOlderRun(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.Import(fixture.Paper)
	for _, perKm := range []string{"1", "2"} {
		s.SetRates("2026-01-01", perKm)
		s.Run("2026-W51")
	}
	const week = "/weeks/2026-W51"
	s.post(week+"/close", "run", "2").goesTo(week)

	s.post(week+"/restate", "run", "1", "reason", "x").want(http.StatusConflict, "run 1 is older than run 2", "Run 1: 210.00 EUR")
	s.post(week+"/restate", "earlier_run", "1", "reason", "The rate was right").goesTo(week)
	s.get(week).want(http.StatusOK, "from run 2", "The rate was right")
}

func TestTheAuditPageHasASentenceForEveryKindOfEvent(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	ctx := t.Context()
	uses := s.Uses()
	week := fixture.Week("2026-W51")
	undo := importing.UndoRequest{Week: week, Reason: "A <i>slip</i>"}

	s.SetRates("2026-01-01", "9")
	s.SetCard(fixture.FullRates(fixture.Must(model.ParseDate("2026-01-01"))(t)))
	in := fixture.Stops(fixture.Paper)
	in.Distances = fixture.File("km.csv", ",DC,S1,S2\nDC,0,100,105\nS1,100,0,5\nS2,105,5,0\n")
	fixture.Must(s.Importer.Routes(ctx, in, importing.RouteOptions{}))(t)
	s.Import(fixture.Header + fixture.RandomRoute("2026-12-15", "R2", 9, 1) + fixture.RandomRoute("2026-12-21", "R2", 9, 1))
	fixture.Must(s.Importer.PutCustomer(ctx, "C1", "Cedar Stores"))(t)
	pair := store.MergePair{From: "C1", Into: "Acme"}
	fixture.Must(0, s.Store.InTx(ctx, func(tx store.Tx) error { return tx.AddMerges(ctx, []store.MergePair{pair}) }))(t)
	fixture.Must(0, s.Store.InTx(ctx, func(tx store.Tx) error { return tx.UndoMerges(ctx, []string{pair.From}) }))(t)

	stop := s.StartWorker(jobs.WorkerConfig{Alternatives: true})
	s.Wait(s.Start("2026-W51"), true)
	fixture.Must(uses.Auditor.Close(ctx, audit.CloseRequest{Week: week}))(t)
	fixture.Must(s.Importer.Withdraw(ctx, undo, importing.Selection{Route: "R2"}))(t)
	s.Wait(s.Start("2026-W51"), false)
	stop()
	fixture.Must(uses.Auditor.Restate(ctx, audit.CloseRequest{Week: week, Reason: "Without R2"}))(t)
	fixture.Must(s.Importer.Revert(ctx, undo, 2))(t)
	s.Start("2026-W51")
	fixture.Must(s.Importer.Withdraw(ctx, undo, importing.Selection{}))(t)
	fixture.Must(uses.Auditor.Restate(ctx, audit.CloseRequest{Week: week, Reason: "Gone"}))(t)
	fixture.Must(s.Store.RevokeToken(ctx, s.Token(model.Viewer).ID))(t)
	s.ImportPlan(fixture.Orders, "15")

	sentences := map[string][]string{
		"import.planned": {"Planned the routes of orders.csv, with effort 0.01 and seed 1. The plan leaves 1 order unserved."},
		"import": {
			"Imported stops.csv, as revision 1 of 2026-W51. The week then had 1 route and 2 deliveries.",
			"Imported stops.csv, for 2026-W51 to 2026-W52. Those weeks then had 3 routes and 20 deliveries.",
		},
		"routes.withdrawn": {
			"Withdrew route R2 of Tue 15 Dec 2026, which left 2026-W51 with 1 route and 2 deliveries.",
			"Withdrew the whole of 2026-W51. The reason given: “A <i>slip</i>”",
		},
		"week.reverted":       {"Took 2026-W51 back to revision 2, which has 2 routes and 11 deliveries."},
		"matrix.added":        {"Imported the distances between 3 locations from km.csv."},
		"customer.merged":     {"Merged Cedar Stores (C1) into Acme."},
		"customer.unmerged":   {"Undid the merge of Cedar Stores (C1) into Acme."},
		"rates.set":           {"Set the rate card from Thu 1 Jan 2026: 0.875 EUR a km, 31.00 EUR an hour, 50.00 EUR a route, 2.01 EUR a delivery."},
		"rates.retired":       {"Took the rate card from Thu 1 Jan 2026 out of force."},
		"run.finished":        {"Computed revision 3 of 2026-W51, as run 2."},
		"run.compared":        {"Finished comparing run 1 of 2026-W51 with the simpler rules."},
		"run.cancelled":       {"Cancelled run 3 of 2026-W51"},
		"week.closed":         {"Closed 2026-W51 with the figures of run 1."},
		"week.restated":       {"Restated 2026-W51 with the figures of run 2, in place of run 1."},
		"week.restated_empty": {"Restated 2026-W51 as withdrawn, so the figures of run 2 no longer count."},
		"token.created":       {"Gave viewer access as viewer, "},
		"token.revoked":       {"Ended the access of viewer."},
	}
	for _, kind := range store.EventKinds() {
		if len(sentences[kind]) == 0 {
			t.Errorf("%s has no sentence", kind)
		}
		page := s.get("/audit?kind="+kind).want(http.StatusOK, slices.Concat(sentences[kind], []string{`value="` + kind + `" selected`})...)
		if strings.Contains(page.body, "<i>") {
			t.Errorf("%s: a reason became markup", kind)
		}
	}

	s.Tamper(`UPDATE events SET facts = '{"week": 7}' WHERE kind = 'week.closed'`)
	s.get("/audit").want(http.StatusOK, "This event can't be read")
}
