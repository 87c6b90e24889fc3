package lower

// This file gets rid of the bound variables that no loop can run through: those
// that stand for integers without bounds, for relations, and for sets of
// integers. Their conditions are unfolded until an equation gives their value.

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A query stands for the values of result, over all values of the variables
// that meet the conditions. No variable is a pair, unless it is drawn from a list.
type query struct {
	variables  []*formula.Formula
	conditions []*formula.Formula
	result     *formula.Formula // a predicate or an expression
}

// members returns the query for the members of a set.
func (l *lowerer) members(s *formula.Formula) (q query) {
	q.result = l.pattern("x", s.Type.Elem, &q.variables)
	q.conditions = []*formula.Formula{in(q.result, s)}
	return q
}

func (q query) replacing(i int, conditions ...*formula.Formula) query {
	q.conditions = slices.Concat(q.conditions[:i], conditions, q.conditions[i+1:])
	return q
}

func (q query) mentions(x *formula.Formula) bool {
	return formula.Mentions(q.result, x.Name) || slices.ContainsFunc(q.conditions, mentioning(x))
}

func mentioning(variables ...*formula.Formula) func(*formula.Formula) bool {
	return func(f *formula.Formula) bool {
		return slices.ContainsFunc(variables, func(x *formula.Formula) bool { return formula.Mentions(f, x.Name) })
	}
}

func isVariable(f, x *formula.Formula) bool { return f.Op == formula.Ident && f.Name == x.Name }

func (l *lowerer) isElement(x *formula.Formula) bool {
	return l.ShapeOf(x.Type) == Element && l.isSmall(x.Type)
}

// cases returns queries that together stand for the same as q, and in which
// every variable is an element, a set of elements, an integer with bounds or a
// member of a list.
func (l *lowerer) cases(q query) []query {
	for simpler := true; simpler; {
		l.steps += len(q.conditions)
		l.step()
		q, simpler = l.simplify(q)
	}
	if slices.ContainsFunc(q.conditions, func(c *formula.Formula) bool { return c.Op == formula.False }) {
		return nil
	}
	if l.lists && q.result.Op == formula.Eq && formula.Equal(q.result.Args[0], q.result.Args[1]) {
		return nil // only ∀ has such a result
	}
	q.variables = slices.DeleteFunc(slices.Clone(q.variables), func(x *formula.Formula) bool { return !q.mentions(x) })
	loose := l.loose(q)
	if drawn, ok := l.draw(q, loose); ok {
		return l.cases(drawn)
	}
	if i := slices.IndexFunc(q.conditions, func(c *formula.Formula) bool { return c.Op == formula.Or && mentioning(loose...)(c) }); i >= 0 {
		return l.alternatives(q, i)
	}
	if narrower, ok := l.narrow(q, loose); ok {
		return l.cases(narrower)
	}
	for _, x := range loose {
		if l.rank(x.Type) != 1 {
			for _, c := range q.conditions {
				l.needConstants(c)
			}
			refuseRange(x)
		}
	}
	return []query{q}
}

// alternatives splits a query at a condition that is a disjunction. With lists, one
// alternative that always holds makes up for others that have no range.
func (l *lowerer) alternatives(q query, i int) (all []query) {
	var first error
	for _, alternative := range q.conditions[i].Args {
		var some []query
		first = cmp.Or(first, l.try(func() { some = l.cases(q.replacing(i, alternative)) }))
		if first != nil && (!l.lists || l.steps > maxSteps) {
			break
		}
		for _, c := range some {
			if l.lists && len(c.conditions) == 0 && !mentioning(q.variables...)(q.result) {
				return []query{c}
			}
		}
		all = append(all, some...)
	}
	if first != nil {
		panic(first)
	}
	return all
}

func refuseRange(x *formula.Formula) {
	refuse("it ranges over %s ∈ %v, which no loop can run through; keep %[1]s within a finite set or between two bounds", written(x.Name), x.Type)
}

