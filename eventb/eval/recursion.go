package eval

// This file makes a function out of equations that define it by recursion.
//
// No number of instances could confirm ∀n·n ∈ ℕ ⇒ f(n + 1) = E. But if the
// equations give each argument at most one right side, whose recursive calls are
// smaller in a measure into ℕ, then some function satisfies them all, and its
// values can be worked out on demand. That they are in the stated range follows
// by induction on the same measure.

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// Recursion returns a value for the identifier f that satisfies those of the facts
// which define it: f ∈ A → B, and equations ∀x·P ⇒ f(E) = F. [Evaluator.Holds] knows
// that they hold of it. The other names in them must have values.
//
// Where the equations leave f open it follows table, or else takes table's first value.
func (ev Evaluator) Recursion(ctx context.Context, f *formula.Formula, facts []*formula.Formula, table *Set) (v Value, err error) {
	defer catch(&err)
	i := slices.IndexFunc(facts, func(p *formula.Formula) bool {
		return p.Op == formula.In && formula.Equal(p.Args[0], f) && !formula.Mentions(p.Args[1], f.Name) &&
			(p.Args[1].Op == formula.TotalFunctions || p.Args[1].Op == formula.PartialFunctions)
	})
	if i < 0 || len(table.members) == 0 {
		panic(undecided("%s is not stated to be a function that has values", f.Name))
	}
	d := &definer{ev: ev, ctx: ctx, source: facts[i].Args[1].Args[0], target: facts[i].Args[1].Args[1]}
	d.recursion = &recursion{name: f, table: table, facts: []*formula.Formula{facts[i]}}
	// General equations go first: a single value that they give too is not part of the definition.
	for _, general := range []bool{true, false} {
		for _, p := range facts {
			if (p.Op == formula.Forall) == general {
				d.adopt(p)
			}
		}
	}
	if !slices.ContainsFunc(measures(f.Type.Source()), d.decreases) {
		panic(undecided("the recursion of %s may not end", f.Name))
	}
	if v = unlessInfinite(func() Value { return d.complete(ev.start(ctx)) }); v == nil {
		panic(undecided("%s is defined over an infinite carrier set", f.Name))
	}
	return v, nil
}

// A rule is ∀bound·guard ⇒ f(argument) = result.
type rule struct {
	bound                   []*formula.Formula
	guard, argument, result *formula.Formula
	calls                   []*formula.Formula // the applications of f in result
}

// requires returns the statement that p holds wherever the rule applies.
func (r rule) requires(p *formula.Formula) *formula.Formula {
	if p = formula.New(formula.Implies, r.guard, p); len(r.bound) > 0 {
		return formula.NewBinder(formula.Forall, r.bound, p)
	}
	return p
}

// apart returns the rule's guard and argument over variables that no formula can spell.
func (r rule) apart() rule {
	renamed, twin := map[string]*formula.Formula{}, rule{}
	for _, x := range r.bound {
		renamed[x.Name] = formula.NewIdent(x.Name+"#", x.Type)
		twin.bound = append(twin.bound, renamed[x.Name])
	}
	twin.guard, twin.argument = formula.Substitute(r.guard, renamed), formula.Substitute(r.argument, renamed)
	return twin
}

// A definer gathers the rules of one function, and checks them.
type definer struct {
	*recursion
	ev             Evaluator
	ctx            context.Context
	source, target *formula.Formula
}

func (d *definer) shows(p *formula.Formula) bool {
	holds, err := d.ev.Holds(d.ctx, p)
	return holds && err == nil
}

// adopt makes a fact part of the definition, if it is equations that fit with the others.
func (d *definer) adopt(fact *formula.Formula) {
	added, ok := d.read(fact, rule{guard: formula.Top})
	all := slices.Clip(d.rules)
	for _, r := range added {
		ok = ok && d.wellFormed(r) && !slices.ContainsFunc(all, func(other rule) bool { return !d.disjoint(r, other) })
		all = append(all, r)
	}
	if ok {
		d.rules, d.facts = all, append(d.facts, fact)
	}
}

