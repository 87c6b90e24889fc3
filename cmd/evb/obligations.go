package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/obligations"
)

func init() { register((*app).obligationsCommand) }

func (a *app) obligationsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "obligations [PATH]",
		Short: "List the proof obligations",
		Long: `List the proof obligations, under the names that Rodin gives them, each with its goal.

With -o, write a script for each instead. Plain yices prints sat for one that has a
counterexample within the scope, and unsat for one that has none. With --smt2, unsat from
Z3 or cvc5 is a proof, and sat shows nothing.`,
		Example: `  evb obligations my-project
  evb obligations my-project --machine m1 --kind INV,GRD
  evb obligations my-project --only 'm1/open/*' --hypotheses
  evb obligations my-project -o scripts`,
		Args: optionalPath,
	}
	var selected selection
	selected.addObligationFlags(cmd)
	format := addFormat(cmd)
	hypotheses := cmd.Flags().Bool("hypotheses", false, "print whole sequents")
	exporting := addExportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := exporting.validate(cmd); err != nil {
			return err
		}
		w, err := a.open(cmd.Context(), pathArgument(args))
		if err != nil {
			return err
		}
		list, err := a.selectObligations(w, &selected)
		if err != nil {
			return err
		}
		lister := render.NewLister(*hypotheses)
		if exporting.dir != "" {
			scripts, err := a.export(cmd.Context(), w, &selected, list, exporting)
			if err != nil {
				return err
			}
			return a.reportExport(w, lister, list, scripts, exporting.dir, format.value)
		}
		if format.value == formatJSON {
			return a.writeJSON(w, jsondoc.List("obligations", list, lister.JSON))
		}
		return a.listObligations(cmd.Context(), w, lister, list)
	}
	return cmd
}

func (a *app) listObligations(ctx context.Context, w *workspace, lister *render.Lister, list []*obligations.Obligation) error {
	for _, o := range list {
		if err := ctx.Err(); err != nil {
			return err
		}
		lister.Print(a.out, w.Qualify(o.Project, o.FullName()), o)
	}
	render.ObligationCounts(a.out, list)
	return nil
}
