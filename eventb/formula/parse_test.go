package formula_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// tree writes a formula in prefix form, independently of the printer.
func tree(f *formula.Formula) string {
	head := f.Op.String()
	switch f.Op {
	case formula.Ident:
		return f.Name
	case formula.Literal:
		return f.Int.String()
	case formula.Apply:
		head = "apply"
	case formula.Image:
		head = "image"
	case formula.Enumeration:
		head = "enum"
	case formula.Comprehension:
		head = "set"
	case formula.Negate:
		head = "neg"
	}
	for _, x := range f.Bound {
		head += ":" + x.Name
	}
	if len(f.Args) == 0 {
		return head
	}
	for _, arg := range f.Args {
		head += " " + tree(arg)
	}
	return "(" + head + ")"
}

func parseEither(text string) (*formula.Formula, error) {
	if f, err := formula.ParseExpression(text); err == nil {
		return f, nil
	}
	return formula.ParsePredicate(text)
}

var trees = map[string]string{
	"a+b+c":                    "(+ a b c)",
	"(a+b)+c":                  "(+ (+ a b) c)",
	"a+b−c+d":                  "(+ (− (+ a b) c) d)",
	"a∗b÷c mod d":              "(mod (÷ (∗ a b) c) d)",
	"−a∗b":                     "(neg (∗ a b))",
	"−a+b":                     "(+ (neg a) b)",
	"−2^2":                     "(neg (^ 2 2))",
	"−1":                       "-1",
	"− 1":                      "(neg 1)",
	"−(1)":                     "(neg 1)",
	"a−−1":                     "(− a -1)",
	"a∗−1":                     "(∗ a -1)",
	"(a∗−(b∗c))":               "(∗ a (neg (∗ b c)))",
	"(a÷−f(b∗c))":              "(÷ a (neg (apply f (∗ b c))))",
	"(a+−b∗c)":                 "(+ a (neg (∗ b c)))",
	"(a∗−b)":                   "(∗ a (neg b))",
	"007+٤٢":                   "(+ 7 42)",
	"a↦b↦c":                    "(↦ (↦ a b) c)",
	"a↦b∪c":                    "(↦ a (∪ b c))",
	"1‥n+1→S×T":                "(→ (‥ 1 (+ n 1)) (× S T))",
	"s◁r▷t":                    "(▷ (◁ s r) t)",
	"s⩤p;q;r⩥t":                "(⩥ (; (⩤ s p) q r) t)",
	"A×B×C":                    "(× (× A B) C)",
	"f∼(x)∼[s]":                "(image (∼ (apply (∼ f) x)) s)",
	"ℕx∪ℕ1∪ℕ":                  "(∪ ℕx ℕ1 ℕ)",
	"¬a=b∧c=d":                 "(∧ (¬ (= a b)) (= c d))",
	"¬¬⊤":                      "(¬ (¬ ⊤))",
	"∀x,y·x=y⇒⊥":               "(∀:x:y (⇒ (= x y) ⊥))",
	"(⊤∧∃x·x=1)":               "(∧ ⊤ (∃:x (= x 1)))",
	"(∀x·⊤⇒∃y·x=y)":            "(∀:x (⇒ ⊤ (∃:y (= x y))))",
	"(f=λx·⊤∣x)":               "(= f (set:x ⊤ (↦ x x)))",
	"λx↦(y↦z)·⊤∣x+y":           "(set:x:y:z ⊤ (↦ (↦ x (↦ y z)) (+ x y)))",
	"λx⦂ℤ↦y⦂S·⊤∣x":             "(set:x:y ⊤ (↦ (↦ x y) x))",
	"{x↦c+x∣⊤}":                "(set:x:c ⊤ (↦ x (+ c x)))",
	"{x,y·x<y∣x}":              "(set:x:y (< x y) x)",
	"{x,y}":                    "(enum x y)",
	"{}":                       "enum",
	"{λx·⊤∣x}":                 "(enum (set:x ⊤ (↦ x x)))",
	"⋃s∣s⊆t":                   "(⋃:s (⊆ s t) s)",
	"⋂x·x∈s∣{x}∪t":             "(⋂:x (∈ x s) (∪ (enum x) t))",
	"x'=∅⦂ℙ(S)":                "(= x' ∅)",
	"partition(S,{a},b)":       "(partition S (enum a) b)",
	"bool(a<b)=TRUE\u00a0∧\t⊤": "(∧ (= (bool (< a b)) TRUE) ⊤)",
}

