package logic

import (
	"strings"
	"sync"
)

// A Cost says how eagerly a schema should be used. Free ones define their
// trigger; the others are worth trying only after cheaper facts.
type Cost int

// Free is the cost of the schemas that are always wanted.
const Free Cost = 0

const (
	cheap Cost = 1
	dear  Cost = 3
	rare  Cost = 6
)

type lemma struct {
	cost Cost
	// triggers are one or two terms, separated by " & ", that must occur for
	// the statement to be of use. They give values to all its free names.
	triggers, statement string
}

// The lemma schemas. The names are typed by the vocabulary in pattern.go. Each
// statement must be true for infinite sets too, and must guard every use of a
// partial operator other than application.
var lemmas = []lemma{
	{Free, "r(x)", "x ∈ dom(r) ⇒ x ↦ r(x) ∈ r"},
	{cheap, "(r ; q)(x)", "r ∈ A ⇸ B ∧ q ∈ B ⇸ C ∧ x ∈ dom(r) ∧ r(x) ∈ dom(q) ⇒ (r ; q)(x) = q(r(x))"},

	{Free, "finite(s ∩ t)", "finite(s) ∨ finite(t) ⇒ finite(s ∩ t)"},
	{Free, "finite(s ∖ t)", "(finite(s) ⇒ finite(s ∖ t)) ∧ (finite(s ∖ t) ∧ finite(t) ⇒ finite(s))"},
	{Free, "finite(dom(r))", "finite(r) ⇒ finite(dom(r))"},
	{Free, "finite(ran(r))", "finite(r) ⇒ finite(ran(r))"},
	{Free, "finite(r[s])", "finite(ran(r)) ∨ (finite(s) ∧ r ∈ A ⇸ B) ⇒ finite(r[s])"},
	{Free, "finite(s ◁ r)", "finite(r) ⇒ finite(s ◁ r)"},
	{Free, "finite(s ⩤ r)", "finite(r) ⇒ finite(s ⩤ r)"},
	{Free, "finite(r ▷ u)", "finite(r) ⇒ finite(r ▷ u)"},
	{Free, "finite(r ⩥ u)", "finite(r) ⇒ finite(r ⩥ u)"},
	{Free, "finite(r <+ r2)", "finite(r) ∧ finite(r2) ⇒ finite(r <+ r2)"},
	{Free, "finite(r ; q)", "finite(r) ∧ finite(q) ⇒ finite(r ; q)"},
	{Free, "finite(r ⊗ p)", "finite(r) ∧ finite(p) ⇒ finite(r ⊗ p)"},
	{Free, "finite(r ∥ h)", "finite(r) ∧ finite(h) ⇒ finite(r ∥ h)"},
	{Free, "finite(ran(r <+ r2))", "finite(ran(r)) ∧ finite(ran(r2)) ⇒ finite(ran(r <+ r2))"},
	{Free, "finite(ran(s ◁ r))", "finite(r[s]) ⇒ finite(ran(s ◁ r))"},
	{Free, "finite(ran(s ⩤ r))", "finite(ran(r)) ⇒ finite(ran(s ⩤ r))"},
	{Free, "finite(ran(r ; q))", "finite(q[ran(r)]) ⇒ finite(ran(r ; q))"},
	{Free, "finite(dom(r ▷ u))", "finite(dom(r)) ⇒ finite(dom(r ▷ u))"},
	{Free, "finite(dom(r ⩥ u))", "finite(dom(r)) ⇒ finite(dom(r ⩥ u))"},
	{Free, "finite(dom(r ; q))", "finite(dom(r)) ⇒ finite(dom(r ; q))"},
	{dear, "finite(ran(r))", "finite(dom(r)) ∧ r ∈ A ⇸ B ⇒ finite(ran(r))"},
	{dear, "finite(dom(r))", "finite(ran(r)) ∧ r∼ ∈ B ⇸ A ⇒ finite(dom(r))"},
	{dear, "finite(r[s])", "finite(r[s]) ∧ s ⊆ dom(r) ∧ r∼ ∈ B ⇸ A ⇒ finite(s)"},
	{cheap, "finite(s → u)", "finite(s → u) ⇒ (s = ∅ ∨ finite(u)) ∧ (finite(s) ∨ (∀y,y2·y ∈ u ∧ y2 ∈ u ⇒ y = y2))"},
	{Free, "finite(union(F))", "finite(F) ∧ (∀s·s ∈ F ⇒ finite(s)) ⇒ finite(union(F))"},
	{cheap, "finite(r)", "finite(dom(r)) ∧ (finite(ran(r)) ∨ r ∈ A ⇸ B) ⇒ finite(r)"},
	{dear, "finite(r)", "finite(ran(r)) ∧ r∼ ∈ B ⇸ A ⇒ finite(r)"},
	{cheap, "finite(s)", "finite(A) ⇒ finite(s)"},
	{dear, "finite(s)", "(∀x,x2·x ∈ s ∧ x2 ∈ s ⇒ x = x2) ⇒ finite(s)"},
	{cheap, "finite(N)", hasMinimum + " ∧ " + hasMaximum + " ⇒ finite(N)"},
	{dear, "finite(N)", "finite(N) ⇒ (∃k·k > 0 ∧ k ∉ N ∧ (∀n·n ∈ N ⇒ n < k))"},
	{cheap, "finite(s) & s ⊆ t", "s ⊆ t ∧ finite(t) ⇒ finite(s)"},
	{cheap, "finite(s) & finite(t)", "s ⊆ t ∧ finite(t) ⇒ finite(s)"},
	{cheap, "finite(F)", "finite(union(F)) ⇒ finite(F)"},

	{Free, "card(s)", "finite(s) ⇒ card(s) ≥ 0"},
	{cheap, "card(s)", "finite(s) ⇒ (card(s) = 0 ⇔ (∀x·x ∉ s))"},
	{dear, "card(s)", "finite(s) ⇒ (card(s) ≤ 1 ⇔ (∀x,x2·x ∈ s ∧ x2 ∈ s ⇒ x = x2))"},
	{Free, "card(s ∪ {x})", "finite(s) ⇒ (x ∈ s ⇒ card(s ∪ {x}) = card(s)) ∧ (x ∉ s ⇒ card(s ∪ {x}) = card(s) + 1)"},
	{Free, "card({x} ∪ s)", "finite(s) ⇒ card({x} ∪ s) = card(s ∪ {x})"},
	{Free, "card(s ∖ {x})", "finite(s) ⇒ (x ∉ s ⇒ card(s ∖ {x}) = card(s)) ∧ (x ∈ s ⇒ card(s ∖ {x}) = card(s) − 1)"},
	{cheap, "card(s ∪ t)", "finite(s ∪ t) ⇒ card(s ∪ t) = card(s) + card(t) − card(s ∩ t)"},
	{cheap, "card(s ∖ t)", "finite(s) ⇒ card(s ∖ t) = card(s) − card(s ∩ t)"},
	{cheap, "card(s ∩ t)", "finite(t) ⇒ card(s ∩ t) ≤ card(t)"},
	{cheap, "card(s ∩ t)", "finite(s) ⇒ card(s ∩ t) ≤ card(s)"},
	{Free, "card(s × u)", "finite(s) ∧ finite(u) ⇒ card(s × u) = card(s) ∗ card(u)"},
	{Free, "card(ℙ(s))", "finite(s) ⇒ card(ℙ(s)) = 2 ^ card(s)"},
	{Free, "card(ℙ1(s))", "finite(s) ⇒ card(ℙ1(s)) = 2 ^ card(s) − 1"},
	{Free, "card(s ↔ u)", "finite(s) ∧ finite(u) ⇒ card(s ↔ u) = 2 ^ (card(s) ∗ card(u))"},
	{Free, "card(s ⇸ u)", "finite(s) ∧ finite(u) ⇒ card(s ⇸ u) = (card(u) + 1) ^ card(s)"},
	{Free, "card(s → u)", "finite(s) ∧ finite(u) ⇒ card(s → u) = card(u) ^ card(s)"},
	{Free, "card(s ◁ id)", "finite(s) ⇒ card(s ◁ id) = card(s)"},
	{rare, "card(s)", "finite(A) ⇒ card(s) ≤ card(A) ∧ (card(s) = card(A) ⇒ A ⊆ s)"},
	{Free, "card(dom(r ∪ r2))", "finite(dom(r ∪ r2)) ⇒ card(dom(r ∪ r2)) = card(dom(r) ∪ dom(r2))"},
	{Free, "card(dom(r <+ r2))", "finite(dom(r <+ r2)) ⇒ card(dom(r <+ r2)) = card(dom(r) ∪ dom(r2))"},
	{Free, "card(dom(s ◁ r))", "finite(dom(s ◁ r)) ⇒ card(dom(s ◁ r)) = card(s ∩ dom(r))"},
	{Free, "card(dom(s ⩤ r))", "finite(dom(s ⩤ r)) ⇒ card(dom(s ⩤ r)) = card(dom(r) ∖ s)"},
	{Free, "card(ran(r ∪ r2))", "finite(ran(r ∪ r2)) ⇒ card(ran(r ∪ r2)) = card(ran(r) ∪ ran(r2))"},
	{Free, "card(ran(r ▷ u))", "finite(ran(r ▷ u)) ⇒ card(ran(r ▷ u)) = card(ran(r) ∩ u)"},
	{Free, "card(ran(r ⩥ u))", "finite(ran(r ⩥ u)) ⇒ card(ran(r ⩥ u)) = card(ran(r) ∖ u)"},
	{cheap, "card(ran(r <+ r2))", "finite(ran(r <+ r2)) ⇒ card(ran(r <+ r2)) = card(ran(dom(r2) ⩤ r) ∪ ran(r2))"},
	{cheap, "card(ran(s ⩤ r))", "finite(ran(r)) ⇒ card(ran(s ⩤ r)) ≤ card(ran(r))"},
	{dear, "card(r <+ r2)", "finite(r <+ r2) ⇒ card(r <+ r2) = card(dom(r2) ⩤ r) + card(r2)"},
	{dear, "card(s ⩤ r)", "finite(r) ⇒ card(s ⩤ r) + card(s ◁ r) = card(r)"},
	{dear, "card(r ⩥ u)", "finite(r) ⇒ card(r ⩥ u) + card(r ▷ u) = card(r)"},
	{Free, "card(r∼)", "finite(r) ⇒ card(r∼) = card(r)"},
	{Free, "card(r <+ {x ↦ y})", "finite(r) ⇒ card(r <+ {x ↦ y}) ≤ card(r) + 1 ∧ (x ∉ dom(r) ⇒ card(r <+ {x ↦ y}) = card(r) + 1)"},
	{cheap, "card(r <+ {x ↦ y})", "finite(r) ∧ x ∈ dom(r) ⇒ card(r <+ {x ↦ y}) ≤ card(r)"},
	{cheap, "card({x} ⩤ r)", "finite(r) ⇒ card({x} ⩤ r) ≤ card(r) ∧ (x ∈ dom(r) ⇒ card({x} ⩤ r) < card(r))"},
	{cheap, "card(r ▷ u)", "finite(r) ⇒ card(r ▷ u) ≤ card(r)"},
	{cheap, "card(s ◁ r)", "finite(r) ⇒ card(s ◁ r) ≤ card(r)"},
	{dear, "card(N)", "finite(N) ∧ N ≠ ∅ ⇒ card(N) ≤ card(min(N)‥max(N)) ∧ (min(N)‥max(N) ⊆ N ⇒ card(N) = card(min(N)‥max(N)))"},
	{cheap, "card(dom(r))", "finite(r) ⇒ card(dom(r)) ≤ card(r)"},
	{cheap, "card(ran(r))", "finite(r) ⇒ card(ran(r)) ≤ card(r) ∧ (r∼ ∈ B ⇸ A ⇒ card(ran(r)) = card(r))"},
	{cheap, "card(r)", "finite(r) ∧ r ∈ A ⇸ B ⇒ card(r) = card(dom(r))"},
	{cheap, "card(r[s])", "finite(s) ∧ r ∈ A ⇸ B ⇒ card(r[s]) ≤ card(s)"},
	{dear, "card(r[s])", "finite(s) ∧ s ⊆ dom(r) ∧ r ∈ A ⤔ B ⇒ card(r[s]) = card(s)"},
	{cheap, "card(s) & s ⊆ t", within("s", "t")},
	{cheap, "card(ran(r))", "finite(r) ∧ r ∈ A ⇸ B ⇒ card(ran(r)) ≤ card(dom(r))"},
	{cheap, "card(s) & card(t)", "s ⊆ t ∧ finite(t) ⇒ card(s) ≤ card(t)"},
	{cheap, "card(s) & card(t)", "s ⊂ t ∧ finite(t) ⇒ card(s) < card(t)"},
	{dear, "card(s) & card(t)", "finite(s) ∧ finite(t) ⇒ card(s) ≤ card(t) + card(s ∖ t)"},

	{Free, "min(N)", hasMinimum + " ⇒ (∀n·n ∈ N ⇒ min(N) ∈ N ∧ min(N) ≤ n)"},
	{Free, "max(N)", hasMaximum + " ⇒ (∀n·n ∈ N ⇒ max(N) ∈ N ∧ max(N) ≥ n)"},
	{Free, hasMinimum, "finite(N) ⇒ " + hasMinimum},
	{Free, hasMaximum, "finite(N) ⇒ " + hasMaximum},
	{cheap, hasMinimum + " & N ⊆ N2", "N ⊆ N2 ∧ " + hasMinimum2 + " ⇒ " + hasMinimum},
	{cheap, hasMaximum + " & N ⊆ N2", "N ⊆ N2 ∧ " + hasMaximum2 + " ⇒ " + hasMaximum},
	{Free, bounded("≤", "N ∖ N2"), hasMinimum + " ⇒ " + bounded("≤", "N ∖ N2")},
	{Free, bounded("≥", "N ∖ N2"), hasMaximum + " ⇒ " + bounded("≥", "N ∖ N2")},
	{Free, bounded("≤", "g[s]"), bounded("≤", "ran(g)") + " ⇒ " + bounded("≤", "g[s]")},
	{Free, bounded("≥", "g[s]"), bounded("≥", "ran(g)") + " ⇒ " + bounded("≥", "g[s]")},
	{Free, bounded("≤", "ran(g <+ g2)"), bounded("≤", "ran(g) ∪ ran(g2)") + " ⇒ " + bounded("≤", "ran(g <+ g2)")},
	{Free, bounded("≥", "ran(g <+ g2)"), bounded("≥", "ran(g) ∪ ran(g2)") + " ⇒ " + bounded("≥", "ran(g <+ g2)")},
	{Free, bounded("≤", "ran(s ⩤ g)"), bounded("≤", "ran(g)") + " ⇒ " + bounded("≤", "ran(s ⩤ g)")},
	{Free, bounded("≥", "ran(s ⩤ g)"), bounded("≥", "ran(g)") + " ⇒ " + bounded("≥", "ran(s ⩤ g)")},

	{Free, "m ÷ n", "(m ≥ 0 ∧ n > 0 ⇒ m − n ∗ (m ÷ n) ∈ 0‥n − 1 ∧ m ÷ n ∈ 0‥m) ∧ (m < 0 ∧ n > 0 ⇒ n ∗ (m ÷ n) − m ∈ 0‥n − 1)"},
	{Free, "m ÷ n", "(m ≥ 0 ∧ n < 0 ⇒ n ∗ (m ÷ n) − m ∈ n + 1‥0) ∧ (m < 0 ∧ n < 0 ⇒ m − n ∗ (m ÷ n) ∈ n + 1‥0)"},
	{Free, "m mod n", "m ≥ 0 ∧ n > 0 ⇒ m mod n = m − n ∗ (m ÷ n)"},
	{cheap, "m mod n", "0 ≤ m ∧ m < n ⇒ m mod n = m"},
	{cheap, "m mod n", "0 < n ∧ n ≤ m ∧ m < 2 ∗ n ⇒ m mod n = m − n"},
	{dear, "m mod n & k mod n", "n > 0 ∧ k ≥ 0 ∧ m ≥ k ⇒ m mod n = (k mod n + m − k) mod n"},
	{cheap, "m ÷ n & k ÷ n", "n > 0 ∧ m ≤ k ⇒ m ÷ n ≤ k ÷ n"},
	{cheap, "(m ÷ n) ÷ k", "m ≥ 0 ∧ n > 0 ∧ k > 0 ⇒ (m ÷ n) ÷ k = m ÷ (n ∗ k)"},
	{cheap, "(m ∗ n) ^ k", "m ≥ 0 ∧ n ≥ 0 ∧ k ≥ 0 ⇒ (m ∗ n) ^ k = m ^ k ∗ n ^ k"},
	{cheap, "(m ^ n) ^ k", "m ≥ 0 ∧ n ≥ 0 ∧ k ≥ 0 ⇒ (m ^ n) ^ k = m ^ (n ∗ k)"},
	{cheap, "m ^ n & k ^ n", "0 ≤ m ∧ m < k ∧ n > 0 ⇒ m ^ n < k ^ n"},
	{dear, "m ^ n & m ^ k", "m ≥ 0 ∧ 0 ≤ k ∧ k ≤ n ⇒ m ^ n = m ^ k ∗ m ^ (n − k)"},
	{Free, "m ^ n", "m ≥ 0 ∧ n ≥ 0 ⇒ m ^ n ≥ 0 ∧ (n = 0 ∨ m = 1 ⇒ m ^ n = 1) ∧ (m > 0 ⇒ m ^ n > 0) ∧ (m > 1 ⇒ m ^ n > n)"},
	{cheap, "m ^ n", "m ≥ 0 ∧ n > 0 ⇒ m ^ n = m ∗ m ^ (n − 1)"},
	{cheap, "m ^ n & m ^ k", "m > 1 ∧ 0 ≤ n ∧ n < k ⇒ m ^ n < m ^ k"},
	{Free, "m ∗ n", "(m = 0 ∨ n = 0 ⇒ m ∗ n = 0) ∧ (m > 0 ∧ n > 0 ⇒ m ∗ n ≥ m + n − 1) ∧ (m < 0 ∧ n < 0 ⇒ m ∗ n ≥ −m − n − 1)"},
	{Free, "m ∗ n", "(m > 0 ∧ n < 0 ⇒ m ∗ n ≤ n − m + 1) ∧ (m < 0 ∧ n > 0 ⇒ m ∗ n ≤ m − n + 1)"},
	{cheap, "m ∗ n & m ∗ k", monotone},
	{cheap, "n ∗ m & m ∗ k", monotone},
	{cheap, "m ∗ n & k ∗ m", monotone},
	{cheap, "n ∗ m & k ∗ m", monotone},
	{dear, "m ∗ n & m2 ∗ n2", "0 ≤ m ∧ m ≤ m2 ∧ 0 ≤ n ∧ n ≤ n2 ⇒ m ∗ n ≤ m2 ∗ n2"},
}

