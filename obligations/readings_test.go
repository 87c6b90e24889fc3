package obligations_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// everyOperator has true predicates that use each operator and each kind of type. Those that are
// not in the core notation are labelled with the name by which a reading must refuse them.
const everyOperator = `
uses t
theory t
  datatype Lamp dark lit end
  operator twice(n: ℤ) is 2 ∗ n end
  predicate small(n: ℤ) is n < 5 end
end
machine m sees c invariants
  @1 ⊤ ∧ ¬⊥ ∧ (⊥ ∨ ⊤) ∧ (⊥ ⇒ ⊥) ∧ (⊤ ⇔ ⊤) ∧ (∀x·x ∈ S ⇒ (∃y·y ∈ S ∧ y = x))
  @2 1 ≠ 2 ∧ 1 < 2 ∧ 1 ≤ 2 ∧ 2 > 1 ∧ 2 ≥ 1 ∧ 0 ∉ ℕ1 ∧ 0 ∈ ℕ ∩ ℤ
  @3 {TRUE} ⊂ BOOL ∧ BOOL ⊄ BOOL ∧ ∅ ⊆ BOOL ∧ BOOL ⊈ {FALSE} ∧ finite(BOOL) ∧ partition(BOOL, {TRUE}, {bool(⊥)})
  @4 id(1) = prj1(1 ↦ 2) ∧ pred(3) = prj2(1 ↦ 2) ∧ succ(1) = 2
  @5 BOOL ◁ id ∈ (BOOL ↔ BOOL) ∩ (BOOL <<-> BOOL) ∩ (BOOL <->> BOOL) ∩ (BOOL <<->> BOOL) ∩ (BOOL ⇸ BOOL) ∩ (BOOL → BOOL)
  @6 BOOL ◁ id ∈ (BOOL ⤔ BOOL) ∩ (BOOL ↣ BOOL) ∩ (BOOL ⤀ BOOL) ∩ (BOOL ↠ BOOL) ∩ (BOOL ⤖ BOOL)
  @7 ({TRUE} ∪ {FALSE}) ∖ {TRUE} = dom({TRUE} ⩤ (BOOL × BOOL)) ∧ ran((BOOL × BOOL) ▷ {TRUE}) = ran((BOOL × BOOL) ⩥ {FALSE})
  @8 {TRUE ↦ TRUE} <+ {TRUE ↦ FALSE} = {TRUE ↦ TRUE} ; {TRUE ↦ FALSE} ∧ {TRUE ↦ FALSE} ∘ {TRUE ↦ TRUE} = {FALSE ↦ TRUE}∼
  @9 {TRUE ↦ TRUE} ⊗ {TRUE ↦ FALSE} ≠ ∅ ∧ {TRUE ↦ TRUE} ∥ {TRUE ↦ FALSE} ≠ ∅ ∧ {TRUE ↦ FALSE}[BOOL] = {FALSE}
  @10 card(1‥2) + 3 − (−(1 + 0)) = 2 ∗ 3 ∧ 7 ÷ 2 = 7 mod 4 ∧ 2 ^ 1 = max({1, 2}) ∧ min({1, 2}) = 1
  @11 BOOL ∈ ℙ(BOOL) ∩ ℙ1(BOOL) ∧ union({BOOL}) = inter({BOOL}) ∧ {x·x ∈ BOOL ∣ x} = (⋃x·x ∈ BOOL ∣ {x}) ∧ (⋂x·x ∈ BOOL ∣ {x}) = ∅
  @twice twice(2) = 4
  @small small(2)
  @Lamp ∀x⦂Lamp·x = x
end
context c sets S end`

func TestEachReadingHandlesEveryOperatorAndTypeOrRefusesItByName(t *testing.T) {
	m := translatetest.Text(t, everyOperator).Machines[0]
	pool := solvertest.Pool(t)
	// A reading says whether it finds the predicate true, or why it cannot tell.
	readings := map[string]func(*translate.Predicate) (bool, error){
		"logic": func(p *translate.Predicate) (bool, error) {
			outcome, err := prove.New(pool).Prove(t.Context(), nil, p.Formula, prove.Thorough)
			return outcome.Proved, errors.Join(err, errors.New(outcome.Reason))
		},
		"bitvec": func(p *translate.Predicate) (bool, error) {
			r, err := search.New(pool, search.Scope{Default: 2}).Start(nil, p.Formula).Run(t.Context())
			return r.Verdict == search.Proved || r.Verdict == search.Bounded, errors.Join(err, errors.New(r.Reason))
		},
		"lower": func(p *translate.Predicate) (bool, error) {
			one := *m
			one.Invariants = []*translate.Predicate{p}
			one.Events = []*translate.Event{{Label: "INITIALISATION"}}
			_, err := lower.New(&one, lower.Scope{Size: 2}, lower.Target{})
			return err == nil, err
		},
	}
	ops, kinds := map[formula.Op]bool{}, map[formula.Kind]bool{}
	for _, p := range m.Invariants {
		p.Formula.Inspect(func(f *formula.Formula) bool {
			if ops[f.Op] = true; f.Type != nil {
				kinds[f.Type.Kind] = true
			}
			return true
		})
		if holds, err := (eval.Evaluator{Names: map[string]eval.Value{"S": eval.NewCarrier("s")}}).Holds(t.Context(), p.Formula); !holds {
			t.Errorf("eval: %s is not true: %v", p.Label, err)
		}
		for name, read := range readings {
			switch holds, err := read(p); {
			case p.Formula.IsCore() && !holds:
				t.Errorf("%s: %s is not true: %v", name, p.Label, err)
			case !p.Formula.IsCore() && (holds || !strings.Contains(fmt.Sprint(err), p.Label+" is of a theory")):
				t.Errorf("%s does not refuse %s by name: %v, %v", name, p.Label, holds, err)
			}
		}
	}
	for op := formula.True; op.String() != fmt.Sprintf("operator%d", op); op++ {
		if !ops[op] {
			t.Errorf("no predicate has %v", op)
		}
	}
	for kind := formula.Integer; kind <= formula.Data; kind++ {
		if !kinds[kind] {
			t.Errorf("no predicate has a type of kind %d", kind)
		}
	}
}
