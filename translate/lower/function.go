package lower

// This file turns infinite constants into functions, from the equations that the axioms give for them.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Function is a constant that is too large to hold, and is computed at each
// argument. Every case follows from the axioms, so the first that applies gives
// the value. A call may find none, or never end: a target must report both.
type Function struct {
	Name       string
	Comment    string
	Parameters []*Expr // the parts of the argument
	Result     *formula.Type
	Domain     *Expr // that the argument is in it
	Cases      []Case
}

// A Case gives the value of a function where its Test holds. Only then is the Value evaluated.
type Case struct {
	Clause
	Value *Expr
}

// A function is a constant on its way to becoming a [Function].
type function struct {
	name    *formula.Formula
	comment string
	domain  *formula.Formula
	// partial says that the axioms do not give the domain, so that it is taken to be
	// the whole type. Where a rule applies, the argument is in the true one.
	partial bool
	rules   []rule
	lowered *Function // nil until it is first called
	open    bool      // its cases are being lowered
}

// A rule is a comprehension whose pairs all belong to a function.
type rule struct {
	Clause
	pairs *formula.Formula
}

func (l *lowerer) computed(f *formula.Formula) *function {
	if f.Op != formula.Ident || l.names[f.Name] != nil {
		return nil
	}
	return l.functions[f.Name]
}

// setAside returns the constants that can be held. Each of the others becomes a
// function if the axioms say how to compute it, and otherwise must not be used.
func (m *Machine) setAside(constants []*translate.Declaration, conjuncts []*formula.Formula) []*translate.Declaration {
	l := m.lowerer
	return slices.DeleteFunc(constants, func(d *translate.Declaration) bool {
		c := formula.NewIdent(d.Name, d.Type)
		if m.ShapeOf(d.Type) != Listed {
			return false
		}
		f := &function{name: c, comment: oneLine(d.Comment), domain: domainIn(conjuncts, c)}
		for _, axiom := range m.Source.Axioms() {
			for _, pairs := range rulesIn(formula.Substitute(axiom.Formula, l.inlined), c, nil, formula.Top) {
				if !axiom.Theorem {
					f.rules = append(f.rules, rule{m.clause(axiom), pairs})
				}
			}
		}
		isUnlisted := func(s *formula.Formula) bool { return l.attempt(func() { l.cases(l.members(s)) }) != nil }
		if l.declared[d.Name] && f.domain == nil && slices.ContainsFunc(f.rules, func(r rule) bool { return isUnlisted(dom(r.pairs)) }) {
			f.domain, f.partial = d.Type.Source().Set(), true
		}
		if l.extents.size(c).least <= float64(l.extents.longest) && !f.partial && (!l.declared[d.Name] || f.domain == nil || !isUnlisted(f.domain)) {
			return false
		}
		// Its values at a few arguments do not define a function.
		isGeneral := func(r rule) bool {
			return r.pairs.Op != formula.Enumeration && (r.pairs.Op != formula.Comprehension || mentioning(r.pairs.Bound...)(r.pairs.Args[1]))
		}
		if l.declared[d.Name] && f.domain != nil && slices.ContainsFunc(f.rules, isGeneral) {
			l.functions[d.Name] = f
		} else {
			l.absent[d.Name] = fmt.Sprintf("the constant %s is infinite, or too large to hold, and no axiom says how to compute it; "+
				"define it by an axiom or with --set %[1]s=…", d.Name)
		}
		return true
	})
}

// rulesIn returns the sets of pairs that a predicate says are part of f. It reads
// f(a) = b under ∀ and ⇒, and f = s ∪ t ∪ ….
func rulesIn(p, f *formula.Formula, bound []*formula.Formula, given *formula.Formula) (rules []*formula.Formula) {
	switch p.Op {
	case formula.And:
		for _, c := range p.Args {
			rules = append(rules, rulesIn(c, f, bound, given)...)
		}
	case formula.Implies:
		return rulesIn(p.Args[1], f, bound, formula.Conjoin(given, p.Args[0]))
	case formula.Forall:
		hides := func(x *formula.Formula) bool {
			return x.Name == f.Name || formula.Mentions(given, x.Name) || slices.ContainsFunc(bound, func(y *formula.Formula) bool { return x.Name == y.Name })
		}
		if !slices.ContainsFunc(p.Bound, hides) {
			return rulesIn(p.Args[0], f, slices.Concat(bound, p.Bound), given)
		}
	case formula.Eq:
		for side, a := range p.Args {
			if a.Op == formula.Apply && isVariable(a.Args[0], f) && !formula.Mentions(a.Args[1], f.Name) {
				variables := bound
				if len(bound) == 0 { // a comprehension must bind something
					variables = []*formula.Formula{formula.NewIdent("unused#", formula.IntegerType)}
				}
				return []*formula.Formula{formula.NewBinder(formula.Comprehension, variables, given, pair(a.Args[1], p.Args[1-side]))}
			}
		}
		if isVariable(p.Args[0], f) && len(bound) == 0 && given.Op == formula.True {
			return operandsOf(formula.Union, p.Args[1])
		}
	}
	return rules
}

