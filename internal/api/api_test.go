package api_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

const rates = `{"from": "2026-01-01", "currency": "EUR", "per_km": "1.00"}`

func TestFromUploadToHistory(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated, `"per_km":"1"`, `"created_by":"token:admin#1"`)
	c.upload("/imports?dry_run=true", "file", fixture.Paper).want(http.StatusOK, `"dry_run":true`, `"added":1`)
	imported := c.upload("/imports", "file", fixture.Paper).want(http.StatusCreated, `"revision":1`)
	c.send("GET "+imported.header.Get("Location"), "", nil).want(http.StatusOK, `"weeks":["2026-W51"]`)
	c.upload("/imports", "file", fixture.Paper).want(http.StatusOK, `"changed":false`)
	c.get("/weeks").want(http.StatusOK, `"state":"changed"`)
	c.get("/weeks/2026-W51/routes").want(http.StatusOK, `"location":"S2"`, `"revenue":"95.5"`)
	c.get("/weeks/2026-W51/allocations").want(http.StatusNotFound, "no finished run")

	c.compute("2026-W51", "")
	c.json("POST /weeks/2026-W51/runs", "{}").want(http.StatusOK, `"id":1`)
	c.get("/weeks").want(http.StatusOK, `"state":"current"`, `"amount":"210.00"`)
	c.get("/weeks/2026-W51/allocations?customer=Birch").want(http.StatusOK, `"amount":"110.00"`, `"complete":true`)
	c.get("/customers/Acme/history").want(http.StatusOK, `"amount":"100.00"`, `"margin":"380.00"`)
	c.get("/locations/S2/history?method=equal&from=2026-W51&to=2026-W51").want(http.StatusOK, `"amount":"105.00"`)
	c.get("/locations/S2/history?from=2026-W52").want(http.StatusOK, `"items":[]`)
	c.get("/runs/1/routes").want(http.StatusOK, `"optimal":210`, `"optimal_proven":true`)
	c.get("/runs/1/comparison").want(http.StatusOK, `"method":"christofides"`, `"shifted":"5.00"`)
	c.get("/runs/1/stability?route=R1&method=shortcut").want(http.StatusOK, `"in_core":true`)
	c.json("POST /runs/1/cancel", "").want(http.StatusConflict, "never changes")

	c.compute("2026-W51", `{"method": "quantity"}`)
	c.get("/customers/Acme/history").want(http.StatusOK, `"amount":"168.00"`, `"basis":"quantity"`)
	c.get("/weeks/2026-W51/allocations?run=1&location=S1").want(http.StatusOK, `"amount":"100.00"`)
	c.get("/weeks/2026-W50/allocations?run=1").want(http.StatusNotFound, "is of 2026-W51")
}

func TestRoutesOfStoredLocationsAndAStoredMatrix(t *testing.T) {
	c := newClient(t)
	c.upload("/locations", "file", "location,customer\nS1,Acme\n").want(http.StatusOK, `"new_locations":1`)
	c.json("PUT /locations/S1", `{"name": "Corner shop", "lat": 50.8, "lon": 4.3}`).
		want(http.StatusOK, `"customer":"Acme"`, `"lat":50.8`)
	c.json("PUT /customers/Acme", `{"name": "Acme Ltd"}`).want(http.StatusOK, `"locations":1`)
	c.upload("/matrices?distance_unit=m", "file", "from,to,distance\nDC,S1,1500\nS1,DC,2500\n").
		want(http.StatusCreated, `"legs":2`)
	firstLeg := c.get("/matrices/1/legs?limit=1").want(http.StatusOK, `{"from":"DC","to":"S1","km":1.5}`)
	first := decode[store.Page[store.MatrixLeg]](firstLeg)
	c.get("/matrices/1/legs?limit=1&cursor="+first.Next).want(http.StatusOK, `"km":2.5}]}`)

	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/imports?week=2026-W51&depot=DC&column=location%3DWo", "file", "Wo,quantity\nS1,1\n").
		want(http.StatusCreated, `"matrix 1"`)
	c.compute("2026-W51", "")
	c.get("/customers/Acme/history").want(http.StatusOK, `"amount":"4.00"`)
	c.json("DELETE /rate-cards/1", "").want(http.StatusOK, "retired_at")
	c.get("/weeks").want(http.StatusOK, `"state":"unpriced"`)
}

func TestAllocateStoresNothing(t *testing.T) {
	c := newClient(t)
	c.upload("/allocate?method=equal&stability=true", "file", fixture.Paper).
		want(http.StatusOK, `"share":0.5`, `"in_core":true`)
	if c.Count("locations") != 0 {
		t.Error("it stored locations")
	}
}

func TestIDsAreText(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	ids := []string{"007", "7", "A/B", "100%", "50%2F", "Łódź & Söhne?", "'; DROP TABLE stops; --", "=1+1"}
	stops := fixture.Header + "2026-12-14,R,depot,DC,,0,0,,\n"
	for _, id := range ids {
		stops += "2026-12-14,R,stop," + id + "," + id + ",4,0,,\n"
	}
	c.upload("/imports", "file", stops).want(http.StatusCreated)
	c.compute("2026-W51", "")
	for _, id := range ids {
		got := decode[store.Customer](c.get("/customers/" + url.PathEscape(id)).want(http.StatusOK))
		if got.ID != id {
			t.Errorf("asked for %q and got %q", id, got.ID)
		}
		c.get("/locations/"+url.PathEscape(id)+"/history").want(http.StatusOK, `"stops":1`, `"amount":"1.00"`)
	}
}

func TestErrorsSayWhatToMend(t *testing.T) {
	const invalid = http.StatusUnprocessableEntity
	c := newClient(t)
	c.upload("/imports", "file", strings.Replace(fixture.Paper, "95.50", "lots", 1)).
		want(invalid, `"row":4`, `"column":"revenue"`)
	c.upload("/imports", "stops", fixture.Paper).want(invalid, "file")
	c.upload("/imports", "file", fixture.Paper, "dry_run", "true").want(invalid, "dry_run", "options go in the query")
	c.upload("/imports?dryrun=true", "file", fixture.Paper).want(invalid, "dryrun")
	c.json("POST /weeks/2026-W51/runs", "").want(http.StatusNotFound, "import them first")
	c.upload("/imports", "file", fixture.Paper).want(http.StatusCreated, "no rate card covers")
	c.json("POST /weeks/2026-W51/runs", "").want(invalid, "file.csv row 2")
	c.json("POST /weeks/2026-W51/runs", `{"method": "guess"}`).want(invalid, "not a method")
	c.json("POST /weeks/2026-W51/runs", `{"tolerance": -1}`).want(invalid, "tolerance")
	c.json("POST /rate-cards", strings.Replace(rates, "EUR", "EURO", 1)).want(invalid, "ISO 4217")
	c.json("POST /rate-cards", strings.Replace(rates, "1.00", "-1", 1)).want(invalid, "negative")
	c.json("POST /rate-cards", strings.Replace(rates, "01-01", "02-30", 1)).want(invalid, "not a date")
	c.json("PUT /locations/S1", `{"lat": 50.8}`).want(invalid, "lat and lon")
	c.get("/weeks/2025-W53/routes").want(invalid, "weeks 1 to 52")
	c.get("/customers/Nobody/history").want(http.StatusNotFound, "Nobody")
	c.get("/customers/a%00b").want(invalid, "NUL")
	c.get("/customers?cursor=x").want(invalid, "cursor")
	c.get("/nothing").want(http.StatusNotFound)
}
