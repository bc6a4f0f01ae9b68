package api_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"fairmile/internal/api"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

// needs lists the routes by the least role that may call them. It is written apart from the routes, to check them.
// A GET that isn't listed is a viewer's, and any other route must be listed.
var needs = map[model.Role][]string{
	model.Viewer: {
		"POST /customers/:id/reports",
		"POST /reports/:id/cancel",
		"POST /tasks/:id/cancel",
	},
	model.Analyst: {
		"POST /imports",
		"POST /planned-imports",
		"GET /planned-imports/:id",
		"POST /planned-imports/:id/cancel",
		"POST /locations",
		"POST /matrices",
		"PUT /locations/:id",
		"PUT /customers/:id",
		"POST /merges",
		"DELETE /merges/:id",
		"POST /twins/dismissals",
		"DELETE /mappings/:name",
		"POST /allocate",
		"POST /plan",
		"POST /plans",
		"GET /plans/:id",
		"GET /plans/:id/file",
		"POST /plans/:id/cancel",
		"POST /weeks/:week/runs",
		"POST /weeks/:week/withdraw",
		"POST /weeks/:week/revert",
		"POST /runs/:id/cancel",
		"POST /outdated-weeks/runs",
		"POST /verifications",
		"POST /what-ifs",
		"POST /replans",
		"GET /replans/:id",
		"POST /replans/:id/cancel",
		"GET /scenarios",
		"GET /scenarios/:name",
		"PUT /scenarios/:name",
		"DELETE /scenarios/:name",
		"GET /weeks/:week/scenarios",
		"POST /weeks/:week/rankings",
		"GET /rankings/:id",
		"GET /weeks/:week/grid",
		"GET /weeks/:week/grid.geojson",
		"POST /rankings/:id/cancel",
		"POST /weeks/:week/savings",
		"GET /savings/:id",
		"POST /savings/:id/cancel",
		"POST /verifications/:id/cancel",
	},
	model.Admin: {
		"POST /rate-cards",
		"DELETE /rate-cards/:id",
		"POST /weeks/:week/close",
		"POST /weeks/:week/restate",
		"POST /outdated-weeks/restatements",
		"GET /tokens",
		"POST /tokens",
		"DELETE /tokens/:id",
	},
}

func TestEveryRegisteredRouteKeepsItsRule(t *testing.T) {
	c := newClient(t)
	revoked := c.Token(model.Admin)
	expired := c.Token(model.Admin)
	fixture.Must(c.Store.RevokeToken(t.Context(), revoked.ID))(t)
	c.Tamper(fmt.Sprint(`UPDATE tokens SET expires_at = now() WHERE id = `, expired.ID))
	byRank := []store.NewToken{c.Token(model.Viewer), c.Token(model.Analyst), c.Token(model.Admin)}
	refusals := []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusTooManyRequests}
	pathParameter := regexp.MustCompile(`:\w+`)

	for _, route := range c.handler.(*echo.Echo).Routes() {
		if route.Method == http.MethodGet && strings.HasPrefix(route.Path, "/openapi") {
			continue
		}
		name := route.Method + " " + strings.TrimPrefix(route.Path, "/api/v1")
		least := slices.IndexFunc(byRank, func(token store.NewToken) bool {
			return slices.Contains(needs[token.Role], name)
		})
		if least < 0 && route.Method != http.MethodGet {
			t.Errorf("%s has no rule", name)
		}
		request := route.Method + " " + pathParameter.ReplaceAllString(route.Path, "99")
		for _, secret := range []string{"", "fm_guess", revoked.Secret, expired.Secret} {
			c.token = secret
			// Requests without a live token share one rate limit, so most of these are told to slow down.
			if r := c.send(request, "", nil); r.status != http.StatusTooManyRequests {
				r.want(http.StatusUnauthorized)
			}
		}
		for rank, token := range byRank {
			c.token = token.Secret
			r := c.send(request, "", nil)
			if rank < least {
				r.want(http.StatusForbidden, "needs the "+string(byRank[least].Role)+" role")
			} else if slices.Contains(refusals, r.status) {
				t.Errorf("%s as %s: got %d: %s", name, token.Role, r.status, r.body)
			}
		}
	}
}

