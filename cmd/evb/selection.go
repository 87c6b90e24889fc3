package main

// This file has the flags that choose components and obligations.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

type selection struct{ pipeline.Selection }

// addMachineFlag adds --machine.
func (s *selection) addMachineFlag(cmd *cobra.Command, usage string) {
	cmd.Flags().StringArrayVarP(&s.Components, "machine", "m", nil, usage)
	completeFlag(cmd, "machine", completeMachines)
}

// addObligationFlags adds --machine, --only and --kind.
func (s *selection) addObligationFlags(cmd *cobra.Command) {
	s.addMachineFlag(cmd, "only the machine or context with this `NAME` (repeatable)")
	cmd.Flags().StringArrayVar(&s.Globs, "only", nil, "only obligations whose name matches this `GLOB`, such as 'm0/open/*' (repeatable)")
	cmd.Flags().StringSliceVar(&s.Kinds, "kind", nil, "only obligations of these `KINDS`, such as INV,WD")
	var kinds []string
	for _, kind := range obligations.Kinds() {
		kinds = append(kinds, string(kind))
	}
	completeFlag(cmd, "kind", cobra.FixedCompletions(kinds, cobra.ShellCompDirectiveNoFileComp))
}

// completeMachines offers the machines of the PATH that is on the command line so far.
func completeMachines(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	snapshot, err := pipeline.Open(cmd.Context(), pathArgument(args))
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return snapshot.MachineNames(), cobra.ShellCompDirectiveNoFileComp
}

// isPartial reports whether some obligations of the workspace may be left out.
func (s *selection) isPartial(w *workspace) bool {
	return len(s.Components)+len(s.Globs)+len(s.Kinds)+len(w.Invalid()) > 0 || s.Shards > 1 ||
		slices.ContainsFunc(w.Models(), func(m *translate.Model) bool { return len(m.Focus) > 0 })
}

// selectObligations returns the selected obligations, and prints any warnings about the selection.
func (a *app) selectObligations(w *workspace, s *selection) ([]*obligations.Obligation, error) {
	selected, warnings, err := w.Obligations(s.Selection)
	if err != nil {
		return nil, err
	}
	a.diagnose(w, warnings...)
	return selected, a.errs.Flush()
}

// nameList joins names for a message, leaving out the end of a long list.
func nameList(names []string) string {
	const shown = 12
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
