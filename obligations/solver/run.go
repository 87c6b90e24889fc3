package solver

// This file runs a program once, to its end.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/obligations/internal/schedule"
)

// runOnce runs a program on the given input and returns the non-empty lines
// that it printed, on either stream. The program is killed when ctx ends.
func runOnce(ctx context.Context, input string, path string, args ...string) ([]string, error) {
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Stdin = strings.NewReader(input)
	return runToEnd(ctx, cmd)
}

// runToEnd is runOnce for a command that was made with ctx.
func runToEnd(ctx context.Context, cmd *exec.Cmd) ([]string, error) {
	var output cappedBuffer
	cmd.Stdout, cmd.Stderr = &output, &output
	cmd.Cancel = func() error { return killChild(cmd) }
	cmd.WaitDelay = time.Second
	if err := startChild(cmd); err != nil {
		return nil, err
	}
	defer schedule.ChargeProcess(ctx, cmd.Process.Pid)()
	err := cmd.Wait()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return strings.FieldsFunc(output.text.String(), func(r rune) bool { return r == '\n' || r == '\r' }), err
}

// A cappedBuffer refuses to grow past a megabyte.
type cappedBuffer struct{ text bytes.Buffer }

func (b *cappedBuffer) Write(p []byte) (int, error) {
	if b.text.Len()+len(p) > 1<<20 {
		return 0, errReplyTooLong
	}
	return b.text.Write(p)
}

// startTimeout is how long a solver may take to give its first, trivial answer.
const startTimeout = 5 * time.Second

// Version returns the first line that the solver at path prints for --version,
// such as "Yices 2.6.5".
func Version(ctx context.Context, path string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	lines, err := runOnce(limited, "", path, "--version")
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return "", fmt.Errorf("%s --version gave no answer in %v", path, startTimeout)
	case err != nil:
		return "", fmt.Errorf("%s --version: %w", path, err)
	case len(lines) == 0:
		return "", fmt.Errorf("%s --version printed nothing", path)
	}
	return strings.TrimPrefix(lines[0], "This is "), nil // so cvc5 begins
}
