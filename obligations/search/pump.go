package search

// This file guesses that a large counterexample is a small one in which some elements
// are repeated: the thousand members of a full set are all alike, and so are the members
// of an infinite one.
//
// A run is a number of such copies. The small state has only the first and the last, in
// each carrier set that takes part and perhaps in the integers. Every set has a member that
// is about the first just if it has the same one about the last. That member stands for one
// about each copy, so e ↦ 0 stands for a constant function and e ↦ d for an injection.
// In the restated sequent card counts the copies too, and finite knows an endless run.
// lift.go writes the copies out.

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// A run is a number of copies.
type run struct {
	name   string
	types  []*formula.Type  // that have copies: carrier sets, and perhaps ℤ
	length *formula.Formula // nil if it is endless
	// step is 1 or −1: each integer of the run differs by that from the one before.
	step int64
}

// ends returns the names of the first copy and the last. An endless run has the second for the last.
// A carrier set in which the two are equal has no copies after all.
func (r *run) ends(t *formula.Type) (first, last *formula.Formula) {
	return formula.NewIdent("first "+r.name+" "+t.String(), t), formula.NewIdent("last "+r.name+" "+t.String(), t)
}

func (r *run) has(t *formula.Type) bool { return slices.Contains(r.types, t) }

// A pump is the runs of one guess.
type pump []*run

// pumps returns the guesses of this kind that the sequent calls for.
func (s *Search) pumps() (all []pump) {
	limits := deniedLimits(s.goal, false)
	for _, f := range s.facts {
		if f.mayNeedInfinity() || slices.Contains(s.query.facts, f) {
			limits = append(limits, deniedLimits(f.predicate, true)...)
		}
	}
	var endless, counted []*formula.Type
	for _, name := range s.possiblyInfinite() {
		endless = append(endless, formula.GivenType(name))
	}
	sizes := s.engine.scope.at(s.engine.scope.levels(), s.extents)
	hasLargeCarrier := false // which a set may have to fill
	for _, name := range s.query.carriers {
		if size := sizes.Size(name); size.Elements == nil && (!size.Complete || size.Max > s.engine.scope.levels()) {
			counted = append(counted, formula.GivenType(name))
			hasLargeCarrier = hasLargeCarrier || size.Max > s.engine.scope.levels()
		}
	}
	withIntegers := func(types []*formula.Type) []*formula.Type { return append(slices.Clip(types), formula.IntegerType) }
	finite := func(name string, types []*formula.Type) *run {
		return &run{name, types, formula.NewIdent("length of "+name, formula.IntegerType), 1}
	}
	pastScope := s.hasNumberPastScope()
	large := hasLargeCarrier || pastScope && counts(s.relevant())
	if large && len(counted) > 0 {
		all = append(all, pump{finite("a", counted)}, pump{finite("a", counted), finite("b", counted)})
	}
	countsIntegers := func(f *formula.Formula) bool { return f.Op == formula.Card && integerCount(f.Args[0].Type.Elem) > 0 }
	// A set that the scope cuts short may have to fill an interval.
	fills := hasCut(s.climbed.cuts, bitvec.CutMembers) && occurs(s.relevant(), func(f *formula.Formula) bool { return f.Op == formula.Interval })
	if pastScope && (fills || hasCut(s.climbed.cuts, bitvec.CutInterval) || occurs(s.relevant(), countsIntegers)) {
		all = append(all, pump{finite("a", withIntegers(counted))})
	}
	if len(limits) > 0 && len(endless) > 0 {
		all = append(all, pump{{"z", endless, nil, 1}})
		if large && len(counted) > 0 {
			all = append(all, pump{finite("a", counted), {"z", endless, nil, 1}})
		}
	}
	for _, step := range []int64{1, -1} {
		if slices.ContainsFunc(limits, func(p *formula.Formula) bool {
			return integerCount(limitedSet(p).Type.Elem) > 0 && runsPast(p, step) && (step > 0 || p.Op != formula.Finite)
		}) {
			all = append(all, pump{{"z", withIntegers(endless), nil, step}})
		}
	}
	return all
}

// hasNumberPastScope reports whether the sequent has a number that no set searched so far exceeds.
func (s *Search) hasNumberPastScope() bool {
	all := numerals(s.relevant())
	return len(all) > 0 && all[len(all)-1].Cmp(big.NewInt(int64(max(s.climbed.level, 1)))) >= 0
}

