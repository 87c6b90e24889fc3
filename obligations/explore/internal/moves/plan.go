package moves

// This file turns an event into instructions.
//
// Guards are read from left to right, and one that is undefined where those before it hold is a
// fault in the model. So a conjunct is tested ahead of its turn only if neither it nor any that it
// overtakes can be undefined.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

type event struct {
	source       *translate.Event
	conjuncts    []*conjunct // of the guards, and then of the non-deterministic actions
	instructions []instruction
	writes       []write     // in the order of the variables
	inputs       []*register // as [animate.Inputs] has them
	possible     *clause     // that some parameters meet the guards
	whole        *Site       // the event itself
}

type conjunct struct {
	*clause
	site  *Site
	index int
}

// An instruction has one of its first three fields.
type instruction struct {
	test   *conjunct
	choice *choice
	action *action
	bound  int // how many of the event's choices come before it
}

// An action is a non-deterministic one. Its instructions follow it, up to end.
type action struct {
	site *Site
	end  int
}

// A write is the value that an event gives to a variable.
type write struct {
	*clause
	variable *register
	site     *Site
}

// A planner plans the guards of an event, and then each of its non-deterministic actions.
type planner struct {
	*Machine
	event   *event
	open    []*formula.Formula // the inputs that have no value yet
	pending []*conjunct        // not tested yet
	bound   int
}

func (m *Machine) plan(source *translate.Event) *event {
	e := &event{source: source, whole: &Site{Event: source}}
	p := &planner{Machine: m, event: e}
	inputs := animate.Inputs(source)
	for _, x := range inputs {
		e.inputs = append(e.inputs, m.register(x))
	}
	var earlier []*formula.Formula
	add := func(role translate.Role, c translate.Clause, predicate *formula.Formula) {
		for _, part := range formula.Conjuncts(predicate) {
			next := &conjunct{m.clause(part), &Site{Event: source, Role: role, Clause: c, Formula: part, Earlier: slices.Clip(earlier)}, len(e.conjuncts)}
			e.conjuncts, p.pending, earlier = append(e.conjuncts, next), append(p.pending, next), append(earlier, part)
		}
	}
	for _, guard := range source.Guards {
		if !guard.Theorem {
			add(translate.RoleGuard, guard.Clause, guard.Formula)
		}
	}
	guards := slices.Clip(earlier)
	// Where witnesses have been made guards, these may mention what the actions choose. All is then settled at once.
	p.open = inputs[len(source.Parameters):]
	staged := p.isReady(formula.Conjoin(guards...))
	if staged {
		p.settle(inputs[:len(source.Parameters)])
	}
	for _, a := range source.Actions {
		values := a.Assignment.Values
		if a.Assignment.Kind != formula.BecomesEqual {
			values = nil
			for _, x := range a.Assignment.Targets {
				values = append(values, formula.Prime(x))
			}
			if add(translate.RoleAction, a.Clause, a.Assignment.BeforeAfter()); staged {
				step := &action{site: &Site{Event: source, Role: translate.RoleAction, Clause: a.Clause, Formula: a.Assignment.Feasibility(), Earlier: guards}}
				p.emit(instruction{action: step})
				p.settle(values)
				step.end = len(e.instructions)
			}
		}
		for i, x := range a.Assignment.Targets {
			site := &Site{Event: source, Role: translate.RoleAction, Clause: a.Clause, Formula: values[i], Earlier: guards}
			e.writes = append(e.writes, write{m.clause(values[i]), m.register(x), site})
		}
	}
	if !staged {
		p.settle(inputs)
	}
	slices.SortFunc(e.writes, func(a, b write) int { return a.variable.index - b.variable.index })
	e.possible = m.clause(quantified(formula.Exists, inputs, formula.Conjoin(guards...)))
	e.possible.steps = briefSteps
	return e
}

// quantified binds those of the names that a predicate mentions.
func quantified(op formula.Op, names []*formula.Formula, p *formula.Formula) *formula.Formula {
	names = slices.DeleteFunc(slices.Clone(names), func(x *formula.Formula) bool { return !formula.Mentions(p, x.Name) })
	if len(names) == 0 {
		return p
	}
	return formula.NewBinder(op, names, p)
}

func (p *planner) emit(i instruction) {
	i.bound = p.bound
	p.event.instructions = append(p.event.instructions, i)
}

// settle gives some inputs their values, and tests the pending conjuncts.
func (p *planner) settle(inputs []*formula.Formula) {
	p.open = slices.Clone(inputs)
	for p.testReady(); len(p.open) > 0; p.testReady() {
		best, at := p.choice(p.open[0]), 0
		for i := 1; i < len(p.open) && best.rank > rankOne; i++ {
			if other := p.choice(p.open[i]); other.rank < best.rank {
				best, at = other, i
			}
		}
		p.emit(instruction{choice: best})
		p.open, p.bound = slices.Delete(slices.Clone(p.open), at, at+1), p.bound+1
	}
}

func (p *planner) isReady(f *formula.Formula) bool {
	return !slices.ContainsFunc(p.open, func(x *formula.Formula) bool { return formula.Mentions(f, x.Name) })
}

func (p *planner) testReady() {
	var waiting []*conjunct
	for i, c := range p.pending {
		if p.isReady(c.formula) && (len(waiting) == 0 || !c.partial) {
			p.emit(instruction{test: c})
		} else if waiting = append(waiting, c); c.partial {
			waiting = append(waiting, p.pending[i+1:]...)
			break
		}
	}
	p.pending = waiting
}

func formulas(conjuncts []*conjunct) []*formula.Formula {
	list := make([]*formula.Formula, len(conjuncts))
	for i, c := range conjuncts {
		list[i] = c.formula
	}
	return list
}
