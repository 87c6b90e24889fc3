package formula_test

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const notation = `
uses t
theory t
  parameters T
  datatype List(T) nil cons(head: T, tail: List(T)) end
  datatype Box(T) box(content: T) end
  infix associative operator op(a: ℤ, b: ℤ) is a + b end
  infix operator ++(a: ℤ, b: ℤ) when b ≠ 0 is a ÷ b end
  infix predicate near(a: ℤ, b: ℤ) is a − b < 2 end
  operator share(n: ℕ, s: ℙ(T)) when finite(s) ∧ s ≠ ∅ is n ÷ card(s) end
  operator none is ∅ ⦂ ℙ(T) end
end`

func inLanguage(t *testing.T, l *formula.Language, text string) (*formula.Formula, error) {
	t.Helper()
	f, err := l.ParseFormula(text)
	if err != nil {
		return nil, err
	}
	list := l.Operator("nil").Datatype.Of(formula.IntegerType)
	types := map[string]*formula.Type{"l": list, "u": formula.PowerType(formula.BooleanType), "f": formula.RelationType(formula.IntegerType, formula.IntegerType)}
	f, _, err = formula.Check(f, func(name string) (*formula.Type, bool) {
		if strings.Contains("abcd", name) {
			return formula.IntegerType, true
		}
		return types[name], types[name] != nil
	})
	return f, err
}

func TestALanguageParsesTypesAndPrintsItsOperators(t *testing.T) {
	l := translatetest.Text(t, notation).Language.Syntax
	for text, want := range map[string]string{
		"a op b ↦ c op d":         "a op b ↦ c op d",
		"(a op b) op c < d":       "a op b op c < d",
		"a op (b op c) = d":       "a op (b op c) = d",
		"f(a) op card(u)":         "f(a) op card(u)",
		"a op −1":                 "a op (−1)",
		"(a+b)++c near d":         "(a + b) ++ c near d",
		"l=cons(1,nil)":           "l = cons(1, nil)",
		"nil⦂List(ℙ(ℤ))":          "(nil ⦂ List(ℙ(ℤ)))",
		"∀x⦂Box(List(ℤ))·x=x":     "∀x⦂Box(List(ℤ))·x = x",
		"none = u ∧ l∈List(ℕ)":    "none = u ∧ l ∈ List(ℕ)",
		"a op b + c":              "“+” cannot follow “op” without parentheses",
		"a ∗ b op c":              "“op” cannot follow “∗” without parentheses",
		"a op b ++ c":             "“++” cannot follow “op” without parentheses",
		"a ++ b ++ c":             "“++” cannot follow “++” without parentheses",
		"a near b near c":         "“near” cannot follow “near” without parentheses",
		"a near b = c":            "“=” cannot follow “near” without parentheses",
		"cons(1 ↦ nil)":           "“cons” is an operator of a theory, and is written cons(head, tail)",
		"∀nil·nil = l":            "“nil” is an operator of a theory, and cannot be a name",
		"nil = nil":               "the type of nil cannot be inferred from this formula",
		"cons(TRUE, l)":           "l has type List(ℤ), but “cons” needs List(BOOL)",
		"content(l)":              "l has type List(ℤ), but “content” needs Box(?)",
		"head(nil ⦂ List(ℕ)) = 1": "a type is built from ℤ, BOOL and carrier sets with ℙ, × and ↔",
	} {
		f, err := inLanguage(t, l, text)
		if err != nil {
			if err.Error() != want {
				t.Errorf("%s: got %v, want %s", text, err, want)
			}
			continue
		}
		if f.String() != want {
			t.Errorf("%s: got %v, want %s", text, f, want)
		}
		if again, err := inLanguage(t, l, f.TypedString()); err != nil || !formula.Equal(f, again) {
			t.Errorf("%s is read back as %v: %v", f.TypedString(), again, err)
		}
	}
}

func TestAnApplicationAsksForItsOperatorsCondition(t *testing.T) {
	l := translatetest.Text(t, notation).Language.Syntax
	for text, want := range map[string]string{
		"share(a ÷ b, u) = 1":                   "b ≠ 0 ∧ a ÷ b ∈ ℕ ∧ finite(u) ∧ u ≠ ∅",
		"a ∈ ℕ ∧ finite(u) ∧ share(a, u) = 1":   "a ∈ ℕ ∧ finite(u) ⇒ u ≠ ∅",
		"head(l) = content(box(1))":             "∃head0, tail1·l = cons(head0, tail1)",
		"∀head0·head(cons(head0, l)) = a ++ b":  "∀head0·(∃head00, tail1·cons(head0, l) = cons(head00, tail1)) ∧ b ≠ 0",
		"l ∈ List(ℕ) ∧ a op b near c ∧ l ≠ nil": "⊤",
	} {
		f, err := inLanguage(t, l, text)
		if err != nil {
			t.Fatal(text, err)
		}
		if got := formula.WD(f).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAnOperatorOfAnotherPackageCanBePrinted(t *testing.T) {
	f := &formula.Formula{Op: 203, Args: []*formula.Formula{formula.NewInt(1)}}
	if got := f.String(); got != "operator203(1)" {
		t.Errorf("got %s", got)
	}
}
