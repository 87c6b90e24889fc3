package logic

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// The rewrite rules. The first that matches is applied. The names are typed by
// the vocabulary in pattern.go. A rule with ≡ keeps its left side as an atom,
// which the solver can compare with others and schemas can match.
//
// Each rule must hold for infinite sets too, and where an application is
// undefined: the two sides of an application's rule choose from the same set.

func allRules() []string {
	return slices.Concat(setRules, membershipRules, arrowRules(), comparisonRules, applicationRules, sizeRules)
}

var setRules = []string{
	"s ∪ ∅ = s", "∅ ∪ s = s", "s ∪ s = s",
	"s ∩ ∅ = ∅", "∅ ∩ s = ∅", "s ∩ s = s", "s ∩ A = s", "A ∩ s = s",
	"s ∖ ∅ = s", "∅ ∖ s = ∅", "s ∖ s = ∅",
	"r∼∼ = r", "{x ↦ y}∼ = {y ↦ x}",
	"r <+ ∅ = r", "∅ <+ r = r",
	"dom(∅⦂A↔B) = ∅", "dom(r∼) = ran(r)", "dom({x ↦ y}) = {x}",
	"ran(∅⦂A↔B) = ∅", "ran(r∼) = dom(r)", "ran({x ↦ y}) = {y}",
	"(∅⦂A↔B)[s] = ∅", "r[∅] = ∅",
	"s × (∅⦂ℙ(B)) = ∅", "(∅⦂ℙ(A)) × u = ∅",
}

var membershipRules = []string{
	"x ∈ A ⇔ ⊤",
	"r ∈ A ↔ B ⇔ ⊤",
	"x ∈ ∅ ⇔ ⊥",
	"n ∈ ℕ ⇔ 0 ≤ n",
	"n ∈ ℕ1 ⇔ 1 ≤ n",
	"k ∈ m‥n ⇔ m ≤ k ∧ k ≤ n",
	"x ∈ s ∪ t ⇔ x ∈ s ∨ x ∈ t",
	"x ∈ s ∩ t ⇔ x ∈ s ∧ x ∈ t",
	"x ∈ s ∖ t ⇔ x ∈ s ∧ x ∉ t",
	"s ∈ ℙ(t) ⇔ s ⊆ t",
	"s ∈ ℙ1(t) ⇔ s ⊆ t ∧ s ≠ ∅",
	"x ∈ union(F) ⇔ ∃s·s ∈ F ∧ x ∈ s",
	"x ∈ inter(F) ⇔ ∀s·s ∈ F ⇒ x ∈ s",

	"x ↦ y ∈ s × u ⇔ x ∈ s ∧ y ∈ u",
	"y ↦ x ∈ r∼ ⇔ x ↦ y ∈ r",
	"x ↦ y ∈ s ◁ r ⇔ x ∈ s ∧ x ↦ y ∈ r",
	"x ↦ y ∈ s ⩤ r ⇔ x ∉ s ∧ x ↦ y ∈ r",
	"x ↦ y ∈ r ▷ u ⇔ x ↦ y ∈ r ∧ y ∈ u",
	"x ↦ y ∈ r ⩥ u ⇔ x ↦ y ∈ r ∧ y ∉ u",
	"x ↦ y ∈ r <+ r2 ⇔ (x ↦ y ∈ r ∧ x ∉ dom(r2)) ∨ x ↦ y ∈ r2",
	"x ↦ z ∈ r ; q ⇔ ∃y·x ↦ y ∈ r ∧ y ↦ z ∈ q",
	"x ↦ (y ↦ z) ∈ r ⊗ p ⇔ x ↦ y ∈ r ∧ x ↦ z ∈ p",
	"x ↦ z ↦ (y ↦ w) ∈ r ∥ h ⇔ x ↦ y ∈ r ∧ z ↦ w ∈ h",
	"y ∈ r[s] ⇔ ∃x·x ∈ s ∧ x ↦ y ∈ r",
	"x ↦ x2 ∈ id ⇔ x = x2",
	"x ↦ y ↦ x2 ∈ prj1 ⇔ x = x2",
	"x ↦ y ↦ y2 ∈ prj2 ⇔ y = y2",
	"m ↦ n ∈ succ ⇔ n = m + 1",
	"m ↦ n ∈ pred ⇔ n = m − 1",

	// The chosen value stands in for a quantifier.
	"x ∈ dom(f) ⇔ x ↦ f(x) ∈ f",
	"x ∈ dom(r ∪ r2) ⇔ x ∈ dom(r) ∨ x ∈ dom(r2)",
	"x ∈ dom(r <+ r2) ⇔ x ∈ dom(r) ∨ x ∈ dom(r2)",
	"x ∈ dom(s ◁ r) ⇔ x ∈ s ∧ x ∈ dom(r)",
	"x ∈ dom(s ⩤ r) ⇔ x ∉ s ∧ x ∈ dom(r)",
	"x ∈ dom(r ; q) ⇔ ∃y·x ↦ y ∈ r ∧ y ∈ dom(q)",
	"x ↦ z ∈ dom(r ∥ h) ⇔ x ∈ dom(r) ∧ z ∈ dom(h)",
	"x ∈ dom(r ⊗ p) ⇔ x ∈ dom(r) ∧ x ∈ dom(p)",
	"x ∈ dom(r) ⇔ ∃y·x ↦ y ∈ r",
	"y ∈ ran(f) ⇔ f∼(y) ↦ y ∈ f",
	"y ∈ ran(r ∪ r2) ⇔ y ∈ ran(r) ∨ y ∈ ran(r2)",
	"y ∈ ran(r ▷ u) ⇔ y ∈ u ∧ y ∈ ran(r)",
	"y ∈ ran(r ⩥ u) ⇔ y ∉ u ∧ y ∈ ran(r)",
	"z ∈ ran(r ; q) ⇔ ∃y·y ↦ z ∈ q ∧ y ∈ ran(r)",
	"y ↦ w ∈ ran(r ∥ h) ⇔ y ∈ ran(r) ∧ w ∈ ran(h)",
	"y ∈ ran(r) ⇔ ∃x·x ↦ y ∈ r",
}

