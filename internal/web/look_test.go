package web_test

import (
	"flag"
	"os"
	"path/filepath"

	"github.com/chromedp/chromedp"

	"fairmile/internal/testkit/fixture"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page that a test looks at in this folder")

// screens are the sizes at which a page must fit. The browser is left at the last.
var screens = []struct {
	name          string
	width, height int64
}{
	{"phone", 360, 740},
	{"desktop", 1280, 900},
}

// findClipped names whatever is wider than the room that it has: the page, a table or a stacked cell.
const findClipped = `[document.documentElement, ...document.querySelectorAll(".scroll, .stacks td")]
	.filter((e) => e.scrollWidth > e.clientWidth + 1)
	.map((e) => e.ariaLabel ?? e.dataset.label ?? "the page")`

// look fails the test if anything on the current page is cut off, on a phone or on a desktop.
func (b *browser) look(name string) {
	b.t.Helper()
	b.waitUntil(`!document.body.innerText.includes("Working it out")`)
	for _, screen := range screens {
		b.do(chromedp.EmulateViewport(screen.width, screen.height))
		clipped := fixture.Must(chromedp.Run(b.ctx, chromedp.Evaluate[[]string](findClipped)))(b.t)
		if len(clipped) > 0 {
			b.t.Errorf("%s: %q doesn't fit on a %s", name, clipped, screen.name)
		}
		if *screenshots != "" {
			b.saveScreenshot(name + "-" + screen.name + ".png")
		}
	}
}

func (b *browser) saveScreenshot(file string) {
	b.t.Helper()
	const lossless = 100
	picture := fixture.Must(chromedp.Run(b.ctx, chromedp.FullScreenshot(lossless)))(b.t)
	if err := os.WriteFile(filepath.Join(*screenshots, file), picture, 0o600); err != nil {
		b.t.Fatal(err)
	}
}
