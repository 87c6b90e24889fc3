package formula

// This file finds free names and substitutes for them.

import (
	"slices"
	"strconv"
)

// lastIndex returns the position of the innermost declaration of a name, or -1.
func lastIndex(scope []*Formula, name string) int {
	for i := len(scope) - 1; i >= 0; i-- {
		if scope[i].Name == name {
			return i
		}
	}
	return -1
}

// visitFree calls visit on each free occurrence of an identifier or a carrier
// set, in the order of the text, until visit returns false.
func visitFree(f *Formula, scope []*Formula, visit func(*Formula) bool) bool {
	if f.Op == Carrier || f.Op == Ident && lastIndex(scope, f.Name) < 0 {
		return visit(f)
	}
	scope = append(scope, f.Bound...)
	for _, arg := range f.Args {
		if !visitFree(arg, scope, visit) {
			return false
		}
	}
	return true
}

// FreeNames returns the first occurrence of each free identifier and carrier
// set in f, in order. A carrier set that occurs only in types is not among them.
func FreeNames(f *Formula) []*Formula {
	const scanLimit = 16 // below this, a scan is cheaper than a map
	var names []*Formula
	var seen map[string]bool
	visitFree(f, nil, func(x *Formula) bool {
		if seen[x.Name] || lastIndex(names[:min(len(names), scanLimit)], x.Name) >= 0 {
			return true
		}
		if names = append(names, x); len(names) > scanLimit {
			if seen == nil {
				seen = map[string]bool{}
			}
			seen[x.Name] = true
		}
		return true
	})
	return names
}

// Mentions reports whether the name is free in f.
func Mentions(f *Formula, name string) bool {
	return !visitFree(f, nil, func(x *Formula) bool { return x.Name != name })
}

// Substitute replaces free identifiers by expressions of the same type, all at
// once. Bound variables are renamed where they would capture a name. The parts
// of f that do not change are shared with the result.
func Substitute(f *Formula, values map[string]*Formula) *Formula {
	switch {
	case len(values) == 0:
		return f
	case f.Op == Ident:
		if value, ok := values[f.Name]; ok {
			return value
		}
		return f
	case len(f.Bound) > 0:
		return substituteUnderBinder(f, values)
	default:
		return f.Map(func(arg *Formula) *Formula { return Substitute(arg, values) })
	}
}

func substituteUnderBinder(f *Formula, values map[string]*Formula) *Formula {
	inner, incoming := map[string]*Formula{}, map[string]bool{}
	for _, x := range FreeNames(f) {
		if value, ok := values[x.Name]; ok && x.Op == Ident {
			inner[x.Name] = value
			for _, y := range FreeNames(value) {
				incoming[y.Name] = true
			}
		}
	}
	if len(inner) == 0 {
		return f
	}
	return renameBound(f, inner, func(name string) bool { return incoming[name] })
}

// renameBound applies values to the body of a binder, and gives new names to
// the bound variables that clash.
func renameBound(f *Formula, values map[string]*Formula, clashes func(string) bool) *Formula {
	g := *f
	g.Bound = slices.Clone(f.Bound)
	for i, x := range f.Bound {
		if !clashes(x.Name) {
			continue
		}
		renamed := *x
		renamed.Name = FreshName(x.Name, func(name string) bool {
			return clashes(name) || lastIndex(g.Bound, name) >= 0 || Mentions(f, name)
		})
		g.Bound[i], values[x.Name] = &renamed, NewIdent(renamed.Name, x.Type)
	}
	args := make([]*Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = Substitute(arg, values)
	}
	return g.WithArgs(args...)
}

// FreshName returns name if it is not taken, and otherwise the first of name0,
// name1, … that is not. A prime stays at the end.
func FreshName(name string, taken func(string) bool) string {
	stem, _ := Unprimed(name)
	fresh := name
	for i := 0; taken(fresh); i++ {
		fresh = stem + strconv.Itoa(i) + name[len(stem):]
	}
	return fresh
}
