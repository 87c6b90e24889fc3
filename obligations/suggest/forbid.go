package suggest

// This file finds out what new guards do to the runs of their machine.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	bounded "github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/infer"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// The runs that are shown are short, among small sets, and get a part of an obligation's time.
const (
	runDepth     = 8
	runScope     = 3
	runTimeParts = 4
)

var runOptions = trace.Options{Depth: runDepth, Scope: bounded.Scope{Default: runScope}, Jobs: 1}

// consequences returns what the guards of a repair forbid, and whether they are proved to disable their event.
func (w *machineMender) consequences(ctx context.Context, found *infer.Repair) (f *Forbidden, disables bool) {
	var guards []*formula.Formula
	for _, c := range found.Clauses {
		guards = append(guards, c.Formula)
	}
	allows := func(o *sample.Occurrence) bool {
		holds, _ := sample.Holds(ctx, formula.Conjoin(guards...), o.Values)
		return holds
	}
	f = &Forbidden{Exact: found.Exact}
	t := found.Mends[max(slices.IndexFunc(found.Mends, isRefuted), 0)]
	if i := slices.IndexFunc(found.Mends, w.isReached); i >= 0 {
		t = found.Mends[i]
	}
	shortest, err := infer.Within(ctx, w.engine, runTimeParts, func(ctx context.Context) (trace.Falsification, error) {
		if t.Language() != nil { // The search for runs knows only the core notation.
			return trace.Falsification{}, nil
		}
		return trace.Falsify(ctx, w.pool, t.Obligation, runOptions)
	})
	run := shortest.Run
	if (err != nil || run == nil) && w.survey.Failures[t.Obligation] == nil {
		w.survey.Explore(ctx)
		run = w.survey.Runs[t.Obligation]
	}
	if run != nil {
		f.Setting = spell(run.Setting)
		for _, step := range run.Steps {
			f.Run = append(f.Run, check.Step{Event: step.Event, Arguments: spell(step.Arguments)})
		}
	} else if last := w.survey.Failures[t.Obligation]; last != nil {
		f.Run, f.Setting = runTo(last), bindings(slices.Concat(t.Machine.Sets(), t.Machine.Constants()), last.Values)
	}
	if slices.ContainsFunc(w.survey.Taken[t.Event], allows) {
		return f, false
	}
	model := (&repair{}).add(w.model, found.Clauses, clause{})
	machine := model.Machine(t.Component)
	event := machine.Event(t.Event.Label)
	runs, err := infer.Within(ctx, w.engine, runTimeParts, func(ctx context.Context) ([]trace.Result, error) {
		core, err := unfold.Machine(machine)
		if err != nil {
			return nil, err
		}
		return trace.Find(ctx, w.pool, core.Machine, []trace.Target{trace.Occurrence(core.Event(event.Label))}, runOptions)
	})
	f.Unseen = err != nil || runs[0].Run == nil
	// A guard that is undefined has kept the event from occurring as much as one that is false will.
	_, own := t.Split()
	didOccur := len(f.Run) > 0 && len(own) >= len(t.Event.Guards)
	return f, f.Unseen && didOccur && w.neverOccurs(ctx, model, machine, event)
}

// neverOccurs reports whether an invariant is found under which an event's guards are false.
func (w *machineMender) neverOccurs(ctx context.Context, model *translate.Model, machine *translate.Machine, event *translate.Event) bool {
	ctx, cancel := schedule.Share(ctx, runTimeParts)
	defer cancel()
	// A last guard ⊥, as a theorem, has just the obligation that is wanted.
	probe := amend.Model(model, []amend.Clause{{Role: translate.RoleGuard, Component: machine.Name, Event: event.Label, Label: "⊥", Formula: formula.Bottom}})
	guards := probe.Machine(machine.Name).Event(event.Label).Guards
	guards[len(guards)-1].Theorem = true
	for o := range obligations.All(&translate.Model{Machines: []*translate.Machine{probe.Machine(machine.Name)}}) {
		if o.Kind == obligations.THM && o.Subject == formula.Bottom {
			targets := []infer.Target{{Obligation: o, Refuted: true}}
			return w.engine.ShortInvariants(ctx, w.engine.Survey(ctx, probe, o.Machine, targets), targets) != nil
		}
	}
	return false
}

func spell(list []trace.Binding) (spelt []check.Binding) {
	for _, b := range list {
		spelt = append(spelt, check.Binding{Name: b.Name, Value: b.Value.String()})
	}
	return spelt
}

func bindings(names []*translate.Declaration, values sample.Values) (list []check.Binding) {
	for _, d := range names {
		if v := values[d.Name]; v != nil {
			list = append(list, check.Binding{Name: d.Name, Value: v.String()})
		}
	}
	return list
}

func runTo(last *sample.Occurrence) (run []check.Step) {
	for o := last; ; o = o.From.Last {
		if run = append(run, check.Step{Event: o.Event.Label, Arguments: bindings(o.Event.Parameters, o.Values)}); o.From == nil {
			slices.Reverse(run)
			return run
		}
	}
}