// bounded says that a set of integers has a lower bound, for ≤, or an upper one.
func bounded(comparison, set string) string {
	return "(∃k·∀n·n ∈ " + set + " ⇒ k " + comparison + " n)"
}

// within compares the size of a set with that of one known to contain it.
func within(part, whole string) string {
	return strings.NewReplacer("PART", part, "WHOLE", whole).Replace(
		"finite(WHOLE) ∧ PART ⊆ WHOLE ⇒ card(PART) ≤ card(WHOLE) ∧ (card(PART) = card(WHOLE) ⇔ WHOLE ⊆ PART)")
}

const monotone = "(n = k ⇒ m ∗ n = m ∗ k) ∧ (n < k ⇒ (m ≥ 0 ⇒ m ∗ n + m ≤ m ∗ k) ∧ (m ≤ 0 ⇒ m ∗ n + m ≥ m ∗ k))"

// arrowLemmas relates the sizes of a relation and of the sets that it joins.
// In each, ⇢ stands for every arrow that has the properties named.
var arrowLemmas = []struct {
	properties string
	lemma
}{
	{"", lemma{cheap, "finite(f) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ∧ finite(u) ⇒ finite(f)"}},
	{"", lemma{cheap, "finite(dom(f)) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ finite(dom(f))"}},
	{"", lemma{cheap, "finite(ran(f)) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(u) ⇒ finite(ran(f))"}},
	{"", lemma{cheap, "card(dom(f)) & f ∈ s ⇢ u", within("dom(f)", "s")}},
	{"", lemma{cheap, "card(ran(f)) & f ∈ s ⇢ u", within("ran(f)", "u")}},
	{"", lemma{dear, "card(f) & f ∈ s ⇢ u", within("f", "s × u")}},
	{"functional", lemma{cheap, "finite(f) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ finite(f)"}},
	{"functional total", lemma{cheap, "card(f) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ card(f) = card(s)"}},
	{"functional surjective", lemma{cheap, "finite(u) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ finite(u)"}},
	{"functional surjective", lemma{cheap, "card(s) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ card(u) ≤ card(s)"}},
	{"functional surjective", lemma{cheap, "card(u) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ card(u) ≤ card(s)"}},
	{"injective total", lemma{cheap, "finite(s) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(u) ⇒ finite(s)"}},
	{"injective total", lemma{cheap, "card(s) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(u) ⇒ card(s) ≤ card(u)"}},
	{"injective total", lemma{cheap, "card(u) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(u) ⇒ card(s) ≤ card(u)"}},
	// The pigeonhole principle, and its dual.
	{"functional total", lemma{rare, "card(u) & f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(u) ∧ f∼ ∈ B ⇸ A ⇒ finite(s) ∧ card(s) ≤ card(u)"}},
	{"functional injective total", lemma{dear, "f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(u) ⇒ finite(s) ∧ card(s) ≤ card(u) ∧ (card(s) = card(u) ⇒ u ⊆ ran(f))"}},
	{"functional surjective", lemma{rare, "f ∈ s ⇢ u", "f ∈ s ⇢ u ∧ finite(s) ⇒ finite(u) ∧ card(u) ≤ card(s) ∧ (card(s) = card(u) ⇒ f ∈ s ↣ u)"}},
	{"", lemma{cheap, "finite(s ⇢ u)", "finite(s) ∧ finite(u) ⇒ finite(s ⇢ u)"}},
}

