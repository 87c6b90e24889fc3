package translate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
)

// prelude is a sound start that the cases build on.
const prelude = `
context c0 sets S constants k axioms @k k ∈ ℕ end
machine m0 sees c0 variables x v
invariants @x x ∈ ℕ @v v ∈ ℕ
events
  event INITIALISATION then @x x ≔ 0 @v v ≔ 0 end
  event step any p where @p p ∈ ℕ then @x x ≔ p end
  event pick then @v v :∈ ℕ end
  event peek where @v v > 0 end
end
`

// keep starts a refinement of m0 with the same variables, and lose one in which v disappears.
const (
	keep = "machine m1 refines m0 sees c0 variables x v "
	lose = "machine m1 refines m0 sees c0 variables x "
)

// A rule is a model and all its diagnostics, each as "CODE COMPONENT/ELEMENT". To keep the models
// short, the warnings about absent events are left out unless one is wanted.
type rule struct{ name, source, want string }

func checkRules(t *testing.T, rules []rule) {
	t.Helper()
	for _, r := range rules {
		t.Run(r.name, func(t *testing.T) {
			model, diagnostics := translate.Check(load.Text(prelude + r.source))
			var got []string
			for _, d := range diagnostics {
				if (d.Code != "no-initialisation" && d.Code != "unrefined-event") || strings.Contains(r.want, string(d.Code)) {
					got = append(got, strings.TrimSuffix(string(d.Code)+" "+d.Component+"/"+d.Element, "/"))
				}
			}
			if strings.Join(got, "; ") != r.want {
				t.Errorf("got %q, want %q\n%v", strings.Join(got, "; "), r.want, diagnostics)
			}
			invalid := slices.ContainsFunc(model.Components(), func(c *translate.Component) bool { return c.Invalid })
			if invalid != eventb.HasErrors(diagnostics) {
				t.Errorf("an invalid component: %v; an error: %v", invalid, !invalid)
			}
		})
	}
}

func TestReferences(t *testing.T) {
	checkRules(t, []rule{
		{"missing context", "context c1 extends nowhere end", "missing-component c1"},
		{"missing machine", "machine m1 refines nowhere end", "missing-component m1"},
		{"sees a machine", "machine m1 sees m0 end", "missing-component m1"},
		{"refines a context", "machine m1 refines c0 end", "missing-component m1"},
		{"two abstractions", "machine n end machine m1 refines m0 n sees c0 end", "multiple-refines m1"},
		{"own abstraction", "machine m1 refines m1 end", "cycle m1"},
		{"cycle of contexts", "context a extends b end context b extends a end", "cycle b"},
		{"diamond", "context a extends c0 end context b extends c0 end machine n sees a b invariants @i k > 0 end", ""},
		{"repeated clause", "machine n sees c0 c0 end", "redundant-clause n"},
		{"implied clause", "context a extends c0 end machine n sees c0 a end", "redundant-clause n"},
		{"abstract context not seen", "machine m1 refines m0 invariants @i k > 0 end", "unseen-context m1"},
		{"abstract context seen through another", "context a extends c0 end machine m1 refines m0 sees a end", ""},
	})
}

