package lower_test

// What lowered formulas mean is tested in package gogen, by running them.

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func TestRefusalsNameTheElementAndTheReason(t *testing.T) {
	for invariant, want := range map[string]string{
		"v ⊆ ℕ":            "model.eventb:2:11: cannot generate code for machine m: variable v: its type is ℙ(ℤ), and",
		"v ∈ S ↔ ℕ":        "variable v: a relation of type ℙ(S × ℤ) can be held only if it is a function",
		"∀n·n > v ⇒ n ≠ 0": "invariant @i ∀n·n > v ⇒ n ≠ 0: it ranges over n ∈ ℤ",
		"v = card({v, 1})": "the members of {v, 1} cannot be counted",
		"v ⊆ S ∧ (∃r·r ∈ v → v ∧ r∼=r)": "it ranges over r ∈ ℙ(S × S)",
	} {
		model := translatetest.Text(t, "context c sets S end machine m sees c\nvariables v invariants @i "+invariant+" events event INITIALISATION end end")
		if _, err := lower.New(model.Machines[0], lower.Scope{Size: 8}, lower.Target{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", invariant, err, want)
		}
	}
}

func TestClausesThatAreLeftOutSayWhy(t *testing.T) {
	model := translatetest.Text(t, `
context c constants twice axioms @def twice = (λn·n∈ℤ ∣ 2∗n) end
machine a variables old invariants @old old ∈ ℕ events event INITIALISATION then @a old ≔ 0 end end
machine b refines a sees c variables new
invariants @new new ∈ ℕ  @glue new = twice(old)  theorem @far ∀n·n > new ⇒ n > 0
events event INITIALISATION then @a new ≔ 0 end end`)
	m, err := lower.New(model.Machine("b"), lower.Scope{Size: 8}, lower.Target{})
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]string{"def": "its definition", "old": "it is about the abstract variable old", "glue": "it is about", "far": "it is a theorem"}
	for _, c := range append(m.Axioms, m.Invariants...) {
		if reason, omitted := want[c.Label]; omitted != (c.Test == nil) || !strings.HasPrefix(c.Omitted, reason) {
			t.Errorf("%s: left out because %q", c.Text, c.Omitted)
		}
	}
}

func TestAxiomsWidenTheScope(t *testing.T) {
	model := translatetest.Text(t, "context c sets S T U axioms @a finite(S) ∧ card(S) = 30 end machine m sees c events event INITIALISATION end end")
	m, err := lower.New(model.Machines[0], lower.Scope{Size: 4, Sets: map[string]int{"T": 2}}, lower.Target{})
	if err != nil || m.Width != 30 || m.Sets[0].Size != 30 || m.Sets[1].Size != 2 || m.Sets[2].Size != 4 {
		t.Errorf("got %+v, %v", m, err)
	}
}
