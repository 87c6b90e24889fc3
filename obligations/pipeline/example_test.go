package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func Example() {
	ctx := context.Background()
	snapshot, err := pipeline.Open(ctx, "../../models/socialnet-draft")
	if err != nil {
		log.Fatal(err)
	}
	checker := pipeline.NewChecker(pipeline.Options{Options: check.Options{Timeout: time.Minute}})
	defer checker.Close()
	report, err := checker.Check(ctx, snapshot, pipeline.Request{})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(report.Count(pipeline.Passed), "passed,", report.Count(pipeline.Failed), "failed")
	// Output: 10 passed, 3 failed
}