func TestNamesAndLabels(t *testing.T) {
	checkRules(t, []rule{
		{"declared twice", "context a constants n n axioms @a n = 1 end", "name-clash a/n"},
		{"set and constant", "context a sets T constants T end", "name-clash a/T"},
		{"imported name", "context a extends c0 constants k axioms @a k = TRUE end", "name-clash a/k"},
		{"variable and constant", "machine n sees c0 variables k end", "name-clash n/k"},
		{"kept twice", lose + "x end", "name-clash m1/x"},
		{"two contexts", "context a sets S end machine n sees c0 a end", "name-clash n"},
		{"new context and abstract variable", "context a sets v end machine m1 refines m0 sees c0 a end", "name-clash m1"},
		{"new context and abstract parameter", "context a sets p end machine m1 refines m0 sees c0 a end", "name-clash m1"},
		{"variable and abstract parameter", keep + "p invariants @p p ∈ ℕ end", "name-clash m1/p"},
		{"parameter and variable", keep + "events event e any x end end", "name-clash m1/e/x"},
		{"parameter and disappearing variable", lose + "events event e any v end end", "name-clash m1/e/v"},
		{"parameter and inherited parameter", keep + "events event step extends step any p end end", "name-clash m1/step/p"},
		{"parameters of two events", keep + "events event e any q where @q q = 1 end event f any q where @q q = TRUE end end", ""},
		{"a clash ends with its event", keep + "events event e any x end event f where @g x = TRUE end end", "name-clash m1/e/x; type m1/f/g"},
		{"gone variable declared again", lose + "end machine m2 refines m1 sees c0 variables v end", "name-clash m2/v"},
		{"reserved word", "context a sets card end", "bad-name a/card"},
		{"primed declaration", "context a constants n' axioms @a n = 1 end", "bad-name a/n'"},
		{"axiom labels", "context a axioms @a 1 = 1 @a 2 = 2 end", "label-clash a/a"},
		{"labels of other components", "context a extends c0 axioms @k k > 0 end", ""},
		{"invariant and event", "machine n invariants @e 1 = 1 events event e end end", "label-clash n/e"},
		{"two events", "machine n events event e end event e end end", "label-clash n/e"},
		{"guard and action", keep + "y invariants @y y ∈ ℕ events event e where @a y > 0 then @a y ≔ 0 end end", "label-clash m1/e/a"},
		{"inherited label", keep + "events event step extends step where @x p > 0 end end", "label-clash m1/step/x"},
		{"witness and guard", keep + "events event e refines step where @p x > 0 with @p p = 1 end end", ""},
	})
}

func TestTyping(t *testing.T) {
	checkRules(t, []rule{
		{"untyped constant", "context a constants n end", "untyped a/n"},
		{"a theorem types", "context a constants n axioms theorem @a n > 0 end", ""},
		{"later formulas do not help", "context a constants m n axioms @a m = n @b m = 1 ∧ n = 1 end", "type a/a"},
		{"guards do not type variables", "machine n variables y events event e where @g y > 0 end end", "untyped n/y"},
		{"actions do not type parameters", keep + "events event e any q then @a x ≔ q end end", "untyped m1/e/q"},
		{"a kept variable keeps its type", keep + "invariants @i x = TRUE end", "type m1/i"},
		{"a parameter declared again is typed again", keep + "events event step refines step any p end end", "untyped m1/step/p"},
		{"a parameter keeps its type", keep + "events event step refines step any p where @p p ∈ S end end", "parameter-type m1/step/p"},
		{"Boolean variant", "machine n variant TRUE end", "variant-type n/vrn"},
		{"unknown set in an annotation", "context a axioms @a ∀y⦂T·y = y end", "undeclared a/a"},
		{"bound twice", "context a axioms @a ∀y·y > 0 ∧ (∃y·y < 0) end", "shadowing a/a"},
		{"implicit binder captures a constant", "context a extends c0 axioms @a {y + k ∣ y > 0} ≠ ∅ end", "shadowing a/a"},
		{"implication under ∃", "context a axioms @a ∃y·y > 0 ⇒ y < 0 end", "exists-implication a/a"},
	})
}

