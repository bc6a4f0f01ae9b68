package api_test

import (
	"net/http"
	"testing"

	"fairmile/internal/testkit/fixture"
)

func TestOrdersArePlannedAndImportedAsATask(t *testing.T) {
	const path = "/planned-imports?capacity=15&effort=0.01"
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/planned-imports?effort=11", "file", fixture.Orders).want(http.StatusUnprocessableEntity, "at most 10")
	c.upload(path, "file", "type,location,x,y\ndepot,DC,0,0\nstop,A,1,1\n").want(http.StatusUnprocessableEntity, "without a date")

	c.waitForTask(c.upload(path+"&dry_run=true", "file", fixture.Orders)).want(http.StatusOK, `"dry_run":true`, `"amount":"100.00"`)
	if c.Count("imports")+c.Count("uploads") != 0 {
		t.Error("something was stored")
	}
	c.waitForTask(c.upload(path+"&seed=7&save_mapping=orders", "file", fixture.Orders)).
		want(http.StatusOK, `"status":"finished"`, `"done":100`, `"import":2`, `"cause":"too_large"`)
	c.get("/imports/2").want(http.StatusOK, `"seed":7`, `"location":"Bulk"`)
	c.get("/mappings").want(http.StatusOK, `"name":"orders"`)

	c.upload("/imports", "file", fixture.Orders).want(http.StatusCreated, "the driven routes replace the plan", `"removed":2`)
	c.upload(path, "file", fixture.Orders).want(http.StatusConflict, "would count them twice")
}