// read takes a predicate apart into rules, within the variables and the guard of outer.
func (d *definer) read(p *formula.Formula, outer rule) (rules []rule, ok bool) {
	switch p.Op {
	case formula.Forall:
		// Fresh names can capture nothing, and hide nothing.
		renamed := map[string]*formula.Formula{}
		for _, x := range p.Bound {
			renamed[x.Name] = formula.NewIdent(x.Name+"#"+strings.Repeat("'", len(outer.bound)+1), x.Type)
			outer.bound = append(slices.Clip(outer.bound), renamed[x.Name])
		}
		return d.read(formula.Substitute(p.Args[0], renamed), outer)
	case formula.Implies:
		outer.guard = formula.Conjoin(outer.guard, p.Args[0])
		return d.read(p.Args[1], outer)
	case formula.And:
		for _, part := range p.Args {
			more, ok := d.read(part, outer)
			if rules = append(rules, more...); !ok {
				return nil, false
			}
		}
		return rules, true
	case formula.Iff:
		for i, side := range p.Args {
			if side.Op == formula.Eq && side.Args[1].Op == formula.TrueValue && d.isCall(side.Args[0]) {
				return d.read(side.WithArgs(side.Args[0], formula.New(formula.Bool, p.Args[1-i])), outer)
			}
		}
	case formula.Eq:
		for i, side := range p.Args {
			if d.isCall(side) && !formula.Mentions(outer.guard, d.name.Name) {
				outer.argument, outer.result = side.Args[1], p.Args[1-i]
				outer.calls, ok = d.callsIn(outer.result, nil)
				return []rule{outer}, ok
			}
		}
	default:
	}
	return nil, false
}

func (d *definer) isCall(f *formula.Formula) bool {
	return f.Op == formula.Apply && formula.Equal(f.Args[0], d.name) && !formula.Mentions(f.Args[1], d.name.Name)
}

// callsIn appends the calls in f. It reports whether the function occurs in no other way, and under no binder.
func (d *definer) callsIn(f *formula.Formula, calls []*formula.Formula) (_ []*formula.Formula, ok bool) {
	switch {
	case d.isCall(f):
		return append(calls, f), true
	case f.Op == formula.Ident || len(f.Bound) > 0:
		return calls, !formula.Mentions(f, d.name.Name)
	}
	for _, arg := range f.Args {
		if calls, ok = d.callsIn(arg, calls); !ok {
			return nil, false
		}
	}
	return calls, true
}

// wellFormed reports whether a rule stays within the source, gives an argument only
// one result, and gives one in the target if its calls do.
func (d *definer) wellFormed(r rule) bool {
	inside := []*formula.Formula{formula.New(formula.In, r.argument, d.source)}
	step, results := r, map[string]*formula.Formula{}
	for _, call := range r.calls {
		inside = append(inside, formula.New(formula.In, call.Args[1], d.source))
		if key := formula.Key(call); results[key] == nil {
			results[key] = formula.NewIdent("#r"+strings.Repeat("'", len(results)), call.Type)
			step.bound = append(slices.Clip(step.bound), results[key])
			step.guard = formula.Conjoin(step.guard, formula.New(formula.In, results[key], d.target))
		}
	}
	var abstract func(*formula.Formula) *formula.Formula
	abstract = func(f *formula.Formula) *formula.Formula {
		if d.isCall(f) {
			return results[formula.Key(f)]
		}
		return f.Map(abstract)
	}
	inTarget := formula.New(formula.In, abstract(r.result), d.target)
	if d.target.IsTypeExpression() {
		inTarget = formula.Defined(inTarget)
	}
	twin := r.apart()
	same := make([]*formula.Formula, len(r.bound))
	for i, x := range r.bound {
		same[i] = formula.New(formula.Eq, x, twin.bound[i])
	}
	return d.shows(r.requires(formula.Conjoin(inside...))) && (inTarget.Op == formula.True || d.shows(step.requires(inTarget))) &&
		d.shows(meeting(r, twin).requires(formula.Conjoin(same...)))
}

func (d *definer) disjoint(r, other rule) bool {
	return d.shows(meeting(r, other.apart()).requires(formula.Bottom))
}

// meeting returns the variables and the guard under which two rules have the same argument.
func meeting(a, b rule) rule {
	return rule{bound: slices.Concat(a.bound, b.bound), guard: formula.Conjoin(a.guard, b.guard, formula.New(formula.Eq, a.argument, b.argument))}
}

// A measure gives an integer for an argument, or nil if that is not written as a tuple.
type measure func(argument *formula.Formula) *formula.Formula

// measures returns the integers among the components of a type, and for a pair their sum.
func measures(t *formula.Type) (all []measure) {
	if t.Kind == formula.Integer {
		return []measure{func(x *formula.Formula) *formula.Formula { return x }}
	}
	if t.Kind != formula.Product {
		return nil
	}
	for i, side := range []*formula.Type{t.Left, t.Right} {
		for _, m := range measures(side) {
			all = append(all, func(x *formula.Formula) *formula.Formula {
				if x.Op != formula.Pair {
					return nil
				}
				return m(x.Args[i])
			})
		}
	}
	if t.Left == formula.IntegerType && t.Right == formula.IntegerType {
		all = append(all, func(x *formula.Formula) *formula.Formula {
			if x.Op != formula.Pair {
				return nil
			}
			return formula.New(formula.Plus, x.Args...)
		})
	}
	return all
}

// decreases reports whether every call has a smaller measure, which is a natural number.
func (d *definer) decreases(m measure) bool {
	for _, r := range d.rules {
		for _, call := range r.calls {
			outer, inner := m(r.argument), m(call.Args[1])
			if outer == nil || inner == nil ||
				!d.shows(r.requires(formula.Conjoin(formula.New(formula.LessEq, formula.NewInt(0), inner), formula.New(formula.Less, inner, outer)))) {
				return false
			}
		}
	}
	return true
}

