package eval

// This file evaluates predicates.

import "github.com/evb-toolkit/evb/eventb/formula"

// opposites gives the operators that are the negation of another.
var opposites = map[formula.Op]formula.Op{
	formula.False:           formula.True,
	formula.NotEq:           formula.Eq,
	formula.NotIn:           formula.In,
	formula.NotSubset:       formula.Subset,
	formula.NotProperSubset: formula.ProperSubset,
	formula.Greater:         formula.LessEq,
	formula.GreaterEq:       formula.Less,
}

// A literal is a predicate that is wanted true, or wanted false.
type literal struct {
	*formula.Formula
	wanted bool
}

// plain returns the literal's operator and the truth value wanted of it, with
// ≠ read as =, and so on.
func (l literal) plain() (formula.Op, bool) {
	if op, ok := opposites[l.Op]; ok {
		return op, !l.wanted
	}
	return l.Op, l.wanted
}

// parts takes apart a literal made with ¬, ∧, ∨, ⇒ or ⇔. It is as wanted when
// all of the parts are, or else when any is. Other literals have no parts.
func (l literal) parts() (parts []literal, all bool) {
	switch l.Op {
	case formula.Not:
		return []literal{{l.Args[0], !l.wanted}}, true
	case formula.Implies:
		return []literal{{l.Args[0], !l.wanted}, {l.Args[1], l.wanted}}, !l.wanted
	case formula.Iff:
		p, q := l.Args[0], l.Args[1]
		return []literal{{formula.New(formula.Implies, p, q), l.wanted}, {formula.New(formula.Implies, q, p), l.wanted}}, l.wanted
	case formula.And, formula.Or:
		parts = make([]literal, len(l.Args))
		for i, arg := range l.Args {
			parts[i] = literal{arg, l.wanted}
		}
		return parts, l.wanted == (l.Op == formula.And)
	default:
		return nil, false
	}
}

// decide evaluates a whole predicate. If going from left to right meets an
// operand that cannot be decided, a later one may still settle the matter.
func (e *evaluation) decide(f *formula.Formula) (holds bool) {
	if parts, _ := (literal{f, true}).parts(); parts == nil {
		return e.holds(f, nil)
	}
	doubt := attempt(func() { holds = e.holds(f, nil) })
	if doubt == nil {
		return holds
	}
	if doubt.wasUndefined {
		panic(undefined(doubt.format, doubt.args...))
	}
	e.whereDefined(f, nil, func() { holds = e.holds(f, nil) })
	return holds
}

func (e *evaluation) holds(f *formula.Formula, s *scope) bool {
	e.spend(1)
	if s == nil && (f.Op == formula.Forall || f.Op == formula.In && f.Args[1].Op.IsArrow()) && e.definesRecursion(f) {
		return true
	}
	switch f.Op {
	case formula.Not, formula.And, formula.Or, formula.Implies:
		return e.connective(f, s)
	case formula.Iff:
		return e.holds(f.Args[0], s) == e.holds(f.Args[1], s)
	case formula.ExtensionPredicate:
		return e.extension(f, s) == Bool(true)
	case formula.Forall, formula.Exists:
		if holds, ok := e.made(f, s); ok {
			return holds
		}
		if isInduction(f) {
			return true
		}
		exists, found := f.Op == formula.Exists, false
		e.whereDefined(f, s, func() { found = e.solvable(f.Bound, literal{f.Args[0], exists}, s) })
		return found == exists
	default:
		op, wanted := literal{f, true}.plain()
		return e.atom(op, f.Args, s) == wanted
	}
}

func (e *evaluation) connective(f *formula.Formula, s *scope) bool {
	parts, all := literal{f, true}.parts()
	var doubt *failure
	for _, part := range parts {
		met := all
		evaluate := func() { met = e.holds(part.Formula, s) == part.wanted }
		if !e.trusted {
			evaluate()
		} else if d := attempt(evaluate); doubt == nil {
			doubt = d
		}
		if met != all {
			return met
		}
	}
	if doubt != nil {
		panic(doubt)
	}
	return all
}

func (e *evaluation) atom(op formula.Op, args []*formula.Formula, s *scope) bool {
	if op == formula.In && args[1].Op == formula.Dom {
		return e.inDomain(e.value(args[0], s), e.value(args[1].Args[0], s).(set))
	}
	v := e.values(args, s)
	switch op {
	case formula.True:
		return true
	case formula.Eq:
		return e.equal(v[0], v[1])
	case formula.Less:
		return Compare(v[0], v[1]) < 0
	case formula.LessEq:
		return Compare(v[0], v[1]) <= 0
	case formula.In:
		return v[1].(set).has(e, v[0])
	case formula.Subset:
		return e.subset(v[0].(set), v[1].(set))
	case formula.ProperSubset:
		return e.subset(v[0].(set), v[1].(set)) && !e.subset(v[1].(set), v[0].(set))
	case formula.Finite:
		return v[0].(set).finite(e)
	case formula.Partition:
		return e.partition(args[0].Type, v[0].(set), v[1:])
	default:
		panic(undecided("%v is not a predicate", op))
	}
}

func (e *evaluation) partition(t *formula.Type, whole set, parts []Value) bool {
	if lists, ok := e.allFew(parts); ok {
		size := 0
		for _, part := range lists {
			size += len(part.members)
		}
		union := e.unite(lists...)
		return len(union.members) == size && e.equal(whole, union)
	}
	var union set = emptySet
	for _, part := range parts {
		if !e.empty(e.binary(formula.Inter, operand{union, t}, operand{part, t})) {
			return false
		}
		union = e.binary(formula.Union, operand{union, t}, operand{part, t})
	}
	return e.equal(whole, union)
}
