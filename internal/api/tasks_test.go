package api_test

import (
	"net/http"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

func TestTasksAreBoundedListedAndCancelledByTheirOwners(t *testing.T) {
	c := newClient(t)
	admin := c.token
	c.Config.MaxTasks = 2
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/imports", "file", fixture.Paper).want(http.StatusCreated)
	c.compute("2026-W51", "")
	// A report can't read the allocations meanwhile, so none ends by itself.
	release := c.Hold("LOCK allocations")

	viewer := c.Token(model.Viewer).Secret
	c.token = viewer
	c.json("POST /customers/Acme/reports", "").want(http.StatusAccepted, `"owner":"viewer"`, `"stage":"waiting"`)
	c.json("POST /customers/Birch/reports", "").want(http.StatusAccepted)
	refused := c.json("POST /customers/Acme/reports", "").want(http.StatusTooManyRequests, "you have 2 unfinished tasks", "max_tasks")
	if refused.header.Get("Retry-After") == "" {
		t.Error("the refusal doesn't say when to try again")
	}

	c.token = c.Token(model.Analyst).Secret
	verification := c.json("POST /verifications", "").want(http.StatusAccepted)
	c.json("POST /reports/1/cancel", "").want(http.StatusForbidden, "only its owner or an admin")
	c.json("POST /tasks/1/cancel", "").want(http.StatusForbidden, "only its owner or an admin")
	c.json("POST /reports/3/cancel", "").want(http.StatusNotFound, "there is no report 3")
	first := decode[store.Page[store.Task]](c.get("/tasks?owner=viewer&limit=1").want(http.StatusOK, `"about":"Birch, 2026-W51"`))
	c.get("/tasks?owner=viewer&cursor="+first.Next).want(http.StatusOK, `"about":"Acme, 2026-W51"`, `"kind":"report"`)
	c.get("/tasks?status=asleep").want(http.StatusUnprocessableEntity)

	c.token = viewer
	c.json("POST /reports/2/cancel", "").want(http.StatusOK, `"status":"cancelled"`, `"cancelled_by":"viewer"`)
	c.token = admin
	c.json("POST /tasks/1/cancel", "").want(http.StatusOK, `"status":"cancelled"`, `"cancelled_by":"admin"`)
	release()
	c.waitForTask(verification).want(http.StatusOK, `"intact":true`)
}