// arrowRules defines the eleven sets of relations, each as the conjunction of
// its properties, once for opaque relations and once for all others.
func arrowRules() (rules []string) {
	for op := formula.Relations; op.IsArrow(); op++ {
		opaque := "f ∈ s " + op.String() + " u ≡ (∀x,y·x ↦ y ∈ f ⇒ x ∈ s ∧ y ∈ u)"
		other := "r ∈ s " + op.String() + " u ⇔ (∀x,y·x ↦ y ∈ r ⇒ x ∈ s ∧ y ∈ u)"
		for _, property := range []struct {
			holds         bool
			opaque, other string
		}{
			{op.Arrow().Functional, "∀x,y·x ↦ y ∈ f ⇒ y = f(x)", "∀x,y,y2·x ↦ y ∈ r ∧ x ↦ y2 ∈ r ⇒ y = y2"},
			{op.Arrow().Injective, "∀x,y·x ↦ y ∈ f ⇒ x = f∼(y)", "∀x,x2,y·x ↦ y ∈ r ∧ x2 ↦ y ∈ r ⇒ x = x2"},
			{op.Arrow().Total, "∀x·x ∈ s ⇒ x ∈ dom(f)", "∀x·x ∈ s ⇒ x ∈ dom(r)"},
			{op.Arrow().Surjective, "∀y·y ∈ u ⇒ y ∈ ran(f)", "∀y·y ∈ u ⇒ y ∈ ran(r)"},
		} {
			if property.holds {
				opaque, other = opaque+" ∧ ("+property.opaque+")", other+" ∧ ("+property.other+")"
			}
		}
		rules = append(rules, opaque, other)
	}
	return rules
}

