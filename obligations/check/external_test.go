//go:build external

package check_test

import (
	"testing"

	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver"
)

func TestASecondOpinionProvesAndNeverRefutes(t *testing.T) {
	const model = `context c sets S constants a axioms
		@a a ⊆ S
		theorem @true ∀b·b ⊆ S ⇒ a ∩ b ⊆ a ∪ b
		theorem @false finite(a)
		end`
	for _, name := range solver.ExternalNames() {
		external, err := solver.FindExternal(name)
		if err != nil {
			t.Fatal(err)
		}
		got := findings(run(t, model, check.Options{NoProver: true, NoSearch: true, Also: []solver.External{external}}))
		if f := got["true/THM"]; f.Verdict != check.Proved || f.By != name {
			t.Errorf("%s: the true theorem has %+v", name, f)
		}
		if f := got["false/THM"]; f.Verdict != check.Unknown {
			t.Errorf("%s: the false theorem has %+v", name, f)
		}
	}
}
