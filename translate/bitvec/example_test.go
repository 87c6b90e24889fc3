package bitvec_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
	"github.com/evb-toolkit/evb/yicesgen"
)

// At scope 2, a subset of S is two bits, and a third says whether S has its second element.
func Example() {
	ctx, carrier := context.Background(), formula.GivenType("S")
	a := formula.NewIdent("a", formula.PowerType(carrier))

	g := term.NewGraph()
	encoder := bitvec.New(g, bitvec.Scope{Members: 2})
	unknown, err := encoder.Fresh(ctx, a.Name, a.Type)
	if err != nil {
		log.Fatal(err)
	}
	var env *bitvec.Env
	nonEmpty, err := encoder.Predicate(ctx, formula.New(formula.NotEq, a, formula.NewGeneric(formula.Empty, a.Type)), env.With(a.Name, unknown))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(yicesgen.NewReadableTermScript(g).Assert(g.And(nonEmpty, encoder.Conditions().Term)))
	// Output:
	// (define S.2::(bitvector 1))
	// (define a.5::(bitvector 2))
	// (assert (or (bit a.5 0) (and (bit S.2 0) (bit a.5 1))))
}
