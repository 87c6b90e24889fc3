package lower

// This file restates membership of each kind of set in simpler terms.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func in(x, s *formula.Formula) *formula.Formula     { return formula.New(formula.In, x, s) }
func notIn(x, s *formula.Formula) *formula.Formula  { return formula.New(formula.NotIn, x, s) }
func equal(a, b *formula.Formula) *formula.Formula  { return formula.New(formula.Eq, a, b) }
func subset(s, t *formula.Formula) *formula.Formula { return formula.New(formula.Subset, s, t) }
func pair(a, b *formula.Formula) *formula.Formula   { return formula.New(formula.Pair, a, b) }
func dom(r *formula.Formula) *formula.Formula       { return formula.New(formula.Dom, r) }

func forall(given, then *formula.Formula, variables ...*formula.Formula) *formula.Formula {
	return formula.NewBinder(formula.Forall, variables, formula.New(formula.Implies, given, then))
}

func exists(variables []*formula.Formula, conjuncts ...*formula.Formula) *formula.Formula {
	return formula.NewBinder(formula.Exists, variables, formula.Conjoin(conjuncts...))
}

// sides returns the two sides of an expression that is a pair.
func sides(p *formula.Formula) (left, right *formula.Formula) {
	if p.Op == formula.Pair {
		return p.Args[0], p.Args[1]
	}
	project := func(op formula.Op, t *formula.Type) *formula.Formula {
		return formula.New(formula.Apply, formula.NewGeneric(op, formula.RelationType(p.Type, t)), p)
	}
	return project(formula.Prj1, p.Type.Left), project(formula.Prj2, p.Type.Right)
}

// split returns all but the last operand of a chain such as p;q;r, and the last.
func split(chain *formula.Formula) (front, last *formula.Formula) {
	n := len(chain.Args) - 1
	if n == 1 {
		return chain.Args[0], chain.Args[1]
	}
	return formula.New(chain.Op, chain.Args[:n]...), chain.Args[n]
}

func mapped(args []*formula.Formula, image func(*formula.Formula) *formula.Formula) []*formula.Formula {
	images := make([]*formula.Formula, len(args))
	for i, arg := range args {
		images[i] = image(arg)
	}
	return images
}

// unfold restates x ∈ s by the definition of the outermost operator of s.
func (l *lowerer) unfold(x, s *formula.Formula) *formula.Formula {
	l.step()
	member := func(t *formula.Formula) *formula.Formula { return in(x, t) }
	some := func(hint string, t *formula.Type, such func(y *formula.Formula) *formula.Formula) *formula.Formula {
		y := l.invent(hint, t)
		return exists([]*formula.Formula{y}, such(y))
	}
	if reason := l.absent[s.Name]; reason != "" && s.Op == formula.Ident {
		refuse("%s", reason)
	}
	switch s.Op {
	case formula.Empty:
		return formula.Bottom
	case formula.Naturals:
		return formula.New(formula.GreaterEq, x, formula.NewInt(0))
	case formula.Naturals1:
		return formula.New(formula.GreaterEq, x, formula.NewInt(1))
	case formula.Interval:
		return formula.Conjoin(formula.New(formula.LessEq, s.Args[0], x), formula.New(formula.LessEq, x, s.Args[1]))
	case formula.Enumeration:
		return formula.Disjoin(mapped(s.Args, func(y *formula.Formula) *formula.Formula { return equal(x, y) })...)
	case formula.Union:
		return formula.Disjoin(mapped(s.Args, member)...)
	case formula.Inter:
		return formula.Conjoin(mapped(s.Args, member)...)
	case formula.Difference:
		return formula.Conjoin(in(x, s.Args[0]), notIn(x, s.Args[1]))
	case formula.PowerSet:
		return subset(x, s.Args[0])
	case formula.PowerSet1:
		return formula.Conjoin(subset(x, s.Args[0]), formula.New(formula.NotEq, x, formula.NewGeneric(formula.Empty, x.Type)))
	case formula.Dom:
		return some("y", s.Args[0].Type.Target(), func(y *formula.Formula) *formula.Formula { return in(pair(x, y), s.Args[0]) })
	case formula.Ran:
		return some("x", s.Args[0].Type.Source(), func(y *formula.Formula) *formula.Formula { return in(pair(y, x), s.Args[0]) })
	case formula.Image:
		return some("x", s.Args[0].Type.Source(), func(y *formula.Formula) *formula.Formula {
			return formula.Conjoin(in(y, s.Args[1]), in(pair(y, x), s.Args[0]))
		})
	case formula.Apply:
		return some("s", s.Type, func(t *formula.Formula) *formula.Formula {
			return formula.Conjoin(in(pair(s.Args[1], t), s.Args[0]), in(x, t))
		})
	case formula.GeneralUnion:
		return some("s", s.Type, func(t *formula.Formula) *formula.Formula { return formula.Conjoin(in(t, s.Args[0]), in(x, t)) })
	case formula.GeneralInter:
		t := l.invent("s", s.Type)
		return l.withinUnion(x, formula.New(formula.GeneralUnion, s.Args[0]), forall(in(t, s.Args[0]), in(x, t), t))
	case formula.Comprehension:
		variables, args := l.open(s)
		return exists(variables, equal(x, args[1]), args[0])
	case formula.QuantifiedUnion:
		variables, args := l.open(s)
		return exists(variables, args[0], in(x, args[1]))
	case formula.QuantifiedInter:
		variables, args := l.open(s)
		return l.withinUnion(x, formula.NewBinder(formula.QuantifiedUnion, s.Bound, s.Args...), forall(args[0], in(x, args[1]), variables...))
	}
	switch {
	case s.IsTypeExpression():
		return formula.Top
	case s.Op.IsArrow():
		return l.unfoldArrow(x, s.Args[0], s.Op.Arrow(), s.Args[1])
	case s.Type.IsRelation():
		a, b := sides(x)
		return l.unfoldPair(a, b, s)
	default:
		refuse("%s has the type %v, whose values cannot be held", describe(s), s.Type)
		return nil
	}
}

