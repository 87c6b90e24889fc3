package infer

// This file walks a machine under a few settings of its sets and constants.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

// A Survey is what is known of the reachable states of a machine.
type Survey struct {
	*sample.Walker
	model   *translate.Model
	machine *translate.Machine
	steps   []sample.Step
	targets []Target
	engine  *Engine

	// Runs has those to a failure that only the explorer has found.
	Runs     map[*obligations.Obligation]*trace.Run
	explored bool
	spread   []sample.Values
}

// IsReached reports whether a run is known at whose end a target fails.
func (s *Survey) IsReached(t Target) bool {
	return s.Failures[t.Obligation] != nil || s.Runs[t.Obligation] != nil
}

// Explore has the explorer go further than the walks, in one setting, unless it has already. It returns a
// spread of the states, if they have every variable and no step among them is known to be wrong.
func (s *Survey) Explore(ctx context.Context) []sample.Values {
	const states, spread = 20_000, 96
	if s.explored || s.machine.Language != nil { // Its values would be those of an encoding.
		return s.spread
	}
	s.explored = true
	result, err := Within(ctx, s.engine, 1, func(ctx context.Context) (*explore.Result, error) {
		instance, err := explore.Prepare(ctx, s.machine, explore.Setup{Solvers: func(context.Context) (*solver.Pool, error) { return s.engine.solvers, nil }})
		if err != nil {
			return nil, err
		}
		return instance.Explore(ctx, explore.Options{States: states, Timeout: check.DefaultTimeout, Jobs: 1, AllowDeadlock: true})
	})
	if err != nil { // The walks must do for a machine that it cannot run.
		return nil
	}
	for _, v := range result.Violations {
		for _, t := range s.targets {
			if isRunTo(v, t) {
				s.Runs[t.Obligation] = v.Run
			}
		}
	}
	if len(result.Violations)+len(s.Failures) == 0 && len(sample.Variables(s.machine)) == len(s.machine.Variables) {
		s.spread = result.Sample(spread)
	}
	return s.spread
}

// isRunTo reports whether a violation is the failure of a target.
func isRunTo(v explore.Violation, t Target) bool {
	if t.Event == nil || v.Run == nil || v.From != t.Component || v.Run.Steps[len(v.Run.Steps)-1].Event != t.Event.Label {
		return false
	}
	kind := obligations.WD
	if v.Kind == explore.Invariant {
		kind = obligations.INV
	} else if v.Infeasible {
		kind = obligations.FIS
	}
	return t.Name == t.Event.Label+"/"+v.Label+"/"+string(kind)
}

const (
	variedSettings   = 8
	statesPerSetting = 24
)

// Survey walks a machine. It takes no step at which one of the targets fails, and notes where they do.
func (e *Engine) Survey(ctx context.Context, model *translate.Model, m *translate.Machine, targets []Target) *Survey {
	var unproved []*obligations.Obligation
	for _, t := range targets {
		unproved = append(unproved, t.Obligation)
	}
	s := &Survey{model: model, machine: m, steps: sample.Steps(m), targets: targets, engine: e, Runs: map[*obligations.Obligation]*trace.Run{}}
	s.Walker = sample.NewWalker(m, s.steps, unproved)
	setting := e.roomySetting(ctx, m)
	if setting == nil {
		return s
	}
	s.Walk(ctx, setting, 3*statesPerSetting)
	for range variedSettings {
		setting = s.Vary(ctx, setting)
		s.Walk(ctx, setting, statesPerSetting)
	}
	return s
}

// roomySetting returns values that satisfy the axioms, or nil. The search's own would be the smallest,
// in which little can happen, so it is also asked for what can be had of larger sets and numbers.
func (e *Engine) roomySetting(ctx context.Context, m *translate.Machine) sample.Values {
	const elements, number, maxQuestions = 3, 3, 8
	var wishes []*node
	axioms := slices.DeleteFunc(m.Axioms(), func(p *translate.Predicate) bool { return p.Theorem })
	for _, d := range m.Sets() {
		set := d.Type.Elem.Set()
		if isFixed(axioms, set) {
			continue
		}
		var members, differences []*node
		for i := range elements {
			x := formula.NewIdent(d.Name+"·"+string(rune('1'+i)), d.Type.Elem)
			for _, y := range members {
				differences = append(differences, formula.New(formula.NotEq, x, y))
			}
			members = append(members, x)
		}
		wishes = append(wishes, formula.Conjoin(differences...))
	}
	for _, x := range sample.Names(m.Constants()) {
		if x.Type == formula.IntegerType && !isFixed(axioms, x) {
			wishes = append(wishes, formula.New(formula.GreaterEq, x, formula.NewInt(number)))
		}
	}
	var best sample.Values
	asked := 0
	var grant func(wishes []*node)
	grant = func(wishes []*node) {
		if asked++; asked > maxQuestions {
			return
		}
		with := slices.Concat(axioms, assume(wishes...))
		if a := e.search(ctx, sequent{hypotheses: with, goal: formula.Bottom}, number+1); a.values != nil {
			best, axioms = a.values, with
		} else if len(wishes) > 1 {
			grant(wishes[:len(wishes)/2])
			grant(wishes[len(wishes)/2:])
		}
	}
	if grant(wishes); best == nil {
		best = e.search(ctx, sequent{hypotheses: axioms, goal: formula.Bottom}, 0).values
	}
	return best
}

// isFixed reports whether an axiom gives a name its value, or a set its members.
func isFixed(axioms []*translate.Predicate, x *node) bool {
	return slices.ContainsFunc(formula.Conjuncts(formula.Conjoin(translate.Stated(axioms)...)), func(p *node) bool {
		isOfElements := p.Op == formula.Partition && !slices.ContainsFunc(p.Args[1:], func(s *node) bool { return s.Op != formula.Enumeration })
		return (p.Op == formula.Eq || isOfElements) && formula.Equal(p.Args[0], x)
	})
}
