package yicesgen_test

// Package gogen compares runs of this code with the evaluator. These tests put
// questions about unknown values to it.

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
	"github.com/evb-toolkit/evb/yicesgen"
)

const bank = `
context c sets ACCOUNT end
machine bank sees c variables open balance
invariants @open open ⊆ ACCOUNT  @balance balance ∈ open → ℕ
events
  event INITIALISATION then @a open, balance ≔ ∅, ∅ end
  event withdraw any a n where @a a ∈ open @n n ∈ 0‥balance(a) then @take balance(a) ≔ balance(a) − n end
  event overdraw any a n where @a a ∈ open @n n ∈ ℕ then @take balance(a) ≔ balance(a) − n end
end`

// answer returns what Yices says last about a script that follows the bank's code.
func answer(t *testing.T, width int, script string) string {
	t.Helper()
	code, err := yicesgen.Generate(translatetest.Text(t, bank).Machines, lower.Scope{Size: width})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if _, err := (output.Set{Dir: dir, Files: code.Files()}).Write(t.Context()); err != nil {
		t.Fatal(err)
	}
	answers := strings.Fields(solvertest.Run(t, dir, "(include \"bank.ys\")\n"+script+"\n(check)"))
	return answers[len(answers)-1]
}

func TestYicesDecidesWhetherAnEventKeepsTheInvariant(t *testing.T) {
	for event, want := range map[string]string{"withdraw": "unsat", "overdraw": "sat"} {
		script := strings.ReplaceAll(`(define s::state) (define a::int) (define n::int)
(assert (and axioms (invariant s) (EVENT-precondition s a n) (not (invariant (EVENT s a n)))))`, "EVENT", event)
		if got := answer(t, 3, script); got != want {
			t.Errorf("%s: got %s, want %s", event, got, want)
		}
	}
}

// No formula becomes these operators, which are there for people to use.
func TestTheOtherOperatorsEqualTheirDefinitions(t *testing.T) {
	const script = `(define r::brel) (define q::brel) (define w::brel) (define s::bset) (define t::bset) (define u::bset) (define x::int)
(assert (not (and (= (brel-backward-composition r q) (brel-composition q r))
                  (= (brel-apply-to-elm r x) (brel-image r (bset-singleton x)))
                  (= (bset-is-partition u s t) (and (bset-is-subset s u) (= t (bset-difference u s))))
                  (= (brel-is-partition w r q) (and (brel-is-subset r w) (= q (brel-difference w r)))))))`
	for _, width := range []int{1, 3, 8, 11} {
		if got := answer(t, width, script); got != "unsat" {
			t.Errorf("width %d: %s", width, got)
		}
	}
}

func TestLimitsOfYicesCode(t *testing.T) {
	for invariant, want := range map[string]string{
		"v = 2^65": "an exponent must be a constant",
		"v∈ℕ ∧ (∀i·i∈1‥5000 ⇒ i≠v)": "i can range over at most 1024 values",
		"v ∈ 1‥2000 → S":            "at least 2000 members, and the limit is 1024",
		"v ∈ 1‥500 → ℕ ∧ (∀i,j·i∈dom(v) ∧ j∈dom(v) ⇒ v(i) ≤ v(j))": "too many instances for Yices at these capacities",
		"v⊆S×S×S ∧ (∀a,b,c·a∈v∧b∈v∧c∈v ⇒ a=b)":                     "too many instances",
	} {
		model := translatetest.Text(t, "context c sets S end machine m sees c variables v invariants @i "+invariant+" events event INITIALISATION end end")
		if _, err := yicesgen.Generate(model.Machines, lower.Scope{Size: 8}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", invariant, err, want)
		}
	}
}

func TestFileNamesAreSafeAndDistinct(t *testing.T) {
	var machines []*translate.Machine
	for _, name := range []string{"Prelude", "a b", "A B", "../m\x1b\"<"} {
		m := translatetest.Text(t, bank).Machines[0]
		m.Name, machines = name, append(machines, m)
	}
	code, err := yicesgen.Generate(machines, lower.Scope{Size: 2})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"Prelude-2.ys", "a b.ys", "A B-2.ys", ".._m___.ys"} {
		if got := code.Machines[i].File; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
