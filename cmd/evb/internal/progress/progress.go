// Package progress draws a progress bar on a terminal.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

const (
	// Work that ends sooner than this shows no bar.
	delay    = 300 * time.Millisecond
	interval = 100 * time.Millisecond
	cells    = 20

	eraseLine = "\r\x1b[K"
)

// A Bar redraws one line until it is stopped. It is safe for concurrent use.
type Bar struct {
	stop, stopped chan struct{}

	mu          sync.Mutex
	done, total int
	note        string
}

// Start returns a bar that draws on the terminal w.
func Start(w io.Writer) *Bar {
	b := &Bar{stop: make(chan struct{}), stopped: make(chan struct{})}
	go b.draw(w)
	return b
}

// Set says how far the work has come. The note must be short and safe to print.
func (b *Bar) Set(done, total int, note string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.done, b.total, b.note = done, total, note
}

// Stop erases the bar.
func (b *Bar) Stop() {
	close(b.stop)
	<-b.stopped
}

func (b *Bar) draw(w io.Writer) {
	defer close(b.stopped)
	erase := ""
	for wait := delay; ; wait = interval {
		select {
		case <-b.stop:
			_, _ = io.WriteString(w, erase)
			return
		case <-time.After(wait):
			erase = eraseLine
			_, _ = io.WriteString(w, erase+b.line()) // The work goes on without a bar.
		}
	}
}

func (b *Bar) line() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	filled := cells * min(b.done, b.total) / max(b.total, 1)
	return fmt.Sprintf("[%s%s] %d/%d %s", strings.Repeat("#", filled), strings.Repeat("-", cells-filled), b.done, b.total, b.note)
}
