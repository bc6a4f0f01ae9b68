package web_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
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
	err := chromedp.Do(ctx, steps...)
	// A page that shows progress loads itself again, which aborts a navigation that began just before.
	for len(steps) == 1 && err != nil && strings.Contains(err.Error(), "net::ERR_ABORTED") {
		err = chromedp.Do(ctx, steps...)
	}
	if err != nil {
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
