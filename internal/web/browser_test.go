package web_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/web"
)

// browser is real Chromium. Anything on its console fails the test, but for the statuses of forms that were refused.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	if testing.Short() {
		t.Skip("a browser is slow to start")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findChromium(t)),
		chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true),
	)
	if os.Geteuid() == 0 { // Chromium's sandbox refuses to run as root.
		options = append(options, chromedp.NoSandbox)
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	ctx, stop := chromedp.NewContext(allocator)
	b := &browser{t: t, ctx: ctx}
	b.do()

	messages := chromedp.Console(ctx)
	listened := make(chan struct{})
	go func() {
		defer close(listened)
		for message, err := range messages {
			if err == nil && !strings.Contains(message.Text, "status of 422") {
				t.Errorf("the console says: %s", message)
			}
		}
	}()
	t.Cleanup(func() {
		stop()
		stopAllocator()
		<-listened
	})
	return b
}

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	refdata.Unavailable(t, "Chromium", errors.New("it isn't on PATH"))
	return ""
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx := b.ctx
	if len(steps) > 0 { // A call without steps starts the browser, which a timeout would then end.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Minute)
		defer cancel()
	}
	if err := chromedp.Do(ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// waitUntil waits for an expression to be true, through any navigation.
func (b *browser) waitUntil(expression string) {
	b.t.Helper()
	fixture.Eventually(b.t, expression, func() bool {
		script := `document.readyState == "complete" && Boolean(` + expression + `)`
		holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script))
		return err == nil && holds
	})
}

func (b *browser) waitForText(text string) {
	b.t.Helper()
	b.waitUntil(`document.body.innerText.includes(` + strconv.Quote(text) + `)`)
}

// press focuses the link or button with a label, and presses Enter: all of the journey is by keyboard.
func (b *browser) press(label string) {
	b.t.Helper()
	// A browser honours autofocus when it first draws a page, which can be after the page has loaded.
	// Focusing something before then is no user's doing, and Chromium remarks on it in the console.
	b.waitUntil(`!document.querySelector("[autofocus]") || document.activeElement != document.body`)
	b.waitUntil(`(() => {
		const controls = [...document.querySelectorAll("a, button")];
		const control = controls.find((e) => e.textContent.trim() == ` + strconv.Quote(label) + `);
		control?.focus();
		return control && control == document.activeElement;
	})()`)
	b.do(chromedp.KeyEvent(kb.Enter))
}

func (b *browser) fill(pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.waitUntil(fmt.Sprintf(`(document.getElementsByName(%q)[0].value = %q)`, pairs[i], pairs[i+1]))
	}
}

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
	b.waitForText("the shares are in the core")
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

	b.do(chromedp.EmulateViewport(360, 740))
	for _, path := range []string{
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
		width := fixture.Must(chromedp.Run(b.ctx, chromedp.Evaluate[int](`document.documentElement.scrollWidth`)))(t)
		if width > 360 {
			t.Errorf("%s is %d pixels wide on a phone", path, width)
		}
	}
	if tilesServed.Load() == 0 {
		t.Error("no map asked the tile server")
	}
}
