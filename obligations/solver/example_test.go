package solver_test

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/obligations/solver"
)

func Example() {
	ctx := context.Background()
	yices, err := solver.Locate(ctx, "", func(string) {})
	if err != nil {
		panic(err)
	}
	pool := solver.NewPool(yices)
	defer pool.Close()

	session, err := pool.AcquireNew(ctx, solver.Linear)
	if err != nil {
		panic(err)
	}
	defer session.Release()
	fmt.Println(session.Check(ctx, "(define x::int) (assert (and (< 2 x) (< x 4)))"))
	fmt.Println(session.Values(ctx, []string{"x"}))
	fmt.Println(session.Check(ctx, "(assert (/= x 3))"))
	// Output:
	// sat <nil>
	// [3] <nil>
	// unsat <nil>
}
