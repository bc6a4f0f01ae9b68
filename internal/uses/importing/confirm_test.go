package importing_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
)

// previewed uploads some files and previews them, and returns the confirmation of just that.
func previewed(t *testing.T, w *fixture.World, in ingest.Input) (importing.Confirmation, importing.Preview) {
	t.Helper()
	id := fixture.Must(w.Importer.Stage(t.Context(), in))(t)
	proposal := importing.Proposal{Upload: fixture.Must(w.Importer.Staged(t.Context(), id))(t)}
	preview := fixture.Must(w.Importer.Preview(t.Context(), proposal))(t)
	return importing.Confirmation{Proposal: proposal, Shown: preview.Shown}, preview
}

func wantRefusal(t *testing.T, w *fixture.World, c importing.Confirmation, want error) {
	t.Helper()
	before := rows(w)
	if _, err := w.Importer.Confirm(t.Context(), c); !errors.Is(err, want) || rows(w) != before {
		t.Errorf("got %v and %d new rows, want %v", err, rows(w)-before, want)
	}
}

// A reading option that is added later is held to this too.
func TestEverySettingMustBeAsShown(t *testing.T) {
	w := inDecember(t)
	shown, _ := previewed(t, w, fixture.Stops(fixture.Paper))

	for field := range reflect.TypeFor[ingest.Options]().Fields() {
		changed := shown
		switch option := reflect.ValueOf(&changed.Read).Elem().FieldByIndex(field.Index).Addr().Interface().(type) {
		case *string:
			*option = "other"
		case *model.Week:
			*option = fixture.Week("2026-W51")
		case *model.Date:
			*option = fixture.Week("2026-W51").Monday()
		case *map[string]string:
			*option = map[string]string{"revenue": ""}
		default:
			if !slices.Contains([]string{"Zone", "LastingIDs"}, field.Name) { // The importer sets these itself.
				t.Errorf("%s isn't tried", field.Name)
			}
			continue
		}
		t.Run(field.Name, func(t *testing.T) { wantRefusal(t, w, changed, importing.ErrSettingsChanged) })
	}
	another, _ := previewed(t, w, fixture.Stops(fixture.Paper))
	for name, change := range map[string]func(*importing.Confirmation){
		"distances":  func(c *importing.Confirmation) { c.DistancesFrom = "coordinates" },
		"others":     func(c *importing.Confirmation) { c.Others = importing.DropOthers },
		"upload":     func(c *importing.Confirmation) { c.Upload = another.Upload },
		"no preview": func(c *importing.Confirmation) { c.Shown = importing.Shown{} },
	} {
		changed := shown
		change(&changed)
		t.Run(name, func(t *testing.T) { wantRefusal(t, w, changed, importing.ErrSettingsChanged) })
	}

	fixture.Must(w.Importer.Confirm(t.Context(), shown))(t)
	if w.Count("revisions") != 1 || w.Count("uploads") != 1 {
		t.Errorf("%d revisions and %d uploads are left", w.Count("revisions"), w.Count("uploads"))
	}
}

func TestWhatOutdatesAPreview(t *testing.T) {
	nextWeek := strings.ReplaceAll(fixture.Paper, "12-14", "12-21")
	for name, c := range map[string]struct {
		meanwhile func(*testing.T, *fixture.World)
		outdates  bool
	}{
		"rates are set":         {func(_ *testing.T, w *fixture.World) { w.SetRates("2026-06-01", "2") }, false},
		"another week comes":    {func(_ *testing.T, w *fixture.World) { w.Import(strings.ReplaceAll(fixture.Paper, "12-14", "12-07")) }, false},
		"the week gets a route": {func(_ *testing.T, w *fixture.World) { w.Import(strings.ReplaceAll(fixture.Paper, "12-14", "12-23")) }, true},
		"its own route comes":   {func(_ *testing.T, w *fixture.World) { w.Import(nextWeek) }, true},
		"a location changes hands": {func(t *testing.T, w *fixture.World) {
			t.Helper()
			fixture.Must(w.Importer.PutLocation(t.Context(), model.Location{ID: "S2", Customer: "Cedar"}))(t)
		}, true},
		"the week is closed": {func(t *testing.T, w *fixture.World) {
			t.Helper()
			w.Run("2026-W52")
			fixture.Must(w.Uses().Auditor.Close(t.Context(), audit.CloseRequest{Week: fixture.Week("2026-W52")}))(t)
		}, true},
	} {
		t.Run(name, func(t *testing.T) {
			w := inDecember(t)
			w.SetRates("2026-01-01", "1")
			w.Import(strings.ReplaceAll(fixture.Paper, "12-14", "12-22"))
			// The matrix is new, so it has one id in the preview and another in the import.
			shown, _ := previewed(t, w, withMatrix(bare, matrix))
			c.meanwhile(t, w)
			if c.outdates {
				wantRefusal(t, w, shown, importing.ErrOutcomeChanged)
				shown.Shown = fixture.Must(w.Importer.Preview(t.Context(), shown.Proposal))(t).Shown
			}
			fixture.Must(w.Importer.Confirm(t.Context(), shown))(t)
		})
	}
}

