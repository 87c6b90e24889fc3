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
	refuseIf(p.Foreign())
	e.spend(1)
	outer := e.at
	e.at = p
	t := e.truth(p, env, sign)
	e.at = outer
	return t
}

func (e *Encoder) truth(p *formula.Formula, env *Env, sign polarity) term.Term {
	switch p.Op {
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
		start := e.start(p, env)
		if start.isInduction() {
			return term.True
		}
		return e.exists(start, -sign, nil).Not()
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
