package main

import (
	"errors"

	"github.com/spf13/cobra"
)

const defaultReachStates = 10_000

// addReachStates adds check's --states. A --depth that the user gives bounds every run, unless --states is given too.
func addReachStates(cmd *cobra.Command, states *int) {
	flags := cmd.Flags()
	flags.IntVar(states, "states", defaultReachStates, "the most states explored for a longer run; 0, or --depth alone, explores none")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if flags.Changed("depth") && !flags.Changed("states") {
			*states = 0
		}
		if *states < 0 {
			return errors.New("--states must not be negative")
		}
		return nil
	}
}
