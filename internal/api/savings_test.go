package api_test

import (
	"net/http"
	"testing"

	"fairmile/internal/testkit/fixture"
)

func TestASavingIsATaskThatCanBeCancelled(t *testing.T) {
	c := newClient(t)
	c.SetRates("2026-01-01", "1")
	legs := "from,to,km\nDC,S1,100\nS1,DC,100\nDC,S2,105\nS2,DC,105\nS1,S2,5\nS2,S1,5\n"
	c.upload("/imports", "file", fixture.Paper, "distances", legs).want(http.StatusCreated)
	c.compute("2026-W51", "")
	const start = "POST /weeks/2026-W51/savings"

	c.json(start, "").want(http.StatusUnprocessableEntity, "never guessed from its loads")
	c.json(start, `{"capacity": ["12"], "date": "2026-12-15"}`).want(http.StatusUnprocessableEntity, "no route was driven")
	c.json(start, `{"capacity": ["12"], "effort": 11}`).want(http.StatusUnprocessableEntity, "the server allows at most 10")

	// Acme and Birch don't fit one vehicle of 12, so the plan needs a second route.
	started := c.json(start, `{"capacity": ["12"], "effort": 0.01}`).want(http.StatusAccepted, `"about":"2026-W51"`)
	c.waitForTask(started).want(http.StatusOK, `"driven_amount":"210.00"`, `"planned_amount":"410.00"`, `"saving":"-200.00"`, `"outdated":false`)

	// A plan can't read the matrix meanwhile, so it doesn't end by itself.
	release := c.Hold("LOCK matrix_rows")
	c.json(start, `{"capacity": ["12"]}`).want(http.StatusAccepted)
	c.json("POST /savings/2/cancel", "").want(http.StatusOK, `"status":"cancelled"`)
	release()

	c.SetRates("2026-12-01", "2")
	c.get("/savings/1").want(http.StatusOK, `"outdated":true`)
}
