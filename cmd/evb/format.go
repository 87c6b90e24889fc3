package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// The formats that every command has.
const (
	formatText = "text"
	formatJSON = "json"
)

const formatHTML = "html"

// A choice is the value of a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

// addChoice adds a flag that takes one of the allowed words, by default the first.
func addChoice(cmd *cobra.Command, name, usage string, allowed ...string) *choice {
	c := &choice{value: allowed[0], allowed: allowed}
	cmd.Flags().Var(c, name, usage)
	completeFlag(cmd, name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp))
	return c
}

// addFormat adds --format, with text, json and any more that the command has.
func addFormat(cmd *cobra.Command, more ...string) *choice {
	return addChoice(cmd, "format", "output format", append([]string{formatText, formatJSON}, more...)...)
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("expected one of %s", strings.Join(c.allowed, ", "))
	}
	c.value = value
	return nil
}

// completeFlag tells the shell how to complete the value of a flag that cmd has.
func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(name, complete); err != nil {
		panic(err) // no such flag
	}
}
