package rodin

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

const oldElements = `<~theorem name="a" ~label="thm" ~predicate="id(s) ≠ ∅"/>
<~invariant name="a" ~label="inv" ~predicate="s ⊆ ℕ"/>
<~event ~label="INITIALISATION" ~convergence="0" ~inherited="true"/>
<~event ~label="kept" ~convergence="0" ~inherited="true"><~guard ~label="stale" ~predicate="⊥"/></~event>
<~event ~label="own" ~convergence="0" ~inherited="false"><~variable ~identifier="p"/></~event>`

func TestTheOldestMachineTakesEveryStep(t *testing.T) {
	m := mustRead(t, expand("<~machineFile>"+oldElements+"</~machineFile>"))
	want := "machine m invariants @inv s ⊆ ℕ theorem @thm ((s) ◁ id) ≠ ∅ events event INITIALISATION extends INITIALISATION end " +
		"event kept extends kept end event own any p end end"
	if got := oneLine(m); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTheFileVersionDecidesTheLanguage(t *testing.T) {
	for version, want := range map[string]string{"1": "((s) ◁ id) = r", "2": "id(s) = r"} {
		c, diagnostics := ReadContext("c", "c.buc", expand(`<~contextFile ~configuration="~fwd" version="`+version+`">
			<~theorem ~label="t" ~predicate="id(s) = r"/></~contextFile>`))
		if len(diagnostics) > 0 || len(c.Axioms) != 1 || !c.Axioms[0].Theorem || c.Axioms[0].Formula.Text != want {
			t.Errorf("version %s: got %v, %v; want the theorem %s", version, c.Axioms, diagnostics, want)
		}
	}
}

func TestATheoremElementInACurrentFileIsKept(t *testing.T) {
	m, diagnostics := ReadMachine("m", "m.bum", machineFile(5, `<~theorem ~label="t" ~predicate="1 = 2"/>`))
	if got := oneLine(m); got != "machine m invariants theorem @t 1 = 2 end" {
		t.Errorf("got %s", got)
	}
	if len(diagnostics) != 1 || diagnostics[0].Severity != eventb.Warning || diagnostics[0].Element != "t" {
		t.Errorf("got %v, want one warning", diagnostics)
	}
}

func TestLanguageVersion1(t *testing.T) {
	for old, current := range map[string]string{
		"f = id(S)":                         "f = S ◁ id",
		"id(A ∪ B)(x) = x":                  "((A ∪ B) ◁ id)(x) = x",
		"r ; id(dom(id(S))) = r":            "r ; (dom(S ◁ id) ◁ id) = r",
		"prj1(A × B) = prj2(r)":             "(A × B) ◁ prj1 = r ◁ prj2",
		"f = id(ℙ(ℤ) × BOOL)":               "f = id",
		"f = id(ℕ)":                         "f = ℕ ◁ id",
		"f ∈ A → B → C → D":                 "f ∈ ((A → B) → C) → D",
		"f ∈ A → (B ⇸ C ⇸ D) → E":           "f ∈ (A → ((B ⇸ C) ⇸ D)) → E",
		"f ∈ A → B ∧ g ∈ B → C":             "f ∈ A → B ∧ g ∈ B → C",
		"f ↦ g ∈ {A ↔ B ↔ C ↦ A ↔ B}":       "f ↦ g ∈ {((A ↔ B) ↔ C) ↦ (A ↔ B)}",
		"f ∈ id(ℤ ↔ ℤ) → id(S) → C":         "f ∈ (id → (S ◁ id)) → C",
		"∀partition·partition ⊆ S":          "∀p·p ⊆ S",
		"∀partition·partition ⊆ partition1": "∀p·p ⊆ partition1",
	} {
		got, err := formula.ParsePredicate(upgradeFormula(old))
		want, _ := formula.ParsePredicate(current)
		if err != nil || !formula.Equal(got, want) {
			t.Errorf("%s became %s (%v), want %s", old, upgradeFormula(old), err, current)
		}
	}
	for _, kept := range []string{"x  =\n1", "partition ⊆ S", "id(S = f", "f = id(S))"} {
		if got := upgradeFormula(kept); got != kept {
			t.Errorf("%q became %q", kept, got)
		}
	}
	if got, want := upgradeFormula("f :∈ A→B→C"), "f :∈ (A→B) →C"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
