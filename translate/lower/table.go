package lower

// This file lowers functions whose shape is Table.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// isTable reports whether f is certainly a function, and is made from tables by
// operations.
func (l *lowerer) isTable(f *formula.Formula) bool {
	if l.ShapeOf(f.Type) != Table {
		return false
	}
	oneKey := l.ShapeOf(f.Type.Source()) == Element
	switch f.Op {
	case formula.Ident, formula.Empty:
		return true
	case formula.Enumeration:
		return len(f.Args) <= 1
	case formula.Override:
		return l.isTable(f.Args[0]) && !slices.ContainsFunc(f.Args[1:], func(g *formula.Formula) bool { return !isSingleton(g) && (!oneKey || !l.isTable(g)) })
	case formula.DomRestriction, formula.DomSubtraction:
		return oneKey && l.isTable(f.Args[1])
	default:
		return false
	}
}

// table returns a function that is part of f and has the same domain. If f is a
// function, that is f.
func (l *lowerer) table(f *formula.Formula) *Expr {
	oneKey := l.ShapeOf(f.Type.Source()) == Element
	switch {
	case isEmpty(f):
		return node(Empty, f.Type)
	case f.Op == formula.Enumeration:
		return l.putAll(node(Empty, f.Type), f.Args)
	case f.Op == formula.Override || f.Op == formula.Union:
		if p, q := split(f); q.Op == formula.Enumeration {
			return l.putAll(l.value(p), q.Args)
		} else if oneKey {
			return node(Override, f.Type, l.value(p), l.value(q))
		}
	case oneKey && (f.Op == formula.DomRestriction || f.Op == formula.DomSubtraction):
		return node(relational[f.Op], f.Type, l.value(f.Args[1]), l.value(f.Args[0]))
	}
	return l.rewritten(f, func() *Expr { return l.tabulate(f) })
}

func (l *lowerer) putAll(table *Expr, entries []*formula.Formula) *Expr {
	for _, entry := range entries {
		key, value := l.value(entry).sides()
		table = l.put(table, key.spread(), value)
	}
	return table
}

func (l *lowerer) put(table *Expr, key []*Expr, value *Expr) *Expr {
	if len(key) > 1 {
		_, inner := Entry(table.Type)
		value = l.put(node(Lookup, inner, table, key[0]), key[1:], value)
	}
	return node(Put, table.Type, table, key[0], value)
}

// keys returns the domain of a table.
func (l *lowerer) keys(table *Expr) *Expr {
	key, value := Entry(table.Type)
	first := node(Domain, formula.PowerType(key), table)
	if l.ShapeOf(value) != Table {
		return first
	}
	x := named(Local, "x", key)
	return bind(Rows, formula.PowerType(table.Type.Source()), x, []*Expr{first}, l.keys(node(Lookup, value, table, x)))
}

// tabulate builds a table by finding the value of f at each key.
func (l *lowerer) tabulate(f *formula.Formula) *Expr {
	var variables []*formula.Formula
	key := l.pattern("x", f.Type.Source(), &variables)
	locals := each(variables, l.local)
	domain := dom(f)
	if f.Op == formula.Cross && isSingleton(f.Args[1]) {
		domain = f.Args[0]
	}
	var build func(t *formula.Type, keys *Expr, locals []*Expr) *Expr
	build = func(t *formula.Type, keys *Expr, locals []*Expr) *Expr {
		x := locals[0]
		if len(locals) == 1 {
			return bind(Tabulate, t, x, []*Expr{keys}, l.image(f, key))
		}
		_, inner := Entry(t)
		y := named(Local, "x", x.Type)
		used := bind(Filter, formula.PowerType(x.Type), y, []*Expr{l.wholeType(x.Type)}, not(test(IsEmpty, row(keys, y))))
		return bind(Tabulate, t, x, []*Expr{used}, build(inner, row(keys, x), locals[1:]))
	}
	return build(f.Type, l.value(domain), locals)
}