const (
	hasMinimum  = "(∃k·∀n·n ∈ N ⇒ k ≤ n)"
	hasMaximum  = "(∃k·∀n·n ∈ N ⇒ k ≥ n)"
	hasMinimum2 = "(∃k·∀n·n ∈ N2 ⇒ k ≤ n)"
	hasMaximum2 = "(∃k·∀n·n ∈ N2 ⇒ k ≥ n)"
)

var comparisonRules = []string{
	"s ⊆ s ⇔ ⊤",
	"s ⊆ A ⇔ ⊤",
	"o ⊆ t ≡ ∀x·x ∈ o ⇒ x ∈ t",
	"s ⊆ t ⇔ ∀x·x ∈ s ⇒ x ∈ t",
	"s ⊂ t ⇔ s ⊆ t ∧ t ⊈ s",
	"{x} = {x2} ⇔ x = x2",
	"o = t ≡ o ⊆ t ∧ t ⊆ o",
	"A = t ≡ A ⊆ t",
	"t = A ≡ A ⊆ t",
	"s = t ⇔ s ⊆ t ∧ t ⊆ s",
}

var applicationRules = []string{
	"(r <+ r2)(x) = r2(x) if x ∈ dom(r2) else r(x)",
	// Where both have a value, "▷ B" keeps this rule from applying again.
	"(r ∪ r2)(x) = r(x) if x ∉ dom(r2) else r2(x) if x ∉ dom(r) else ((r ∪ r2) ▷ B)(x)",
	"(s ◁ r)(x) = r(x) if x ∈ s else ∅(x)",
	"(s ⩤ r)(x) = r(x) if x ∉ s else ∅(x)",
	"{x2 ↦ y}(x) = y if x = x2 else ∅(x)",
	"(s × {y})(x) = y if x ∈ s else ∅(x)",
	"id(x) = x",
	"prj1(x ↦ y) = x",
	"prj2(x ↦ y) = y",
	"succ(n) = n + 1",
	"pred(n) = n − 1",
}

var sizeRules = []string{
	"finite(∅⦂ℙ(A)) ⇔ ⊤",
	"finite(BOOL) ⇔ ⊤",
	"finite(m‥n) ⇔ ⊤",
	"finite(ℤ) ⇔ ⊥",
	"finite(ℕ) ⇔ ⊥",
	"finite(ℕ1) ⇔ ⊥",
	"finite(s ∪ t) ⇔ finite(s) ∧ finite(t)",
	"finite(s × u) ⇔ (finite(s) ∧ finite(u)) ∨ s = ∅ ∨ u = ∅",
	"finite(ℙ(s)) ⇔ finite(s)",
	"finite(ℙ1(s)) ⇔ finite(s)",
	"finite(r∼) ⇔ finite(r)",
	"finite(s ◁ id) ⇔ finite(s)",
	"finite(dom(r ∪ r2)) ⇔ finite(dom(r)) ∧ finite(dom(r2))",
	"finite(dom(r <+ r2)) ⇔ finite(dom(r)) ∧ finite(dom(r2))",
	"finite(dom(s ◁ r)) ⇔ finite(s ∩ dom(r))",
	"finite(dom(s ⩤ r)) ⇔ finite(dom(r) ∖ s)",
	"finite(ran(r ∪ r2)) ⇔ finite(ran(r)) ∧ finite(ran(r2))",
	"finite(ran(r ▷ u)) ⇔ finite(ran(r) ∩ u)",
	"finite(ran(r ⩥ u)) ⇔ finite(ran(r) ∖ u)",

	"card(∅⦂ℙ(A)) = 0",
	"card(BOOL) = 2",
	"card(m‥n) = n − m + 1 if m ≤ n else 0",

	"(∃k·∀n·n ∈ N ∪ N2 ⇒ k ≤ n) ⇔ " + hasMinimum + " ∧ " + hasMinimum2,
	"(∃k·∀n·n ∈ N ∪ N2 ⇒ k ≥ n) ⇔ " + hasMaximum + " ∧ " + hasMaximum2,
	hasMinimum + " ≡ ∃k·∀n·n < k ⇒ n ∉ N",
	hasMaximum + " ≡ ∃k·∀n·n > k ⇒ n ∉ N",
}
