package trace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

func Example() {
	model, _ := translate.Check(load.Text(`machine m variables x invariants @x x : NAT events
		event INITIALISATION then @x x := 1 end
		event double then @x x := 2 * x end
		event increment where @big x > 1 then @x x := x + 1 end
	end`))
	machine := model.Machine("m")
	goal, err := trace.ParseGoal(machine, "x = 6")
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	yices, err := solver.Locate(ctx, "", func(string) {})
	if err != nil {
		log.Fatal(err)
	}
	pool := solver.NewPool(yices)
	results, err := trace.Find(ctx, pool, machine, []trace.Target{trace.State(goal)}, trace.Options{Depth: 10})
	pool.Close()
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range results[0].Run.Steps {
		fmt.Println(step.Event, step.Changes[0].Value)
	}
	// Output:
	// INITIALISATION 1
	// double 2
	// increment 3
	// double 6
}
