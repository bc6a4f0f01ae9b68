package gate_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// busyUpload sends a form in chunks, with more after its last part than the form's parser reads. The handler
// stands for a reader that works until its context ends, and sends the reason. It has begun when this returns.
func busyUpload(t *testing.T, g *gate.Gate) (client net.Conn, ended <-chan error) {
	t.Helper()
	rule := gate.Rule{Action: model.Import, Files: true}
	admitted := make(chan error, 1)
	reason := make(chan error, 1)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r, end := g.Begin(r, "upload", rule)
		defer end()
		leave, err := g.Admit(w, r, store.Token{Role: model.Analyst}, rule)
		admitted <- err
		if err != nil {
			return
		}
		defer leave()
		<-r.Context().Done()
		reason <- context.Cause(r.Context())
	}))
	t.Cleanup(server.Close)

	client, err := net.Dial("tcp", server.Listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { client.Close() })
	form := "--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\nrows\r\n--b--\r\n" + strings.Repeat("\r\n", 10_000)
	fmt.Fprintf(client, "POST / HTTP/1.1\r\nHost: test\r\nContent-Type: multipart/form-data; boundary=b\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", len(form), form)
	if err := <-admitted; err != nil {
		t.Fatal(err)
	}
	return client, reason
}

func TestWhatEndsABusyUpload(t *testing.T) {
	for name, c := range map[string]struct {
		timeout time.Duration
		happen  func(*gate.Gate, net.Conn)
		want    error
	}{
		"its client leaves": {time.Minute, func(_ *gate.Gate, client net.Conn) { client.Close() }, context.Canceled},
		"the server stops":  {time.Minute, func(g *gate.Gate, _ net.Conn) { g.StopUploads() }, gate.ErrStopping},
		"its time is up":    {2 * time.Second, func(*gate.Gate, net.Conn) {}, gate.ErrBusy},
	} {
		t.Run(name, func(t *testing.T) {
			limits := gate.DefaultLimits()
			limits.UploadTimeout = c.timeout
			g := gate.New(limits, 2, slog.Default())
			client, ended := busyUpload(t, g)
			c.happen(g, client)
			if got := <-ended; !errors.Is(got, c.want) {
				t.Errorf("it ended with %v", got)
			}
		})
	}
}
