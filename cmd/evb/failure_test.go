package main

import (
	"encoding/json"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
)

// failureCodes runs a command line that must fail, and returns the codes of the diagnostics in the
// one JSON object that it must print.
func failureCodes(t *testing.T, line string) string {
	t.Helper()
	stdout, stderr, code := runEvb(t, strings.Fields(line)...)
	var printed struct {
		FormatVersion int
		Diagnostics   []struct{ Code, Message string }
	}
	if err := json.Unmarshal([]byte(stdout), &printed); err != nil || printed.FormatVersion != 1 || code != exitError {
		t.Fatalf("evb %s: exit %d, %v in %q", line, code, err, stdout)
	}
	var codes []string
	for _, d := range printed.Diagnostics {
		if first, _, _ := strings.Cut(d.Message, "\n"); first == "" || !strings.Contains(stderr, first) {
			t.Errorf("evb %s: standard error lacks %q: %s", line, d.Message, stderr)
		}
		codes = append(codes, d.Code)
	}
	return strings.Join(codes, " ")
}

func TestEveryCommandPrintsItsFailureAsJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	required := map[string]string{
		"convert": "-o out --to text", "diff": "other", "gen go": "-o out", "gen yices": "-o out", "policy": "p.policy",
	}
	for _, cmd := range withFormat((&app{out: terminal.NewPrinter(io.Discard)}).rootCommand()) {
		name := strings.TrimPrefix(cmd.CommandPath(), "evb ")
		runs := map[string]string{
			"--no-such-flag --format json": "command-failed",
			"--format=json a b c d":        "command-failed",
		}
		if strings.Contains(cmd.Use, "PATH") {
			runs["nowhere --format json "+required[name]] = "bad-path"
			runs[". --format json "+required[name]] = "bad-path"
		}
		if strings.Contains(cmd.Use, "PATH...") {
			runs["--format=json a b c d"] = "bad-path"
		}
		for run, want := range runs {
			if got := failureCodes(t, name+" "+run); got != want {
				t.Errorf("evb %s %s: got %q, want %q", name, run, got, want)
			}
		}
	}
}

func TestAFailureInJSONKeepsTheModelsDiagnostics(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("c.eventb", []byte("context c axioms @a x = 1 end"), 0o644); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"chek --format json":                          "command-failed",
		"check --timeout 0s --format json":            "command-failed",
		"check nowhere --watch --format json":         "bad-path",
		"obligations --machine m --format json":       "command-failed undeclared",
		"validate --format json":                      "undeclared",
		"convert -o c.eventb --to text --format json": "command-failed",
	} {
		if got := failureCodes(t, line); got != want {
			t.Errorf("evb %s: got %q, want %q", line, got, want)
		}
	}
	for _, line := range []string{"check nowhere", "check nowhere --format json --format text", "check -- --format json"} {
		if stdout, _, code := runEvb(t, strings.Fields(line)...); stdout != "" || code != exitError {
			t.Errorf("evb %s: exit %d, and printed %q", line, code, stdout)
		}
	}
}