// complete gives the function the values that it depends on, and its text.
func (d *definer) complete(e *evaluation) *recursion {
	r := d.recursion
	r.captured = r.captured.with(r.name.Name, r)
	for _, x := range formula.FreeNames(formula.Conjoin(r.facts...)) {
		if x.Op == formula.Ident && x.Name != r.name.Name {
			r.captured = r.captured.with(x.Name, e.lookUp(x, nil))
		}
	}
	r.domain, r.codomain = e.value(d.source, nil).(set), e.value(d.target, nil).(set)
	if !e.subset(e.unary(formula.Ran, r.table), r.codomain) {
		panic(undecided("the table of %s leaves its range", r.name.Name))
	}
	const shown = 6
	var first []Value
	e.briefly(func() {
		r.each(e, query{guess: true}, func(m Value) bool {
			first = append(first, m)
			return len(first) < shown
		})
	})
	r.text = "{…}"
	if len(first) > 0 {
		r.text = strings.TrimSuffix(collect(first).String(), "}") + ", …}"
	}
	return r
}

// A recursion is a total function that follows its rules.
type recursion struct {
	name             *formula.Formula
	facts            []*formula.Formula // that hold of it by construction
	rules            []rule
	table            *Set
	captured         *scope // the function itself, and the other names in the facts
	domain, codomain set
	text             string
}

func (*recursion) isValue()                       {}
func (r *recursion) String() string               { return r.text }
func (r *recursion) setType() *formula.Type       { return r.name.Type }
func (r *recursion) finite(e *evaluation) bool    { return r.domain.finite(e) }
func (r *recursion) count(e *evaluation) *big.Int { return r.domain.count(e) }

func (r *recursion) has(e *evaluation, v Value) bool {
	return r.domain.has(e, left(v)) && e.equal(r.at(e, left(v)), right(v))
}

func (r *recursion) each(e *evaluation, q query, yield func(Value) bool) bool {
	pattern, _ := q.pattern.(Pair)
	return r.domain.each(e, query{pattern.Left, q.guess}, func(x Value) bool {
		pair := Pair{x, r.at(e, x)}
		return !q.fits(pair) || yield(pair)
	})
}

// A call is a function and the text of an argument, which is made of integers and elements.
type call struct {
	function *recursion
	argument string
}

// at returns the value at a member of the domain.
func (r *recursion) at(e *evaluation, x Value) (result Value) {
	const stepsPerCall = 200 // which also bounds the depth of Go's stack
	key := call{r, identityOf(x)}
	if result = e.calls[key]; result != nil {
		return result
	}
	e.spend(stepsPerCall)
	for _, rule := range r.rules {
		var match *scope
		wanted := e.invent(rule.argument.Type)
		goals := []literal{{rule.guard, true}, {formula.New(formula.Eq, rule.argument, wanted), true}}
		first := &search{limit: maxMembers, yield: func(solution *scope) bool {
			match = solution
			return false
		}}
		e.trusting(func() {
			open := r.captured.with(wanted.Name, x).opening(rule.bound).match(rule.argument, x)
			if first.run(e, rule.bound, goals, open); match != nil {
				result = e.comparable(e.value(rule.result, match))
			}
		})
		if result != nil {
			break
		}
	}
	if result == nil {
		result = right(append(slices.Clip(r.table.near(Pair{Left: x})), r.table.members[0])[0])
	}
	if e.calls == nil {
		e.calls = map[call]Value{}
	}
	e.calls[key] = result
	return result
}

// identityOf returns a text that two comparable values of one type share only if they are equal.
func identityOf(v Value) string {
	switch v := v.(type) {
	case Element:
		return NewInt(int64(v.Index)).String()
	case Pair:
		return "(" + identityOf(v.Left) + " " + identityOf(v.Right) + ")"
	case *Set:
		texts := make([]string, len(v.members))
		for i, m := range v.members {
			texts[i] = identityOf(m)
		}
		return "{" + strings.Join(texts, " ") + "}"
	default:
		return v.String()
	}
}

// definesRecursion reports whether p is one of the facts from which a function that it
// mentions was made, with the same values for the other names.
func (e *evaluation) definesRecursion(p *formula.Formula) bool {
	return slices.ContainsFunc(e.freeNames(p), func(x *formula.Formula) bool {
		r, ok := e.names[x.Name].(*recursion)
		if !ok || !slices.ContainsFunc(r.facts, func(fact *formula.Formula) bool { return formula.Equal(fact, p) }) {
			return false
		}
		for s := r.captured; s != nil; s = s.outer {
			if e.names[s.name] != s.value {
				return false
			}
		}
		return true
	})
}
