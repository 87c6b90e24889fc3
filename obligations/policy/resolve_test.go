package policy

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/policy/internal/syntax"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// keys is a model of people who hold keys to rooms.
const keys = `
context building sets ROOM PERSON end
machine keys sees building
variables built key issued
invariants
  @built built ⊆ ROOM
  @key key ∈ built ↔ PERSON
  @issued issued ∈ ℕ
events
  event INITIALISATION then @built built ≔ ∅ @key key ≔ ∅ @issued issued ≔ 0 end
  event build any r p where @new r ∉ built @person p ∈ PERSON
    then @built built ≔ built ∪ {r} @key key ≔ key ∪ {r ↦ p} end
  event copy any r p q where @holds r ↦ p ∈ key @lacks r ↦ q ∉ key then @key key ≔ key ∪ {r ↦ q} end
  event return any r p where @holds r ↦ p ∈ key then @key key ≔ key ∖ {r ↦ p} end
  event open-to any r ps where @built r ∈ built @people ps ⊆ PERSON then @key key ≔ key ∪ ({r} × ps) end
  event rekey any r where @built r ∈ built then @key key :∣ key' ⊆ key ∧ {r} ⩤ key' = {r} ⩤ key end
  event count any n where @positive n > 0 then @issued issued ≔ issued + n end
end`

const keysVocabulary = `permission enter = key; observe rooms(u) = key∼[{u}];
performer build = p; performer copy = p; performer return = p; performer open-to = key[{r}];
`

func resolveText(model *translate.Model, text string) (*Suite, []eventb.Diagnostic) {
	file, diagnostics := syntax.Parse("test.policy", text)
	if file == nil {
		return nil, diagnostics
	}
	return resolve([]*syntax.File{file}, model, "")
}

func mustResolve(t testing.TB, model *translate.Model, text string) *Suite {
	t.Helper()
	suite, diagnostics := resolveText(model, text)
	if suite == nil {
		t.Fatalf("%s\n%v", text, diagnostics)
	}
	return suite
}

// In each text, ‸ marks where the one error belongs.
var faults = map[string]string{
	"P() { ‸biuld(r, p); copy(r, p, q) } assume p ≠ q;":                                      "unknown operation biuld; did you mean build?",
	"P() { ‸demolish(r) }":                                                                   "choose from build, copy, count, open-to, rekey, return",
	"P() { ‸INITIALISATION() }":                                                              "unknown operation",
	"P() { ‸build(r) }":                                                                      "wrong number of arguments, 1; write build(r ∈ ROOM, p ∈ PERSON)",
	"P() { build(a, b); rekey(‸b) }":                                                         "b has type PERSON (since test.policy:1:16), but type ROOM is needed; write rekey(r ∈ ROOM)",
	"P() { count(n); count(‸n-1) }":                                                          "to subtract, put spaces around “-”",
	"P() { open-to(r, {a} \\/ ‸\\/ {b}) }":                                                   "expected",
	"P() { open-to(r, close-friends) }\nassume {} /= ‸close-frends;":                         "close-frends is not declared; did you mean close-friends?",
	"P() { rekey(r) }\nassume r ∈ built\n‸check executable P;":                               "is a “;” missing from the line before?",
	"P() {} ‸P() {}":                                                                         "policy P is already declared at test.policy:1:1",
	"Policy() {} check executable ‸Polcy;":                                                   "unknown policy Polcy; did you mean Policy?",
	"machine ‸key; P() {}":                                                                   "unknown machine key; did you mean keys?",
	"P() {} check ‸P complies with P;":                                                       "there is no permission to compare",
	"permission n = ‸issued;\nP() {} check P complies with P;":                               "a permission is a relation",
	"permission k = key;\nP() { build(r, p) } check P complies with P on ‸p;":                "no permission is held on that",
	"permission k = key;\nP() { rekey(hall) } check P complies with P on ‸hal;":              "did you mean hall?",
	"operation go(r) = ‸buil();\nP() { go(r) }":                                              "unknown event buil; did you mean build?",
	"operation go(r, ‸who) = build();":                                                       "who is not used",
	"operation go(r) = build(‸q = r);":                                                       "unknown parameter q; choose from p, r",
	"operation go(r) = build(p = ‸r);":                                                       "r has type ROOM, but type PERSON is needed",
	"unknown ‸key ∈ ROOM;":                                                                   "key is already declared",
	"meaning ‸ROOMS(r) = key[{r}];":                                                          "did you mean ROOM?",
	"P() { build(r, p) } check ‸p does not interfere with p in P;":                           "nothing is observed",
	keysVocabulary + "P() { build(r, p) ‸rekey(r) } check p does not interfere with p in P;": "nothing says who performs rekey",
	keysVocabulary + "P() { build(r, p) } check p does not interfere with ‸r in P;":          "the observer of rooms has type PERSON",
	keysVocabulary + "P() { build(r, p) } check ‸r does not interfere with p in P;":          "the performer of build has type PERSON",
}

