package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/prompt"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

func init() { register((*app).traceCommand) }

// traceFlags are the flags of evb trace.
type traceFlags struct {
	selected selection
	goals    []string
	deadlock bool
	events   []string
	depth    int
	jobs     int
	scope    *scopeFlag
	set      *[]string
	timeout  time.Duration
	yices    *yicesFlags
	format   *choice
	runs     string
}

func (a *app) traceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace [PATH]",
		Short: "Find a shortest run to a state, a deadlock or each event",
		Long: `Find a shortest run from initialisation: to a state that satisfies --goal, to a --deadlock, or to
an --event. With none of these, find a run to each event, which shows those that may never occur.

The exit status is 1 if there is a deadlock. Otherwise it is 3 if a goal or an event was not
reached, or if the search for a deadlock left out some runs within its depth and scope.`,
		Example: `  evb trace my-project
  evb trace my-project --goal 'card(waiting) = 3' --depth 20
  evb trace my-project --machine m1 --deadlock`,
		Args: optionalPath,
	}
	f := &traceFlags{}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.selected.addMachineFlag(cmd, "the machine with this `NAME` (default: the most refined)")
	flags.StringArrayVar(&f.goals, "goal", nil, "a run to a state where this `PREDICATE` holds, in Unicode or ASCII (repeatable)")
	flags.BoolVar(&f.deadlock, "deadlock", false, "a run to a state in which no event can occur")
	flags.StringArrayVar(&f.events, "event", nil, "a run that ends with the event of this `LABEL` (repeatable)")
	flags.IntVar(&f.depth, "depth", 10, "the most events after initialisation")
	f.scope = addScope(cmd, "the largest carrier set searched, or the largest for one set (repeatable)")
	f.set = addSet(cmd)
	flags.DurationVar(&f.timeout, "timeout", 30*time.Second, "time for the whole search")
	addJobs(cmd, &f.jobs, "solvers at work")
	f.yices = addYicesFlags(cmd)
	f.format = addFormat(cmd)
	addSaveRuns(cmd, &f.runs)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case f.timeout <= 0:
			return errors.New("--timeout must be more than zero")
		case f.depth < 0 || f.depth > trace.MaxDepth:
			return fmt.Errorf("--depth must be from 0 to %d", trace.MaxDepth)
		}
		if err := checkJobs(f.jobs); err != nil {
			return err
		}
		return a.trace(cmd.Context(), pathArgument(args), f)
	}
	return cmd
}

func (a *app) trace(ctx context.Context, path string, f *traceFlags) error {
	w, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	m, err := w.Machine(f.selected.Selection)
	if err != nil {
		return err
	}
	if err := w.CheckScope(f.scope.scope()); err != nil {
		return err
	}
	fixed, err := a.fixConstants(w, *f.set, m.Machine)
	if err != nil {
		return err
	}
	traces, core, err := a.traceTargets(w, fixed[0], f)
	if err == nil && len(traces) > 0 {
		err = a.findRuns(ctx, m.Machine, core, traces, f)
	}
	if err != nil {
		return err
	}
	if f.format.value == formatJSON {
		return a.writeJSON(w, jsondoc.Field{Key: "machine", Value: m.Name}, jsondoc.List("traces", traces, report.NewTraceJSON))
	}
	report.WriteTraces(a.out, traces, len(f.goals)+len(f.events) > 0 || f.deadlock)
	return nil
}

// traceTargets returns what to look for. If a goal has an error, it prints that and returns nothing.
func (a *app) traceTargets(w *workspace, m *translate.Machine, f *traceFlags) ([]report.Trace, *unfold.Core, error) {
	var goals []*formula.Formula
	for _, text := range f.goals {
		goal, err := trace.ParseGoal(m, text)
		if fault := (*formula.Error)(nil); errors.As(err, &fault) {
			d := eventb.Diagnostic{Code: "bad-goal", Pos: eventb.Position{File: "--goal"}, Message: fault.Message, Formula: text, Offset: fault.Offset}
			render.Diagnostic(a.errs, d)
			w.diagnostics = append(w.diagnostics, d)
			a.raise(exitError)
			return nil, nil, nil
		}
		goals = append(goals, goal)
	}
	core, err := unfold.Machine(m, goals...)
	if err != nil {
		return nil, nil, err
	}
	m = core.Machine
	var traces []report.Trace
	for i, goal := range goals {
		traces = append(traces, report.Trace{Kind: report.ToGoal, Name: goal.String(), Target: trace.State(core.Predicates[i])})
	}
	if f.deadlock {
		traces = append(traces, report.Trace{Kind: report.ToDeadlock, Name: "deadlock", Target: trace.Deadlock(m)})
	}
	var labels []string
	for _, event := range m.Events {
		labels = append(labels, event.Label)
	}
	wanted := f.events
	if len(traces)+len(wanted) == 0 {
		wanted = labels
	}
	for _, label := range wanted {
		if m.Event(label) == nil {
			return nil, nil, fmt.Errorf("%s has no event %q%s", m.Name, label, eventb.DidYouMean(label, slices.Values(labels)))
		}
		traces = append(traces, report.Trace{Kind: report.ToEvent, Name: label, Target: trace.Occurrence(m.Event(label))})
	}
	if len(traces) == 0 {
		return nil, nil, fmt.Errorf("%s has no event", m.Name)
	}
	return traces, core, nil
}

// findRuns fills in the result of each trace, and sets the exit code. The core is the machine written, with --set applied and theories unfolded.
func (a *app) findRuns(ctx context.Context, written *translate.Machine, core *unfold.Core, traces []report.Trace, f *traceFlags) error {
	checker := a.newChecker(f.yices, pipeline.Options{})
	defer checker.Close()
	targets := jsondoc.Map(traces, func(t report.Trace) trace.Target { return t.Target })
	results, err := checker.Trace(ctx, core.Machine, targets, trace.Options{Depth: f.depth, Scope: f.scope.scope(), Jobs: f.jobs}, f.timeout)
	var runs []prompt.Run
	for i, r := range results {
		t := &traces[i]
		r.Restore(core)
		t.Result = r
		if a.raise(statusOf[t.Standing()]); r.Run != nil {
			run := foundRun(written, t.Name, "A shortest run to "+t.Name, r.Run, t.Kind == report.ToDeadlock)
			if t.Kind == report.ToGoal {
				run.Goal = t.Name
			}
			runs = append(runs, run)
		}
	}
	a.saveRuns(ctx, f.runs, checker, runs)
	return err
}
