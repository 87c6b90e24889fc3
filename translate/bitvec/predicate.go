package bitvec

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// A polarity says how a predicate's term will be used.
type polarity int8

const (
	negative polarity = -1 // only denied, so it may be true more often than the predicate
	both     polarity = 0
	positive polarity = +1 // only asserted, so it may be true less often
)

func (e *Encoder) predicate(p *formula.Formula, env *Env, sign polarity) term.Term {
	costly := p.Op == formula.Forall || p.Op == formula.Exists || p.Op == formula.In && p.Args[1].Op.IsArrow()
	if !costly {
		return e.translate(p, env, sign)
	}
	return e.results.get(e, e.key(p, env, sign), func() value { return number(e.translate(p, env, sign)) }).(number).term()
}

func (e *Encoder) translate(p *formula.Formula, env *Env, sign polarity) term.Term {
	switch e.spend(1); p.Op {
	case formula.True, formula.False:
		return term.Truth(p.Op == formula.True)
	case formula.Not:
		return e.predicate(p.Args[0], env, -sign).Not()
	case formula.And, formula.Or:
		return e.connect(p, env, sign)
	case formula.Implies:
		return e.andThen(e.predicate(p.Args[0], env, -sign), func() term.Term { return e.predicate(p.Args[1], env, sign).Not() }).Not()
	case formula.Iff:
		return e.g.Eq(e.predicate(p.Args[0], env, both), e.predicate(p.Args[1], env, both))
	case formula.Forall:
		return e.exists(e.start(p, env), -sign, nil).Not()
	case formula.Exists:
		if bounded, ok := e.hasBound(p, env); ok {
			return bounded
		}
		return e.exists(e.start(p, env), sign, nil)
	case formula.Finite:
		return e.isFinite(e.set(p.Args[0], env))
	case formula.Partition:
		sets := mapped(len(p.Args), func(i int) *set { return e.set(p.Args[i], env) })
		return e.partition(sets[0], sets[1:])
	default:
		return e.compare(p.Op, e.expression(p.Args[0], env), e.expression(p.Args[1], env))
	}
}

// connect translates ∧ and ∨, as far as the first operand that decides them.
func (e *Encoder) connect(p *formula.Formula, env *Env, sign polarity) term.Term {
	decisive := term.Truth(p.Op == formula.Or)
	operands := make([]term.Term, len(p.Args))
	for i, arg := range p.Args {
		if operands[i] = e.predicate(arg, env, sign); operands[i] == decisive {
			return decisive
		}
	}
	if p.Op == formula.Or {
		return e.g.Or(operands...)
	}
	return e.g.And(operands...)
}

func (e *Encoder) compare(op formula.Op, a, b value) term.Term {
	switch op {
	case formula.Eq:
		return e.equal(a, b)
	case formula.In:
		return e.has(b.(*set), a)
	case formula.Subset:
		return e.subset(a.(*set), b.(*set))
	case formula.ProperSubset:
		return e.g.And(e.subset(a.(*set), b.(*set)), e.subset(b.(*set), a.(*set)).Not())
	case formula.LessEq:
		return e.g.Le(a.(number).term(), b.(number).term())
	case formula.GreaterEq:
		return e.g.Le(b.(number).term(), a.(number).term())
	default:
		return e.compare(opposites[op], a, b).Not()
	}
}

// hasBound decides ∃b·∀x·x ∈ s ⇒ b ≤ x, or b ≥ x, which min and max ask of s.
// No number of instances could: a finite set always has both bounds.
func (e *Encoder) hasBound(p *formula.Formula, env *Env) (bounded term.Term, ok bool) {
	all := p.Args[0]
	if len(p.Bound) != 1 || all.Op != formula.Forall || len(all.Bound) != 1 || all.Args[0].Op != formula.Implies {
		return term.None, false
	}
	b, x := p.Bound[0], all.Bound[0]
	in, order := all.Args[0].Args[0], all.Args[0].Args[1]
	if b.Name == x.Name || in.Op != formula.In || order.Op != formula.LessEq && order.Op != formula.GreaterEq ||
		!formula.Equal(in.Args[0], x) || !formula.Equal(order.Args[0], b) || !formula.Equal(order.Args[1], x) ||
		formula.Mentions(in.Args[1], b.Name) || formula.Mentions(in.Args[1], x.Name) {
		return term.None, false
	}
	s := e.set(in.Args[1], env)
	if s.interval != nil {
		return term.Truth(s.interval.end(order.Op == formula.LessEq) != term.None), true
	}
	return term.True, e.try(func() { e.finiteIfAny(s) }) == nil
}
