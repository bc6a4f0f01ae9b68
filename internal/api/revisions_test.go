package api_test

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"fairmile/internal/testkit/fixture"
)

func TestWithdrawingAndGoingBack(t *testing.T) {
	c := newClient(t)
	c.SetRates("2026-01-01", "1")
	c.Import(fixture.Paper + fixture.RandomRoute("2026-12-15", "R2", 2, 1))
	computedAt := url.QueryEscape(c.Run("2026-W51").EndedAt.Format(time.RFC3339Nano))
	const withdraw, revert = "POST /weeks/2026-W51/withdraw", "POST /weeks/2026-W51/revert"

	// None of these slips may be read as the whole week.
	for _, body := range []string{
		`{}`,
		`{"reason": " "}`,
		`{"reason": "x", "route": ""}`,
		`{"reason": "x", "date": ""}`,
		`{"reason": "x", "day": "2026-12-15"}`,
		`{"reason": "x", "date": "2026-12-21"}`,
	} {
		c.json(withdraw, body).want(http.StatusUnprocessableEntity)
	}
	c.json(withdraw, `{"reason": "x", "route": "R9"}`).want(http.StatusNotFound)
	c.json(withdraw, `{"reason": "x", "if_revision": 2}`).want(http.StatusConflict)

	c.json(withdraw, `{"reason": "never driven", "date": "2026-12-15", "route": "R2", "if_revision": 1}`).
		want(http.StatusOK, `"revision":2`, `"removed":1`, `"next_step":"compute"`, `"withdrawn_locations":2`)
	c.json(withdraw, `{"reason": "the wrong year"}`).want(http.StatusOK, `"routes":0`, `"next_step":"gone"`)
	for _, list := range []string{"/weeks", "/runs", "/customers", "/locations", "/customers/Birch/history", "/weeks/2026-W51/routes"} {
		c.get(list).want(http.StatusOK, `"items":[]`)
	}
	c.get("/weeks/2026-W51/allocations").want(http.StatusNotFound, "was withdrawn")
	c.get("/weeks/2026-W51/allocations?as_known_on="+computedAt).want(http.StatusOK, `"110.00"`)
	c.get("/withdrawn-weeks").want(http.StatusOK, `"week":"2026-W51"`, `"reason":"the wrong year"`)

	c.json(revert, `{"reason": "x", "to": 9}`).want(http.StatusNotFound)
	c.json(revert, `{"reason": "it was right", "to": 1}`).want(http.StatusOK, `"revision":4`, `"back_to":1`, `"next_step":"none"`)
	c.get("/weeks/2026-W51/allocations").want(http.StatusOK, `"110.00"`)

	// A page of one revision still tells how that differs from the one before.
	type page struct {
		Next string `json:"next_cursor"`
	}
	first := decode[page](c.get("/weeks/2026-W51/revisions?limit=1").want(http.StatusOK, `"import":1`, `"cause":"import"`, `"added":2`))
	c.get("/weeks/2026-W51/revisions?limit=1&cursor="+first.Next).
		want(http.StatusOK, `"cause":"withdrawal"`, `"changes":[{"date":"2026-12-15","route":"R2","change":"removed"}]`)
}
