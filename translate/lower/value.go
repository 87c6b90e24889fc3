package lower

// This file lowers expressions, leaving sets to set.go, table.go and list.go.

import (
	"math/big"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var arithmetic = map[formula.Op]Op{
	formula.Plus: Add, formula.Minus: Subtract, formula.Times: Multiply,
	formula.Divide: Divide, formula.Modulo: Modulo, formula.Exponent: Power,
}

// value lowers an expression. One whose shape is Table must be a function.
func (l *lowerer) value(f *formula.Formula) *Expr {
	l.step()
	shape := l.ShapeOf(f.Type)
	if l.lists {
		l.listParts(f.Type)
	}
	if shape == Listed {
		l.extents.make(f)
	}
	switch {
	case shape == Unheld:
		refuse("%s has the type %v, whose values cannot be held", describe(f), f.Type)
	case f.Op == formula.Ident || f.Op == formula.Carrier:
		switch {
		case l.names[f.Name] == nil && l.functions[f.Name] != nil:
			refuse("%s is infinite, so code can only apply it", f.Name)
		case l.names[f.Name] == nil && l.absent[f.Name] != "":
			refuse("%s", l.absent[f.Name])
		case l.names[f.Name] == nil && written(f.Name) == f.Name:
			refuse("%s has no value here", f.Name)
		case l.names[f.Name] == nil:
			refuseRange(f)
		}
		return l.names[f.Name]
	case f.Op == formula.Apply && shape != Table && (shape != Listed || l.isStored(f) || l.computed(f.Args[0]) != nil):
		return l.apply(f)
	case shape == Bits:
		return l.set(f)
	case shape == Table:
		return l.table(f)
	case shape == Listed:
		return l.listed(f)
	}
	return l.scalar(f)
}

func (l *lowerer) scalar(f *formula.Formula) *Expr {
	switch f.Op {
	case formula.Literal:
		return &Expr{Op: Literal, Int: f.Int, Type: f.Type, size: 1}
	case formula.FalseValue:
		return number(Literal, 0, f.Type)
	case formula.TrueValue:
		return number(Literal, 1, f.Type)
	case formula.Bool:
		return node(If, f.Type, l.predicate(f.Args[0]), number(Literal, 1, f.Type), number(Literal, 0, f.Type))
	case formula.Pair:
		return node(Pair, f.Type, each(f.Args, l.value)...)
	case formula.Negate:
		return node(Negate, f.Type, l.value(f.Args[0]))
	case formula.Card:
		return l.card(f)
	case formula.Min, formula.Max:
		return l.extremum(f)
	case formula.Divide, formula.Modulo, formula.Exponent:
		return l.partial(arithmetic[f.Op], l.value(f.Args[0]), l.value(f.Args[1]))
	default:
		return fold(arithmetic[f.Op], f.Type, each(f.Args, l.value))
	}
}

// partial applies ÷, mod or ^. A lenient one gets operands on which it is defined.
func (l *lowerer) partial(op Op, a, b *Expr) *Expr {
	atLeast := func(least int, e *Expr) *Expr {
		if e.Op == Literal && e.Int.Cmp(big.NewInt(int64(least))) >= 0 {
			return e
		}
		return node(Max, e.Type, e, number(Literal, least, e.Type))
	}
	if op == Power {
		b = l.folded(b)
	}
	switch {
	case !l.lenient || l.total:
	case op == Modulo:
		a, b = atLeast(0, a), atLeast(1, b)
	case op == Power:
		a, b = atLeast(0, a), atLeast(0, b)
	case b.Op != Literal || b.Int.Sign() == 0:
		b = node(If, b.Type, test(Equal, b, l.zero(b.Type)), number(Literal, 1, b.Type), b)
	}
	return node(op, a.Type, a, b)
}

// fold applies a binary operation from the left.
func fold(op Op, t *formula.Type, args []*Expr) *Expr {
	e := args[0]
	for _, arg := range args[1:] {
		e = node(op, t, e, arg)
	}
	return e
}

// folded returns a literal for an integer expression that the axioms fix, and
// otherwise the expression.
func (l *lowerer) folded(e *Expr) *Expr {
	const maxBits = 1 << 10
	var n *big.Int
	switch e.Op {
	case Constant:
		n = l.numbers[e.Name]
	case Add, Subtract, Multiply:
		if a, b := l.folded(e.Args[0]), l.folded(e.Args[1]); a.Op == Literal && b.Op == Literal {
			n = map[Op]func(z, a, b *big.Int) *big.Int{Add: (*big.Int).Add, Subtract: (*big.Int).Sub, Multiply: (*big.Int).Mul}[e.Op](new(big.Int), a.Int, b.Int)
		}
	}
	if n == nil || n.BitLen() > maxBits {
		return e
	}
	return &Expr{Op: Literal, Int: n, Type: e.Type, size: 1}
}

func (l *lowerer) apply(f *formula.Formula) *Expr {
	function, x := f.Args[0], f.Args[1]
	switch {
	case (function.Op == formula.Prj1 || function.Op == formula.Prj2) && (x.Op != formula.Pair || !l.lenient):
		return l.rewritten(f, func() *Expr {
			left, right := l.value(x).sides()
			return map[formula.Op]*Expr{formula.Prj1: left, formula.Prj2: right}[function.Op]
		})
	case applyAtom(function.Op, x) != nil:
		return l.value(applyAtom(function.Op, x))
	case l.computed(function) != nil:
		return l.call(l.computed(function), x)
	case l.isStored(function):
		return l.at(l.value(function), l.value(x))
	case l.isTable(function):
		e := l.value(function)
		for _, key := range l.value(x).spread() {
			e = l.at(e, key)
		}
		return e
	case l.rank(function.Type) == 2:
		return l.at(l.value(function), l.value(x))
	case l.isHeld(function) && l.ShapeOf(f.Type) == Element:
		return l.rewritten(f, func() *Expr {
			r, keys := l.value(function), l.value(x).spread()
			return l.at(row(r, keys[:len(keys)-1]...), keys[len(keys)-1])
		})
	default:
		return l.rewritten(f, func() *Expr { return l.image(function, x) })
	}
}

// at applies a binary relation, or a table, to one element.
func (l *lowerer) at(function, x *Expr) *Expr {
	op, result := Apply, function.Type.Target()
	if l.lenient {
		op = Lookup
	}
	if l.ShapeOf(function.Type) == Table {
		_, result = Entry(function.Type)
	}
	return node(op, result, function, x)
}

// image returns some y with x ↦ y ∈ r, if there is one.
func (l *lowerer) image(r, x *formula.Formula) *Expr {
	var q query
	q.result = l.pattern("y", r.Type.Target(), &q.variables)
	q.conditions = []*formula.Formula{in(pair(x, q.result), r)}
	return l.choose(q)
}

func (l *lowerer) card(f *formula.Formula) *Expr {
	switch s := f.Args[0]; {
	case l.ShapeOf(s.Type) == Bits:
		return node(Card, f.Type, l.value(s))
	case l.isTable(s):
		return node(Card, f.Type, l.value(dom(s)))
	case s.Op == formula.Interval:
		length := node(Subtract, f.Type, l.value(s.Args[1]), l.value(s.Args[0]))
		return node(Max, f.Type, node(Add, f.Type, length, number(Literal, 1, f.Type)), number(Literal, 0, f.Type))
	case l.lists && s.Op == formula.Carrier:
		return number(Literal, l.large[s.Name], f.Type)
	case l.lists:
		l.list(s.Type)
		return node(Card, f.Type, l.value(s))
	default:
		refuse("the members of %s cannot be counted, as its type is %v", describe(s), s.Type)
		return nil
	}
}

func (l *lowerer) extremum(f *formula.Formula) *Expr {
	ofTwo, ofTable, order, end := Min, Least, formula.LessEq, 0
	if f.Op == formula.Max {
		ofTwo, ofTable, order, end = Max, Greatest, formula.GreaterEq, 1
	}
	s := f.Args[0]
	if s.Op == formula.Image {
		s = formula.New(formula.Ran, formula.New(formula.DomRestriction, s.Args[1], s.Args[0]))
	}
	switch {
	case s.Op == formula.Enumeration && len(s.Args) > 0:
		return fold(ofTwo, f.Type, each(s.Args, l.value))
	case s.Op == formula.Interval:
		return l.rewritten(f, func() *Expr { return l.value(s.Args[end]) })
	case s.Op == formula.Ran && l.isTable(s.Args[0]) && l.ShapeOf(s.Args[0].Type.Source()) == Element:
		table := l.value(s.Args[0])
		if l.lenient && !l.total {
			stub := l.put(l.zero(table.Type), []*Expr{l.zero(table.Type.Source())}, l.zero(f.Type))
			table = node(If, table.Type, test(IsEmpty, l.keys(table)), stub, table)
		}
		return node(ofTable, f.Type, table)
	case l.lists:
		var members *Expr
		if l.try(func() { members = l.value(f.Args[0]) }) == nil {
			if l.lenient && !l.total {
				members = node(If, s.Type, test(IsEmpty, members), node(Enumerate, s.Type, l.zero(f.Type)), members)
			}
			return node(ofTable, f.Type, members)
		}
	}
	return l.rewritten(f, func() *Expr {
		q, x := l.members(s), l.invent("x", f.Type)
		q.conditions = append(q.conditions, forall(in(x, s), formula.New(order, q.result, x), x))
		return l.choose(q)
	})
}