// loose returns the variables that are not elements, integers with bounds or members of lists.
func (l *lowerer) loose(q query) []*formula.Formula {
	loose := slices.DeleteFunc(slices.Clone(q.variables), l.isElement)
	for {
		i := slices.IndexFunc(loose, func(x *formula.Formula) bool {
			low, high := q.bounds(x, loose)
			return low >= 0 && high >= 0 || l.source(q, x, loose) >= 0
		})
		if i < 0 {
			return loose
		}
		loose = slices.Delete(loose, i, i+1)
	}
}

// bounds returns the positions of a lower and an upper bound of x that mention
// none of the open variables, or -1.
func (q query) bounds(x *formula.Formula, open []*formula.Formula) (low, high int) {
	find := func(side int) int {
		return slices.IndexFunc(q.conditions, func(c *formula.Formula) bool {
			ends := ordered(c)
			return ends != nil && isVariable(ends[side], x) && !mentioning(open...)(ends[1-side])
		})
	}
	return find(1), find(0)
}

// ordered returns the smaller and the greater operand of a comparison, or nil.
func ordered(c *formula.Formula) []*formula.Formula {
	switch c.Op {
	case formula.Less, formula.LessEq:
		return c.Args
	case formula.Greater, formula.GreaterEq:
		return []*formula.Formula{c.Args[1], c.Args[0]}
	default:
		return nil
	}
}

// simplify takes one step, if it can, that needs no split into cases.
func (l *lowerer) simplify(q query) (query, bool) {
	for i, c := range q.conditions {
		switch {
		case c.Op == formula.True || c.Op == formula.And:
			return q.replacing(i, c.Args...), true
		case c.Op == formula.Eq && l.lists && formula.Equal(c.Args[0], c.Args[1]):
			return q.replacing(i), true
		case c.Op == formula.Eq && c.Args[0].Type.Kind == formula.Product:
			return q.replacing(i, l.equality(c.Args[0], c.Args[1])), true
		case c.Op == formula.Eq:
			for side, x := range c.Args {
				j := slices.IndexFunc(q.variables, func(y *formula.Formula) bool { return isVariable(x, y) })
				if value := c.Args[1-side]; j >= 0 && !formula.Mentions(value, x.Name) {
					return q.replacing(i).solving(j, value), true
				}
			}
		}
	}
	hard := slices.DeleteFunc(slices.Clone(q.variables), l.isElement)
	for i, c := range q.conditions {
		switch {
		case c.Op == formula.Exists && mentioning(hard...)(c):
			variables, args := l.open(c)
			q.variables = slices.Concat(q.variables, variables)
			return q.replacing(i, args[0]), true
		case c.Op == formula.In && hasLeaf(c.Args[0], hard) && l.unfolds(c.Args[1]):
			return q.replacing(i, l.unfold(c.Args[0], c.Args[1])), true
		}
	}
	return q, false
}

// unfolds reports whether the members of a set are best found from its definition.
func (l *lowerer) unfolds(s *formula.Formula) bool {
	if s.Op == formula.Ident {
		return l.isTable(s) || l.computed(s) != nil
	}
	return !l.isSource(s)
}

// solving replaces a variable by its value.
func (q query) solving(i int, value *formula.Formula) query {
	values := map[string]*formula.Formula{q.variables[i].Name: value}
	return query{
		variables:  slices.Concat(q.variables[:i], q.variables[i+1:]),
		conditions: mapped(q.conditions, func(c *formula.Formula) *formula.Formula { return formula.Substitute(c, values) }),
		result:     formula.Substitute(q.result, values),
	}
}

// hasLeaf reports whether one of the variables is a leaf of a tree of pairs.
func hasLeaf(tree *formula.Formula, variables []*formula.Formula) bool {
	if tree.Op == formula.Pair {
		return hasLeaf(tree.Args[0], variables) || hasLeaf(tree.Args[1], variables)
	}
	return slices.ContainsFunc(variables, func(x *formula.Formula) bool { return isVariable(tree, x) })
}
