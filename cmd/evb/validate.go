package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
)

func init() { register((*app).validateCommand) }

func (a *app) validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate [PATH]",
		Short: "Report syntax, type and structure errors and warnings, with no solver",
		Long: `Report all that Rodin's static checker would, in one run. Each message ends with a stable code.
The exit status is 2 if there is an error, and otherwise 0.`,
		Example: `  evb validate my-project
  evb validate my-project/m1.bum       one machine, and what it depends on
  evb validate --strict --format json  fail on warnings too`,
		Args: optionalPath,
	}
	format := addFormat(cmd)
	strict := cmd.Flags().Bool("strict", false, "exit with status 2 on a warning too")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.readWorkspace(cmd.Context(), pathArgument(args))
		if err != nil {
			return err
		}
		if err := a.report(w, func(eventb.Code) bool { return false }); err != nil {
			return err
		}
		summary := summariseValidation(w)
		if *strict && slices.ContainsFunc(w.diagnostics, failsStrictly) {
			a.raise(exitError)
		}
		if format.value == formatJSON {
			return a.writeJSON(w, jsondoc.Field{Key: "summary", Value: summary})
		}
		if summary.Theories == 1 {
			a.out.Printf("1 theory, ")
		} else if summary.Theories > 1 {
			a.out.Printf("%d theories, ", summary.Theories)
		}
		a.out.Printf("%s, %s: %s, %s\n", terminal.Count(summary.Contexts, "context"), terminal.Count(summary.Machines, "machine"),
			terminal.Count(summary.Errors, "error"), terminal.Count(summary.Warnings, "warning"))
		return nil
	}
	return cmd
}

// failsStrictly spares the files that were hidden or packed, which is the way to keep them out.
func failsStrictly(d eventb.Diagnostic) bool { return d.Code != eventb.CodeIgnoredSources }

type validationSummary struct {
	Theories int `json:"theories,omitempty"`
	Contexts int `json:"contexts"`
	Machines int `json:"machines"`
	Errors   int `json:"errors"`
	Warnings int `json:"warnings"`
}

func summariseValidation(w *workspace) validationSummary {
	var s validationSummary
	for _, model := range w.Models() {
		s.Theories += len(model.Theories)
		s.Contexts += len(model.Contexts)
		s.Machines += len(model.Machines)
	}
	for _, d := range w.diagnostics {
		if d.Severity == eventb.Error {
			s.Errors++
		} else {
			s.Warnings++
		}
	}
	return s
}