func TestEachFaultGetsOneErrorAtItsPlace(t *testing.T) {
	model := translatetest.Text(t, keys)
	for text, want := range faults {
		before, after, _ := strings.Cut(text, "‸")
		at := eventb.Position{File: "test.policy", Line: 1, Column: 1}.After(before)
		suite, got := resolveText(model, before+after)
		if suite != nil || len(got) != 1 || got[0].Pos != at || !strings.Contains(got[0].Message, want) {
			t.Errorf("%s\ngot %v\nwant %q at %v", text, got, want, at)
		}
	}
}

func TestLimitsAreRefusedQuickly(t *testing.T) {
	model := translatetest.Text(t, keys)
	for want, text := range map[string]string{
		"more than 1000 steps":  "P() {" + strings.Repeat("rekey(r)", maxSteps+1) + "}",
		"nested":                "assume " + strings.Repeat("(", 100_000) + "⊤" + strings.Repeat(")", 100_000),
		"more than 1000 checks": "P() {}" + strings.Repeat("check executable P;", maxChecks+1),
		"names and operators":   "operation add(k) = count(n = " + strings.Repeat("k + ", 200) + "1);\nP() { add(" + strings.Repeat("1 + ", 200) + "1) }",
		"too many errors":       "P() {" + strings.Repeat("nothing(r)", 10_000) + "}",
	} {
		_, got := resolveText(model, text)
		if len(got) == 0 || got[len(got)-1].Code != syntax.CodeLimit || !strings.Contains(got[len(got)-1].Message, want) {
			t.Errorf("got %.200v, want %q", fmt.Sprint(got), want)
		}
	}
}

func TestInAnAssumptionANameStandsForItsMeaningIfThatIsWellTyped(t *testing.T) {
	suite := mustResolve(t, translatetest.Text(t, keys), `meaning ROOM(r) = key[{r}];
		assume back-room <: hall; assume hall : built;
		P() { rekey(hall); rekey(back-room) }`)
	for i, want := range []string{"key[{back-room}] ⊆ key[{hall}]", "hall ∈ built"} {
		if got := suite.Checks[0].assumptions[i].meant.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzPolicy(f *testing.F) {
	for text := range faults {
		f.Add(strings.Replace(text, "‸", "", 1))
	}
	f.Add(keysVocabulary + `unknown x ∈ ROOM; operation give(r, q) = copy(p = q) when r ∈ built;
		P() { give(x, a) } Q() { open-to(y, {a, b}) }
		check Q after P complies with P on x where y replaces x from initialisation assuming a /= b;
		check a does not interfere with b in Q;`)
	model := translatetest.Text(f, keys)
	f.Fuzz(func(t *testing.T, text string) {
		suite, diagnostics := resolveText(model, text)
		if (suite == nil) != eventb.HasErrors(diagnostics) {
			t.Fatalf("suite %v with diagnostics %v", suite, diagnostics)
		}
		if suite != nil {
			// Building a sequent panics on a formula that is not well typed.
			each(suite.Checks, func(c *Check) { newUnfolding(c) })
		}
	})
}
