package api_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/whatif"
)

// acmeAlone is the paper's route without Birch.
var acmeAlone = strings.Replace(fixture.Paper, "2026-12-14,R1,stop,S2,Birch,105,0,3,95.50\n", "", 1)

func TestAudit(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	weekBefore := strings.ReplaceAll(strings.TrimPrefix(acmeAlone, fixture.Header), "12-14", "12-07")
	c.upload("/imports", "file", fixture.Paper+weekBefore).want(http.StatusCreated)
	c.compute("2026-W50", "")
	c.compute("2026-W51", "")

	const weeks = "?from=2026-W50&to=2026-W51"
	c.get("/customers/Acme/changes"+weeks).want(http.StatusOK,
		`"from_amount":"200.00"`, `"to_amount":"100.00"`, `"parts":[{"cause":"neighbours","amount":"-100.00"`,
		"Birch joined Monday's route")
	c.get("/locations/S2/changes?from_run=1&to_run=2").want(http.StatusOK, `"cause":"visits"`)
	first := decode[audit.Movers](c.get("/movers"+weeks+"&limit=1").want(http.StatusOK, `"id":"Birch"`, `"status":"new"`))
	c.get("/movers"+weeks+"&limit=1&cursor="+first.Next).
		want(http.StatusOK, `"id":"Acme"`, `"percent":-50`, `"over_threshold":true`)
	c.get("/movers.csv"+weeks+"&only=down").want(http.StatusOK, "Acme,,down,200.00,100.00,-100.00,-50,")

	c.json("POST /weeks/2026-W51/close", "").want(http.StatusOK, `"run":2`, `"created_by":"token:admin#1"`)
	c.json("POST /rate-cards", strings.Replace(rates, "1.00", "2", 1)).want(http.StatusCreated)
	c.get("/weeks").want(http.StatusOK, `"state":"closed-outdated"`)
	c.compute("2026-W51", "")
	c.json("POST /weeks/2026-W51/close", "").want(http.StatusConflict)
	c.json("POST /weeks/2026-W51/restate", "{}").want(http.StatusUnprocessableEntity, "reason")
	c.json("POST /weeks/2026-W51/restate", `{"reason": "wrong rate"}`).
		want(http.StatusOK, `"replaces_run":2`, `"change":"110.00"`)
	closings := decode[store.Page[store.Closing]](c.get("/weeks/2026-W51/closings").want(http.StatusOK, "wrong rate")).Items
	then := "as_known_on=" + url.QueryEscape(closings[0].CreatedAt.Format(time.RFC3339Nano))
	c.get("/customers/Birch/history?"+then).want(http.StatusOK, `"amount":"110.00"`)
	c.get("/weeks/2026-W51/allocations?"+then).want(http.StatusOK, `"run":2`)
	c.get("/customers/Birch/history?as_known_on=2001-01-01").want(http.StatusOK, `"items":[]`)
	c.get("/customers/Birch/history?as_known_on=yesterday").want(http.StatusUnprocessableEntity, "not a date")

	c.get("/audit-events?kind=week.restated").want(http.StatusOK, `"actor":"token:admin#1"`, `"reason":"wrong rate"`)
	head := decode[store.Event](c.get("/audit-events/head").want(http.StatusOK)).Hash
	byHead := c.json("POST /verifications", `{"head": "`+head+`"}`)
	c.waitForTask(byHead).want(http.StatusOK, `"result":{"intact":true`, `"done":3,"total":3`)
	byWeek := c.json("POST /verifications", `{"week": "2020-W01"}`)
	c.waitForTask(byWeek).want(http.StatusOK, `"status":"failed"`, "no routes to verify")
}

func TestWhatIfs(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/imports", "file", acmeAlone).want(http.StatusCreated)
	c.compute("2026-W51", "")

	const add = `"add": [{"location": "S2", "x": 105, "y": 0, "weekdays": ["mon"]}]`
	c.json("POST /what-ifs", `{"week": "2026-W51", `+add+`}`).want(http.StatusOK,
		`"route":"R1"`, `"marginal_cost":"10.00"`, `"fair_cost":"110.00"`, `"before":"200.00","after":"100.00"`)
	c.json("POST /what-ifs", `{"week": "2026-W51", "add": [{"location": "S2", "lat": 91, "lon": 0}]}`).
		want(http.StatusUnprocessableEntity, "body.add[0].lat")
	c.json("POST /what-ifs", `{`+add+`}`).want(http.StatusUnprocessableEntity, "which week")
	c.json("PUT /scenarios/east", `{`+add+`}`).want(http.StatusOK)
	c.get("/scenarios/east").want(http.StatusOK, `"weekdays":["mon"]`)
	c.json("POST /what-ifs", `{"run": 1, "scenario": "east", "rates": {"per_km": "2"}}`).
		want(http.StatusOK, `"fair_cost":"220.00"`)
	c.get("/weeks/2026-W51/scenarios?name=east").want(http.StatusOK, `"change":"10.00"`)
	c.json("DELETE /scenarios/east", "").want(http.StatusNoContent)
	c.get("/scenarios").want(http.StatusOK, `"items":[]`)

	ranking := c.upload("/weeks/2026-W51/rankings?customer=Acme", "file", "location,x,y\nP,50,0\nQ,105,0\n")
	c.waitForTask(ranking).want(http.StatusOK, `"rank":1,"location":"Q"`, `"customer_relief":"100.00"`)
	c.get("/weeks/2026-W51/grid?size=2").want(http.StatusOK, `"estimate":true`, `"relief"`)
	c.get("/weeks/2026-W51/grid.geojson").want(http.StatusUnprocessableEntity, "plain cells")
}

func TestARankingCanBeCancelled(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/imports", "file", fixture.Header+fixture.RandomRoute("2026-12-14", "R", 22, 1)).want(http.StatusCreated)
	c.compute("2026-W51", "")
	prospects := "location,x,y\n"
	for i := range whatif.MaxRanked {
		prospects += fmt.Sprintf("P%d,%d,%d\n", i, i%50, i%47)
	}
	c.upload("/weeks/2026-W51/rankings", "file", prospects+"one too many,1,1\n").want(http.StatusRequestEntityTooLarge)
	c.upload("/weeks/2026-W51/rankings", "file", prospects).want(http.StatusAccepted)
	fixture.Eventually(t, "it shows progress", func() bool { return decode[store.Task](c.get("/rankings/1")).Done > 0 })
	c.json("POST /rankings/1/cancel", "").want(http.StatusOK, `"status":"cancelled"`)
	fixture.Eventually(t, "the work stops", func() bool {
		return c.Count("river_job WHERE kind = 'task' AND state = 'completed'") == 1
	})
}
