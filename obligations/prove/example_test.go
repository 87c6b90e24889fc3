package prove_test

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
)

func Example() {
	model, _ := translate.Check(load.Text(`context c sets S constants f axioms
		@f f ∈ S ↣ S
		theorem @twice f ; f ∈ S ↣ S
		theorem @onto ran(f) = S
		end`))
	ctx := context.Background()
	yices, err := solver.Locate(ctx, "", func(string) {})
	if err != nil {
		panic(err)
	}
	pool := solver.NewPool(yices)
	defer pool.Close()
	prover := prove.New(pool)
	for _, o := range obligations.Generate(model) {
		hypotheses, goal := o.Sequent()
		outcome, err := prover.Prove(ctx, hypotheses, goal, prove.Quick)
		fmt.Println(o.Name, outcome.Proved, err)
	}
	// Output:
	// twice/THM true <nil>
	// onto/THM false <nil>
}
