package check

// This file explores a machine's states for one in which an obligation fails. Unrolling covers
// every setting, but takes longer with each step. Exploring takes one setting, to any depth.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/trace"
)

// An exploration is what exploring adds to the search for a run.
type exploration struct {
	trace.Falsification
	exhausted int // the states of the counterexample's setting, if those are all that it has
	timedOut  bool
}

// explored tries the counterexample's setting, and then one in which more can happen. It returns
// f unless that has no run and exploring finds one.
func (c *run) explored(ctx context.Context, r *Result, f trace.Falsification) exploration {
	o, result := r.Obligation, exploration{Falsification: f}
	if c.options.States == 0 || o.Language() != nil || f.Run != nil || f.Detour != nil || r.Counterexample == nil || o.Event != nil && o.Event.IsInitialisation() {
		return result
	}
	failure, limit := trace.NewFailure(o), c.options.Timeout/2
	given := texts(slices.Concat(r.Counterexample.Sets, r.Counterexample.Constants))
	setups := []explore.Setup{explore.SetupOf(o.Machine, given)}
	if len(setups[0].Set)+len(setups[0].Elements) > 0 {
		setups = append(setups, explore.Setup{})
	}
	for _, setup := range setups {
		// Whatever goes wrong, what unrolling found still stands.
		found, err := schedule.Within(ctx, limit, func(ctx context.Context) (exploration, error) { return c.exploreSetting(ctx, failure, setup, given) })
		if err == nil && found.Run != nil {
			found.Depth, found.Reason = f.Depth, "it was found by exploring one setting, and another may have a shorter run"
			return found
		}
		if result.timedOut = result.timedOut || found.timedOut || err != nil; found.exhausted > 0 {
			result.exhausted = found.exhausted
		}
	}
	return result
}

func (c *run) exploreSetting(ctx context.Context, failure *trace.Failure, setup explore.Setup, given map[string]string) (e exploration, err error) {
	setup.Solvers = func(context.Context) (*solver.Pool, error) { return c.pool, nil }
	in, err := explore.Prepare(ctx, failure.Machine, setup)
	if err != nil || in.Assumed != nil {
		return e, err
	}
	found, err := in.Find(ctx, failure.Inputs, failure.Facts, explore.Options{States: c.options.States, Jobs: 1, Memory: 256 << 20})
	// The solver has chosen whatever of the counterexample's setting could not be read.
	differs := func(b trace.Binding) bool { return b.Value.String() != explore.Readable(given[b.Name]) }
	switch {
	case err != nil:
	case found.Run != nil:
		e.Falsification, err = failure.Confirm(ctx, c.pool, found.Run, found.Inputs)
	case found.Complete && len(in.Setting) == len(given) && !slices.ContainsFunc(in.Setting, differs):
		e.exhausted = found.States
	}
	e.timedOut = ctx.Err() != nil
	return e, err
}

func texts(bindings []Binding) map[string]string {
	byName := map[string]string{}
	for _, b := range bindings {
		byName[b.Name] = b.Value
	}
	return byName
}