func TestVisibility(t *testing.T) {
	const initialise = "events event INITIALISATION "
	checkRules(t, []rule{
		{"gluing invariant", lose + "invariants @i x = v end", ""},
		{"gone variable", lose + "end machine m2 refines m1 sees c0 invariants @i v = 1 end", "not-visible m2/i"},
		{"variant", lose + "variant v end", "not-visible m1/vrn"},
		{"guard", lose + "events event e where @g v > 0 end end", "not-visible m1/e/g"},
		{"theorem guard", lose + "events event e where theorem @g v ≥ 0 end end", ""},
		{"action reads", lose + "events event e then @a x ≔ v end end", "not-visible m1/e/a"},
		{"action assigns", lose + "events event e then @a v ≔ 1 end end", "not-visible m1/e/a"},
		{"assigned constant", keep + "events event e then @a k ≔ 1 end end", "not-assignable m1/e/a"},
		{"assigned parameter", keep + "events event e any q where @g q > 0 then @a q ≔ 1 end end", "not-assignable m1/e/a"},
		{"prime in an invariant", keep + "invariants @i x' = 1 end", "not-visible m1/i"},
		{"prime of another action", keep + "events event e then @a x :∣ x' = v' @b v ≔ 1 end end", "not-visible m1/e/a"},
		{"dropped parameter in a guard", keep + "events event e refines step where @g p > 0 end end", "not-visible m1/e/g"},
		{"initialisation reads", keep + initialise + "then @x x ≔ v @v v ≔ 0 end end", "not-visible m1/INITIALISATION/x"},
		{"initialisation of one point", "machine n variables f invariants @f f ∈ ℕ → ℕ " + initialise + "then @f f(0) ≔ 0 end end", "not-visible n/INITIALISATION/f"},
		{"initialisation by a predicate", keep + initialise + "then @a x, v :∣ x' = v' end end", ""},
		{"witness sees all it may", lose + "events event e refines step any q where @q q > 0 with @p p = q + x + x' + v + k end end", ""},
		{"witness and primed disappearing variable", lose + "events event e refines step with @p p = v' end end", "not-visible m1/e/p"},
		{"witness and primed constant", lose + "events event e refines step with @p p = k' end end", "not-visible m1/e/p"},
		{"witness and another dropped parameter", `machine a events event e any p q where @g p < q end end
			machine b refines a events event e refines e with @p p = q @q q = 1 end end`, "not-visible b/e/p"},
		{"witness of initialisation", `machine a variables y invariants @y y ∈ ℕ ` + initialise + `then @y y :∈ ℕ end end
			machine b refines a ` + initialise + `with @y' y' = y end end`, "not-visible b/INITIALISATION/y'"},
	})
}

func TestEventStructure(t *testing.T) {
	const twins = `machine a variables y invariants @y y ∈ ℕ events
		event e any p where @g p ∈ ℕ then @y y ≔ 1 end
		event f any q where @g q ∈ ℕ then @y y ≔ 1 end
		event relabelled then @z y ≔ 1 end
		event other then @y y ≔ 2 end
		event retyped any p where @g p ∈ BOOL then @y y ≔ 1 end
		end machine b refines a variables y events `
	checkRules(t, []rule{
		{"unknown abstract event", keep + "events event e refines stop end end", "missing-event m1/e"},
		{"no abstraction", "machine n events event e refines e end event f refines f end end", "missing-event n/e"},
		{"refines initialisation", keep + "events event e refines INITIALISATION end end", "initialisation m1/e"},
		{"refined twice", keep + "events event e refines peek peek end end", "redundant-clause m1/e"},
		{"same label", keep + "events event peek end end", "same-label m1/peek"},
		{"not refined", keep + "events event step extends step end event pick extends pick end end", "unrefined-event m1"},
		{"split", keep + "events event e extends peek end event f extends peek end end", ""},
		{"extended without a variable", lose + "events event peek extends peek end end", "not-visible m1/peek"},
		{"merge", twins + "event m refines e f with @p p = 1 @q q = 1 end end", ""},
		{"merge of other labels", twins + "event m refines e relabelled end end", "bad-merge b/m"},
		{"merge of other actions", twins + "event m refines e other end end", "bad-merge b/m"},
		{"merge of other types", twins + "event m refines e retyped end end", "bad-merge b/m"},
		{"type of the second merged event", twins + "event m refines e f any q where @g q = TRUE end end", "parameter-type b/m/q"},
		{"extended merge", twins + "event m extends e f end end", "bad-extension b/m"},
		{"assigned in two actions", keep + "events event e then @a x ≔ 1 @b x ≔ 2 end end", "assigned-twice m1/e/b"},
		{"assigned in one action", keep + "events event e then @a x, x ≔ 1, 2 end end", "assigned-twice m1/e/a"},
		{"assigned by inheritance", keep + "events event step extends step then @a x ≔ 1 end end", "assigned-twice m1/step/a"},
		{"missing witnesses", lose + "events event e refines step end event f refines pick end end", "missing-witness m1/e; missing-witness m1/f"},
		{"witness of a kept parameter", keep + "events event step extends step with @p p = 1 end end", "unexpected-witness m1/step/p"},
		{"witness of a kept variable", keep + "events event e refines pick with @v' v' = 1 end end", "unexpected-witness m1/e/v'"},
		{"witness of a variable assigned by ≔", lose + "events event INITIALISATION with @v' v' = 0 then @x x ≔ 0 end end", "unexpected-witness m1/INITIALISATION/v'"},
		{"two witnesses", keep + "events event e refines step with @p p = 1 @p p = 2 end end", "label-clash m1/e/p"},
	})
}

