package explore

// This file tests the invariants that mention the variables of abstractions. It explores the machine
// again with those variables beside its own. As in the proof obligations, they take their values
// from the abstract events' assignments, and the witnesses alone decide what those leave open.

import (
	"context"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// checkGlue returns the invariants that are still unchecked afterwards.
func (s *search) checkGlue(ctx context.Context, spent time.Duration) ([]Gap, error) {
	gaps, r, options := s.abstract(), s.result, s.Options
	if len(gaps) == 0 || r.Stopped != "" && r.Stopped != StopStates || s.Timeout > 0 && spent >= s.Timeout {
		return gaps, nil
	}
	m := glued(s.Machine)
	if m == nil {
		return gaps, nil
	}
	if options.Timeout > 0 {
		options.Timeout -= spent
	}
	options.AllowDeadlock, options.KeepEdges, options.Memory = true, false, max(s.Memory-s.bytes(), 1)
	beside := s.with(m)
	beside.Assumed = nil
	other, err := beside.Explore(ctx, options)
	if err != nil {
		return nil, err
	}
	w := beside.moves.NewWorker(ctx)
	concrete := func(state int) int {
		w.Load(other.seen.State(state))
		own := w.Prefix(len(s.Machine.Variables))
		if i, found := s.seen.Find(own, visited.Hash(own)); found {
			return i
		}
		return visited.None
	}
	for _, v := range other.Violations {
		if v.Event == "" && slices.ContainsFunc(gaps, func(g Gap) bool { return g.Place == v.Place }) {
			for i, state := range v.States {
				v.States[i] = concrete(state)
			}
			r.Violations = append(r.Violations, v)
		}
	}
	r.sortViolations()
	// A witness that has no value would hide the states beyond it.
	covered := make([]bool, r.States)
	for state := range other.Visited {
		if i := concrete(state); i != visited.None {
			covered[i] = true
		}
	}
	if other.Complete() && len(other.Violations)+len(other.Unchecked) == 0 && !slices.Contains(covered, false) {
		return nil, nil
	}
	return slices.DeleteFunc(gaps, func(g Gap) bool {
		return slices.ContainsFunc(r.Violations, func(v Violation) bool { return v.Place == g.Place })
	}), nil
}

// glued returns m with the variables that it has dropped, after its own. It returns nil if one name has two meanings.
func glued(m *translate.Machine) *translate.Machine {
	g := *m
	g.Variables, g.Dropped, g.Events = slices.Concat(m.Variables, m.Dropped), nil, nil
	for _, e := range m.Events {
		joined := join(&g, m, e)
		if joined == nil {
			return nil
		}
		g.Events = append(g.Events, joined)
	}
	return &g
}

func declares(declarations []*translate.Declaration, name string) bool {
	return slices.ContainsFunc(declarations, func(d *translate.Declaration) bool { return d.Name == name })
}

// join returns an event together with those that it refines. Each value that is chosen becomes a
// parameter, since a witness may tie it to any other.
func join(whole, m *translate.Machine, e *translate.Event) *translate.Event {
	joined := &translate.Event{Label: e.Label, Parameters: slices.Clone(e.Parameters), Guards: slices.Clone(e.Guards)}
	after := map[string]*formula.Formula{} // each x'
	for _, d := range whole.Variables {
		x := formula.NewIdent(d.Name, d.Type)
		after[formula.Prime(x).Name] = x
	}
	assign := func(event *translate.Event, assigned func(name string) bool) {
		for _, effect := range animate.Effects(event) {
			if x, next := effect.Variable, formula.Prime(effect.Variable); assigned(x.Name) {
				if after[next.Name] = effect.Value; formula.Equal(effect.Value, next) {
					joined.Parameters = append(joined.Parameters, &translate.Declaration{Name: next.Name, Type: x.Type})
				}
				clause := translate.Clause{Label: x.Name}
				joined.Actions = append(joined.Actions, &translate.Action{Clause: clause, Assignment: &formula.Assignment{Targets: []*formula.Formula{x}, Values: []*formula.Formula{effect.Value}}})
			}
		}
	}
	assign(e, func(string) bool { return true })
	for _, a := range e.Actions {
		if a.Assignment.Kind != formula.BecomesEqual {
			joined.Guards = append(joined.Guards, &translate.Predicate{Clause: a.Clause, Role: translate.RoleAction, Formula: a.Assignment.BeforeAfter()})
		}
	}
	for ; len(e.Refines) > 0 && m.Refines != nil; m, e = m.Refines, e.Refines[0] {
		for _, abstract := range e.Refines {
			for _, p := range abstract.Parameters {
				switch isMerged := abstract != e.Refines[0] && declares(joined.Parameters, p.Name); {
				case declares(e.Parameters, p.Name) || isMerged:
				case declares(slices.Concat(joined.Parameters, whole.Variables, whole.Constants(), whole.Sets()), p.Name):
					return nil
				default:
					joined.Parameters = append(joined.Parameters, p)
				}
			}
		}
		assign(e.Refines[0], func(name string) bool { return !declares(m.Variables, name) })
		for _, witness := range e.Witnesses {
			guard := *witness
			guard.Formula = formula.Substitute(witness.Formula, after)
			joined.Guards = append(joined.Guards, &guard)
		}
	}
	isHidden := func(p *translate.Declaration) bool { return declares(whole.Variables, p.Name) }
	if slices.ContainsFunc(joined.Parameters, isHidden) || joined.IsInitialisation() && len(joined.Actions) < len(whole.Variables) {
		return nil
	}
	return joined
}
