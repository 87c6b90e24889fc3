package logic_test

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

func ExampleSMTLIB() {
	n := formula.NewIdent("n", formula.IntegerType)
	hypothesis := formula.New(formula.In, n, formula.New(formula.Naturals1))
	goal := formula.New(formula.NotEq, n, formula.NewInt(0))
	script, err := logic.SMTLIB(context.Background(), []*formula.Formula{hypothesis}, goal)
	if err != nil {
		panic(err)
	}
	fmt.Print(script)
	// Output:
	// (set-logic ALL)
	// (declare-fun n!1 () Int)
	// (assert (not (<= n!1 0)))
	// (assert (= n!1 0))
	// (check-sat)
}
