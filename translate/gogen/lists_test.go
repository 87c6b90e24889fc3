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
∃a·a∈ℕ ∧ F∈1‥a→ℤ  ∃a,b·A=a‥b  {a∣A=0‥a ∧ a≥0}  ∀a·a>1 ∧ a∗a≤i ⇒ i mod a≠0  {a∣a∗a<i}  ∃a·∀b·b∈A ⇒ b≤a  A≠ℕ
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
	for _, name := range []string{"x", "i", "z", "s", "r", "f", "A", "F", "K", "X", "H"} {
		names = append(names, formula.NewIdent(name, scope[name]))
	}
	for seed := firstSeed(); len(accepted) < wanted; seed++ {
		if seed > firstSeed()+3*wanted {
			t.Fatalf("only %d of %d formulas are accepted", len(accepted), seed)
		}
		p := formulatest.NewGenerator(seed, names...).Predicate(2 + int(seed%2))
		m := calculator(t, []*formula.Formula{p})
		_, goErr := New(m, lower.Scope{Size: 3}, "")
		if code, err := yicesgen.Generate([]*translate.Machine{m}, lower.Scope{Size: 3}); err == nil && goErr == nil && isModest(code.Machines[0]) {
			accepted = append(accepted, p)
		}
	}
	replay(t, newScenario(t, calculator(t, accepted), 3).sweep(5))
}

// isModest reports whether a machine's capacities are small enough to share with a hundred others.
func isModest(m *yicesgen.Machine) bool {
	modest := true
	m.Lowered().Inspect(func(e *lower.Expr) { modest = modest && (e.Type == nil || m.Capacity(e.Type) <= 4) })
	return modest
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
		if m.Name == "totals" {
			s.given("sum", subsetSums)
			s.constants["even"] = eval.NewSet(eval.NewInt(0), eval.NewInt(2), eval.NewInt(4), eval.NewInt(6))
		}
		if m.Name == "long" { // whose states are slow to write out in Yices
			scenarios = append(scenarios, s)
			s.walk(s.mustStart(), 12, 12)
			continue
		}
		scenarios = append(scenarios, s.wander())
	}
	replay(t, scenarios...)
}

// subsetSums yields each subset of 0‥3 with its sum.
func subsetSums(yield func(x, y eval.Value) bool) {
	for bits := range 1 << 4 {
		var members []eval.Value
		var sum int64
		for i := range int64(4) {
			if bits>>i&1 != 0 {
				members, sum = append(members, eval.NewInt(i)), sum+i
			}
		}
		if !yield(eval.NewSet(members...), eval.NewInt(sum)) {
			return
		}
	}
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
