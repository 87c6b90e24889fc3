package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/setting"
)

// addSet adds --set, which may be repeated.
func addSet(cmd *cobra.Command) *[]string {
	return cmd.Flags().StringArray("set", nil, "fix a constant: `NAME=EXPRESSION`, in Unicode or ASCII (repeatable)")
}

// fixConstants applies --set to some machines. A fault in it is also shown under its text.
func (a *app) fixConstants(w *workspace, assignments []string, machines ...*translate.Machine) ([]*translate.Machine, error) {
	fixed, err := setting.Apply(assignments, machines...)
	if fault := (*setting.Error)(nil); errors.As(err, &fault) {
		a.diagnose(w, fault.Diagnostic())
		return nil, errors.New("--set has an error")
	}
	return fixed, err
}

// diagnose prints diagnostics, and adds them to those of the JSON output.
func (a *app) diagnose(w *workspace, diagnostics ...eventb.Diagnostic) {
	for _, d := range diagnostics {
		render.Diagnostic(a.errs, d)
	}
	w.diagnostics, a.reported = append(w.diagnostics, diagnostics...), append(a.reported, diagnostics...)
}
