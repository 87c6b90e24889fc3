package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"
)

const maxJobs = 1024

// addJobs adds --jobs. What says what is done at once.
func addJobs(cmd *cobra.Command, jobs *int, what string) {
	cmd.Flags().IntVarP(jobs, "jobs", "j", 0, what+" at once (default: one for each processor)")
}

func checkJobs(jobs int) error {
	if jobs < 0 || jobs > maxJobs {
		return fmt.Errorf("--jobs must be from 1 to %d, or 0 for all %d processors", maxJobs, runtime.GOMAXPROCS(0))
	}
	return nil
}
