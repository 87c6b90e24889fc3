package check

// This file asks whether a machine can reach the state in which an event
// breaks an invariant.

import (
	"context"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/trace"
)

func (c *checker) wantsReach(r *Result) bool {
	return c.Depth > 0 && r.Verdict == Refuted && r.Obligation.Kind == obligations.INV
}

func (c *checker) reach(ctx context.Context, o *obligations.Obligation) *Reach {
	found, err := within(ctx, c.Timeout, func(ctx context.Context) (trace.Result, error) {
		return trace.Break(ctx, c.pool, o.Machine, o.Event, o.Subject, trace.Options{Depth: c.Depth, Scope: c.Scope})
	})
	r, f := newReach(found), firm
	if err != nil {
		r = &Reach{Depth: -1}
		r.Reason, f = explainFailure(err)
	} else if found.Reason != "" {
		f = timedOut // It may have been something else, which more time does not harm.
		// Just where the time ran out differs from run to run, so it is left unsaid if it can be.
		if found.Run != nil || found.Depth >= c.Depth {
			r.Reason = "larger scopes were not searched in full"
		}
	}
	remember(ctx, c, c.keys.reach(o, c.Depth), r, f)
	return r
}

func newReach(found trace.Result) *Reach {
	if found.Run == nil {
		return &Reach{Depth: found.Depth, Scope: found.Scope, Reason: found.Reason}
	}
	r := &Reach{Setting: spellBindings(found.Run.Setting), Depth: found.Depth, Reason: found.Reason}
	for _, s := range found.Run.Steps {
		r.Run = append(r.Run, Step{s.Event, spellBindings(s.Arguments)})
	}
	return r
}

func spellBindings(bindings []trace.Binding) []Binding {
	var spelt []Binding
	for _, b := range bindings {
		spelt = append(spelt, Binding{b.Name, b.Value.String()})
	}
	return spelt
}
