package api_test

import (
	"net/http"
	"strings"
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func clientWithPaper(t *testing.T) *client {
	t.Helper()
	c := newClient(t)
	c.SetRates("2026-01-01", "1")
	c.Import(fixture.Paper)
	c.Wait(c.Start("2026-W51"), false)
	return c
}

func TestReportsInEveryFormat(t *testing.T) {
	t.Parallel()
	c := clientWithPaper(t)
	// With no goods to pay for, and at a margin of 50%, Birch's 110.00 needs 220.00, and it pays 95.50.
	fileNames := map[string]string{
		"/customers/Birch/report": "cost-to-serve-Birch-internal",
		"/portfolio":              "portfolio",
	}
	for path, name := range fileNames {
		c.get(path+"?gross_margin=100&target_margin=50").want(http.StatusOK, `"amount":"110.00"`, `"124.50"`)
		for _, format := range []report.Format{report.PDF, report.XLSX, report.HTML} {
			r := c.get(path + "?gross_margin=100&target_margin=50&format=" + string(format)).want(http.StatusOK)
			text := documenttest.Text(t, format, []byte(r.body))
			disposition := "attachment; filename=" + name + "-2026-W51-2026-W51." + string(format)
			if r.header.Get("Content-Type") != format.ContentType() || r.header.Get("Content-Disposition") != disposition {
				t.Errorf("%s came with %v", r.route, r.header)
			}
			if !strings.Contains(text, "110.00") || !strings.Contains(text, "124.50") {
				t.Errorf("%s says %s", r.route, text)
			}
		}
	}
	r := c.get("/customers/Birch/report?for_customer=true").want(http.StatusOK, `"110.00"`)
	if strings.Contains(r.body, "Acme") || strings.Contains(r.body, "95.50") {
		t.Errorf("the customer's edition is %s", r.body)
	}
	c.get("/customers/Birch/report?rule_of_thumb=moat").want(http.StatusOK, `"rules_of_thumb":[{"basis":"moat"`)
	c.send("GET /openapi.json", "", nil).want(http.StatusOK, `"#/components/schemas/CustomerReport"`, `"application/pdf"`)

	c.get("/customers/Nobody/report").want(http.StatusNotFound, "Nobody")
	c.get("/customers/Birch/report?format=docx").want(http.StatusUnprocessableEntity)
	c.get("/portfolio?gross_margin=0.25").want(http.StatusUnprocessableEntity, "gross_margin")
	c.get("/portfolio?from=2026-W51&to=2026-W50").want(http.StatusUnprocessableEntity, "swap")
	c.get("/portfolio?as_known_on=2020-01-01").want(http.StatusNotFound)
}

func TestLongReportIsATask(t *testing.T) {
	t.Parallel()
	c := clientWithPaper(t)
	c.Config.CompanyName = "Avon Wholesale"
	c.json("POST /customers/Nobody/reports", "").want(http.StatusNotFound)
	c.stopWorker()
	started := c.json("POST /customers/Birch/reports?from=2026-W50&gross_margin=25", "").want(http.StatusAccepted)
	path := strings.TrimPrefix(started.header.Get("Location"), "/api/v1")
	c.get(path+"/file?format=pdf").want(http.StatusConflict, "running")

	c.StartWorker(jobs.WorkerConfig{Tasks: true})
	var task jobs.Task[report.Report]
	fixture.Eventually(t, "the report ends", func() bool {
		task = decode[jobs.Task[report.Report]](c.get(path).want(http.StatusOK))
		return !task.Running()
	})
	if task.Result == nil || task.Total == 0 || task.Done != task.Total {
		t.Fatalf("got %+v", task)
	}
	fromTask := c.get(path + "/file?format=pdf").want(http.StatusOK)
	atOnce := c.get("/customers/Birch/report?from=2026-W50&gross_margin=25&format=pdf")
	if fromTask.body != atOnce.body {
		t.Error("the task's PDF differs from the one made at once")
	}

	c.get(path).want(http.StatusOK, `"stated_gross_margin":25`, `"company":{"name":"Avon Wholesale"}`)
	c.SetRates("2026-01-01", "2")
	for _, outdated := range []string{path, "/customers/Birch/report", "/portfolio"} {
		c.get(outdated).want(http.StatusOK, `"outdated":true,"outdated_by":["rates"]`)
	}
	c.get(path+"/file?format=html").want(http.StatusOK, "2026-W51 are outdated")
}
