//go:build external && unix

package main

// These tests run the hooks that docs/ci.md gives, as written there, under git and pre-commit.

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

const (
	hookContext = "context c constants top axioms @a top = 9 end"
	hookMachine = "machine m sees c variables n invariants @i n ∈ 0‥top events event INITIALISATION then @a n ≔ 0 end end"
)

// A repository is a git repository with one committed project, in models.
type repository struct {
	*testing.T
	dir string
}

func newRepository(t *testing.T) repository {
	t.Setenv("EVB_YICES", solvertest.Path(t))
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	r := repository{t, t.TempDir()}
	r.write("models/tank/c.eventb", hookContext)
	r.write("models/tank/m.eventb", hookMachine)
	r.write("models/other/c.eventb", hookContext)
	r.must("git init -q && git config user.name test && git config user.email test@example.com && git add . && git commit -qm first")
	return r
}

func (r repository) write(name, text string) {
	r.Helper()
	file := filepath.Join(r.dir, name)
	if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
		r.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), 0o755); err != nil {
		r.Fatal(err)
	}
}

func (r repository) run(line string) (string, error) {
	cmd := exec.CommandContext(r.Context(), "sh", "-c", line)
	cmd.Dir = r.dir
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func (r repository) must(line string) {
	r.Helper()
	if output, err := r.run(line); err != nil {
		r.Fatalf("%s: %v\n%s", line, err, output)
	}
}

// stopped runs a line that ends in a commit, which the hook must stop for the given cause.
func (r repository) stopped(line, cause string) {
	r.Helper()
	if output, err := r.run(line); err == nil || !strings.Contains(output, cause) {
		r.Fatalf("%s: %v, and no %q in\n%s", line, err, cause, output)
	}
	r.must("git reset -q --hard")
}

// documented returns the block of docs/ci.md that starts with the given line.
func documented(t *testing.T, firstLine string) string {
	page, err := os.ReadFile("../../docs/ci.md")
	block := regexp.MustCompile("(?s)```\\w+\n(" + regexp.QuoteMeta(firstLine) + "\n.*?)```").FindSubmatch(page)
	if block == nil {
		t.Fatalf("no block starts with %s: %v", firstLine, err)
	}
	return string(block[1])
}

// expectAGate tries what either hook must do.
func (r repository) expectAGate() {
	r.write("models/tank/m.eventb", strings.Replace(hookMachine, "≔ 0", "≔ 10", 1))
	r.stopped("git commit -qam wrong", "m/INITIALISATION/i/INV")
	r.stopped("git rm -q models/tank/c.eventb && git commit -qm deletion", "missing-component")

	// What is staged counts, and not what is only in the working tree.
	r.write("models/tank/m.eventb", strings.Replace(hookMachine, "≔ 0", "≔ 1", 1))
	r.must("git add models")
	r.write("models/tank/m.eventb", "machine")
	r.must("git commit -qm right && git reset -q --hard")
}

func TestTheShellHook(t *testing.T) {
	for name, checkout := range map[string]string{
		"whole":        "true",
		"sparse":       "git sparse-checkout set models/tank",
		"sparse index": "git sparse-checkout set --sparse-index models/tank",
	} {
		t.Run(name, func(t *testing.T) {
			r := newRepository(t)
			r.write(".git/hooks/pre-commit", documented(t, "#!/bin/sh"))
			r.must(checkout)
			r.expectAGate()
			r.must("git rm -rq --sparse models && git commit -qm 'no models'")
		})
	}
}

func TestTheShellHookReadsFilesThatAreNotCheckedOut(t *testing.T) {
	r := newRepository(t)
	r.write(".git/hooks/pre-commit", documented(t, "#!/bin/sh"))
	r.must("git sparse-checkout set --no-cone /models/tank/m.eventb && test ! -e models/tank/c.eventb")
	r.write("models/tank/m.eventb", strings.Replace(hookMachine, "≔ 0", "≔ top", 1))
	r.must("git commit -qam right")
}

func TestThePreCommitEntry(t *testing.T) {
	r := newRepository(t)
	r.write(".pre-commit-config.yaml", documented(t, "repos:"))
	r.must("git add . && git commit -qm configuration && pre-commit install")
	r.expectAGate()
}