func TestParserBuildsRodinsTrees(t *testing.T) {
	for text, want := range trees {
		f, err := parseEither(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := tree(f); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// wantError checks an error against a text in which ▸ marks the place.
func wantError(t *testing.T, marked string, err error, kind formula.ErrorKind, words string) {
	t.Helper()
	var fault *formula.Error
	if !errors.As(err, &fault) {
		t.Errorf("%s: got %v, want an error", marked, err)
	} else if fault.Kind != kind || fault.Offset != strings.Index(marked, "▸") || !strings.Contains(fault.Message, words) {
		t.Errorf("%s: got %+v, want kind %d and %q", marked, *fault, kind, words)
	}
}

func TestSyntaxErrorsPointAtTheToken(t *testing.T) {
	for marked, words := range map[string]string{
		"⊤⇒⊤▸⇒⊤":           "without parentheses",
		"⊤∧⊤▸∨⊤":           "without parentheses",
		"a=b▸=c":           "without parentheses",
		"a∪b▸∩c=d":         "without parentheses",
		"a∖b▸∖c=d":         "without parentheses",
		"f∈A→B▸→C":         "without parentheses",
		"a^b▸^c=d":         "without parentheses",
		"⊤∧▸∃x·x=1":        "needs parentheses",
		"¬▸∀x·x=1":         "needs parentheses",
		"(⊤⇒⊤∧▸∃x·x=1)":    "needs parentheses",
		"f=▸λx·⊤∣x":        "needs parentheses",
		"c=a+▸−b":          "needs parentheses",
		"(8÷▸−2∗2)=c":      "needs parentheses",
		"{a∗▸−b∗c}=s":      "needs parentheses",
		"(a^▸−1^2)=c":      "needs parentheses",
		"f(a mod ▸−b÷c)=c": "needs parentheses",
		"r[{a∗▸−b^2}]=s":   "needs parentheses",
		"(a^▸−b mod c)=c":  "needs parentheses",
		"c=a∗▸−1∗b":        "needs parentheses",
		"f(a▸,b)=c":        "one argument",
		"s={▸1∣⊤}":         "no identifier",
		"f=(λx↦▸x·⊤∣x)":    "twice",
		"x▸⦂ℤ=1":           "annotation",
		"s=∅⦂▸ℕ":           "a type is built",
		"▸b":               "expected a predicate",
		"(a▸=b)=c":         "expected an expression",
		"x'▸'=1":           "not part of the notation",
		"x▸’=1":            "U+2019",
		"x=1 ▸& y=2":       "write “∧”",
		"x ▸<: y":          "write “⊆”",
		"x ▸<= y":          "write “≤”",
		"x=1 ▸or y=2":      "write “∨”",
		"f ∈ a ▸+-> b":     "write “⇸”",
		"card ▸s = 1":      "“(”",
		"x = (1▸":          "found the end",
		"▸":                "found the end",
		"∀▸card·⊤":         "an identifier",
		"partition(▸)":     "an operand",
		"s = {x·x∈t∣x▸,y}": "“}”",
	} {
		_, err := formula.ParsePredicate(strings.Replace(marked, "▸", "", 1))
		wantError(t, marked, err, formula.SyntaxError, words)
	}
	for marked, words := range map[string]string{
		"x,y▸≔1": "as many values", "x,y▸:∈S": "one variable", "f(x)▸(y)≔1": "“≔”", "x ▸:= 1": "write “≔”", "x▸=1": "“:∈”",
	} {
		_, err := formula.ParseAssignment(strings.Replace(marked, "▸", "", 1))
		wantError(t, marked, err, formula.SyntaxError, words)
	}
}

func TestHugeFormulasAreRefused(t *testing.T) {
	const n = 100_000
	for _, text := range []string{
		strings.Repeat("(", n) + "a", "a" + strings.Repeat("∼", n), "a" + strings.Repeat("↦a", n),
		strings.Repeat("¬", n) + "⊤", "λ" + strings.Repeat("(", n), strings.Repeat("9", n), strings.Repeat(" ", formula.MaxLength+1),
	} {
		var fault *formula.Error
		if _, err := formula.ParsePredicate(text); !errors.As(err, &fault) || fault.Kind != formula.LimitError {
			t.Errorf("%.10s…: got %v, want a limit", text, err)
		}
	}
	if _, err := formula.ParsePredicate("⊤" + strings.Repeat("∧⊤", n)); err != nil {
		t.Errorf("a long chain is not deep: %v", err)
	}
}

func TestOnlyAPlainIdentifierIsAName(t *testing.T) {
	for text, want := range map[string]bool{
		"größe": true, "_x1": true, "ℕ2": true, "NAT": true,
		"": false, "x'": false, " x": false, "a-b": false, "1a": false, "card": false, "λx": false, "$p": false,
	} {
		if formula.IsName(text) != want {
			t.Errorf("IsName(%q) is not %v", text, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range trees {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if a, err := formula.ParseAssignment(text); err == nil {
			if again, err := formula.ParseAssignment(a.String()); err != nil || again.String() != a.String() {
				t.Fatalf("%q is printed as %q: %v", text, a, err)
			}
		}
		parsed, err := parseEither(text)
		if err != nil {
			return
		}
		again, err := parseEither(parsed.String())
		if err != nil || tree(again) != tree(parsed) {
			t.Fatalf("%q is printed as %q: %v", text, parsed, err)
		}
		if typed, _, err := formula.Check(parsed, func(string) (*formula.Type, bool) { return nil, true }); err == nil {
			formula.WD(typed)
		}
	})
}
