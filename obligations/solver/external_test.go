//go:build external

package solver_test

import (
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver"
)

func TestExternalSolvers(t *testing.T) {
	const prelude = "(set-logic ALL)(declare-sort S 0)(declare-fun p (S) Bool)(declare-const a S)"
	for _, name := range solver.ExternalNames() {
		external, err := solver.FindExternal(name)
		if err != nil {
			t.Fatal(err)
		}
		for assertions, want := range map[string]solver.Status{
			"(assert (forall ((x S)) (p x)))(assert (not (p a)))": solver.Unsat,
			"(assert (p a))":                    solver.Sat,
			"(assert undeclared)(assert false)": solver.Unknown,
		} {
			got, err := external.Check(t.Context(), prelude+assertions+"(check-sat)\n")
			if got != want || (err != nil) != (want == solver.Unknown) {
				t.Errorf("%s on %s: got %v, %v; want %v", name, assertions, got, err, want)
			}
		}
	}
}