func TestARepeatNeedsADecisionWhoseOutcomeWasShown(t *testing.T) {
	for _, others := range []importing.Others{importing.KeepOthers, importing.DropOthers} {
		w := inDecember(t)
		w.Import(routesHeader + routesOn("2026-12-14", 1, "R1:DC:abc") + routesOn("2026-12-17", 1, "R1:DC:ab R2:DC:de"))
		shown, preview := previewed(t, w, fixture.Stops(routesHeader+routesOn("2026-12-14", 1, "A:DC:abc")))
		wantRefusal(t, w, shown, importing.ErrUndecided)

		both := preview.Alternatives[0]
		if len(both.OtherDays) != 1 || both.OtherDays[0].Names() != `"R1", "R2"` || both.SameDays[0].Names() != `"R1"` {
			t.Errorf("got %+v", both)
		}
		want := map[importing.Others]importing.Size{importing.KeepOthers: both.Added, importing.DropOthers: both.Replaced}[others]
		shown.Others = others
		fixture.Must(w.Importer.Confirm(t.Context(), shown))(t)
		stored := fixture.Must(w.Store.Revision(t.Context(), both.Week, 0))(t)
		if got := (importing.Size{Routes: stored.Routes, Stops: stored.Stops}); got != want {
			t.Errorf("%s: the week has %+v, and the preview said %+v", others, got, want)
		}
	}
}

func TestFilesThatWaitAreBounded(t *testing.T) {
	w := fixture.New(t)
	w.Config.Limits.MaxUploadMB = 1
	w.Config.Limits.WaitingPerTokenMB = 3
	w.Config.Limits.WaitingMB = 5
	first := w.For(model.Operator("first")).Importer
	second := w.For(model.Operator("second")).Importer
	// stageMany sends eight small files at once, and counts those that are kept.
	stageMany := func(im importing.Importer, refusal string) int32 {
		var kept atomic.Int32
		var group errgroup.Group
		for range 8 {
			group.Go(func() error {
				_, err := im.Stage(t.Context(), fixture.Stops(fixture.Paper))
				if err == nil {
					kept.Add(1)
				} else if !errors.Is(err, model.ErrTooMany) || !strings.Contains(err.Error(), refusal) {
					return err
				}
				return nil
			})
		}
		fixture.Must(0, group.Wait())(t)
		return kept.Load()
	}

	if kept := stageMany(first, "may have 3 MiB together"); kept != 3 {
		t.Errorf("the first kept %d", kept)
	}
	if kept := stageMany(second, "too many others"); kept != 2 {
		t.Errorf("the second kept %d", kept)
	}
	waiting := fixture.Must(first.Waiting(t.Context()))(t)
	fixture.Must(0, first.Unstage(t.Context(), waiting[0].ID))(t)
	if kept := stageMany(second, "may have 3 MiB together"); len(waiting) != 3 || kept != 1 {
		t.Errorf("the first had %d, and once it discarded one the second kept %d", len(waiting), kept)
	}

	w.Exec(`UPDATE uploads SET expires_at = now() - interval '1 second'`)
	large := withMatrix(strings.Repeat("x", 1<<20), strings.Repeat("x", 1<<20+1))
	fixture.Must(first.Stage(t.Context(), large))(t)
	if kept := stageMany(first, "may have 3 MiB together"); kept != 0 {
		t.Errorf("beside files of over 2 MiB, the first kept %d", kept)
	}
}