// runsPast reports whether an endless run of integers makes false a statement that a set of them is finite or bounded.
func runsPast(p *formula.Formula, step int64) bool {
	bound, ok := formula.AsBound(p)
	upper := (bound.Comparison == formula.Greater || bound.Comparison == formula.GreaterEq) != bound.Mirrored
	return !ok || upper == (step > 0)
}

func (s *Search) guessCopies(ctx context.Context, p pump) error {
	whole, goal := s.opened()
	r := &restater{pump: p}
	hypotheses := r.lengths()
	for _, h := range whole {
		hypotheses = append(hypotheses, r.definedness(h), r.restate(h))
	}
	hypotheses = append(hypotheses, r.definedness(goal))
	plan := s.wholePlan()
	for _, x := range plan.Names() {
		endless := func(h *formula.Formula) bool { return typesAsEndless(h, x) && h.Args[1].Op.Arrow().Total }
		if definition, _ := plan.Definition(x.Name); definition == nil && !slices.ContainsFunc(whole, endless) {
			hypotheses = append(hypotheses, r.regular(x))
		}
	}
	hypotheses = slices.DeleteFunc(hypotheses, func(h *formula.Formula) bool { return h.Op == formula.True })
	found, err := s.tryCopies(ctx, p, hypotheses, r.restate(goal))
	// A run that crosses an end of an interval has copies that are not alike. That often does
	// no harm, so it is ruled out only after it may have.
	if within := p.withinIntervals(goal); found && err == nil && s.final == nil && len(within) > 0 {
		_, err = s.tryCopies(ctx, p, append(hypotheses, within...), r.restate(goal))
	}
	return err
}

// tryCopies proposes what a counterexample to the restated sequent stands for, if it finds one.
func (s *Search) tryCopies(ctx context.Context, p pump, hypotheses []*formula.Formula, goal *formula.Formula) (found bool, err error) {
	const ordinary = 3 // the most elements beside the copies
	other := s.restate(Scope{Default: max(2*len(p)+ordinary, s.engine.scope.members())}, hypotheses, goal)
	other.climbed.level = 1
	small, err := other.probe(ctx, 2*len(p)+1, 2*len(p)+ordinary)
	if small == nil {
		return false, err
	}
	v, err := s.lift(ctx, p, small)
	return true, s.propose(ctx, v, err)
}

// withinIntervals returns the facts that each finite run of integers lies within the intervals of f.
func (p pump) withinIntervals(f *formula.Formula) (facts []*formula.Formula) {
	var bound []*formula.Formula
	f.Inspect(func(part *formula.Formula) bool {
		bound = append(bound, part.Bound...)
		if part.Op != formula.Interval || mentionsAny(part, bound) {
			return true
		}
		for _, one := range p {
			if one.length != nil && one.has(formula.IntegerType) {
				first, last := one.ends(formula.IntegerType)
				facts = append(facts, formula.New(formula.LessEq, part.Args[0], first), formula.New(formula.LessEq, last, part.Args[1]))
			}
		}
		return true
	})
	return facts
}

func mentionsAny(f *formula.Formula, names []*formula.Formula) bool {
	return slices.ContainsFunc(names, func(x *formula.Formula) bool { return formula.Mentions(f, x.Name) })
}

// A restater writes the formulas about a pump's small state.
type restater struct {
	pump
	variables int // made so far
}

// lengths returns what ties the ends of the runs together, and keeps the runs apart.
func (r *restater) lengths() (facts []*formula.Formula) {
	for i, one := range r.pump {
		span := formula.NewInt(one.step)
		if one.length != nil {
			facts = append(facts, formula.New(formula.GreaterEq, one.length, formula.NewInt(2)))
			span = formula.New(formula.Minus, one.length, formula.NewInt(1))
		}
		for _, t := range one.types {
			first, last := one.ends(t)
			facts = append(facts, formula.New(formula.In, formula.New(formula.Pair, first, last), formula.ProductType(t, t).Set()))
			if t == formula.IntegerType {
				facts = append(facts, formula.New(formula.Eq, last, formula.New(formula.Plus, first, span)))
			}
			for _, other := range r.pump[:i] {
				facts = append(facts, either(formula.New(formula.Eq, first, last), formula.New(formula.Not, other.isCopy(first, last))))
			}
		}
	}
	return facts
}

