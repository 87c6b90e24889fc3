package policy_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
)

func Example() {
	ctx := context.Background()
	projects, err := load.Path(ctx, "../../models/documents")
	if err != nil {
		log.Fatal(err)
	}
	model, _ := translate.Check(projects[0])
	suite, diagnostics := policy.Load("../../models/documents/policies/holiday.policy", model, "")
	if suite == nil {
		log.Fatal(diagnostics)
	}

	yices, err := solver.Locate(ctx, "", func(string) {})
	if err != nil {
		log.Fatal(err)
	}
	pool := solver.NewPool(yices)
	result, err := suite.Checks[0].Run(ctx, pool, policy.Options{})
	pool.Close()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Summary)
	fmt.Println(result.Gains[0].Sentence)
	// Output:
	// Holiday after Payroll does not comply with Payroll
	// stand-in gains read on salaries at step 3, delegate(accountants, accountant, stand-in), and loses it later
}
