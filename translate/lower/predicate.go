package lower

// This file lowers predicates.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var (
	negations = map[formula.Op]formula.Op{
		formula.NotEq: formula.Eq, formula.NotIn: formula.In,
		formula.NotSubset: formula.Subset, formula.NotProperSubset: formula.ProperSubset,
	}
	comparisons = map[formula.Op]Op{
		formula.Less: Less, formula.LessEq: LessEq, formula.Greater: Greater, formula.GreaterEq: GreaterEq,
	}
)

func each(args []*formula.Formula, lower func(*formula.Formula) *Expr) []*Expr {
	lowered := make([]*Expr, len(args))
	for i, arg := range args {
		lowered[i] = lower(arg)
	}
	return lowered
}

func (l *lowerer) predicate(f *formula.Formula) *Expr {
	l.step()
	if op, ok := negations[f.Op]; ok {
		return not(l.predicate(formula.New(op, f.Args...)))
	}
	if op, ok := comparisons[f.Op]; ok {
		return test(op, each(f.Args, l.value)...)
	}
	switch f.Op {
	case formula.True, formula.False:
		return truth(f.Op == formula.True)
	case formula.Ident: // a predicate that was quoted
		return l.names[f.Name]
	case formula.Not:
		return not(l.predicate(f.Args[0]))
	case formula.And:
		return and(each(f.Args, l.predicate)...)
	case formula.Or:
		return or(each(f.Args, l.predicate)...)
	case formula.Implies:
		return implies(l.predicate(f.Args[0]), l.predicate(f.Args[1]))
	case formula.Iff:
		return test(Iff, each(f.Args, l.predicate)...)
	case formula.Forall, formula.Exists:
		return l.quantifier(f)
	}
	if e := l.directly(f); e != nil {
		return e
	}
	return l.settled(f, func() *Expr { return l.rewritten(f, func() *Expr { return l.indirectly(f) }) })
}

// directly lowers an atomic predicate that is one operation, or returns nil.
func (l *lowerer) directly(f *formula.Formula) *Expr {
	a := f.Args[0]
	switch shape := l.ShapeOf(a.Type); {
	case f.Op == formula.In:
		return l.directMember(a, f.Args[1])
	case f.Op == formula.Eq && shape == Bits && isEmpty(f.Args[1]):
		return test(IsEmpty, l.value(a))
	case f.Op == formula.Eq && (shape == Element || shape == Integer || shape == Bits):
		return test(Equal, each(f.Args, l.value)...)
	case f.Op == formula.Subset && shape == Bits:
		return test(Subset, each(f.Args, l.value)...)
	case f.Op == formula.ProperSubset && shape == Bits:
		return test(ProperSubset, each(f.Args, l.value)...)
	case shape == Listed:
		return l.compareLists(f)
	case f.Op == formula.Eq && shape == Tuple && l.lists && l.isFinite(a) && l.isFinite(f.Args[1]) && a.Op != formula.Pair && f.Args[1].Op != formula.Pair:
		return test(Equal, each(f.Args, l.value)...)
	default:
		return nil
	}
}

func isEmpty(s *formula.Formula) bool {
	return s.Op == formula.Empty || s.Op == formula.Enumeration && len(s.Args) == 0
}

func isSingleton(s *formula.Formula) bool { return s.Op == formula.Enumeration && len(s.Args) == 1 }

func (l *lowerer) directMember(x, s *formula.Formula) *Expr {
	switch {
	case l.isHeld(s):
		return test(Has, append([]*Expr{l.value(s)}, l.value(x).spread()...)...)
	case s.Op == formula.Dom && l.isStored(s.Args[0]) && l.isFinite(x):
		return test(HasKey, l.value(s.Args[0]), l.value(x))
	case l.isStored(s) && l.isFinite(x):
		return test(Has, l.value(s), l.value(x))
	case s.IsTypeExpression() && x.Op == formula.Ident && l.names[x.Name] != nil && l.ShapeOf(x.Type) != Unheld:
		return l.wellTyped(l.value(x))
	case s.Op == formula.Naturals || s.Op == formula.Naturals1:
		return l.predicate(l.unfold(x, s))
	case s.Op.IsArrow() && l.rank(x.Type) == 2:
		e := test(InArrow, l.value(x), l.value(s.Args[0]), l.value(s.Args[1]))
		e.Arrow = s.Op
		return e
	default:
		return nil
	}
}

// indirectly lowers an atomic predicate by way of simpler ones.
func (l *lowerer) indirectly(f *formula.Formula) *Expr {
	a := f.Args[0]
	switch f.Op {
	case formula.In:
		return l.predicate(l.unfold(a, f.Args[1]))
	case formula.Eq:
		return l.predicate(l.equality(a, f.Args[1]))
	case formula.Subset:
		return l.predicate(l.inclusion(a, f.Args[1]))
	case formula.ProperSubset:
		return and(l.predicate(subset(a, f.Args[1])), not(l.predicate(subset(f.Args[1], a))))
	case formula.Finite:
		return truth(l.finite(a))
	default:
		return l.partition(a, f.Args[1:])
	}
}

// equality restates a = b, for pairs and for sets whose shape is not Bits.
func (l *lowerer) equality(a, b *formula.Formula) *formula.Formula {
	switch {
	case formula.Equal(a, b):
		return formula.Top
	case a.Type.Kind == formula.Product:
		a1, a2 := sides(a)
		b1, b2 := sides(b)
		return formula.Conjoin(equal(a1, b1), equal(a2, b2))
	case l.isTable(a):
		return formula.Conjoin(subset(dom(a), dom(b)), subset(b, a))
	case l.isTable(b):
		return l.equality(b, a)
	default:
		return formula.Conjoin(subset(a, b), subset(b, a))
	}
}