// withinUnion adds that a member of an intersection is in the union, where that may be its only range.
func (l *lowerer) withinUnion(x, union, inAll *formula.Formula) *formula.Formula {
	if !l.lists || l.ShapeOf(union.Type) == Bits || !slices.ContainsFunc(formula.FreeNames(x), l.isUnbound) {
		return inAll
	}
	return formula.Conjoin(in(x, union), inAll)
}

// isUnbound reports whether a name is a variable that no loop gives a value yet.
func (l *lowerer) isUnbound(x *formula.Formula) bool { return l.names[x.Name] == nil }

// unfoldPair restates a ↦ b ∈ r.
func (l *lowerer) unfoldPair(a, b, r *formula.Formula) *formula.Formula {
	related := func(a, b, r *formula.Formula) *formula.Formula { return in(pair(a, b), r) }
	switch r.Op {
	case formula.Ident:
		switch {
		case l.isTable(r):
			return formula.Conjoin(in(a, dom(r)), equal(b, formula.New(formula.Apply, r, a)))
		case l.computed(r) != nil && l.computed(r).partial:
			refuse("the axioms do not give the domain of %s; declare it a total function", r.Name)
		case l.computed(r) != nil:
			return formula.Conjoin(in(a, l.computed(r).domain), equal(b, formula.New(formula.Apply, r, a)))
		}
	case formula.Identity, formula.Prj1, formula.Prj2, formula.Succ, formula.Pred:
		return equal(b, applyAtom(r.Op, a))
	case formula.Cross:
		return formula.Conjoin(in(a, r.Args[0]), in(b, r.Args[1]))
	case formula.Converse:
		return related(b, a, r.Args[0])
	case formula.DomRestriction:
		return formula.Conjoin(in(a, r.Args[0]), related(a, b, r.Args[1]))
	case formula.DomSubtraction:
		return formula.Conjoin(notIn(a, r.Args[0]), related(a, b, r.Args[1]))
	case formula.RanRestriction:
		return formula.Conjoin(related(a, b, r.Args[0]), in(b, r.Args[1]))
	case formula.RanSubtraction:
		return formula.Conjoin(related(a, b, r.Args[0]), notIn(b, r.Args[1]))
	case formula.Override:
		p, q := split(r)
		return formula.Disjoin(related(a, b, q), formula.Conjoin(notIn(a, dom(q)), related(a, b, p)))
	case formula.Compose:
		p, q := split(r)
		y := l.invent("y", q.Type.Source())
		return exists([]*formula.Formula{y}, related(a, y, p), related(y, b, q))
	case formula.BackCompose:
		return related(a, b, forward(r))
	case formula.DirectProduct:
		y, z := sides(b)
		return formula.Conjoin(related(a, y, r.Args[0]), related(a, z, r.Args[1]))
	case formula.ParallelProduct:
		x, y := sides(a)
		m, n := sides(b)
		return formula.Conjoin(related(x, m, r.Args[0]), related(y, n, r.Args[1]))
	}
	refuse("%s has the type %v, whose values cannot be held", describe(r), r.Type)
	return nil
}

// forward restates q∘p as p;q.
func forward(r *formula.Formula) *formula.Formula {
	args := slices.Clone(r.Args)
	slices.Reverse(args)
	return formula.New(formula.Compose, args...)
}

// applyAtom restates the application of id, prj1, prj2, succ or pred, and
// returns nil for any other function.
func applyAtom(op formula.Op, x *formula.Formula) *formula.Formula {
	switch op {
	case formula.Identity:
		return x
	case formula.Succ:
		return formula.New(formula.Plus, x, formula.NewInt(1))
	case formula.Pred:
		return formula.New(formula.Minus, x, formula.NewInt(1))
	case formula.Prj1, formula.Prj2:
		left, right := sides(x)
		if op == formula.Prj1 {
			return left
		}
		return right
	default:
		return nil
	}
}

// unfoldArrow restates that r is in a set of relations from source to target.
func (l *lowerer) unfoldArrow(r, source *formula.Formula, asks formula.Arrow, target *formula.Formula) *formula.Formula {
	side := func(used, given *formula.Formula, whole bool) *formula.Formula {
		switch {
		case whole:
			return equal(used, given)
		case given.IsTypeExpression():
			return formula.Top
		default:
			return subset(used, given)
		}
	}
	conjuncts := []*formula.Formula{side(dom(r), source, asks.Total), side(formula.New(formula.Ran, r), target, asks.Surjective)}
	if l.isStored(r) { // one pass over its pairs does most
		conjuncts = []*formula.Formula{subset(r, formula.New(formula.Cross, source, target))}
		if asks.Total && asks.Functional && l.isListed(source) {
			conjuncts = append(conjuncts, equal(formula.New(formula.Card, r), formula.New(formula.Card, source)))
		} else if asks.Total {
			conjuncts = append(conjuncts, subset(source, dom(r)))
		}
		if asks.Surjective {
			conjuncts = append(conjuncts, subset(target, formula.New(formula.Ran, r)))
		}
	}
	if asks.Functional {
		conjuncts = append(conjuncts, l.functional(r))
	}
	if asks.Injective {
		conjuncts = append(conjuncts, l.functional(formula.New(formula.Converse, r)))
	}
	return formula.Conjoin(conjuncts...)
}
