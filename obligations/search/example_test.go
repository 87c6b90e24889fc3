package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

func Example() {
	ctx := context.Background()
	yices, err := solver.Locate(ctx, "", func(string) {})
	if err != nil {
		log.Fatal(err)
	}
	pool := solver.NewPool(yices)
	defer pool.Close()

	// Does seats ⊆ SEAT imply card(seats) < 3?
	seat := formula.GivenType("SEAT")
	seats := formula.NewIdent("seats", formula.PowerType(seat))
	hypotheses := []*formula.Formula{formula.New(formula.Subset, seats, seat.Set())}
	goal := formula.New(formula.Less, formula.New(formula.Card, seats), formula.NewInt(3))

	result, err := search.New(pool, search.Scope{}).Start(hypotheses, goal).Run(ctx)
	fmt.Println(result.Verdict, result.Values["seats"], err)
	// Output: refuted {s1, s2, s3} <nil>
}
