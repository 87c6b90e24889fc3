package policy

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// askYices returns the verdict that plain Yices gives on the first check, at scope 2.
func askYices(t *testing.T, suite *Suite) Verdict {
	t.Helper()
	files, err := suite.Yices(search.Scope{Default: 2})
	if err != nil {
		t.Fatal(err)
	}
	set := output.Set{Dir: t.TempDir(), Files: files}
	if _, err := set.Write(t.Context()); err != nil {
		t.Fatal(err)
	}
	printed := strings.Join(strings.Fields(solvertest.Run(t, set.Dir, `(include "check-1.ys")`)), " ")
	if strings.HasPrefix(printed, "runs: unsat") {
		return NotExecutable
	}
	return map[string]Verdict{
		"runs: sat":                     Executable,
		"runs: sat breach: sat":         Breach,
		"runs: sat breach: unsat":       Complies,
		"runs: sat interference: sat":   Interferes,
		"runs: sat interference: unsat": NoInterference,
	}[printed]
}

func TestPlainYicesGivesTheVerdictOfAnEnumeration(t *testing.T) {
	model, random := translatetest.Text(t, keys), rand.New(rand.NewPCG(5, 5))
	for i := range 30 {
		s := &sample{t, model.Machines[0], randomCalls(random, 2), randomCalls(random, 3), i%3 == 0, i%3 == 1}
		if got, want := askYices(t, mustResolve(t, model, s.text())), s.enumerate(); got != want {
			t.Errorf("%s\ngot %q, want %s", s.text(), got, want)
		}
	}
}

func TestAnExportKeepsNamesApartAndCanStartFromInitialisation(t *testing.T) {
	model := translatetest.Text(t, keys)
	for text, want := range map[string]Verdict{
		"P() { build(s0, runs); copy(s0, runs, assert); count(step-1) }":                Executable,
		"P() { build(r, p); return(r, p) } check executable P from initialisation;":     Executable,
		"P() { return(r, p) } check executable P from initialisation;":                  NotExecutable,
		"operation \"a (b;\"(r) = build() when r ∉ dom(key);\nP() { \"a (b;\"(state) }": Executable,
	} {
		if got := askYices(t, mustResolve(t, model, text)); got != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}