func TestAnAdminManagesTokens(t *testing.T) {
	c := newClient(t)
	admin := c.token
	c.json("POST /tokens", `{"name": " "}`).want(http.StatusUnprocessableEntity, "needs a name")
	c.json("POST /tokens", `{"name": "erp", "role": "root"}`).want(http.StatusUnprocessableEntity, "role")
	for _, wrong := range []string{"0d", "-1h", "90", "tomorrow", "99999999d"} {
		c.json("POST /tokens", `{"name": "erp", "expires": "`+wrong+`"}`).
			want(http.StatusUnprocessableEntity, "write it as 90d")
	}
	create := func(body string, pieces ...string) store.NewToken {
		t.Helper()
		return decode[store.NewToken](c.json("POST /tokens", body).want(http.StatusCreated, pieces...))
	}
	lasting := create(`{"name": "a", "expires": "never"}`)
	if lasting.ExpiresAt != nil {
		t.Errorf("got %+v", lasting)
	}
	usual := create(`{"name": "b"}`, `"role":"viewer"`, `"created_by":"token:admin#1"`)
	if life := usual.ExpiresAt.Sub(usual.CreatedAt); life != 90*24*time.Hour {
		t.Errorf("it lasts %s", life)
	}
	c.token = create(`{"name": "c", "expires": "1s"}`).Secret
	fixture.Eventually(t, "the token expires", func() bool { return c.get("/status").status == http.StatusUnauthorized })

	c.token = usual.Secret
	status := decode[api.Status](c.get("/status").want(http.StatusOK))
	if status.Token.Name != "b" || status.Settings != *c.Settings {
		t.Errorf("got %+v", status)
	}
	c.token = admin
	c.json(fmt.Sprint("DELETE /tokens/", usual.ID), "").want(http.StatusOK, `"status":"revoked"`)
	list := c.get("/tokens").want(http.StatusOK, `"status":"expired"`)
	if strings.Contains(list.body, "fm_") {
		t.Errorf("a secret is listed: %s", list.body)
	}
	c.token = usual.Secret
	c.get("/status").want(http.StatusUnauthorized, "revoked")
}

func TestATokenThatAsksTooOftenIsSlowedAlone(t *testing.T) {
	limits := gate.DefaultLimits()
	limits.Rate = 2
	c := newLimitedClient(t, limits)
	for _, secret := range []string{c.token, "fm_guess"} {
		c.token = secret
		var r response
		for i := 0; i < 1000 && r.status != http.StatusTooManyRequests; i++ {
			r = c.get("/weeks")
		}
		r.want(http.StatusTooManyRequests, "wait a second")
		if r.header.Get("Retry-After") != "1" {
			t.Errorf("got %v", r.header)
		}
	}
	c.token = c.Token(model.Viewer).Secret
	c.get("/weeks").want(http.StatusOK)
}

func TestARequestThatTakesTooLongIsCutShort(t *testing.T) {
	limits := gate.DefaultLimits()
	limits.RequestTimeout = 300 * time.Millisecond
	limits.UploadTimeout = 400 * time.Millisecond
	c := newLimitedClient(t, limits)
	release := c.Hold(`LOCK customers`)
	c.get("/customers").want(http.StatusTooManyRequests, "no answer within 300ms")
	c.upload("/imports", "file", fixture.Paper).want(http.StatusTooManyRequests, "no answer within 400ms")
	release()
	if c.Count("imports") != 0 {
		t.Error("the import went on")
	}

	stalled := fixture.Must(net.Dial("tcp", strings.TrimPrefix(c.url, "http://")))(t)
	defer stalled.Close()
	fmt.Fprintf(stalled, "POST /api/v1/imports HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\n"+
		"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 999\r\n\r\n--b", c.token)
	if line := fixture.Must(bufio.NewReader(stalled).ReadString('\n'))(t); !strings.Contains(line, "408") {
		t.Errorf("a stalled upload got %s", line)
	}
}

func TestBodiesAreBoundedAndLeaveNoFile(t *testing.T) {
	limits := gate.DefaultLimits()
	limits.MaxUploadMB = 10
	c := newLimitedClient(t, limits)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)

	const form = "multipart/form-data; boundary=b"
	file := func(mb int) string {
		const header = "--b\r\nContent-Disposition: form-data; name=\"other\"; filename=\"f\"\r\n\r\n"
		return header + strings.Repeat(" ", mb<<20) + "\r\n--b--\r\n"
	}
	// A reader of unknown length is sent in chunks, so its size shows only as it is read.
	for _, body := range []func(string) io.Reader{
		func(s string) io.Reader { return strings.NewReader(s) },
		func(s string) io.Reader { return io.MultiReader(strings.NewReader(s)) },
	} {
		padded := strings.Repeat(" ", 1<<20) + rates
		c.send("POST /api/v1/rate-cards", "application/json", body(padded)).want(http.StatusRequestEntityTooLarge)
		c.send("POST /api/v1/imports", form, body(file(10))).want(http.StatusRequestEntityTooLarge, "10 MiB")
		c.send("POST /api/v1/imports", form, body(file(9))).want(http.StatusUnprocessableEntity, "file")
	}
	fixture.Eventually(t, "the uploads are removed", func() bool { return len(fixture.Must(os.ReadDir(temporary))(t)) == 0 })
}
