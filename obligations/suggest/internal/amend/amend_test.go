package amend

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// The marks AXIOM, INVARIANT and GUARD stand where the clauses go.
const chain = `context c constants n axioms @a n ∈ ℕ AXIOM end context d extends c axioms theorem @t 1 ÷ n ≥ 0 end
machine m0 sees c variables x invariants @i1 x ∈ ℕ INVARIANT @i2 x ÷ n ≤ 1
events event INITIALISATION then @a x ≔ 0 end event up where @grd1 x ≥ 0 GUARD then @a x ≔ x + 1 end end
machine m1 refines m0 sees d variables x y invariants @i1 y ∈ ℕ
events event INITIALISATION extends INITIALISATION then @b y ≔ 0 end
event up extends up where @grd2 y < 9 then @b y ≔ y + 1 end event again refines up then @a x ≔ x + 1 end end`

func sequents(model *translate.Model) (lines []string) {
	for o := range obligations.All(model) {
		hypotheses, goal := o.Sequent()
		lines = append(lines, fmt.Sprint(o.FullName(), hypotheses, goal))
	}
	return lines
}

func TestAmendedModelHasTheObligationsOfTheEditedSource(t *testing.T) {
	model, scope := translatetest.Text(t, strings.NewReplacer("AXIOM", "", "INVARIANT", "", "GUARD", "").Replace(chain)), formulatest.NewScope()
	before, edited := sequents(model), chain
	var clauses []Clause
	for _, c := range []struct {
		Clause
		label string
	}{
		{Clause{Role: translate.RoleAxiom, Component: "c", Formula: scope.Predicate(t, "n > 0")}, "axm1"},
		{Clause{Role: translate.RoleInvariant, Component: "m0", Before: "i2", Formula: scope.Predicate(t, "x ≤ n")}, "i3"},
		{Clause{Role: translate.RoleGuard, Component: "m0", Event: "up", Formula: scope.Predicate(t, "x < n")}, "grd3"}, // An extension has grd2.
	} {
		if c.Label = Label(model, c.Clause); c.Label != c.label {
			t.Errorf("the %s is labelled %s, want %s", c.Role, c.Label, c.label)
		}
		clauses, edited = append(clauses, c.Clause), strings.Replace(edited, strings.ToUpper(string(c.Role)), "@"+c.Label+" "+c.Formula.String(), 1)
	}
	if got, want := sequents(Model(model, clauses)), sequents(translatetest.Text(t, edited)); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	if !slices.Equal(sequents(model), before) {
		t.Error("the first model has changed")
	}
}
