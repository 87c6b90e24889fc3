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
		Long:  `List the proof obligations, under the names that Rodin gives them, each with its goal.`,
		Example: `  evb obligations my-project
  evb obligations my-project --machine m1 --kind INV,GRD
  evb obligations my-project --only 'm1/open/*' --hypotheses`,
		Args: optionalPath,
	}
	var selected selection
	selected.addObligationFlags(cmd)
	format := addFormat(cmd)
	hypotheses := cmd.Flags().Bool("hypotheses", false, "print whole sequents")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.open(cmd.Context(), pathArgument(args))
		if err != nil {
			return err
		}
		list, err := selected.obligations(w)
		if err != nil {
			return err
		}
		lister := render.NewLister(*hypotheses)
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
		lister.Print(a.out, w.qualify(o.Project, o.FullName()), o)
	}
	render.ObligationCounts(a.out, list)
	return nil
}
