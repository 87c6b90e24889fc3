package infer

// This file walks a machine under a few settings of its sets and constants.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/translate"
)

// A Survey is what is known of the reachable states of a machine.
type Survey struct {
	*sample.Walker
	model   *translate.Model
	machine *translate.Machine
	steps   []sample.Step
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
	s := &Survey{model: model, machine: m, steps: sample.Steps(m)}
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
	axioms := m.Axioms()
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
