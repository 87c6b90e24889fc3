package main

// This file drives evb run and evb explore through a pseudo-terminal.

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/creack/pty"
)

const lift = `machine lift variables floor invariants @t floor ∈ ℕ events
  event INITIALISATION then @a floor ≔ 0 end
  event ascend any by where @by by ∈ 1‥2 then @a floor ≔ floor + by end
  event descend where @above floor > 0 then @a floor ≔ floor − 1 end
end`

// A console is an evb process at a terminal.
type console struct {
	*testing.T
	cmd *exec.Cmd
	tty *os.File

	mu     sync.Mutex
	unread string
}

func newConsole(t *testing.T, args ...string) *console {
	c := &console{T: t, cmd: exec.CommandContext(t.Context(), "evb", args...)}
	c.cmd.Dir, c.cmd.Env = t.TempDir(), append(os.Environ(), "TERM=xterm", "NO_COLOR=1")
	err := os.WriteFile(filepath.Join(c.cmd.Dir, "m.eventb"), []byte(lift), 0o644)
	if err == nil {
		c.tty, err = pty.StartWithSize(c.cmd, &pty.Winsize{Rows: 40, Cols: 120})
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.tty.Close() })
	go func() {
		buffer := make([]byte, 4096)
		for n, err := c.tty.Read(buffer); err == nil; n, err = c.tty.Read(buffer) {
			c.mu.Lock()
			c.unread += string(buffer[:n])
			c.mu.Unlock()
		}
	}()
	return c
}

// answer types some keys, and waits for each of the texts in turn.
func (c *console) answer(keys string, texts ...string) {
	c.Helper()
	if _, err := c.tty.WriteString(keys); err != nil {
		c.Fatal(err)
	}
	for end := time.Now().Add(2 * time.Minute); len(texts) > 0; time.Sleep(2 * time.Millisecond) {
		c.mu.Lock()
		unread := c.unread
		if _, rest, found := strings.Cut(unread, texts[0]); found {
			c.unread, texts = rest, texts[1:]
		}
		c.mu.Unlock()
		if len(texts) > 0 && time.Now().After(end) {
			c.Fatalf("after %q, gave up waiting for %q in %q", keys, texts[0], unread)
		}
	}
}

func (c *console) finish(want status) {
	c.Helper()
	_ = c.cmd.Wait() // The exit code says more.
	if got := status(c.cmd.ProcessState.ExitCode()); got != want {
		c.Errorf("exit code %d, want %d", got, want)
	}
}

func TestThePromptAtATerminal(t *testing.T) {
	const prompt, up, ctrlC, ctrlD = "lift> ", "\x1b[A", "\x03", "\x04"
	c := newConsole(t, "run")
	c.answer("", "floor = 0", "[1] ascend(by = 1)", "[2] ascend(by = 2)", prompt)
	c.answer("why desc\t\r", "guard above", "floor = 0", prompt)
	c.answer("2\r", "floor = 2", "[3] descend", prompt)
	c.answer("asc\t(\t1)\r", "floor = 3", prompt)
	c.answer(up+"\r", "ascend(by = 1)", "floor = 4", prompt)
	c.answer("ev\t", "eval", "events", prompt)
	c.answer(ctrlC+"eval flo\t ∗ 10\r", "40", prompt)
	c.answer("back 2\r", "floor = 2", prompt)
	c.answer("descend(1)\r", "too many arguments", prompt)
	c.answer("save up.scenario\r", "saved 2 steps", prompt)
	c.answer(ctrlD)
	c.finish(exitOK) // A typing error is no failure.
	saved, err := os.ReadFile(filepath.Join(c.cmd.Dir, "up.scenario"))
	if err != nil || !strings.HasSuffix(string(saved), "fire ascend(by = 2)\n  expect floor = 2\n") {
		t.Errorf("saved %q, %v", saved, err)
	}
}

func TestInterruptingAnExplorationShowsWhatWasSeen(t *testing.T) {
	c := newConsole(t, "explore")
	c.answer("", "states; Ctrl-C")
	c.answer("\x03", "descend", "stopped", "by an interrupt", "not every state was seen")
	c.finish(exitInterrupted)
}
