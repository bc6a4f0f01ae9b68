package web_test

import (
	"context"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

// A newcomer's whole journey, with a file whose headers the reader can't know.
func TestFromAnEmptyDatabaseToAReport(t *testing.T) {
	var tilesServed atomic.Int32
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if png.Encode(w, image.NewGray(image.Rect(0, 0, 1, 1))) == nil {
			tilesServed.Add(1)
		}
	}))
	defer tiles.Close()
	s := newSite(t, web.Tiles{URL: tiles.URL + "/{z}/{x}/{y}.png", Credit: "<b>Test</b> tiles"}).withWorker()
	b := newBrowser(t)
	stops := filepath.Join(t.TempDir(), "tours.csv")
	if err := os.WriteFile(stops, []byte(`Wann;Wo;Kunde;Oben;Rechts
14.12.2026;Lager;;50,80;4,30
14.12.2026;Laden;Żabka <i>&</i> Söhne;50,90;4,50
21.12.2026;Lager;;50,80;4,30
21.12.2026;Laden;Żabka <i>&</i> Söhne;50,90;4,50
21.12.2026;Kiosk;Birch;50,92;4,45
`), 0o600); err != nil {
		t.Fatal(err)
	}

	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")
	b.press("Set rates")
	b.waitForText("Set rates from a date on")
	b.fill("from", "2026-01-01", "currency", "EUR", "per_km", "1.20")
	b.press("Set rates")
	b.waitForText("The rates are set")

	b.press("Import")
	b.waitForText("Nothing is imported until you confirm")
	b.do(chromedp.SetUploadFiles(chromedp.CSS(`[name=file]`), []string{stops}))
	b.press("Preview")
	b.waitForText("Nothing has been imported")
	b.fill("column.date", "Wann", "column.location", "Wo", "column.customer", "Kunde")
	b.fill("column.lat", "Oben", "column.lon", "Rechts")
	b.press("Preview again")
	b.waitForText("It adds 2 customers and 3 locations")
	b.press("Import and compute")
	b.press("See the week")
	b.waitForText("Week 2026-W52")
	fixture.Eventually(t, "both weeks are computed", func() bool { return s.Count("runs WHERE status = 'finished'") == 2 })

	b.press("Żabka <i>&</i> Söhne")
	b.waitForText("Birch joined Monday's route")
	b.waitForText("<b>Test</b> tiles")
	b.press("1")
	b.waitForText("No group of stops pays more")
	b.waitUntil(`document.querySelectorAll(".pin.stop").length == 2`)

	b.press("What if")
	b.waitForText("Click to place")
	b.do(chromedp.Click(chromedp.ID("show-grid")))
	b.waitForText("A visit adds from")
	b.do(chromedp.Click(chromedp.ID("map")))
	b.waitForText("Break-even price")
	b.waitUntil(`document.querySelector(".pin.prospect") && document.getElementById("neighbours").innerText.includes("Birch")`)
	b.fill("name", "Halfway")
	b.press("Save")
	b.waitForText("Customers cheaper")

	b.press("Customers")
	b.waitForText("The portfolio")
	b.press("Birch")
	b.press("Prepare the report")
	b.waitForText("The report is ready")
	saved := t.TempDir()
	b.do(chromedp.Func(func(ctx context.Context, tab *chromedp.Target) error {
		params := cdpbrowser.SetDownloadBehaviorParams{
			Behavior:     cdpbrowser.SetDownloadBehaviorBehaviorAllow,
			DownloadPath: saved,
		}
		_, err := cdp.Call(ctx, tab, cdpbrowser.SetDownloadBehavior, params)
		return err
	}))
	b.press("PDF")
	fixture.Eventually(t, "the PDF is saved", func() bool {
		files := fixture.Must(filepath.Glob(filepath.Join(saved, "*Birch*.pdf")))(t)
		return len(files) == 1
	})

	for i, path := range []string{
		"/",
		"/customers",
		"/customers/Birch",
		"/movers",
		"/what-if?scenario=Halfway",
		"/import",
		"/rates",
		"/runs",
		"/runs/2",
		"/runs/2/route?route=1",
		"/audit",
	} {
		b.do(chromedp.Navigate(s.url + path))
		b.look(fmt.Sprint("page-", i))
	}
	if tilesServed.Load() == 0 {
		t.Error("no map asked the tile server")
	}
}
