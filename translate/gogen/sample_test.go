package gogen

// This file draws the arguments of events.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
)

func (s *scenario) pick(values []eval.Value) eval.Value { return values[s.random.IntN(len(values))] }

// value returns a random value. A table is a function, as are half of the other relations.
func (s *scenario) value(t *formula.Type) eval.Value {
	switch t.Kind {
	case formula.Integer:
		return eval.NewInt(s.random.Int64N(11) - 3)
	case formula.Boolean:
		return eval.Bool(s.random.IntN(2) == 0)
	case formula.Product:
		return eval.Pair{Left: s.value(t.Left), Right: s.value(t.Right)}
	case formula.Power:
		most := 3 * s.scope
		if s.code.Lowered.ShapeOf(t) == lower.Listed {
			most = s.scope + 1
		}
		members := make([]eval.Value, s.random.IntN(1+s.random.IntN(1+most)))
		for i := range members {
			members[i] = s.value(t.Elem)
		}
		members = slices.Clone(eval.NewSet(members...).Members())
		if s.code.Lowered.ShapeOf(t) == lower.Table || t.IsRelation() && s.random.IntN(2) == 0 {
			members = slices.CompactFunc(members, sameKey)
		}
		return eval.NewSet(members...)
	default:
		return s.pick(s.constants[t.Name].(*eval.Set).Members())
	}
}

// listed returns the members of a set, if the evaluator can list them.
func (s *scenario) listed(set *formula.Formula, known animate.Values) (members []eval.Value, ok bool) {
	v, _ := eval.Evaluator{Names: known, Steps: 50_000}.Value(s.t.Context(), set)
	if !isListed(v) {
		return nil, false
	}
	return v.(*eval.Set).Members(), true
}

// member returns a value that is likely to be in a set.
func (s *scenario) member(set *formula.Formula, known animate.Values) eval.Value {
	switch {
	case set.Op.IsArrow() && set.Op.Arrow().Total:
		if keys, ok := s.listed(set.Args[0], known); ok {
			var pairs []eval.Value
			for _, key := range keys {
				pairs = append(pairs, eval.Pair{Left: key, Right: s.member(set.Args[1], known)})
			}
			return eval.NewSet(pairs...)
		}
	case set.Op.IsArrow() || set.Op == formula.PowerSet || set.Op == formula.PowerSet1:
		within := set.Args[0]
		if set.Op.IsArrow() {
			within = formula.New(formula.Cross, set.Args...)
		}
		members := make([]eval.Value, s.random.IntN(3))
		for i := range members {
			members[i] = s.member(within, known)
		}
		if members = slices.Clone(eval.NewSet(members...).Members()); set.Op.Arrow().Functional {
			members = slices.CompactFunc(members, sameKey)
		}
		return eval.NewSet(members...)
	case set.Op == formula.Cross:
		return eval.Pair{Left: s.member(set.Args[0], known), Right: s.member(set.Args[1], known)}
	case set.Op == formula.Naturals || set.Op == formula.Naturals1:
		return eval.NewInt(1 + s.random.Int64N(9))
	}
	if members, _ := s.listed(set, known); len(members) > 0 {
		return s.pick(members)
	}
	return s.value(set.Type.Elem)
}

// conditions returns what an event's parameters and chosen values must satisfy.
func conditions(event *translate.Event) (conjuncts []*formula.Formula) {
	for _, guard := range translate.Stated(event.Guards) {
		conjuncts = append(conjuncts, formula.Conjuncts(guard)...)
	}
	for _, action := range event.Actions {
		if a := action.Assignment; a.Kind != formula.BecomesEqual {
			conjuncts = append(conjuncts, formula.Conjuncts(a.BeforeAfter())...)
		}
	}
	return conjuncts
}

func (s *scenario) arguments(event *translate.Event, state animate.Values, guided bool) animate.Values {
	names, conjuncts := animate.Inputs(event), conditions(event)
	known, arguments := maps.Clone(state), animate.Values{}
	for i, x := range names {
		v := s.value(x.Type)
		if guided {
			if better := s.suited(x, names[i:], conjuncts, known); better != nil && (s.code.Lowered.ShapeOf(x.Type) != lower.Table || isFunction(better)) {
				v = better
			}
		}
		known[x.Name], arguments[x.Name] = v, v
	}
	return arguments
}

// suited looks for a value of x with which the open names can meet the conjuncts, or returns nil.
func (s *scenario) suited(x *formula.Formula, open, conjuncts []*formula.Formula, known animate.Values) eval.Value {
	if members, _ := s.listed(formula.NewBinder(formula.Comprehension, open, formula.Conjoin(conjuncts...), x), known); len(members) > 0 {
		return s.pick(members)
	}
	own := slices.DeleteFunc(slices.Clone(conjuncts), func(c *formula.Formula) bool {
		return !formula.Mentions(c, x.Name) || slices.ContainsFunc(open[1:], func(y *formula.Formula) bool { return formula.Mentions(c, y.Name) })
	})
	if members, _ := s.listed(formula.NewBinder(formula.Comprehension, open[:1], formula.Conjoin(own...), x), known); len(members) > 0 {
		return s.pick(members)
	}
	set := x.Type.Set()
	for _, c := range slices.Backward(own) {
		if c.Op == formula.In && formula.Equal(c.Args[0], x) {
			set = c.Args[1]
		} else if c.Op == formula.Subset && formula.Equal(c.Args[0], x) {
			set = formula.New(formula.PowerSet, c.Args[1])
		}
	}
	trial := maps.Clone(known)
	for range 20 {
		trial[x.Name] = s.member(set, known)
		if holds, _ := (eval.Evaluator{Names: trial, Steps: 50_000}).Holds(s.t.Context(), formula.Conjoin(own...)); holds {
			break
		}
	}
	return trial[x.Name]
}
