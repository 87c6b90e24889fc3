package bitvec

// This file carries out a plan.

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// An unknownKey is all that an unknown is made from.
type unknownKey struct {
	label, name    string
	typ            *formula.Type
	from, included *set
	low, high      string
	members        int
}

// Bind adds values for the names of a plan to an environment. The same label gives a
// name the same unknown as before, if its shape is the same, so that what was
// translated with it can be used again; a new label gives new unknowns.
func (e *Encoder) Bind(ctx context.Context, env *Env, plan *Plan, label string) (*Env, error) {
	env = &Env{parent: env, values: make(map[string]Value, len(plan.unknowns))}
	for _, u := range plan.unknowns {
		v, err := run(ctx, e, func() value { return e.bind(u, env, label) })
		if failure, ok := err.(*Error); ok { //nolint:errorlint // run does not wrap
			err = &Error{Reason: fmt.Sprintf("%s cannot be searched for: %v", u.name.Name, failure), TooWide: failure.TooWide}
		}
		if err != nil {
			return nil, err
		}
		env.values[u.name.Name] = Value{u.name.Type, v}
	}
	return env, nil
}

func (e *Encoder) bind(u *unknown, env *Env, label string) value {
	name, t := u.name.Name, u.name.Type
	e.at = u.name
	if i := slices.Index(e.scope.Sets[t.Name].Elements, name); i >= 0 {
		return e.element(t, i)
	}
	if u.definition != nil {
		return e.expression(u.definition, env)
	}
	key := unknownKey{label: label, name: name, typ: t, from: e.whole(t)}
	switch {
	case t == formula.IntegerType:
		var bounds span
		for _, s := range u.shapes {
			bounds = bounds.meet(e.hull(e.allowed(s, env)))
		}
		key.low, key.high = bounds.low.String(), bounds.high.String()
		return e.unknowns.get(e, key, func() value { return e.freshInteger(bounds, name+label) })
	case len(u.shapes) > 0 && (t.Kind != formula.Power || e.width(t.Elem) == 0):
		key.from = e.allowed(u.shapes[0], env)
	}
	key.members = e.demanded(u, env)
	v := e.unknowns.get(e, key, func() value {
		e.demand = key.members
		return e.pick(key.from, name+label)
	})
	e.demand = 0
	for _, included := range u.included {
		v = e.include(v.(*set), included, env)
	}
	return v
}

// demanded returns how many members the facts demand of a set, if the scope allows
// fewer and a list can hold them. Otherwise it returns 0.
func (e *Encoder) demanded(u *unknown, env *Env) (members int) {
	for _, count := range u.counts {
		var least *big.Int
		// The number is only a hint, so the search does not depend on its conditions.
		_ = e.try(func() { least = e.span(record(e, func() term.Term { return e.integer(count, env) }).result).low })
		if n := clamp(least, 0); n > e.scope.Members && n <= maxAtoms {
			members = max(members, n)
		}
	}
	return members
}

// include makes room in an unknown set for a set that it must include. Unknowns
// with a bit or a value for each member have that room already.
func (e *Encoder) include(s *set, included *formula.Formula, env *Env) value {
	if !s.short {
		return s
	}
	more := e.set(included, env)
	if s.domain == nil && e.peek(more).cost() <= e.scope.Members {
		return s
	}
	return e.unknowns.get(e, unknownKey{from: s, included: more}, func() value {
		if s.domain != nil {
			return e.amend(s, more)
		}
		both := e.union(more, s)
		both.short, both.parts = true, []value{s}
		both.written = func(d *decoder) *formula.Formula { return formula.New(formula.Union, d.set(more), d.set(s)) }
		return both
	})
}

// allowed returns a set of all the values that a shape allows.
func (e *Encoder) allowed(s shape, env *Env) *set {
	shifted := func(by int64) term.Term { return e.g.Add(e.integer(s.of, env), e.g.Int(by)) }
	switch s.op {
	case formula.In:
		return e.set(s.of, env)
	case formula.Less:
		return e.between(s.name.Type, interval{high: shifted(-1)})
	case formula.LessEq:
		return e.between(s.name.Type, interval{high: shifted(0)})
	case formula.Greater:
		return e.between(s.name.Type, interval{low: shifted(+1)})
	case formula.GreaterEq:
		return e.between(s.name.Type, interval{low: shifted(0)})
	default:
		return e.subsetsOf(e.set(s.of, env))
	}
}
