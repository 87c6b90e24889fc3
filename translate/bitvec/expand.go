package bitvec

// This file writes out quantifiers and comprehensions, one variable at a time.

import (
	"math/bits"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// A progress is a binder with values for some of its variables.
type progress struct {
	*binder
	env     *Env
	known   variables
	checked variables // the literals over these are accounted for,
	started bool      // unless nothing is yet,
	used    int       // and so is this literal, by being a source
}

func (e *Encoder) start(f *formula.Formula, env *Env) progress {
	return progress{binder: e.binder(f), env: env, used: noLiteral}
}

// check returns the conjunction of the literals whose variables have just become known.
func (e *Encoder) check(p *progress, sign polarity) term.Term {
	all := term.True
	for i, l := range p.literals {
		if i == p.used || l.needs&^p.known != 0 || p.started && l.needs&^p.checked == 0 {
			continue
		}
		if l.negated {
			all = e.g.And(all, e.predicate(l.predicate, p.env, -sign).Not())
		} else {
			all = e.g.And(all, e.predicate(l.predicate, p.env, sign))
		}
		if all == term.False {
			break
		}
	}
	p.checked, p.started = p.known, true
	return all
}

// match binds the unknown variables of a pattern to the parts of v, and returns
// whether the other parts agree. It skips those that need unknown variables.
func (e *Encoder) match(p *progress, pattern *formula.Formula, v value) term.Term {
	if pattern.Op == formula.Pair {
		left := e.match(p, pattern.Args[0], leftOf(v))
		return e.g.And(left, e.match(p, pattern.Args[1], rightOf(v)))
	}
	if x := p.variable(pattern); x&^p.known != 0 {
		p.env, p.known = p.env.With(pattern.Name, Value{pattern.Type, v}), p.known|x
		return term.True
	}
	for _, x := range e.node(pattern).free {
		if p.variable(x)&^p.known != 0 {
			return term.True
		}
	}
	return e.equal(e.expression(pattern, p.env), v)
}

// A choice is where the next variables get their values.
type choice struct {
	pattern *formula.Formula
	literal int
	from    *set  // either a set,
	value   value // or the one value
}

// choose returns an equation if there is one, and otherwise the shortest range.
func (e *Encoder) choose(p progress) choice {
	var choices []choice
	for _, s := range p.sources {
		if s.binds&^p.known == 0 || s.needs&^p.known != 0 {
			continue
		}
		switch from := e.expression(s.from, p.env); s.op {
		case formula.Eq:
			return choice{pattern: s.pattern, literal: s.literal, value: from}
		case formula.In:
			choices = append(choices, choice{pattern: s.pattern, literal: s.literal, from: from.(*set)})
		default:
			choices = append(choices, choice{pattern: s.pattern, literal: s.literal, from: e.subsetsOf(from.(*set))})
		}
	}
	best := e.cheapest(choices)
	if best.from != nil && e.peek(best.from).exact() && len(e.peek(best.from).result) <= maxAtoms {
		return best
	}
	for rest := p.all() &^ p.known; rest != 0; rest &= rest - 1 {
		x := p.bound[bits.TrailingZeros64(uint64(rest))]
		from := e.whole(x.Type)
		if x.Type.Kind == formula.Integer {
			from = e.between(x.Type, e.bounds(p, p.variable(x)))
			from.origin = x
		}
		choices = append(choices, choice{pattern: x, literal: noLiteral, from: from})
	}
	return e.cheapest(choices)
}

// subsetsOf is powerSet, with one result for each set so that it is listed once.
func (e *Encoder) subsetsOf(s *set) *set {
	if s.subsets == nil {
		s.subsets = e.powerSet(s)
	}
	return s.subsets
}

func (e *Encoder) cheapest(choices []choice) (best choice) {
	for _, c := range choices {
		if best.from == nil || e.peek(c.from).cost() < e.peek(best.from).cost() {
			best = c
		}
	}
	return best
}

// bounds returns what the literals say about the range of an integer variable.
func (e *Encoder) bounds(p progress, x variables) interval {
	return interval{e.boundOf(p, x, true, new(variables)), e.boundOf(p, x, false, new(variables))}
}

// boundOf follows orders through other unknown variables, as in 0 ≤ i ∧ i < j ∧ j ≤ n.
func (e *Encoder) boundOf(p progress, x variables, low bool, visited *variables) term.Term {
	*visited |= x
	tighter, bound := e.least, term.None
	if low {
		tighter = e.greatest
	}
	for _, s := range p.sources {
		if s.op == formula.In && p.variable(s.pattern) == x && s.needs&^p.known == 0 {
			if i := e.expression(s.from, p.env).(*set).interval; i != nil {
				bound = tighter(bound, i.end(low))
			}
		}
	}
	for _, o := range p.orders {
		this, other, needs, gap := o.low, o.high, o.needs[1], -o.gap
		if low {
			this, other, needs, gap = o.high, o.low, o.needs[0], o.gap
		}
		end := term.None
		switch y := p.variable(other); {
		case p.variable(this) != x:
		case needs&^p.known == 0:
			end = e.integer(other, p.env)
		case y&^*visited != 0:
			end = e.boundOf(p, y, low, visited)
		}
		if end != term.None {
			bound = tighter(bound, e.g.Add(end, e.g.Int(gap)))
		}
	}
	return bound
}

// exists returns whether some values of the remaining variables make the literals
// true, and pass the last test if there is one.
func (e *Encoder) exists(p progress, sign polarity, last func(*Env) term.Term) term.Term {
	return e.search(p, sign, false, last)
}

// search is exists. If guessing, it leaves every remaining variable to the solver.
func (e *Encoder) search(p progress, sign polarity, guessing bool, last func(*Env) term.Term) term.Term {
	e.spend(1)
	return e.andThen(e.check(&p, sign), func() term.Term {
		if p.known == p.all() {
			if last == nil {
				return term.True
			}
			return last(p.env)
		}
		c := e.choose(p)
		with := func(v value) term.Term {
			next := p
			next.used = c.literal
			return e.andThen(e.match(&next, c.pattern, v), func() term.Term { return e.search(next, sign, guessing, last) })
		}
		guess := func() term.Term {
			v := e.witness(c.from, describe(c.pattern))
			return e.andThen(e.has(c.from, v), func() term.Term { return with(v) })
		}
		switch {
		case c.from == nil:
			return with(c.value)
		case guessing && !e.betterListed(c.from), sign == positive && e.betterGuessed(c.from):
			return guess()
		case e.peek(c.from).failure != nil:
			guessing, sign = true, both
			return e.unexpanded(p.origin, guess)
		}
		e.expansions++
		defer func() { e.expansions-- }()
		return e.any(e.members(c.from), with)
	})
}

// betterListed reports whether a guess at a member might cover less than the list does.
func (e *Encoder) betterListed(s *set) bool { return holdsSets(s.elem) && e.peek(s).exact() }

// betterGuessed reports whether one unknown witness is better than trying each member.
func (e *Encoder) betterGuessed(s *set) bool {
	l := e.peek(s)
	return !l.exact() || len(l.result) > maxAtoms || e.expansions == 0 && !holdsSets(s.elem)
}

// solutions lists an expression over the values that make the literals true.
func (e *Encoder) solutions(s *set, p progress, result func(*Env) member) []member {
	e.spend(1)
	present := e.check(&p, both)
	switch {
	case present == term.False:
		return nil
	case p.known == p.all():
		m := result(p.env)
		return []member{{e.g.And(present, m.present), m.value}}
	}
	c := e.choose(p)
	values := []member{{term.True, c.value}}
	if c.from != nil {
		values = e.members(c.from)
	}
	return e.flatten(s, values, func(v value) []member {
		next := p
		next.used = c.literal
		agrees := e.g.And(present, e.match(&next, c.pattern, v))
		if agrees == term.False {
			return nil
		}
		return e.keep(e.solutions(s, next, result), func(value) term.Term { return agrees })
	})
}

// comprehension returns {x·P∣E}, for any binder with a predicate and an expression.
func (e *Encoder) comprehension(f *formula.Formula, env *Env) *set {
	start := e.start(f, env)
	head := start.origin.Args[1]
	s := &set{elem: head.Type}
	s.contains = func(v value) term.Term {
		p := start
		return e.andThen(e.match(&p, head, v), func() term.Term {
			return e.exists(p, both, func(env *Env) term.Term { return e.equal(e.expression(head, env), v) })
		})
	}
	s.list = func() []member {
		return e.solutions(s, start, func(env *Env) member { return member{term.True, e.expression(head, env)} })
	}
	if holdsSets(head.Type) {
		// An unknown set has few members, and the head may have any number.
		s.some = func(test func(value) term.Term) term.Term {
			return e.exists(start, both, func(env *Env) term.Term { return test(e.expression(head, env)) })
		}
	}
	if head.Op == formula.Pair {
		binds, _ := start.pattern(head.Args[0])
		s.functional = start.mentioned(head.Args[1])&^binds == 0
		s.image = func(x value) *set {
			image := &set{elem: head.Type.Right}
			image.contains = func(y value) term.Term { return e.has(s, pair{x, y}) }
			image.list = func() []member {
				p := start
				e.match(&p, head.Args[0], x)
				return e.solutions(image, p, func(env *Env) member {
					return member{e.equal(e.expression(head.Args[0], env), x), e.expression(head.Args[1], env)}
				})
			}
			return e.define(image)
		}
	}
	return e.define(s)
}
