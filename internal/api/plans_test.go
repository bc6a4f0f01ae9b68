package api_test

import (
	"net/http"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
)

// instance is a 3-4-5 triangle.
const instance = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n"

func TestPlanUsesTheStoredRatesAndStoresNothing(t *testing.T) {
	const path = "/plan?capacity=15&effort=0.01"
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload(path, "file", fixture.Orders).want(http.StatusOK, `"amount": "100.00"`, `"cause": "too_large"`)
	c.upload(path+"&format=csv", "file", fixture.Orders).want(http.StatusOK, "arrival,begins,departure,planned")
	c.upload(path+"&format=sol", "file", instance).want(http.StatusOK, "Cost 12\n")
	if answer := c.upload(path, "file", instance).want(http.StatusOK); strings.Contains(answer.body, "currency") {
		t.Errorf("an instance's lengths were priced as km: %s", answer.body)
	}
	c.upload(path+"&format=sol", "file", fixture.Orders).want(http.StatusUnprocessableEntity, "write a stop list")
	c.upload("/plan?effort=2", "file", fixture.Orders).want(http.StatusUnprocessableEntity, "POST /api/v1/plans")
	c.upload("/plan?capacity=much", "file", fixture.Orders).want(http.StatusUnprocessableEntity, "is not a capacity")
	if c.Count("locations") != 0 {
		t.Error("it stored locations")
	}
}

func TestAPlanIsATaskThatCanBeCancelled(t *testing.T) {
	const path = "/plans?capacity=15&effort=0.01"
	c := newClient(t)
	c.upload("/plans?effort=11", "file", fixture.Orders).want(http.StatusUnprocessableEntity, "at most 10", "fairmile plan FILE")
	c.upload(path, "file", "nothing,useful\n1,2\n").want(http.StatusUnprocessableEntity)

	c.waitForTask(c.upload(path, "file", fixture.Orders)).want(http.StatusOK, `"status":"finished"`, `"cause":"too_large"`)
	atOnce := c.upload("/plan?capacity=15&effort=0.01&format=csv", "file", fixture.Orders).want(http.StatusOK)
	c.get("/plans/1/file").want(http.StatusOK, atOnce.body)

	const vroom = `{"vehicles": [{"id": 1, "start": [4, 50]}], "jobs": [{"id": 7, "location": [4.1, 50]}]}`
	c.waitForTask(c.upload(path, "file", vroom)).want(http.StatusOK, `"location":"7"`)

	c.stopWorker()
	c.upload(path, "file", fixture.Orders).want(http.StatusAccepted)
	c.json("POST /plans/3/cancel", "").want(http.StatusOK, `"status":"cancelled"`)
	c.get("/plans/3/file").want(http.StatusConflict, "cancelled")
	if c.Count("imports")+c.Count("uploads") != 0 {
		t.Error("something was stored")
	}
}
