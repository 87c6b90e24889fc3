package setting_test

import (
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/setting"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const model = `
context c sets S constants limit few axioms @limit limit ∈ ℕ @few few ⊆ S end
machine m sees c variables x invariants @x x ∈ ℕ events event INITIALISATION end end
machine blind events event INITIALISATION end end`

func ExampleApply() {
	checked, _ := translate.Check(load.Text(model))
	machines, err := setting.Apply([]string{"limit = 2 * card(few)", "few={}"}, checked.Machine("m"))
	if err != nil {
		log.Fatal(err)
	}
	for _, axiom := range machines[0].Axioms() {
		fmt.Println(axiom.From, axiom.Formula)
	}
	// Output:
	// c limit ∈ ℕ
	// c few ⊆ S
	// --set limit = 2 ∗ card(few)
	// --set few = ∅
}

func TestOnlyCopiesOfTheMachinesThatSeeAConstantChange(t *testing.T) {
	checked := translatetest.Text(t, model)
	m, blind := checked.Machine("m"), checked.Machine("blind")
	fixed, err := setting.Apply([]string{"limit=3"}, m, blind)
	if err != nil || len(fixed[0].Axioms()) != 3 || len(m.Axioms()) != 2 || fixed[1] != blind {
		t.Errorf("got %v, %v", fixed, err)
	}
}

func TestFaultsSayWhereAndWhy(t *testing.T) {
	m := translatetest.Text(t, model).Machine("m")
	for _, c := range []struct{ assignments, at, want string }{
		{"limit", "limit", "expected NAME=EXPRESSION"},
		{"limit=1;limit=2", "limit=2", "set twice"},
		{"limt=1", "limt=1", "did you mean"},
		{"S=1", "S=1", "--scope S=N"},
		{"x=1", "x=1", "is a variable"},
		{"limit=card({} \\/ few) + x", "x", "x is no set or constant of m"},
		{"limit=few", "few", "the type of limit is ℤ"},
		{"limit=1 + )", ")", "expected"},
		{"limit=1/0", "1/0", "has no value"},
	} {
		_, err := setting.Apply(strings.Split(c.assignments, ";"), m)
		fault := new(setting.Error)
		if !errors.As(err, &fault) || fault.Assignment[fault.Offset:] != c.at || !strings.Contains(fault.Message, c.want) {
			t.Errorf("%s: got %+v", c.assignments, *fault)
		}
	}
}
