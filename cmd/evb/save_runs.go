package main

// This file has --save-runs, with which check, trace and explore write their runs as scenarios.

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/prompt"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

func addSaveRuns(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVar(dir, "save-runs", "", "write each run that is found into this `DIR`, as a scenario for evb run --replay")
}

// saveRuns does nothing without a folder. A run that cannot be saved is an error, which does not stop the others.
func (a *app) saveRuns(ctx context.Context, dir string, checker *pipeline.Checker, runs []prompt.Run) {
	for _, run := range runs {
		if dir == "" || ctx.Err() != nil {
			return
		}
		path := ""
		scenario, err := run.Scenario(ctx, checker.Solvers)
		if err == nil {
			path, err = prompt.Save(ctx, dir, run.Name, scenario)
		}
		if err != nil {
			a.errs.Printf("evb: the run for %s was not saved: %s\n", run.Name, err)
			a.raise(exitError)
		} else {
			a.errs.Printf("saved %s\n", path)
		}
	}
}

// foundRun returns a run of trace or explore.
func foundRun(m *translate.Machine, name, title string, run *trace.Run, deadlock bool) prompt.Run {
	spell := func(b trace.Binding) check.Binding { return check.Binding{Name: b.Name, Value: b.Value.String()} }
	steps := jsondoc.Map(run.Steps, func(s trace.Step) check.Step {
		return check.Step{Event: s.Event, Arguments: jsondoc.Map(s.Arguments, spell)}
	})
	return prompt.Run{Name: m.Name + "-" + name, Title: title, Machine: m, Setting: jsondoc.Map(run.Setting, spell), Steps: steps, Attempted: run.Attempted, Deadlock: deadlock}
}

// reachedRuns returns the runs to the counterexamples of a check.
func reachedRuns(entries []pipeline.Entry) (runs []prompt.Run) {
	for _, e := range entries {
		o, reach := e.Obligation, e.Reach
		if reach == nil {
			continue
		}
		name := o.Component + "/" + o.Name
		run := prompt.Run{Name: name, Title: "A run that refutes " + name, Machine: o.Machine, Setting: reach.Setting, Steps: reach.Run, Attempted: reach.Attempted}
		if d := reach.Detour; d != nil {
			run.Title, run.Setting, run.Steps, run.Attempted = "A run to a fault, found for "+name, d.Setting, d.Run, d.Attempted
		}
		if len(run.Steps) > 0 {
			runs = append(runs, run)
		}
	}
	return runs
}