// witnesses suggests a set o or f for ∃o·P, from a conjunct of P. Any set is a
// sound guess, so these need no proof. (BOOL × u)(TRUE) is some member of u.
var witnesses = []struct{ conjunct, set string }{
	{"o ⊆ t", "t"},
	{"x ∈ o", "{x}"},
	{"f ∈ s → u", "s × {(BOOL × u)(TRUE)}"},
	{"f ∈ s <<-> u", "s × u"},
	{"f ∈ s <->> u", "s × u"},
	{"f ∈ s <<->> u", "s × u"},
	{"i ∈ s ↣ t", "s ◁ id"},
	{"i ∈ s ↠ t", "s ◁ id"},
	{"i ∈ s ⤖ t", "s ◁ id"},
}

// The schemas that are applied directly, with no search for triggers.
var (
	choice        = directSchema("r", "∀x,y·x ↦ y ∈ r ⇒ x ↦ r(x) ∈ r")
	counting      = directSchema("card(s) & t", "finite(s) ∧ finite(t) ⇒ (t ⊆ s ⇒ card(t) ≤ card(s)) ∧ (s ⊆ t ⇒ card(s) ≤ card(t))")
	tangentPlanes = directSchema("m & n & m2 & n2",
		"((m ≤ m2 ∧ n ≤ n2) ∨ (m ≥ m2 ∧ n ≥ n2) ⇒ (m − m2) ∗ (n − n2) ≥ 0) ∧ ((m ≤ m2 ∧ n ≥ n2) ∨ (m ≥ m2 ∧ n ≤ n2) ⇒ (m − m2) ∗ (n − n2) ≤ 0)")
)

func directSchema(names, statement string) func() *Schema {
	return sync.OnceValue(func() *Schema { return newSchema(lemma{Free, names, statement}) })
}