func operandsOf(op formula.Op, f *formula.Formula) (operands []*formula.Formula) {
	if f.Op != op {
		return []*formula.Formula{f}
	}
	for _, arg := range f.Args {
		operands = append(operands, operandsOf(op, arg)...)
	}
	return operands
}

// domainIn returns the domain that the axioms give a function, or nil.
func domainIn(conjuncts []*formula.Formula, f *formula.Formula) (domain *formula.Formula) {
	for _, c := range conjuncts {
		switch {
		case len(c.Args) != 2 || !isVariable(c.Args[0], f):
		case c.Op == formula.Eq && f.Type.IsRelation():
			return dom(c.Args[1])
		case c.Op == formula.In && c.Args[1].Op.Arrow().Total && !formula.Mentions(c.Args[1].Args[0], f.Name):
			domain = c.Args[1].Args[0]
		}
	}
	return domain
}

// call applies a function. A lenient call is made only within its domain.
func (l *lowerer) call(f *function, x *formula.Formula) *Expr {
	l.lowerFunction(f)
	e := node(Call, f.name.Type.Target(), l.value(x).spread()...)
	e.Name = f.name.Name
	if l.lenient && !l.total {
		if inside := l.predicate(in(x, f.domain)); inside.Op != True {
			return node(When, e.Type, inside, e)
		}
	}
	return e
}

// lowerFunction lowers the cases of a function when it is first called, and adds it after those that it calls.
func (l *lowerer) lowerFunction(f *function) {
	switch {
	case f.open && l.calling != f:
		refuse("%s and %s are defined by each other; define one function of two cases instead", f.name.Name, l.calling.name.Name)
	case f.lowered != nil:
		return
	case l.optional:
		refuse("it alone needs the function %s", f.name.Name)
	}
	l.list(f.name.Type.Target())
	l.listParts(f.name.Type)
	lenient, calling := l.lenient, l.calling
	l.lenient, l.calling, f.open = l.total, f, true
	f.lowered = &Function{Name: f.name.Name, Comment: f.comment, Result: f.name.Type.Target()}
	defer func() {
		if l.lenient, l.calling, f.open = lenient, calling, false; !slices.Contains(l.called, f.lowered) {
			f.lowered = nil
		}
	}()
	var variables []*formula.Formula
	argument := l.pattern("x", f.name.Type.Source(), &variables)
	f.lowered.Parameters = each(variables, l.local)
	l.lenient = true
	f.lowered.Domain = l.predicate(in(argument, f.domain))
	l.lenient = l.total
	var first error
	for _, r := range f.rules {
		first = cmp.Or(first, l.try(func() { f.lowered.Cases = append(f.lowered.Cases, l.casesOf(r, argument)...) }))
	}
	if len(f.lowered.Cases) == 0 {
		refuse("no equation for %s can be computed: %v", f.name.Name, cmp.Or[error](first, refusal("none applies")))
	}
	// A case that ends the recursion, or one with a condition, goes before one that may only go round.
	rank := func(c Case) int {
		switch {
		case !c.Value.Any(func(e *Expr) bool { return e.Op == Call && e.Name == f.name.Name }):
			return -maxSize
		case c.Test.Op == True:
			return 0
		default:
			return -len(c.Test.conjuncts())
		}
	}
	slices.SortStableFunc(f.lowered.Cases, func(a, b Case) int { return rank(a) - rank(b) })
	l.called = append(l.called, f.lowered)
}

func (l *lowerer) casesOf(r rule, argument *formula.Formula) (cases []Case) {
	var q query
	q.result = l.pattern("y", r.pairs.Type.Target(), &q.variables)
	q.conditions = []*formula.Formula{in(pair(argument, q.result), r.pairs)}
	for _, c := range l.cases(q) {
		lenient := l.lenient
		l.lenient = true
		possible := l.loops(query{c.variables, c.conditions, formula.Top}, false)
		l.lenient = lenient || mentioning(c.variables...)(c.result)
		next := Case{r.Clause, l.first(c)}
		next.Test, l.lenient = possible, lenient
		cases = append(cases, next)
	}
	return cases
}

// needConstants refuses a formula, with the better reason, if it has a constant that code cannot have.
func (l *lowerer) needConstants(f *formula.Formula) {
	for _, x := range formula.FreeNames(f) {
		if reason := l.absent[x.Name]; reason != "" {
			refuse("%s", reason)
		}
	}
}
