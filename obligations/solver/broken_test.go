//go:build unix

package solver_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// script writes a shell script into dir and returns its path.
func script(t *testing.T, dir, name, body string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestABrokenSolverGivesNoAnswer(t *testing.T) {
	for name, body := range map[string]string{
		"exits":              "exit 0",
		"crashes":            "read line; kill -SEGV $$",
		"answers, then dies": "printf 'sat\\nunsat\\n'",
		"always says unsat":  "printf 'unsat\\nunsat\\nevb-reply-1\\n'; cat >/dev/null",
		"only echoes":        "echo evb-reply-1; cat >/dev/null",
		"repeats its input":  "exec cat",
		"floods":             "exec yes unsat",
		"hangs in a child":   "sleep 600",
		"adds noise":         "printf 'sat\\nwarning\\nunsat\\nevb-reply-1\\n'; cat >/dev/null",
	} {
		t.Run(name, func(t *testing.T) {
			pool := solver.NewPool(script(t, t.TempDir(), "yices", body))
			defer pool.Close()
			for _, commands := range []string{"", strings.Repeat("(assert true)", 20000)} {
				ctx, cancel := context.WithTimeout(t.Context(), 150*time.Millisecond)
				s := acquire(t, pool, solver.Linear)
				if status, err := s.Check(ctx, commands); status != solver.Unknown || err == nil {
					t.Errorf("got %v, %v", status, err)
				}
				cancel()
				s.Release()
			}
		})
	}
}

func TestProbe(t *testing.T) {
	if err := solvertest.Pool(t).Probe(t.Context(), solver.Linear); err != nil {
		t.Error(err)
	}
	for _, path := range []string{
		filepath.Join(t.TempDir(), "missing"),
		script(t, t.TempDir(), "yices", "printf 'sat\\nsat\\nevb-reply-1\\n'; cat >/dev/null"),
	} {
		pool := solver.NewPool(path)
		if pool.Probe(t.Context(), solver.Linear) == nil {
			t.Errorf("%s passed", path)
		}
		pool.Close()
	}
}

func TestAnExternalSolverMustPrintItsAnswerAlone(t *testing.T) {
	for body, want := range map[string]solver.Status{
		"echo unsat": solver.Unsat,
		`echo '(error "unknown constant x")'; echo unsat`: solver.Unknown,
		"echo unsat; exit 1":                              solver.Unknown,
		"exec yes unsat":                                  solver.Unknown,
	} {
		z3 := solver.External{Name: "z3", Path: script(t, t.TempDir(), "z3", body)}
		if got, err := z3.Check(t.Context(), "(check-sat)"); got != want || (err == nil) != (want == solver.Unsat) {
			t.Errorf("%s: got %v, %v", body, got, err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	frozen := solver.External{Name: "z3", Path: script(t, t.TempDir(), "z3", "echo unsat; sleep 600")}
	if got, err := frozen.Check(ctx, "(check-sat)"); got != solver.Unknown || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a frozen solver gave %v, %v", got, err)
	}
}

func TestOnlyARefusalShowsThatAModeIsLacking(t *testing.T) {
	for body, want := range map[string]bool{
		"exec '" + solvertest.Path(t) + `' "$@"`:     false,
		"echo --mcsat is not supported >&2; exit 18": true,
		"kill -KILL $$": false,
	} {
		pool := solver.NewPool(script(t, t.TempDir(), "yices", body))
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if pool.Lacks(ended, solver.Nonlinear) || pool.Lacks(t.Context(), solver.Nonlinear) != want || pool.Lacks(ended, solver.Nonlinear) != want {
			t.Errorf("%s: want %v", body, want)
		}
		pool.Close()
	}
}
