package gogen

// These tests drive the types that need lists through the generated Go, the generated Yices and the evaluator.

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
	"github.com/evb-toolkit/evb/yicesgen"
)

const (
	listOperators = `
A∪B  A∩B  A∖B  A∪{i}  A∖{i}  {i, j, 2}  i‥j  i∈A  A=B  A=∅  A⊆B  A⊂B  card(A)  min(A)  max(A∪B)  A⊆ℕ  A∩ℕ  A∖(0‥i)  A=0‥i  finite(A)
dom(F)  ran(F)  F∼  F[A]  F(i)  i∈dom(F)  i↦j∈F  A◁F  A⩤F  F▷A  F⩥A  F<+G  F<+{i↦j}  F<+{i↦j, j↦i}  F<+{min(dom(F))↦i, max(dom(F))↦j}  (λa·a∈0‥8∣a)<+{i↦j}  F;G  F∘G  A×B  A×{i}  F∪G  ℕ◁F  F▷ℕ1  A◁id  F;succ
F∈A↔B  F∈dom(F)→ℕ  F∈A→ℤ  F∈ℤ⤔ℤ  F∈ℤ⤀ran(G)  F∈dom(F)⤖ran(F)  F∈0‥i→ℤ  F∈A<<->ℤ  F⊗G  (F∼)(i)  (F∪G)(i)  partition(A, B, {i})
card(ran(f))  ran(f)  f[s]  f∼  card(f∼)  min(ran(f)∪A)  K(i)  ran(K)  K▷s  dom(K)  K∈A⇸s  K;f  K;r  K[A]
X∪{s}  s∈X  union(X)  inter(X)  card(X)  X⊆ℙ(s)  ℙ(s)  X∩ℙ1(s)  {a·a∈X∣card(a)}  ∀a·a∈X ⇒ x∈a  {a∣a⊆s ∧ x∈a}
Y∪{A}  A∈Y  union(Y)  inter(Y)  Y∖{∅}  {a·a∈Y∣a∩A}  Y⊆ℙ(ℕ)  (λa·a∈Y∣card(a))  (λa·a∈Y∣card(a))(A)  ⋃a·a∈A∣{a, −a}  H(x)  H<+{x↦A}  dom(H)  i∈H(x)  A↦i`
	listRanges = `
{a·a∈A∣a∗2}  (λa·a∈1‥i∣a+j)  {a∣a∈ℕ ∧ a<i}  {a↦b∣a∈0‥1 ∧ b∈a‥2}  {a∣a+i∈A}  {a∣2∗a∈A}  {a∣i−a∈A}  {a,b·0≤a ∧ a<b ∧ b≤2∣a+b}
∀a·a∈A ⇒ a>i  ∃a·a∈dom(F) ∧ a>j  ∀a,b·a↦b∈F ⇒ a≤b  ∀a·a∈1‥i ⇒ a∈A  ∀a·a∉A ∨ a>0  ∀a·a∈A ⇔ a∈B  ∀a·a∈dom(F) ⇒ F(a)>0  ∀a·a∈A ⇒ 6÷a>1
∃a·a∈ℕ ∧ i=a∗j  ∃a·a∉A ∧ a>i  ∃a·i<1+a∗j ∧ 1+a∗j<i+3  ∃a·2∗a≤i ∧ j≤3∗a  ∀a·j−a<2 ∧ a+1≤i ⇒ a∈A  ∃a·a∈A ⇒ a=i  ∃a·a⊆A ∧ card(a)=2
∃a·partition(a, A, B)  ∀a·a∈ℕ ⇒ a+1>0  2^i  ((λa·a≥0∣a)∪(λa·a<0∣−a))(i)  ((λa·a≥j∣1)∪(λa·a≤0∣2))(i)  {a·a∈A∣a↦a}∼(i)  max({a·a∈A ∧ a<i∣a})`
)

func TestEveryOperatorOnListsAgrees(t *testing.T) {
	t.Parallel()
	s := newScenario(t, calculator(t, parseAll(t, listOperators+listRanges)), 3).sweep(8).vet()
	replay(t, s)
	if s.overflows == 0 {
		t.Error("no step overflowed, so that was not tested")
	}
}

func TestRandomFormulasOverListsAgree(t *testing.T) {
	t.Parallel()
	const wanted = 120
	scope := operandScope(t)
	var names, accepted []*formula.Formula
	for _, name := range []string{"x", "i", "s", "A", "F", "K", "X", "H"} {
		names = append(names, formula.NewIdent(name, scope[name]))
	}
	for seed := firstSeed(); len(accepted) < wanted; seed++ {
		if seed > firstSeed()+2*wanted {
			t.Fatalf("only %d of %d formulas are accepted", len(accepted), seed)
		}
		p := formulatest.NewGenerator(seed, names...).Predicate(2 + int(seed%2))
		m := calculator(t, []*formula.Formula{p})
		_, goErr := New(m, lower.Scope{Size: 3}, "")
		if _, err := yicesgen.Generate([]*translate.Machine{m}, lower.Scope{Size: 3}); err == nil && goErr == nil {
			accepted = append(accepted, p)
		}
	}
	replay(t, newScenario(t, calculator(t, accepted), 3).sweep(5))
}

func TestModelsOfEachTypeAgree(t *testing.T) {
	t.Parallel()
	var scenarios []*scenario
	for _, m := range translatetest.Path(t, "testdata/types").Machines {
		s := newScenario(t, m, 4)
		if m.Name == "recursion" {
			s.given("factorial", table(func(n, previous int64) int64 { return max(n*previous, 1) })).
				given("parity", table(func(n, _ int64) int64 { return n % 2 }))
		}
		scenarios = append(scenarios, s.wander())
	}
	replay(t, scenarios...)
}

// table yields a function of the first natural numbers, given each and the value before it.
func table(next func(n, previous int64) int64) func(yield func(x, y eval.Value) bool) {
	return func(yield func(x, y eval.Value) bool) {
		var value int64
		for n := range int64(16) {
			if value = next(n, value); !yield(eval.NewInt(n), eval.NewInt(value)) {
				return
			}
		}
	}
}
