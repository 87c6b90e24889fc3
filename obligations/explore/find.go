package explore

// This file looks for one state.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A Finding is what came of looking for a state.
type Finding struct {
	Run    *trace.Run     // a shortest one for the setting, unless a choice was narrowed; nil if none was found
	Inputs animate.Values // that make the facts true at its end

	States   int  // that were looked at
	Complete bool // the machine has no others
	Stopped  Stop
}

// Find looks for a state that breaks no invariant, and in which some values of the inputs make
// the facts true. The evaluator has repeated the run, but not tested the facts.
func (in *Instance) Find(ctx context.Context, inputs, facts []*formula.Formula, options Options) (Finding, error) {
	// The goal is one more event, which changes nothing.
	goal := &translate.Event{}
	for _, x := range inputs {
		goal.Parameters = append(goal.Parameters, &translate.Declaration{Name: x.Name, Type: x.Type})
	}
	for _, fact := range facts {
		goal.Guards = append(goal.Guards, &translate.Predicate{Role: translate.RoleGuard, Formula: fact})
	}
	m := *in.Machine
	m.Events = append(slices.Clip(m.Events), goal)
	options.AllowDeadlock = true
	s := in.with(&m).newSearch(options)
	s.goal = len(m.Events) - 1
	if err := s.run(ctx); err != nil {
		return Finding{}, err
	}
	isLimit := func(f sighting) bool { return !f.Kind.IsFault() && f.Event != nil && f.Kind != moves.Unprobed }
	f := Finding{States: s.result.Visited, Stopped: s.result.Stopped}
	if s.reached == visited.None {
		f.Complete = f.Stopped == "" && !slices.ContainsFunc(s.sightings, isLimit)
		return f, nil
	}
	var err error
	if f.Run, _, err = s.runTo(ctx, s.reached); err != nil {
		return Finding{}, err
	}
	w := s.moves.NewWorker(ctx)
	w.Visit = func(int, []byte) bool { f.Inputs = w.Arguments(); return false }
	s.enter(w, s.reached)
	w.Fire(s.goal)
	return f, ctx.Err()
}