func either(predicates ...*formula.Formula) *formula.Formula { return formula.Disjoin(predicates...) }

// A tuple is a pattern of new variables.
type tuple struct {
	pattern   *formula.Formula
	variables []*formula.Formula
}

func (r *restater) tuple(t *formula.Type) tuple {
	if t.Kind == formula.Product {
		left, right := r.tuple(t.Left), r.tuple(t.Right)
		return tuple{formula.New(formula.Pair, left.pattern, right.pattern), slices.Concat(left.variables, right.variables)}
	}
	r.variables++
	x := formula.NewIdent("part "+strconv.Itoa(r.variables), t)
	return tuple{x, []*formula.Formula{x}}
}

// isEnd returns the predicate that one of the terms is the first copy, or else the last.
func (r *run) isEnd(first bool, terms ...*formula.Formula) *formula.Formula {
	var ways []*formula.Formula
	for _, x := range terms {
		if r.has(x.Type) {
			end, other := r.ends(x.Type)
			if !first {
				end, other = other, end
			}
			ways = append(ways, formula.Conjoin(formula.New(formula.Eq, x, end), formula.New(formula.NotEq, end, other)))
		}
	}
	return either(ways...)
}

func (r *run) isCopy(terms ...*formula.Formula) *formula.Formula {
	return either(r.isEnd(true, terms...), r.isEnd(false, terms...))
}

// keeps returns the predicate that an integer is none of those that the small state leaves out.
func (r *run) keeps(x *formula.Formula) *formula.Formula {
	switch first, last := r.ends(x.Type); {
	case r.length != nil:
		return either(formula.New(formula.LessEq, x, first), formula.New(formula.GreaterEq, x, last))
	case r.step > 0:
		return formula.New(formula.LessEq, x, last)
	default:
		return formula.New(formula.GreaterEq, x, last)
	}
}

// mirrored returns the predicate that a set has m with one end of the run in place of the other.
func (r *restater) mirrored(one *run, fromFirst bool, m tuple, set *formula.Formula) *formula.Formula {
	var bound, conditions []*formula.Formula
	images := map[string]*formula.Formula{}
	for _, x := range m.variables {
		if one.has(x.Type) {
			from, to := one.ends(x.Type)
			if !fromFirst {
				from, to = to, from
			}
			y := r.tuple(x.Type).pattern
			bound, images[x.Name] = append(bound, y), y
			conditions = append(conditions, either(
				formula.Conjoin(formula.New(formula.Eq, y, to), formula.New(formula.Eq, x, from)),
				formula.Conjoin(formula.New(formula.Eq, y, x), formula.New(formula.NotEq, x, from))))
		}
	}
	return formula.NewBinder(formula.Exists, bound, formula.Conjoin(append(conditions, formula.New(formula.In, formula.Substitute(m.pattern, images), set))...))
}

// repeated returns the members of a set that stand for one in each copy, or nil if it can have none.
func (r *restater) repeated(one *run, set *formula.Formula) *formula.Formula {
	m := r.tuple(set.Type.Elem)
	isFirst := one.isEnd(true, m.variables...)
	if isFirst.Op == formula.False || set.Op == formula.Interval && one.length == nil {
		return nil
	}
	return formula.NewBinder(formula.Comprehension, m.variables,
		formula.Conjoin(formula.New(formula.In, m.pattern, set), isFirst, r.mirrored(one, true, m, set)), m.pattern)
}

func isEmpty(set *formula.Formula) *formula.Formula {
	return formula.New(formula.Eq, set, formula.NewGeneric(formula.Empty, set.Type))
}