// inclusion restates s ⊆ t, for sets whose shape is not Bits.
func (l *lowerer) inclusion(s, t *formula.Formula) *formula.Formula {
	switch {
	case t.IsTypeExpression() || formula.Equal(s, t):
		return formula.Top
	case s.Op == formula.Interval && slices.Contains([]formula.Op{formula.Interval, formula.Naturals, formula.Naturals1}, t.Op):
		return formula.New(formula.Implies, formula.New(formula.LessEq, s.Args...), formula.Conjoin(in(s.Args[0], t), in(s.Args[1], t)))
	}
	x := l.invent("x", s.Type.Elem)
	return forall(in(x, s), in(x, t), x)
}

func (l *lowerer) finite(s *formula.Formula) bool {
	switch s.Op {
	case formula.Integers, formula.Naturals, formula.Naturals1:
		return false
	}
	isBuilt := s.Op.IsArrow() || s.Op == formula.PowerSet || s.Op == formula.PowerSet1
	if l.lists && isBuilt && every(s.Args, l.finite) {
		return true
	}
	if l.ShapeOf(s.Type) != Bits && !l.isListed(s) {
		l.cases(l.members(s)) // which refuses unless each case is a finite loop
	}
	return true
}

func (l *lowerer) partition(whole *formula.Formula, parts []*formula.Formula) *Expr {
	union := unionOf(whole.Type, parts)
	if l.ShapeOf(whole.Type) == Listed && len(parts) > 1 && every(parts, isSingleton) {
		union = formula.New(formula.Enumeration, mapped(parts, func(s *formula.Formula) *formula.Formula { return s.Args[0] })...)
	}
	tests := []*Expr{l.predicate(equal(whole, union))}
	if len(parts) > 1 && (l.rank(whole.Type) == 1 || l.lists && whole.Type.Elem.Kind == formula.Given) && !slices.ContainsFunc(parts, func(s *formula.Formula) bool { return !isSingleton(s) }) {
		return and(tests[0], test(Distinct, each(parts, func(s *formula.Formula) *Expr { return l.value(s.Args[0]) })...))
	}
	for i, s := range parts {
		for _, t := range parts[:i] {
			tests = append(tests, l.predicate(disjoint(t, s)))
		}
	}
	return and(tests...)
}

// functional restates that a relation is a function.
func (l *lowerer) functional(r *formula.Formula) *formula.Formula {
	if l.isTable(r) || r.IsLambda() || l.computed(r) != nil {
		return formula.Top
	}
	if l.isStored(r) {
		return l.quote(test(IsFunction, l.value(r)))
	}
	if columns := leaves(r.Type.Elem); l.ShapeOf(r.Type) == Bits && l.ShapeOf(r.Type.Target()) == Element {
		return l.quote(l.everyRow(l.value(r), len(columns)-2, func(row *Expr) *Expr { return test(IsFunction, row) }))
	}
	x, y, z := l.invent("x", r.Type.Source()), l.invent("y", r.Type.Target()), l.invent("z", r.Type.Target())
	return forall(formula.Conjoin(in(pair(x, y), r), in(pair(x, z), r)), equal(y, z), x, y, z)
}

// everyRow says that what is left of s, whichever its first elements, passes a test.
func (l *lowerer) everyRow(s *Expr, depth int, passes func(*Expr) *Expr) *Expr {
	if depth == 0 {
		return passes(s)
	}
	x := named(Local, "x", Columns(s.Type)[0])
	return bind(Forall, nil, x, []*Expr{l.wholeType(x.Type)}, l.everyRow(row(s, x), depth-1, passes))
}

// wellTyped says that a value from outside holds members of the carrier sets only.
func (l *lowerer) wellTyped(v *Expr) *Expr {
	switch l.ShapeOf(v.Type) {
	case Element:
		return test(Has, l.wholeType(v.Type), v)
	case Tuple:
		left, right := v.sides()
		return and(l.wellTyped(left), l.wellTyped(right))
	case Bits:
		return test(Subset, v, l.universe(Columns(v.Type)))
	case Table:
		key, value := Entry(v.Type)
		x, keys := named(Local, "x", key), node(Domain, formula.PowerType(key), v)
		entry := node(Lookup, value, v, x)
		typed := l.wellTyped(entry)
		if l.ShapeOf(value) == Table {
			inner, _ := Entry(value)
			typed = and(not(test(IsEmpty, node(Domain, formula.PowerType(inner), entry))), typed)
		}
		return and(test(Subset, keys, l.wholeType(key)), bind(Forall, nil, x, []*Expr{keys}, typed))
	case Listed:
		x := named(Local, memberHint(v.Type), v.Type.Elem)
		return bind(Forall, nil, x, []*Expr{v}, l.wellTyped(x))
	default:
		return truth(true)
	}
}

func (l *lowerer) universe(columns []*formula.Type) *Expr {
	first, t := l.wholeType(columns[0]), formula.PowerType(tupleOf(columns))
	switch len(columns) {
	case 1:
		return first
	case 2:
		return node(Product, t, first, l.wholeType(columns[1]))
	default:
		return bind(Rows, t, named(Local, "x", columns[0]), []*Expr{first}, l.universe(columns[1:]))
	}
}
