package main

// This file has what explore and run share: the flags that pick a machine and its setting.

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/setting"
)

// instanceFlags say which machine is run, and in which setting.
type instanceFlags struct {
	selected selection
	scope    *scopeFlag
	set      *[]string
}

func (f *instanceFlags) add(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	f.selected.addMachineFlag(cmd, "the machine with this `NAME` (default: the most refined)")
	f.scope = addScope(cmd, "the size of carrier sets where the axioms allow it, or the exact size of one (repeatable)")
	f.scope.size = explore.DefaultSize
	cmd.Flags().Lookup("scope").DefValue = strconv.Itoa(explore.DefaultSize)
	f.set = addSet(cmd)
}

// machine returns the selected machine, and the setup that the flags ask for.
func (f *instanceFlags) machine(w *workspace, checker *pipeline.Checker) (*translate.Machine, explore.Setup, error) {
	m, err := w.Machine(f.selected.Selection)
	if err != nil {
		return nil, explore.Setup{}, err
	}
	return m.Machine, explore.Setup{Size: f.scope.size, Sizes: f.scope.sets, Set: *f.set, Solvers: checker.Solvers}, w.CheckScope(f.scope.scope())
}

// explainSetting takes the error of [explore.Prepare]. It shows a fault in --set under its text, and an axiom that cannot hold at its place.
func (a *app) explainSetting(w *workspace, m *translate.Machine, err error) error {
	if fault := (*setting.Error)(nil); errors.As(err, &fault) {
		a.diagnose(w, fault.Diagnostic())
		return errors.New("--set has an error")
	}
	if failure := (*explore.SettingError)(nil); errors.As(err, &failure) && failure.Certain {
		d := eventb.Diagnostic{Code: "bad-setting", Pos: m.Pos, Component: m.Name, Message: failure.Reason}
		for _, axiom := range failure.Axioms {
			if axiom.Pos.File != "" && axiom.From != setting.ContextName {
				d.Pos, d.Component = axiom.Pos, axiom.From
			}
		}
		a.diagnose(w, d)
		return errors.New("there is no such setting of " + m.Name)
	}
	return err
}
