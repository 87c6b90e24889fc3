package prompt

// This file writes scenarios: of a session, and of the runs that other commands find.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// scenario returns the run so far. It expects each change, as far as that can be written and tested.
func (s *Session) scenario(ctx context.Context, title string) []byte {
	text := fmt.Appendf(nil, "%s %d\n", signature, version)
	if title != "" {
		text = fmt.Appendf(text, "# %s\n", terminal.Safe(title))
	}
	text = fmt.Appendf(text, "machine %s\n", spellLabel(s.in.Machine.Name))
	setup := s.in.Setup()
	for _, set := range slices.Sorted(maps.Keys(setup.Elements)) {
		text = fmt.Appendf(text, "carrier %s = {%s}\n", set, strings.Join(setup.Elements[set], ", "))
	}
	for _, assignment := range setup.Set {
		text = fmt.Appendf(text, "set %s\n", strings.Replace(assignment, "=", " = ", 1))
	}
	text = append(text, '\n')
	for _, step := range s.history {
		text = fmt.Appendf(text, "fire %s\n", spellStep(step.Step))
		var expected []string
		for _, b := range step.Changes {
			if equation := b.Name + " = " + b.Value.String(); s.isTrue(ctx, equation, step.after) {
				expected = append(expected, equation)
			} else {
				text = fmt.Appendf(text, "  # %s changes to a value that cannot be tested\n", b.Name)
			}
		}
		for _, expectation := range step.expected {
			if !slices.Contains(expected, expectation) {
				expected = append(expected, expectation)
			}
		}
		for _, expectation := range expected {
			text = fmt.Appendf(text, "  expect %s\n", expectation)
		}
	}
	return text
}

func (s *Session) isTrue(ctx context.Context, predicate string, state animate.Values) bool {
	f, err := s.in.Parse(predicate, nil)
	if err != nil {
		return false
	}
	v, err := s.in.Evaluate(ctx, state, f)
	return err == nil && v == eval.Bool(true)
}

func (s *Session) save(ctx context.Context, path string, replace bool) error {
	if len(path) > 1 && path[0] == '"' && path[len(path)-1] == '"' {
		path = path[1 : len(path)-1]
	}
	switch _, err := os.Lstat(path); {
	case path == "":
		return errors.New("expected save FILE")
	case len(s.history) == 0:
		return errors.New("the run has no step yet")
	case err == nil && !replace && !s.saved[path]:
		return fmt.Errorf("%s exists; save! replaces it", path)
	}
	if err := output.WriteFile(ctx, path, s.scenario(ctx, "")); err != nil {
		return err
	}
	s.saved[path] = true
	s.note(fmt.Sprintf("saved %s in %s", terminal.Count(len(s.history), "step"), path))
	return nil
}

// A Run is one that another command has found.
type Run struct {
	Name, Title string // for its file, and for a comment in that
	Machine     *translate.Machine
	Setting     []check.Binding
	Steps       []check.Step
	Attempted   bool   // the last step does not take place
	Deadlock    bool   // it ends in one
	Goal        string // a predicate that holds at its end, if any
}

// Scenario repeats the run, and returns it with what each step changes.
func (r Run) Scenario(ctx context.Context, solvers func(context.Context) (*solver.Pool, error)) ([]byte, error) {
	texts := map[string]string{}
	for _, b := range r.Setting {
		texts[b.Name] = b.Value
	}
	setup := explore.SetupOf(r.Machine, texts)
	setup.Solvers = solvers
	in, err := explore.Prepare(ctx, r.Machine, setup)
	if err != nil {
		return nil, err
	}
	s, last := NewSession(in, terminal.NewPrinter(io.Discard)), ""
	for i, step := range r.Steps {
		var arguments []string
		for _, b := range step.Arguments { // The run may have those of abstract events too.
			if slices.ContainsFunc(animate.Inputs(r.Machine.Event(step.Event)), func(x *formula.Formula) bool { return x.Name == b.Name }) {
				arguments = append(arguments, b.Name+" = "+explore.Readable(b.Value))
			}
		}
		text := spellCall(step.Event, arguments)
		if r.Attempted && i == len(r.Steps)-1 {
			last = "fire " + text + "\n"
		} else if err := s.fireCall(ctx, text); len(s.history) <= i {
			return nil, err
		} else if Gravity(err) == Failed {
			s.history[i].Changes = nil // They are not what a mended model should give.
		}
	}
	if r.Deadlock {
		last = "  expect no deadlock\n" // so that it fails until the model is mended, as at a broken invariant
	} else if r.Goal != "" {
		last = "  expect " + r.Goal + "\n"
	}
	return append(s.scenario(ctx, r.Title), last...), nil
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN_-]+`)

// Save writes a scenario into a folder. It replaces no file: if the name is taken by another text, it adds a number.
func Save(ctx context.Context, dir, name string, scenario []byte) (path string, err error) {
	const longest = 60 // characters
	stem := []rune(strings.Trim(unsafeInName.ReplaceAllString(name, "-"), "-"))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	for n, suffix := 1, ""; ; n, suffix = n+1, fmt.Sprintf("-%d", n+1) {
		path = filepath.Join(dir, string(stem[:min(len(stem), longest)])+suffix+".scenario")
		switch old, err := os.ReadFile(path); {
		case errors.Is(err, fs.ErrNotExist):
			return path, output.WriteFile(ctx, path, scenario)
		case err != nil || string(old) == string(scenario):
			return path, err
		}
	}
}
