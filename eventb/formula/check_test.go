package formula_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func TestTypesAreInferred(t *testing.T) {
	for text, want := range map[string]string{
		"x ∈ S ⇸ ℙ(T)":                          "ℙ(S × ℙ(T))",
		"x = (S × T) ; (T × BOOL) ; (BOOL × ℕ)": "ℙ(S × ℤ)",
		"x = (BOOL × ℕ) ∘ (T × BOOL) ∘ (S × T)": "ℙ(S × ℤ)",
		"x = (S × T) ⊗ (S × ℤ)":                 "ℙ(S × (T × ℤ))",
		"x = (S × T) ∥ succ":                    "ℙ(S × ℤ × (T × ℤ))",
		"x = (S × T) ◁ prj2":                    "ℙ(S × T × T)",
		"x = {} ∧ x ⊆ S":                        "ℙ(S)",
		"x = (λa ↦ b·a ∈ S ∣ b + 1)":            "ℙ(S × ℤ × ℤ)",
		"x = (⋃a·a ∈ S ∣ {a})":                  "ℙ(S)",
		"x = (∅ ⦂ S ↔ T)":                       "ℙ(S × T)",
		"(∀x·x ∈ S) ∧ x = bool(⊤)":              "BOOL",
	} {
		scope := formulatest.NewScope("S", "T")
		if scope.Predicate(t, text); scope["x"].String() != want {
			t.Errorf("%s: x has type %v, want %s", text, scope["x"], want)
		}
	}
}

func TestTypeErrorsNameTheirCause(t *testing.T) {
	scope := formulatest.NewScope("S", "T")
	env := func(name string) (*formula.Type, bool) { return scope[name], name != "stranger" && name != "NAT" }
	for _, c := range []struct {
		marked string
		kind   formula.ErrorKind
		words  string
	}{
		{"1 ∈ ▸S", formula.MismatchError, "S has type ℙ(S), but “∈” needs ℙ(ℤ)"},
		{"S = ▸T ∪ T", formula.MismatchError, "ℙ(T)"},
		{"x ∈ ▸x", formula.MismatchError, "ℙ(?)"},
		{"x = (▸∅ ⦂ ℤ)", formula.MismatchError, "ℤ"},
		{"▸∅ = ∅", formula.UntypedError, "∅"},
		{"∀▸x·⊤", formula.UntypedError, "type of x"},
		{"▸a = b", formula.UntypedError, "type of a"},
		{"▸stranger = 1", formula.UndeclaredError, "stranger"},
		{"1 ∈ ▸NAT", formula.UndeclaredError, "write “ℕ”"},
		{"∀▸x⦂U·⊤", formula.UndeclaredError, "not a carrier set"},
	} {
		f, err := formula.ParsePredicate(strings.Replace(c.marked, "▸", "", 1))
		if err == nil {
			_, _, err = formula.Check(f, env)
		}
		wantError(t, c.marked, err, c.kind, c.words)
	}
}

func TestATypeThatDoublesAtEachStepIsRefused(t *testing.T) {
	text := "x0 = 0"
	for i := range 100 {
		text += fmt.Sprintf(" ∧ x%d = x%d ↦ x%[2]d", i+1, i)
	}
	f, _ := formula.ParsePredicate(text)
	if _, _, err := formula.Check(f, formulatest.NewScope().Lookup); err == nil || !strings.Contains(err.Error(), "more than") {
		t.Errorf("got %v, want a limit", err)
	}
}

func TestABoundNameIsNotTheCarrierSetItShadows(t *testing.T) {
	scope := formulatest.NewScope("S")
	scope.Predicate(t, "x ∈ S")
	f := scope.Predicate(t, "∀S·x ∈ S")
	if set := f.Args[0].Args[1]; set.IsTypeExpression() || f.String() != "∀S0·x ∈ S0" {
		t.Errorf("got %v", f)
	}
}

func TestSubstitutionAvoidsCapture(t *testing.T) {
	for text, want := range map[string]string{
		"x < y":                   "y + 1 < x",
		"∀y·y > x":                "∀y0·y0 > y + 1",
		"∀y, y0·y + y0 > x":       "∀y1, y0·y1 + y0 > y + 1",
		"∀x·x > 0":                "∀x·x > 0",
		"∀y·y > x ∧ (∃y0·y0 > y)": "∀y0·y0 > y + 1 ∧ (∃y00·y00 > y0)",
		"{y ∣ y > x} = ℕ":         "{y0 ∣ y0 > y + 1} = ℕ",
		"(λy·y > 0 ∣ x)(y) = 0":   "(λy0·y0 > 0 ∣ y + 1)(x) = 0",
	} {
		scope := formulatest.NewScope()
		values := map[string]*formula.Formula{"x": scope.Expression(t, "y + 1"), "y": formula.NewIdent("x", formula.IntegerType)}
		scope["x"] = formula.IntegerType
		if got := formula.Substitute(scope.Predicate(t, text), values).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestEqualityIgnoresNotationOnly(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"∀x·x > 0", "(∀y⦂ℤ·(y > 0))", true},
		{"{x ↦ x ∣ x > 0} = id", "(λy·y > 0 ∣ y) = id", true},
		{"∀x, y·x > y", "∀y, x·x > y", false},
		{"∀x·x > y", "∀y·y > y", false},
		{"a + b + c = 0", "(a + b) + c = 0", false},
		{"a = −1", "a = −(1)", false},
		{"∀x⦂ℤ·⊤", "∀x⦂BOOL·⊤", false},
	} {
		scope := formulatest.NewScope()
		a, b := scope.Predicate(t, c.a), scope.Predicate(t, c.b)
		if formula.Equal(a, b) != c.same || (formula.Key(a) == formula.Key(b)) != c.same {
			t.Errorf("%s and %s: want same = %v", c.a, c.b, c.same)
		}
	}
}

func TestTooManyBoundVariablesIsALimit(t *testing.T) {
	f, err := formula.ParsePredicate("∀" + strings.Repeat("x⦂ℤ,", formula.MaxDepth) + "x·x > 0")
	if err == nil {
		_, _, err = formula.Check(f, formulatest.NewScope().Lookup)
	}
	if fault := new(formula.Error); !errors.As(err, &fault) || fault.Kind != formula.LimitError {
		t.Errorf("got %v, want a limit", err)
	}
}
