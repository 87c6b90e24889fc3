package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func init() { register((*app).flattenCommand) }

func (a *app) flattenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "flatten [PATH]",
		Short: "Print machines with everything inherited written out",
		Long: `Print machines with the types of their names and everything that they inherit: the invariants of
their abstractions, and the parameters, guards and actions of extended events. Each inherited
element says which machine it is from.`,
		Example: `  evb flatten my-project
  evb flatten my-project --machine m2 --ascii
  evb flatten my-project/m2.bum --format json`,
		Args: optionalPath,
	}
	var selected selection
	selected.addMachineFlag(cmd, "only the machine with this `NAME` (repeatable)")
	format := addFormat(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.open(cmd.Context(), pathArgument(args))
		if err != nil {
			return err
		}
		found, err := w.Machines(selected.Selection)
		if err != nil {
			return err
		}
		machines := slices.DeleteFunc(slices.Clone(found), func(m pipeline.Machine) bool { return m.Invalid })
		if format.value == formatJSON {
			return a.writeJSON(w, jsondoc.List("machines", machines, func(m pipeline.Machine) render.MachineJSON {
				return render.NewMachineJSON(m.Model.Name, m.Machine)
			}))
		}
		if len(found) == 0 {
			a.errs.Printf("%s has no machine\n", w.Path())
		}
		for i, m := range machines {
			if i > 0 {
				a.out.Printf("\n")
			}
			render.Machine(a.out, w.Qualify(m.Model.Name, m.Name), m.Machine)
		}
		return nil
	}
	return cmd
}
