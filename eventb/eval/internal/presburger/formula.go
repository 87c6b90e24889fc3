// Package presburger eliminates quantifiers from linear integer arithmetic, by
// Cooper's method, and reads off the solutions of what is left.
package presburger

import "math/big"

type kind uint8

const (
	and         kind = iota
	or               // the kinds after this one are atoms
	nonPositive      // term ≤ 0
	divisible        // by modulus
	indivisible
)

// A Formula has no quantifiers, and negation only within its atoms.
type Formula struct {
	kind    kind
	args    []*Formula
	term    Term
	modulus *big.Int
	size    int // in atoms
}

var truth, falsehood = &Formula{kind: and}, &Formula{kind: or}

// Truth returns ⊤ or ⊥.
func Truth(holds bool) *Formula {
	if holds {
		return truth
	}
	return falsehood
}

// LessEq returns a ≤ b.
func LessEq(a, b Term) *Formula { return atom(nonPositive, a.Minus(b), nil) }

// Equal returns a = b.
func Equal(a, b Term) *Formula { return And(LessEq(a, b), LessEq(b, a)) }

// atom builds an atom, or its truth value if it has no variable. The
// coefficients of an inequality are left with no common factor.
func atom(k kind, t Term, modulus *big.Int) *Formula {
	n, constant := t.Constant()
	switch {
	case k != nonPositive && (constant || modulus.Cmp(one) == 0):
		return Truth((new(big.Int).Mod(n, modulus).Sign() == 0) == (k == divisible))
	case k != nonPositive:
		return &Formula{kind: k, term: t, modulus: modulus, size: 1}
	case constant:
		return Truth(n.Sign() <= 0)
	}
	factor := new(big.Int)
	for _, c := range t[1:] {
		factor.GCD(nil, nil, factor, c)
	}
	if factor.Cmp(one) != 0 {
		reduced := make(Term, len(t))
		for i, c := range t {
			// Rounding up is exact for the coefficients, and right for the constant.
			q := new(big.Int).Neg(c)
			reduced[i] = q.Neg(q.Div(q, factor))
		}
		t = reduced
	}
	return &Formula{kind: k, term: t, size: 1}
}

// And returns a conjunction.
func And(args ...*Formula) *Formula { return connect(and, args) }

// Or returns a disjunction.
func Or(args ...*Formula) *Formula { return connect(or, args) }

func connect(k kind, args []*Formula) *Formula {
	f := &Formula{kind: k}
	for _, arg := range args {
		switch {
		case arg.kind == k:
			for _, inner := range arg.args {
				f.add(inner)
			}
		case arg == Truth(k == or):
			return arg
		default:
			f.add(arg)
		}
	}
	switch len(f.args) {
	case 0:
		return Truth(k == and)
	case 1:
		return f.args[0]
	default:
		return f
	}
}

// add appends an operand. Of two neighbouring bounds on one term, it keeps the
// one that matters.
func (f *Formula) add(arg *Formula) {
	if n := len(f.args) - 1; n >= 0 && arg.kind == nonPositive {
		if last := f.args[n]; last.kind == nonPositive && last.term.parallel(arg.term) {
			if tighter := arg.term[0].Cmp(last.term[0]) > 0; tighter == (f.kind == and) {
				f.args[n] = arg
			}
			return
		}
	}
	f.args, f.size = append(f.args, arg), f.size+arg.size
}

// Not returns the negation of f.
func Not(f *Formula) *Formula {
	switch f.kind {
	case nonPositive:
		return atom(nonPositive, Const(one).Minus(f.term), nil)
	case divisible:
		return atom(indivisible, f.term, f.modulus)
	case indivisible:
		return atom(divisible, f.term, f.modulus)
	}
	args := make([]*Formula, len(f.args))
	for i, arg := range f.args {
		args[i] = Not(arg)
	}
	if f.kind == and {
		return Or(args...)
	}
	return And(args...)
}

// rewrite replaces the atoms that mention x.
func (f *Formula) rewrite(x Var, image func(*Formula) *Formula) *Formula {
	if f.kind > or {
		if f.term.coefficient(x).Sign() == 0 {
			return f
		}
		return image(f)
	}
	args := make([]*Formula, len(f.args))
	for i, arg := range f.args {
		if args[i] = arg.rewrite(x, image); args[i] == Truth(f.kind == or) {
			return args[i]
		}
	}
	return connect(f.kind, args)
}

// atoms appends the atoms that mention x.
func (f *Formula) atoms(x Var, list []*Formula) []*Formula {
	if f.kind > or && f.term.coefficient(x).Sign() != 0 {
		return append(list, f)
	}
	for _, arg := range f.args {
		list = arg.atoms(x, list)
	}
	return list
}

func (f *Formula) replace(x Var, t Term) *Formula {
	return f.rewrite(x, func(a *Formula) *Formula { return atom(a.kind, a.term.replace(x, t), a.modulus) })
}

// period returns a number by which x can move without changing a divisibility atom.
func period(atoms []*Formula) *big.Int {
	n := one
	for _, a := range atoms {
		if a.kind != nonPositive {
			n = lcm(n, a.modulus)
		}
	}
	return n
}