// restate returns what f says of the large state, in terms of the small one.
func (r *restater) restate(f *formula.Formula) *formula.Formula {
	if f.Op == formula.In && f.Args[0].Op != formula.Ident && f.Args[1].Op == formula.Interval {
		return f.WithArgs(r.restate(f.Args[0]), f.Args[1].Map(r.restate)) // The number may lie within a run.
	}
	f = f.Map(r.restate)
	parts := []*formula.Formula{f}
	for _, one := range r.pump {
		switch set := limitedSet(f); {
		case f.Op == formula.Interval && one.length != nil && one.has(formula.IntegerType):
			first, last := one.ends(formula.IntegerType)
			return formula.New(formula.Union,
				formula.New(formula.Inter, f, f.WithArgs(f.Args[0], first)), formula.New(formula.Inter, f, f.WithArgs(last, f.Args[1])))
		case f.Op == formula.Card && one.length != nil:
			if members := r.repeated(one, f.Args[0]); members != nil {
				between := formula.New(formula.Minus, one.length, formula.NewInt(2))
				parts = append(parts, formula.New(formula.Times, formula.New(formula.Card, members), between))
			}
		case set != nil && one.length == nil && runsPast(f, one.step):
			if members := r.repeated(one, set); members != nil {
				parts = append(parts, isEmpty(members))
			}
		}
	}
	switch {
	case len(parts) == 1:
		return f
	case f.Op == formula.Card:
		return formula.New(formula.Plus, parts...)
	}
	return formula.Conjoin(parts...)
}

// definedness returns the condition under which p has a meaning in the large state, or ⊤
// if that is the same as in the small one.
func (r *restater) definedness(p *formula.Formula) *formula.Formula {
	condition := formula.Defined(p)
	if restated := r.restate(condition); restated != condition {
		return restated
	}
	return formula.Top
}

// regular returns the predicate that the value of x treats all copies alike.
func (r *restater) regular(x *formula.Formula) *formula.Formula {
	var all []*formula.Formula
	switch x.Type.Kind {
	case formula.Integer:
		for _, one := range r.pump {
			if one.has(x.Type) && one.length != nil {
				all = append(all, one.keeps(x))
			}
		}
	case formula.Given:
		for _, one := range r.pump {
			if one.has(x.Type) {
				all = append(all, formula.New(formula.Not, one.isCopy(x)))
			}
		}
	case formula.Product:
		m := r.tuple(x.Type)
		for _, part := range m.variables {
			all = append(all, r.regular(part))
		}
		return forall(m, formula.New(formula.Eq, m.pattern, x), all)
	case formula.Power:
		m := r.tuple(x.Type.Elem)
		for i, one := range r.pump {
			all = append(all, r.regularMember(one, r.pump[:i], m, x))
		}
		for _, part := range m.variables {
			if part.Type.Kind == formula.Power {
				all = append(all, r.regular(part), r.nestable(part))
			}
		}
		return forall(m, formula.New(formula.In, m.pattern, x), all)
	default:
	}
	return formula.Conjoin(all...)
}

func forall(m tuple, guard *formula.Formula, conclusions []*formula.Formula) *formula.Formula {
	if conclusion := formula.Conjoin(conclusions...); conclusion.Op != formula.True {
		return formula.NewBinder(formula.Forall, m.variables, formula.New(formula.Implies, guard, conclusion))
	}
	return formula.Top
}

// regularMember returns what a run asks of a member of a set: it is about at most one
// end of one run, its mirror image is there too, and it has no integer from within the run.
func (r *restater) regularMember(one *run, others pump, m tuple, set *formula.Formula) *formula.Formula {
	isFirst, isLast := one.isEnd(true, m.variables...), one.isEnd(false, m.variables...)
	if isFirst.Op == formula.False {
		return formula.Top
	}
	all := []*formula.Formula{
		formula.New(formula.Implies, isFirst, formula.Conjoin(formula.New(formula.Not, isLast), r.mirrored(one, true, m, set))),
		formula.New(formula.Implies, isLast, r.mirrored(one, false, m, set)),
	}
	for _, other := range others {
		all = append(all, formula.New(formula.Not, formula.New(formula.And, either(isFirst, isLast), other.isCopy(m.variables...))))
	}
	for _, x := range m.variables {
		if x.Type == formula.IntegerType && one.has(x.Type) {
			all = append(all, one.keeps(x))
		}
	}
	return formula.Conjoin(all...)
}

// nestable returns the predicate that a set can be a member of another. The evaluator
// allows that of an infinite one only if it is a whole carrier set.
func (r *restater) nestable(set *formula.Formula) *formula.Formula {
	for _, one := range r.pump {
		if members := r.repeated(one, set); one.length == nil && members != nil {
			if set.Type.Elem.Kind == formula.Given {
				return either(isEmpty(members), formula.New(formula.Eq, set, set.Type.Elem.Set()))
			}
			return isEmpty(members)
		}
	}
	return formula.Top
}
