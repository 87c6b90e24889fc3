package check

// This file asks whether a machine can reach a state in which an obligation fails.

import (
	"context"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/trace"
)

// A reached is what the search for a run adds to a result, as the cache keeps it.
type reached struct {
	Reach *Reach
	// These describe the end of the run, if that is a counterexample.
	Counterexample *Counterexample `json:",omitempty"`
	Scope          map[string]int  `json:",omitempty"`
}

// addTo prefers the run's counterexample to the one that decided the verdict, so
// that the result tells one story.
func (found reached) addTo(r *Result) {
	if r.Reach = found.Reach; found.Counterexample != nil {
		r.Counterexample, r.Scope = found.Counterexample, found.Scope
	}
}

// wantsReach leaves out what only an infinite carrier set refutes, since runs are sought among finite ones.
func (c *Checker) wantsReach(r *Result) bool {
	return c.options.Depth > 0 && r.Verdict == Refuted && r.Obligation.Machine != nil && len(r.Infinite) == 0
}

func (c *run) recallReach(r *Result) {
	found, _ := recall[reached](c.Checker, c.reachKey(r.Obligation))
	found.addTo(r)
}

func (c *run) reach(ctx context.Context, r *Result) {
	o := r.Obligation
	f, err := schedule.Within(ctx, c.options.Timeout, func(ctx context.Context) (trace.Falsification, error) {
		return falsify(ctx, o, func(o *obligations.Obligation) (trace.Falsification, error) {
			return trace.Falsify(ctx, c.pool, o, trace.Options{Depth: c.options.Depth, Scope: c.options.Scope})
		})
	})
	explored := c.explored(ctx, r, f)
	if f = explored.Falsification; f.Run != nil {
		err = nil
	}
	found, footing := reached{Reach: c.newReach(o, f)}, firm
	switch found.Reach.Exhausted = explored.exhausted; {
	case err != nil:
		found.Reach = &Reach{Depth: -1, CutShort: true}
		found.Reach.Reason, footing = explainFailure(err)
	case f.Reason != "" || explored.timedOut:
		footing = timedOut // It may have been something else, which more time does not harm.
	}
	if f.Counterexample != nil {
		found.Reach.Shown = true
		found.Counterexample, found.Scope = describe(ctx, o, witness{values: f.Counterexample}), sizes(o, f.Counterexample)
	}
	remember(ctx, c.Checker, c.reachKey(o), found, footing)
	found.addTo(r)
}

func (c *Checker) newReach(o *obligations.Obligation, f trace.Falsification) *Reach {
	r := &Reach{Depth: f.Depth, Reason: f.Reason}
	deepEnough := f.Depth >= c.options.Depth || f.Depth == 0 && o.Event != nil && o.Event.IsInitialisation()
	// Just where the time ran out differs from run to run, so it is left unsaid if it can be.
	onlyScope := f.TimedOut && (f.Run != nil || deepEnough)
	if onlyScope {
		r.Reason = "larger scopes were not searched in full"
	}
	if f.Run != nil {
		r.Run, r.Setting, r.Attempted = spellSteps(f.Run), spellBindings(f.Run.Setting), f.Run.Attempted
		return r
	}
	r.Scope, r.Narrowed, r.CutShort = f.Scope, f.Narrowed, f.Reason != "" && !onlyScope
	if d := f.Detour; d != nil {
		r.Detour = &Detour{Run: spellSteps(d.Run), Setting: spellBindings(d.Run.Setting), Attempted: d.Run.Attempted}
		if d.Broken != nil {
			r.Detour.Broken, r.Detour.Component, r.Detour.Step = d.Broken.Label, d.Broken.From, d.Step
		}
	}
	return r
}

func sizes(o *obligations.Obligation, values map[string]eval.Value) map[string]int {
	sizes := map[string]int{}
	for _, d := range o.Machine.Sets() {
		if set, listed := values[d.Name].(*eval.Set); listed {
			sizes[d.Name] = len(set.Members())
		}
	}
	return sizes
}

func spellSteps(run *trace.Run) []Step {
	steps := make([]Step, len(run.Steps))
	for i, s := range run.Steps {
		steps[i] = Step{s.Event, spellBindings(s.Arguments)}
	}
	return steps
}

func spellBindings(bindings []trace.Binding) []Binding {
	var spelt []Binding
	for _, b := range bindings {
		spelt = append(spelt, Binding{b.Name, b.Value.String()})
	}
	return spelt
}
