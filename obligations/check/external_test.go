//go:build external

package check_test

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver"
)

func TestASecondOpinionProvesAndNeverRefutes(t *testing.T) {
	// The last theorem is false, though only for a set that is too large for the search.
	const model = `context c sets S constants a axioms
		@a a ⊆ S
		theorem @true ∀b·b ⊆ S ⇒ a ∩ b ⊆ a ∪ b
		theorem @false finite(a) ⇒ card(a) < 1000000000
		end`
	for _, name := range solver.ExternalNames() {
		external, err := solver.FindExternal(name)
		if err != nil {
			t.Fatal(err)
		}
		got := findings(run(t, model, check.Options{NoProver: true, Also: []solver.External{external}}))
		if f := got["true/THM"]; f.Verdict != check.Proved || f.By != name {
			t.Errorf("%s: the true theorem has %+v", name, f)
		}
		if f := got["false/THM"]; f.Verdict != check.Unknown || !strings.Contains(f.Reason, name+": no proof") {
			t.Errorf("%s: the false theorem has %+v", name, f)
		}
	}
}
