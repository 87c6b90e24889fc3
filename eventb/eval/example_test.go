package eval_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

func Example() {
	evaluator := eval.Evaluator{Names: map[string]eval.Value{"n": eval.NewInt(4)}}
	types := func(name string) (*formula.Type, bool) { return formula.IntegerType, name == "n" }
	for _, text := range []string{"(λx·x∈ℕ ∣ x∗x)[1‥n]", "n÷(n−4)", "2^(10^9)"} {
		f, err := formula.ParseExpression(text)
		if err == nil {
			f, _, err = formula.Check(f, types)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(evaluator.Value(context.Background(), f))
	}
	// Output:
	// {1, 4, 9, 16} <nil>
	// <nil> undefined: n ÷ (n − 4) has the operands 4 and 0
	// <nil> cannot decide: an integer has more than 262144 bits
}
