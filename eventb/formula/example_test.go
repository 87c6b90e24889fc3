package formula_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func Example() {
	parsed, err := formula.ParsePredicate("total ÷ count ≤ 10")
	if err != nil {
		panic(err)
	}
	everyNameIsNew := func(string) (*formula.Type, bool) { return nil, true }
	typed, inferred, err := formula.Check(parsed, everyNameIsNew)
	if err != nil {
		panic(err)
	}
	fmt.Println(inferred[0], "has type", inferred[0].Type)
	fmt.Println("defined if", formula.ToASCII(formula.WD(typed).String()))
	// Output:
	// total has type ℤ
	// defined if count /= 0
}
