//go:build external

package report

// This file makes pages and drives Chromium, for the tests in html_test.go.

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
)

// A tab is a browser that shows one page.
type tab struct {
	*testing.T
	ctx context.Context
}

// open shows a page from a file. The test fails if the page logs an error or loads anything.
func open(t *testing.T, write func(*terminal.Printer) error) *tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(page(t, write)), 0o644); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	b := &tab{t, startBrowser(t)}
	var mu sync.Mutex
	var faults []string
	chromedp.ListenTarget(b.ctx, func(event any) {
		if fault := faultIn(event, address); fault != "" {
			mu.Lock()
			defer mu.Unlock()
			faults = append(faults, fault)
		}
	})
	t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			t.Error(fault)
		}
	})
	b.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(address))
	return b
}

func page(t *testing.T, write func(*terminal.Printer) error) string {
	return plain(&terminal.Printer{}, func(p *terminal.Printer) {
		if err := write(p); err != nil {
			t.Fatal(err)
		}
	})
}

func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium has no sandbox for root.
		chromedp.WSURLReadTimeout(time.Minute))
	ctx, expire := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(expire)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return ctx
}

func faultIn(event any, address string) string {
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		return event.ExceptionDetails.Error()
	case *log.EventEntryAdded:
		return "the browser says: " + event.Entry.Text
	case *network.EventRequestWillBeSent:
		if event.Request.URL != address {
			return "the page loads " + event.Request.URL
		}
	}
	return ""
}

func (b *tab) do(actions ...chromedp.Action) {
	b.Helper()
	if err := chromedp.Run(b.ctx, actions...); err != nil {
		b.Fatal(err)
	}
}

func (b *tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(selector, chromedp.ByQuery))
}

// choose picks an option of the filter, as a click in the browser's own menu would.
func (b *tab) choose(name, value string) {
	b.Helper()
	b.do(chromedp.Evaluate(fmt.Sprintf(`{
		const menu = document.querySelector("select[name=%s]");
		menu.value = %q;
		menu.dispatchEvent(new Event("input", {bubbles: true}));
	}`, name, value), nil))
}

// texts returns the text of each visible element that the selector matches.
func (b *tab) texts(selector string) []string {
	b.Helper()
	var texts []string
	b.do(chromedp.Evaluate(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent.trim())`, selector), &texts))
	return texts
}

// expect compares the texts that the selector finds, joined by " | ".
func (b *tab) expect(selector, want string) {
	b.Helper()
	if got := strings.Join(b.texts(selector), " | "); got != want {
		b.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (b *tab) expectCount(selector string, want int) {
	b.Helper()
	if got := len(b.texts(selector)); got != want {
		b.Errorf("%s matches %d elements, want %d", selector, got, want)
	}
}

// view sets the width and height of the window, and the colour scheme.
func (b *tab) view(width, height int64, scheme string) {
	b.Helper()
	b.do(chromedp.EmulateViewport(width, height),
		emulation.SetEmulatedMedia().WithFeatures([]*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}))
}

func (b *tab) screenshot(path string) {
	b.Helper()
	var picture []byte
	b.do(chromedp.CaptureScreenshot(&picture))
	if err := os.WriteFile(path, picture, 0o644); err != nil {
		b.Fatal(err)
	}
}
