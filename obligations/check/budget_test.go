package check_test

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func TestTheDefaultBudgetProvesAndRefutes(t *testing.T) {
	model := translatetest.Text(t, `context c constants n axioms
		@n n ∈ ℕ
		theorem @true n + 1 > 0
		theorem @false n < 7
		end`)
	outcome, err := check.Run(t.Context(), solvertest.Pool(t), obligations.Generate(model), check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := findings(outcome); got["true/THM"].Verdict != check.Proved || got["false/THM"].Verdict != check.Refuted {
		t.Errorf("got %+v", got)
	}
}

func TestValuesFromTheSearchProveAnExistenceOnlyIfTheyAlwaysDo(t *testing.T) {
	const model = `context c constants n axioms
		@n n ∈ ℕ
		theorem @always ∃s·s ⊆ ℕ ∧ 3 ∈ s ∧ finite(s) ∧ card(s) = 2 ∧ 1 ∉ s ∧ (∀x·x ∈ s ⇒ x mod 2 = 1)
		theorem @sometimes ∃s·s ⊆ ℕ ∧ finite(s) ∧ s ≠ ∅ ∧ (∀x·x ∈ s ⇒ x ∗ x = n)
		end`
	got := findings(run(t, model, check.Options{}))
	if f := findings(run(t, model, check.Options{NoSearch: true}))["always/THM"]; f.Verdict == check.Proved {
		t.Error("the prover needs no values for the true theorem, so it tests nothing")
	}
	if f := got["always/THM"]; f.Verdict != check.Proved {
		t.Errorf("the true theorem has %+v", f)
	}
	if f := got["sometimes/THM"]; f.Verdict == check.Proved || f.Verdict == check.Unknown && !strings.Contains(f.Reason, "prover: ") {
		t.Errorf("the false theorem has %+v", f)
	}
}
