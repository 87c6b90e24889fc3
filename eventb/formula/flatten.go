package formula

import (
	"math/big"
	"slices"
)

// Flatten returns Rodin's normal form of a checked formula: chains of one
// operator are one node, quantifiers lose their unused variables and merge with
// their like, −(1) is the literal −1, and {} is ∅.
func Flatten(f *Formula) *Formula {
	f = f.Map(Flatten)
	switch {
	case ops[f.Op].shape == shapeChain:
		return flattenChain(f)
	case f.Op == Forall, f.Op == Exists:
		return flattenQuantifier(f)
	case f.Op == Negate && f.Args[0].Op == Literal:
		return NewLiteral(new(big.Int).Neg(f.Args[0].Int))
	case f.Op == Enumeration && len(f.Args) == 0:
		return NewGeneric(Empty, f.Type)
	default:
		return f
	}
}

func flattenChain(f *Formula) *Formula {
	if !slices.ContainsFunc(f.Args, func(arg *Formula) bool { return arg.Op == f.Op }) {
		return f
	}
	var args []*Formula
	for _, arg := range f.Args {
		if arg.Op == f.Op {
			args = append(args, arg.Args...)
		} else {
			args = append(args, arg)
		}
	}
	return f.WithArgs(args...)
}

func flattenQuantifier(f *Formula) *Formula {
	body := f.Args[0]
	var used []*Formula
	for i, x := range f.Bound {
		if lastIndex(f.Bound, x.Name) == i && Mentions(body, x.Name) {
			used = append(used, x)
		}
	}
	switch {
	case len(used) == 0:
		return body
	case body.Op == f.Op:
		// A used name is free in body, so it differs from those that body binds.
		return NewBinder(f.Op, append(used, body.Bound...), body.Args[0])
	case len(used) < len(f.Bound):
		return NewBinder(f.Op, used, body)
	default:
		return f
	}
}
