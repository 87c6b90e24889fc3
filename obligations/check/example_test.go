package check_test

import (
	"context"
	"fmt"
	"time"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
)

func Example() {
	model, _ := translate.Check(load.Text(`
		machine stock
		variables n
		invariants @count n ∈ ℕ
		events
			event INITIALISATION then @empty n ≔ 0 end
			event take then @less n ≔ n − 1 end
		end`))

	ctx := context.Background()
	yices, err := solver.Locate(ctx, "", func(string) {})
	if err != nil {
		panic(err)
	}
	pool := solver.NewPool(yices)
	defer pool.Close()

	outcome, err := check.Run(ctx, pool, obligations.Generate(model), check.Options{Timeout: time.Minute})
	if err != nil {
		panic(err)
	}
	for _, r := range outcome.Results {
		fmt.Println(r.Obligation.Name, r.Verdict)
		if r.Verdict == check.Refuted {
			fmt.Println(r.Counterexample.Before, r.Counterexample.Because)
		}
	}
	// Output:
	// INITIALISATION/count/INV proved
	// take/count/INV refuted
	// [{n 0}] n ∈ ℕ is false, as n = −1
}
