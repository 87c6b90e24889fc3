package explore

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// copying returns a machine whose variable starts as a constructor without fields, and then takes any value.
func copying(first *formula.Operator) *translate.Machine {
	start := first.Apply(nil)
	x, p := formula.NewIdent("x", start.Type), formula.NewIdent("p", start.Type)
	assign := func(value *formula.Formula) []*translate.Action {
		return []*translate.Action{{Assignment: &formula.Assignment{Targets: []*formula.Formula{x}, Values: []*formula.Formula{value}}}}
	}
	return &translate.Machine{Variables: declarations([]*formula.Formula{x}), Events: []*translate.Event{
		{Label: eventb.Initialisation, Actions: assign(start)},
		{Label: "copy", Parameters: declarations([]*formula.Formula{p}), Actions: assign(p)},
	}}
}

func TestValuesOfDatatypesGoToTheEvaluator(t *testing.T) {
	option, chain := formula.NewDatatype("Option"), formula.NewDatatype("Chain")
	none, end := option.AddConstructor("none"), chain.AddConstructor("end")
	option.AddConstructor("some", formula.NewIdent("flag", formula.BooleanType))
	chain.AddConstructor("link", formula.NewIdent("rest", chain.Of()))
	for first, want := range map[*formula.Operator]string{none: "3 states, 9 transitions", end: "3 states, 9 transitions | narrowed p"} {
		in, err := Prepare(t.Context(), copying(first), Setup{})
		if err != nil {
			t.Fatal(err)
		}
		if got := digest(visit(t, in, Options{})); got != want {
			t.Errorf("%s: got %s, want %s", first.Datatype.Name, got, want)
		}
	}
}
