package translate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func expect[T any](t *testing.T, items []T, describe func(T) string, want ...string) {
	t.Helper()
	var got []string
	for _, item := range items {
		got = append(got, describe(item))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func declaration(d *translate.Declaration) string {
	return fmt.Sprint(d.From, " ", d.Name, " ", d.Type)
}
func predicate(p *translate.Predicate) string {
	return fmt.Sprint(p.From, " ", p.Label, " ", p.Formula)
}
func action(a *translate.Action) string { return fmt.Sprint(a.From, " ", a.Label, " ", a.Assignment) }

func TestInheritedElementsComeFirstAndSayWhereFrom(t *testing.T) {
	model := translatetest.Text(t, prelude+lose+`y invariants @y y ⊆ S
		events event step extends step any s where @s s ∈ S then @y y ≔ {s} end end
		machine m2 refines m1 sees c0 variables y x events event step extends step where @new s ∉ y end end
		machine sibling refines m1 sees c0 variables x y invariants @z y ≠ ∅ events event step extends step where @old s ∈ y end end`)
	m := model.Machine("m2")
	expect(t, m.Variables, declaration, "m1 y ℙ(S)", "m0 x ℤ")
	expect(t, m.Dropped, declaration, "m0 v ℤ")
	expect(t, m.Invariants, predicate, "m0 x x ∈ ℕ", "m0 v v ∈ ℕ", "m1 y y ⊆ S")
	expect(t, model.Machine("sibling").OwnInvariants(), predicate, "sibling z y ≠ ∅")
	step := m.Event("step")
	expect(t, step.Parameters, declaration, "m0 p ℤ", "m1 s S")
	expect(t, step.Guards, predicate, "m0 p p ∈ ℕ", "m1 s s ∈ S", "m2 new s ∉ y")
	expect(t, step.Actions, action, "m0 x x ≔ p", "m1 y y ≔ {s}")
}

func TestContextsFollowTheClausesAndThenTheAbstraction(t *testing.T) {
	model := translatetest.Text(t, prelude+`context a extends z end context b extends z end context z end
		machine m1 refines m0 sees b a end`)
	name := func(c *translate.Context) string { return c.Name }
	expect(t, model.Machine("m1").Contexts, name, "z", "b", "a", "c0")
	expect(t, model.Contexts, name, "z", "a", "b", "c0")
}

func TestWhatIsMissingIsGenerated(t *testing.T) {
	m := translatetest.Text(t, prelude+lose+`y z invariants @i y < z events
		event INITIALISATION then @GEN x ≔ 0 end
		event step refines step then @x x ≔ 1 end
		event pick refines pick end end`).Machine("m1")
	expect(t, m.Event(eventb.Initialisation).Actions, action, "m1 GEN x ≔ 0", "m1 GEN1 y, z :∣ ⊤")
	expect(t, m.Event("step").Witnesses, predicate, "m1 p ⊤")
	expect(t, m.Event("pick").Witnesses, predicate, "m1 v' ⊤")
}

func TestAnErrorInvalidatesOnlyWhatDependsOnIt(t *testing.T) {
	model, _ := translate.Check(load.Text(prelude + `context bad axioms @a 1 = TRUE end context worse extends bad end
		machine m1 refines m0 sees c0 worse end machine m2 refines m1 sees c0 worse end machine fine refines m0 sees c0 end`))
	invalid := slices.DeleteFunc(model.Components(), func(c *translate.Component) bool { return !c.Invalid })
	expect(t, invalid, func(c *translate.Component) string { return c.Name }, "bad", "worse", "m1", "m2")
}

func TestWhatNeedsAnUnreadableFileIsSkipped(t *testing.T) {
	project := load.Text(prelude + keep + "invariants @i nonsense end")
	project.Context("c0").Condition = eventb.Unreadable
	model, diagnostics := translate.Check(project)
	if len(diagnostics) > 0 || !model.Machine("m1").Invalid {
		t.Errorf("m1 is valid, or has diagnostics: %v", diagnostics)
	}
}

func TestMessagesOfferARemedy(t *testing.T) {
	for text, want := range map[string]string{
		"limti > 0":              "limti is not declared; did you mean limit?",
		"Limit > 0":              "did you mean limit?",
		"k > 0":                  "it is in c0, which a cannot see",
		"limit ∈ NAT":            "write “ℕ”",
		"limit : NAT & limit<=3": "as in limit ∈ ℕ ∧ limit≤3",
		"card(limit) = 1":        "it was typed by a/typing",
		"next(1) = 2":            "it was typed by a/typing, which may need ∈ in place of ⊆",
	} {
		project := load.Text(prelude + "context a constants limit next axioms @typing limit ∈ ℕ ∧ next ⊆ ℕ → ℕ @b ⊤ end")
		project.Context("a").Axioms[1].Formula = eventb.Source{Text: text} // as XML has it, keyboard spellings too
		_, diagnostics := translate.Check(project)
		if len(diagnostics) != 1 || !strings.HasSuffix(diagnostics[0].Message, want) || diagnostics[0].Formula != text {
			t.Errorf("%s: got %v, want one message ending in %q", text, diagnostics, want)
		}
	}
}

func TestOneFormulaHasFewDiagnostics(t *testing.T) {
	var terms []string
	for i := range 100 {
		terms = append(terms, fmt.Sprint("unknown", i))
	}
	_, diagnostics := translate.Check(load.Text("context c axioms @a 0 = " + strings.Join(terms, " + ") + " end"))
	if len(diagnostics) != 10 {
		t.Errorf("got %d diagnostics, want 10", len(diagnostics))
	}
}

// chain returns machines each of which extends the events of the one before.
func chain(length int) string {
	var text strings.Builder
	text.WriteString("machine m0 variables x invariants @i x ∈ ℕ events event INITIALISATION then @a x ≔ 0 end event e end end\n")
	for i := 1; i < length; i++ {
		fmt.Fprintf(&text, `machine m%d refines m%d variables x invariants @i x ≠ %[1]d
			events event INITIALISATION extends INITIALISATION end event e extends e where @g%[1]d x > %[1]d end end
			`, i, i-1)
	}
	return text.String()
}

func TestTheLongestChainIsFlattened(t *testing.T) {
	last := translatetest.Text(t, chain(translate.MaxChain)).Machines[translate.MaxChain-1]
	if len(last.Invariants) != translate.MaxChain || len(last.Event("e").Guards) != translate.MaxChain-1 {
		t.Errorf("%s has %d invariants and %d guards", last.Name, len(last.Invariants), len(last.Event("e").Guards))
	}
}
