package assist

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// An Operator is one symbol of the notation.
type Operator struct {
	Symbol  string
	Example string
	Meaning string
}

// ASCII returns the keyboard spelling.
func (o Operator) ASCII() string { return formula.ToASCII(o.Symbol) }

// Written returns the spelling for a Unicode file, which avoids the symbols that only Rodin's font has.
func (o Operator) Written() string {
	if r, _ := utf8.DecodeRuneInString(o.Symbol); unicode.Is(unicode.Co, r) {
		return o.ASCII()
	}
	return o.Symbol
}

func operator(symbol string) (Operator, bool) {
	if i := slices.IndexFunc(Operators, func(o Operator) bool { return o.Symbol == symbol }); i >= 0 {
		return Operators[i], true
	}
	return Operator{}, false
}

// Printable returns text without the characters that could hide or reorder the rest, and with the
// keyboard spelling of the private-use symbols.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Co, r):
			out.WriteString(formula.ToASCII(string(r)))
		case r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			out.WriteRune(unicode.ReplacementChar)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Operators lists the notation.
var Operators = []Operator{
	{"∧", "P ∧ Q", "and"},
	{"∨", "P ∨ Q", "or"},
	{"¬", "¬P", "not"},
	{"⇒", "P ⇒ Q", "implies"},
	{"⇔", "P ⇔ Q", "if and only if"},
	{"∀", "∀x·P", "for all"},
	{"∃", "∃x·P", "there exists"},
	{"·", "∀x·P", "ends the list of bound names"},
	{"⊤", "⊤", "the predicate that always holds"},
	{"⊥", "⊥", "the predicate that never holds"},
	{"=", "a = b", "equals"},
	{"≠", "a ≠ b", "differs from"},
	{"<", "a < b", "is less than"},
	{"≤", "a ≤ b", "is at most"},
	{">", "a > b", "is greater than"},
	{"≥", "a ≥ b", "is at least"},
	{"∈", "a ∈ s", "is a member of"},
	{"∉", "a ∉ s", "is not a member of"},
	{"⊆", "s ⊆ t", "is a subset of"},
	{"⊈", "s ⊈ t", "is not a subset of"},
	{"⊂", "s ⊂ t", "is a proper subset of"},
	{"⊄", "s ⊄ t", "is not a proper subset of"},
	{"finite", "finite(s)", "s has finitely many members"},
	{"partition", "partition(s, a, b)", "a and b are disjoint, and their union is s"},

	{"ℤ", "ℤ", "the integers"},
	{"ℕ", "ℕ", "the integers from 0 up"},
	{"ℕ1", "ℕ1", "the integers from 1 up"},
	{"BOOL", "BOOL", "the set of TRUE and FALSE"},
	{"TRUE", "TRUE", "a Boolean value; the predicate is ⊤"},
	{"FALSE", "FALSE", "a Boolean value; the predicate is ⊥"},
	{"bool", "bool(P)", "TRUE if P holds, and otherwise FALSE"},
	{"∅", "∅", "the empty set"},
	{"∪", "s ∪ t", "union"},
	{"∩", "s ∩ t", "intersection"},
	{"∖", "s ∖ t", "difference: the members of s that are not in t"},
	{"×", "s × t", "Cartesian product: all pairs from s and t"},
	{"ℙ", "ℙ(s)", "the subsets of s"},
	{"ℙ1", "ℙ1(s)", "the subsets of s that are not empty"},
	{"card", "card(s)", "the number of members; defined if s is finite"},
	{"union", "union(s)", "the union of the sets in s"},
	{"inter", "inter(s)", "the intersection of the sets in s; defined if s is not empty"},
	{"⋃", "⋃x·P ∣ E", "the union of E over each x for which P holds"},
	{"⋂", "⋂x·P ∣ E", "the intersection of E over each x for which P holds; defined if there is one"},
	{"∣", "{x·P ∣ E}", "parts a condition from a value: the set of E for each x for which P holds"},
	{"λ", "λx·P ∣ E", "the function that maps each x for which P holds to E"},
	{"⦂", "∅ ⦂ ℙ(S)", "has the type"},

	{"↦", "a ↦ b", "a pair"},
	{"↔", "s ↔ t", "the relations between s and t"},
	{"\ue100", "s \ue100 t", "the total relations: their domain is s"},
	{"\ue101", "s \ue101 t", "the surjective relations: their range is t"},
	{"\ue102", "s \ue102 t", "the total surjective relations: their domain is s and their range is t"},
	{"⇸", "s ⇸ t", "the partial functions: at most one value for each member of s"},
	{"→", "s → t", "the total functions: exactly one value for each member of s"},
	{"⤔", "s ⤔ t", "the partial injections: partial functions that take no value twice"},
	{"↣", "s ↣ t", "the total injections: total functions that take no value twice"},
	{"⤀", "s ⤀ t", "the partial surjections: partial functions whose range is t"},
	{"↠", "s ↠ t", "the total surjections: total functions whose range is t"},
	{"⤖", "s ⤖ t", "the bijections: total functions that take each value in t exactly once"},
	{"dom", "dom(r)", "domain: the first parts of the pairs"},
	{"ran", "ran(r)", "range: the second parts of the pairs"},
	{"◁", "s ◁ r", "domain restriction: the pairs whose first part is in s"},
	{"⩤", "s ⩤ r", "domain subtraction: the pairs whose first part is not in s"},
	{"▷", "r ▷ s", "range restriction: the pairs whose second part is in s"},
	{"⩥", "r ⩥ s", "range subtraction: the pairs whose second part is not in s"},
	{"\ue103", "p \ue103 q", "override: q, and p outside the domain of q"},
	{";", "p ; q", "forward composition: p and then q"},
	{"∘", "q ∘ p", "backward composition: p and then q"},
	{"⊗", "p ⊗ q", "direct product: a ↦ (b ↦ c) for a ↦ b in p and a ↦ c in q"},
	{"∥", "p ∥ q", "parallel product: (a ↦ b) ↦ (c ↦ d) for a ↦ c in p and b ↦ d in q"},
	{"∼", "r∼", "converse: each pair turned round"},
	{"[", "r[s]", "image: all that r relates to the members of s"},
	{"id", "id", "the identity function"},
	{"prj1", "prj1(a ↦ b)", "the first part of a pair"},
	{"prj2", "prj2(a ↦ b)", "the second part of a pair"},

	{"‥", "a‥b", "the integers from a to b, both included"},
	{"+", "a + b", "addition"},
	{"−", "a − b", "subtraction, or negation"},
	{"∗", "a ∗ b", "multiplication"},
	{"÷", "a ÷ b", "division, rounded towards zero; defined if b ≠ 0"},
	{"mod", "a mod b", "remainder; defined if a ≥ 0 and b > 0"},
	{"^", "a ^ b", "power; defined if a ≥ 0 and b ≥ 0"},
	{"min", "min(s)", "the least member; defined if there is one"},
	{"max", "max(s)", "the greatest member; defined if there is one"},
	{"succ", "succ(a)", "a + 1"},
	{"pred", "pred(a)", "a − 1"},

	{"≔", "x ≔ E", "x becomes E"},
	{":∈", "x :∈ s", "x becomes any member of s"},
	{":∣", "x :∣ P", "x becomes any x' for which P holds"},
}
