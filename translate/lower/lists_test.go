package lower_test

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func withLists(t *testing.T, context, machine string) (*lower.Machine, error) {
	t.Helper()
	target := lower.Target{Lists: &lower.Lists{MaxWidth: 64, MaxMembers: 1000, Fits: func(*formula.Type, int) bool { return true }}}
	model := translatetest.Text(t, "context c sets S "+context+" end machine m sees c "+machine+" end")
	return lower.New(model.Machines[0], lower.Scope{Size: 4}, target)
}

const start = " events event INITIALISATION end"

func TestOnlyWhatNeedsAListIsOne(t *testing.T) {
	m, err := withLists(t, "T", "variables s f r n a invariants @i s ⊆ S ∧ f ∈ S → ℕ ∧ r ∈ T ↔ ℕ ∧ n ⊆ ℕ ∧ a ∈ S × ℙ(ℕ)"+start)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []lower.Shape{lower.Bits, lower.Table, lower.Listed, lower.Listed, lower.Tuple} {
		if x := m.Variables[i]; m.ShapeOf(x.Type) != want {
			t.Errorf("%s has shape %d, want %d", x.Name, m.ShapeOf(x.Type), want)
		}
	}
	if m, err := withLists(t, "", "variables f invariants @i f ∈ S → ℕ ∧ ran(f) ⊆ 1‥5"+start); err != nil || m.HasLists() {
		t.Errorf("a machine that needs no list has them, or %v", err)
	}
}

func TestWhatCannotBeCodeIsRefusedWithARemedy(t *testing.T) {
	for _, c := range []struct{ context, machine, want string }{
		{"", "variables v invariants @i v ∈ ℕ → S" + start, "variable v: v is infinite; restrict it to a finite set"},
		{"", "variables v invariants @i v ⊆ ℕ ∧ ¬finite(v)" + start, "variable v: v is infinite"},
		{"", "variables v invariants @i v ⊆ ℕ events event INITIALISATION then @a v ≔ {x ∣ x > 0} end", "action @a v ≔ {x ∣ x > 0}: it ranges over x ∈ ℤ"},
		{"", "variables v invariants @i v ⊆ ℕ events event INITIALISATION then @a v :∈ {ℕ} end", "action @a"},
		{"", "variables v invariants @i v ∈ ℕ ∧ (∀x·x > v ⇒ x mod 7 ≠ v)" + start, "keep x within a finite set or between two bounds"},
		{"constants k axioms @k ∀x·x > k ⇒ x mod 7 ≠ k", start, "axiom @k"},
		{"constants f axioms @f f ∈ ℕ → ℕ @zero f(0) = 0", "variables v invariants @i v = f(1)" + start, "define it by an axiom or with --set f=…"},
		{"constants f k axioms @f f ∈ ℕ → ℕ @k ∀x·x ∈ ℕ ⇒ f(x) < k", "variables v invariants @i v = k" + start, "axiom @k"},
		{"constants f g axioms @t f ∈ ℕ → ℕ ∧ g ∈ ℕ → ℕ @f ∀x·x ∈ ℕ ⇒ f(x) = g(x) + 1 @g ∀x·x ∈ ℕ ⇒ g(x) = f(x + 1) + 1",
			"variables v invariants @i v = f(1)" + start, "defined by each other"},
	} {
		if _, err := withLists(t, c.context, c.machine); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %q", c.context, c.machine, err, c.want)
		}
	}
}

func TestAnInvariantThatNeverHoldsGetsAWarning(t *testing.T) {
	m, err := withLists(t, "", "variables v invariants @i v ⊆ ℕ theorem @wrong 2 = max({17})"+start)
	if err != nil || len(m.Warnings) != 1 || m.Warnings[0].Element != "wrong" || m.Warnings[0].Code != lower.CodeNoModel {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestWhatAnAxiomSaysBesideADefinitionIsKept(t *testing.T) {
	m, err := withLists(t, "constants f k axioms @f f ∈ ℕ → ℕ @both k > 0 ∧ (∀x·x ∈ ℕ ⇒ f(x) = x + k)", "variables v invariants @i v = f(1)"+start)
	if err != nil {
		t.Fatal(err)
	}
	if both := m.Axioms[2]; both.Test == nil || both.Test.Op != lower.Greater {
		t.Errorf("got %+v", both)
	}
}

func TestWarnings(t *testing.T) {
	for context, want := range map[string]string{
		"constants n axioms @a n > 5 @b n < 7 ∧ card(S) ≥ 2":     "",
		"axioms @a ¬finite(S)":                                   "a: this axiom cannot hold with",
		"axioms @a card(S) = 3 @b card(S) = 4":                   "b: this axiom cannot hold with",
		"constants n k axioms @a n > k @b k > 5 @c n < 7":        "c: this axiom cannot hold together with @a, @b",
		"constants x y axioms @a S = {x} @b x ≠ y":               "b: this axiom cannot hold",
		"constants f axioms @a f ∈ S ↣ S @b ran(f) ≠ S":          "b: this axiom cannot hold together with @a",
		"constants f axioms @a f ∈ ℙ(S) ⤖ S":                     "a: this axiom cannot hold with",
		"constants f axioms @a f ∈ 1‥3 ↠ S × BOOL × BOOL":        "a: this axiom cannot hold with",
		"constants f axioms @a f ∈ ℕ → S":                        "a: the code neither checks nor assumes this axiom: it is about all of f",
		"axioms @a ∀s·s ⊆ ℕ ∧ finite(s) ⇒ card(s × S) ≥ card(s)": "a: the code neither checks nor assumes",
	} {
		m, err := withLists(t, context, start)
		switch {
		case err != nil:
			t.Errorf("%s: %v", context, err)
		case want == "" && len(m.Warnings) > 0, want != "" && (len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0].String(), want)):
			t.Errorf("%s: got %v, want %q", context, m.Warnings, want)
		}
	}
}