func TestInitialisation(t *testing.T) {
	checkRules(t, []rule{
		{"absent", "machine n end", "no-initialisation n"},
		{"misspelt", "machine n events event Initialization end end", "initialisation-label n/Initialization"},
		{"guard", "machine n events event INITIALISATION where @g 1 = 1 end end", "initialisation n/INITIALISATION/g"},
		{"parameter", "machine n events event INITIALISATION any p end end", "initialisation n/INITIALISATION"},
		{"parameter of a namesake", "machine n events event RE_INITIALISATION any p where @g p > 0 end end", "initialisation n/RE_INITIALISATION"},
		{"absent above", "machine a end machine b refines a events event INITIALISATION end end", "initialisation b/INITIALISATION"},
		{"variables left out", keep + "events event INITIALISATION end end", "uninitialised m1/INITIALISATION"},
	})
}

func TestConvergence(t *testing.T) {
	const kinds = `machine a variant 1 events convergent event c end anticipated event n end event o end end
		machine b refines a `
	checkRules(t, []rule{
		{"no variant", "machine n events convergent event e end end", "convergence n/e"},
		{"anticipated without variant", "machine n events anticipated event e end end", ""},
		{"initialisation", "machine n events anticipated event INITIALISATION end end", "convergence n/INITIALISATION"},
		{"convergent already", kinds + "events convergent event c refines c end end", ""},
		{"anticipated above", kinds + "events convergent event n refines n end end", "convergence b/n"},
		{"ordinary above", kinds + "events anticipated event o refines o end end", "convergence b/o"},
		{"merge of two kinds", kinds + "variant 1 events convergent event m refines c n end end", "convergence b/m"},
		{"variant not needed", kinds + "variant 1 events convergent event c refines c end end", "unused-variant b/vrn"},
	})
}

func TestOneFaultGivesOneError(t *testing.T) {
	checkRules(t, []rule{
		{"faulty typing axiom", `context a constants n m axioms @n n ∈ @m m = n @p n + m > 0 end
			machine b sees a variables y invariants @y y = n events event e where @g y > m then @a y ≔ n end end
			machine d refines b sees a variables y events event e extends e where @h y > 0 end end`, "syntax a/n"},
		{"missing context", `machine a sees lost variables y invariants @y y ∈ T events event e any p where @g p ∈ T then @a y ≔ p end end
			machine b refines a variables y events event e extends e where @h p ≠ z end end`, "missing-component a"},
		{"missing abstraction", "machine b refines lost variables y events event e extends e where @h p > y with @q q = 1 end end", "missing-component b"},
		{"missing abstract event", keep + "events event e extends stop where @g p > 0 end end", "missing-event m1/e"},
		{"forgotten declaration", "machine n invariants @a y > 0 @b y < 9 events event e then @a y ≔ 1 end end", "undeclared n/a"},
		{"misspelt declaration", "machine n variables cuont invariants @a count > 0 end", "undeclared n/a"},
		{"faulty initialisation", keep + "events event INITIALISATION then @x x ≔ @v v ≔ 0 end end", "syntax m1/INITIALISATION/x"},
		{"faulty witness", keep + "events event e refines step with @p p = = 1 end end", "syntax m1/e/p"},
		{"faulty variant", "machine n variant 1 + + 1 events convergent event e end end", "syntax n/vrn"},
		{"clash seen again", "context a sets S end context b extends c0 a end machine n sees b end", "name-clash b"},
		{"faults apart are all reported", "context a axioms @a 1 = @b 1 = TRUE @c y = z end machine n sees a invariants @i ∅ = ∅ end",
			"syntax a/a; type a/b; undeclared a/c; undeclared a/c; type n/i"},
	})
}
