package yicesgen_test

// These tests put questions about unknown values to code that has capacities.

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
	"github.com/evb-toolkit/evb/yicesgen"
)

const collector = `
context c constants n sum axioms @n n ∈ ℕ1
  @type sum ∈ ℕ → ℕ @zero sum(0) = 0 @more ∀k·k > 0 ⇒ sum(k) = k + sum(k − 1)
end
machine m sees c variables a seen total
invariants @a a ∈ 1‥n → ℕ  @seen seen ⊆ ℕ  @total total ∈ ℕ
events
  event INITIALISATION then @a a, seen, total ≔ 1‥n × {0}, ∅, 0 end
  event swap any i j where @i i ∈ 1‥n @j j ∈ 1‥n then @a a ≔ a <+ {i ↦ a(j), j ↦ a(i)} end
  event spill any i where @i i ∈ 1‥n + 1 then @a a(i) ≔ 0 end
  event see any i where @i i ∈ ℕ then @seen seen ≔ seen ∪ {i} end
  event count any i where @many card({k ∣ k ∈ 1‥i ∧ k ∉ seen}) > 100 end
  event add any i where @i i ∈ ℕ then @total total ≔ sum(i) end
end`

func TestOverflowIsNeitherAFalseGuardNorAKeptInvariant(t *testing.T) {
	code, err := yicesgen.Generate(translatetest.Text(t, collector).Machines, lower.Scope{Size: 3})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if _, err := (output.Set{Dir: dir, Files: code.Files()}).Write(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ meaning, question, want string }{
		{"the axioms and the invariant have a model", "(= n 3)", "sat"},
		{"a state within the capacity has no longer array", "(= n 4)", "unsat"},
		{"a swap keeps the invariant", "(swap-precondition s i j) (not (invariant (swap s i j)))", "unsat"},
		{"a real fault shows", "(spill-precondition s i) (not (spill-overflows s i)) (not (invariant (spill s i)))", "sat"},
		{"a full set overflows", "(see-precondition s i) (see-overflows s i) (= (bset-of-int-card (seen s)) 3)", "sat"},
		{"only a full set overflows", "(see-overflows s i) (< (bset-of-int-card (seen s)) 3)", "unsat"},
		{"an overflow breaks the invariant", "(see-overflows s i) (invariant (see s i))", "unsat"},
		{"nothing else does", "(see-precondition s i) (not (see-overflows s i)) (not (invariant (see s i)))", "unsat"},
		{"a guard that overflows is not false", "(= i 200) (not (count-precondition s i))", "unsat"},
		{"its step shows the overflow", "(= i 200) (not (overflowed (count s i)))", "unsat"},
		{"the flag stays", "(see-overflows s i) (not (overflowed (swap (see s i) j j)))", "unsat"},
		{"no guard is false after it", "(see-overflows s i) (not (see-precondition (see s i) j))", "unsat"},
		{"a recursion has its value", "(= i 3) (or (add-overflows s i) (/= (total (add s i)) 6))", "unsat"},
		{"a deeper one overflows", "(> i 3) (not (add-overflows s i))", "unsat"},
		{"sets with the same members are equal", "(/= (bset-of-int-with (bset-of-int-with (seen s) i) j) (bset-of-int-with (bset-of-int-with (seen s) j) i)) (< (bset-of-int-card (seen s)) 2)", "unsat"},
	} {
		script := `(include "m.ys") (define s::state) (define i::int) (define j::int) (assert (and axioms (invariant s) ` + c.question + ")) (check)"
		if answers := strings.Fields(solvertest.Run(t, dir, script)); answers[len(answers)-1] != c.want {
			t.Errorf("%s: got %v, want %s", c.meaning, answers, c.want)
		}
	}
}

func TestCapacitiesComeFromTheScopeAndTheClauses(t *testing.T) {
	for invariant, want := range map[string]int{
		"v ⊆ ℕ": 5, "v ⊆ 1‥n": 30, "v ⊆ 1‥10000": 5, "v ∈ 1‥4∗n → ℕ": 120, "v ⊆ ℕ ∧ card(v) > 11": 12, "v ⊆ BIG": 5, "v ∈ BIG → ℕ": 1000,
	} {
		model := translatetest.Text(t, "context c sets BIG constants n axioms @n n = 30 @big card(BIG) = 1000 end "+
			"machine m sees c variables v invariants @i "+invariant+" events event INITIALISATION end end")
		code, err := yicesgen.Generate(model.Machines, lower.Scope{Size: 5})
		if err != nil {
			t.Errorf("%s: %v", invariant, err)
		} else if got := code.Machines[0].Capacity(model.Machines[0].Variables[0].Type); got != want {
			t.Errorf("%s: got %d, want %d", invariant, got, want)
		}
	}
}
