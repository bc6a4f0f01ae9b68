package gate_test

import (
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// admit offers the gate a token's upload of nearly so many MiB, with its length stated or not.
// It also returns how much of the body was left unread.
func admit(t *testing.T, g *gate.Gate, token int64, mib int, statesLength bool) (leave func(), unread int, err error) {
	t.Helper()
	body := strings.NewReader("--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n" + strings.Repeat("x", mib<<20-100) + "\r\n--b--\r\n")
	r := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/", body)
	r.Header.Set("Content-Type", "multipart/form-data; boundary=b")
	if !statesLength {
		r.ContentLength = -1
	}
	rule := gate.Rule{Action: model.Import, Files: true}
	r, end := g.Begin(r, "upload", rule)
	t.Cleanup(end)
	leave, err = g.Admit(httptest.NewRecorder(), r, store.Token{ID: token, Role: model.Analyst}, rule)
	return leave, body.Len(), err
}

func TestUploadsThatWaitAreBounded(t *testing.T) {
	for name, statesLength := range map[string]bool{"with a length": true, "in chunks": false} {
		t.Run(name, func(t *testing.T) {
			temporary := t.TempDir()
			t.Setenv("TMPDIR", temporary)
			limits := gate.DefaultLimits()
			limits.MaxUploadMB = 20
			limits.WaitingPerTokenMB = 24
			limits.WaitingMB = 30
			g := gate.New(limits, 2, slog.Default())
			admitted := func(token int64, mib int) (leave func()) {
				t.Helper()
				leave, _, err := admit(t, g, token, mib, statesLength)
				if err != nil {
					t.Fatalf("%d MiB of token %d: %v", mib, token, err)
				}
				return leave
			}
			refused := func(token int64, mib int, setting string) {
				t.Helper()
				_, unread, err := admit(t, g, token, mib, statesLength)
				if !errors.Is(err, model.ErrTooMany) || !strings.Contains(err.Error(), setting) || unread == 0 {
					t.Errorf("%d MiB of token %d: got %v with %d bytes unread", mib, token, err, unread)
				}
			}

			leave := admitted(1, 12)
			refused(1, 14, "(waiting_uploads_per_token_mb)")
			refused(2, 20, "(waiting_uploads_mb)")
			admitted(2, 18)() // The refused ones have given back what they took.
			leave()
			admitted(1, 20)()
			if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
				t.Errorf("left on disk: %v, %v", left, err)
			}
		})
	}
}

// A server that was set up for larger uploads before there was a bound must still take them.
func TestThereIsAlwaysRoomForTheLargestUpload(t *testing.T) {
	limits := gate.DefaultLimits()
	limits.MaxUploadMB = 4000
	if room := limits.UploadRoom(); room.All != 4000<<20 || room.Own != 4000<<20 {
		t.Errorf("got %+v", room)
	}
}
