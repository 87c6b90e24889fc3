package lower

// This file lowers events.

import (
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

func (m *Machine) lowerEvent(source *translate.Event) (*Event, error) {
	defer m.lowerer.enter()()
	e, owner := &Event{Source: source, Comment: oneLine(source.Comment)}, "event "+oneLine(source.Label)+": "
	parameters, types, err := m.declare(Local, owner+"parameter", source.Parameters, formulas(source.Guards))
	if err != nil {
		return nil, err
	}
	for _, p := range parameters {
		e.Parameters = append(e.Parameters, p.Expr)
	}
	if e.Guards, err = m.clauses(types, owner, source.Guards); err != nil {
		return nil, err
	}
	for _, action := range source.Actions {
		lowered := Action{Clause: Clause{Label: action.Label, From: action.From, Pos: action.Pos, Text: m.text(action.Clause, action.Assignment), Test: truth(true)}, Fits: truth(true)}
		if action.Assignment.Kind == formula.BecomesEqual {
			err = m.assign(&lowered, action.Assignment)
		} else {
			err = m.choose(&lowered, action.Assignment, e)
		}
		if err != nil {
			return nil, m.fault(action.Pos, fmt.Sprintf("%saction %s", owner, lowered.Text), err)
		}
		e.Actions = append(e.Actions, lowered)
	}
	return e, nil
}

func (m *Machine) assign(action *Action, a *formula.Assignment) error {
	for i, x := range a.Targets {
		f := formula.Substitute(a.Values[i], m.lowerer.inlined)
		value, err := m.lower(func(l *lowerer) *Expr { return l.value(f) })
		if err == nil && m.ShapeOf(f.Type) == Table {
			action.Fits, err = m.lower(func(l *lowerer) *Expr { return and(action.Fits, l.fits(f, named(Next, x.Name, x.Type))) })
		}
		if err != nil {
			return err
		}
		action.Assignments = append(action.Assignments, Assignment{m.lowerer.names[x.Name], value})
	}
	return nil
}

// fits says that nothing of a relation was lost when it was made into a table.
func (l *lowerer) fits(r *formula.Formula, table *Expr) *Expr {
	if l.isTable(r) || r.IsLambda() || r.Op == formula.Cross && isSingleton(r.Args[1]) {
		return truth(true)
	}
	lenient := l.lenient
	l.lenient = true // it has been evaluated, so it is defined
	defer func() { l.lenient = lenient }()
	if r.Op == formula.Union && len(r.Args) == 2 && l.isTable(r.Args[0]) && isSingleton(r.Args[1]) {
		key, value := sides(r.Args[1].Args[0])
		return l.predicate(formula.New(formula.Implies, in(key, dom(r.Args[0])), equal(formula.New(formula.Apply, r.Args[0], key), value)))
	}
	return l.predicate(subset(r, l.quote(table)))
}

// choose makes the targets of a non-deterministic action arguments of its event.
func (m *Machine) choose(action *Action, a *formula.Assignment, e *Event) (err error) {
	first := len(e.Choices)
	for _, x := range a.Targets {
		chosen := m.lowerer.local(formula.Prime(x))
		e.Choices = append(e.Choices, chosen)
		action.Assignments = append(action.Assignments, Assignment{m.lowerer.names[x.Name], chosen})
	}
	action.Test, err = m.lower(func(l *lowerer) *Expr {
		var tests []*Expr
		for _, x := range a.Targets {
			l.measure(formula.Prime(x), []*formula.Formula{formula.Substitute(a.BeforeAfter(), l.inlined)})
		}
		for _, chosen := range e.Choices[first:] {
			tests = append(tests, l.wellTyped(chosen))
		}
		return and(slices.Concat(tests, []*Expr{l.predicate(formula.Substitute(a.BeforeAfter(), l.inlined))})...)
	})
	return err
}
