package formula

// This file compares formulas as Rodin does: as typed trees, up to the names
// of bound variables and the notation in which they were written.

import "strconv"

// Equal reports whether two formulas are the same.
func Equal(a, b *Formula) bool { return equalUnder(a, b, nil, nil) }

// equalUnder compares formulas under binders, identifying bound variables by
// their position in the scopes.
func equalUnder(a, b *Formula, scopeA, scopeB []*Formula) bool {
	if a == b && len(scopeA)+len(scopeB) == 0 {
		return true
	}
	if a.Op != b.Op || a.Operator != b.Operator || a.Type != b.Type || len(a.Args) != len(b.Args) || len(a.Bound) != len(b.Bound) {
		return false
	}
	switch a.Op {
	case Literal:
		return a.Int.Cmp(b.Int) == 0
	case Carrier:
		return a.Name == b.Name
	case Ident:
		i := lastIndex(scopeA, a.Name)
		return i == lastIndex(scopeB, b.Name) && (i >= 0 || a.Name == b.Name)
	}
	for i, x := range a.Bound {
		if x.Type != b.Bound[i].Type {
			return false
		}
	}
	scopeA, scopeB = append(scopeA, a.Bound...), append(scopeB, b.Bound...)
	for i, arg := range a.Args {
		if !equalUnder(arg, b.Args[i], scopeA, scopeB) {
			return false
		}
	}
	return true
}

// Key returns a string that two checked formulas share exactly when they are
// [Equal]. It is the same from run to run, and is not meant to be read.
func Key(f *Formula) string { return string(appendKey(nil, f, nil)) }

func appendKey(key []byte, f *Formula, scope []*Formula) []byte {
	key = append(key, byte(f.Op))
	switch f.Op {
	case Literal:
		return append(f.Int.Append(key, 10), ';')
	case Ident, Carrier:
		if i := lastIndex(scope, f.Name); i >= 0 && f.Op == Ident {
			key = strconv.AppendInt(key, int64(i), 10)
		} else {
			key = append(key, f.Name...)
		}
		key = append(key, ';')
	}
	if f.Operator != nil {
		key = appendTypeKey(append(key, f.Operator.key()...), f.Type)
	}
	// The types of the leaves and of the bound variables settle all others.
	if len(f.Args) == 0 {
		return append(appendTypeKey(key, f.Type), 0xff)
	}
	for _, x := range f.Bound {
		key = appendTypeKey(append(key, 0xfe), x.Type)
	}
	scope = append(scope, f.Bound...)
	for _, arg := range f.Args {
		key = appendKey(append(key, 0xfd), arg, scope)
	}
	return append(key, 0xff)
}

func appendTypeKey(key []byte, t *Type) []byte {
	if t == nil {
		return key
	}
	key = append(key, byte(t.Kind))
	if t.Kind == Given {
		return append(append(key, t.Name...), ';')
	}
	if t.Kind == Data {
		return appendTypeKey(append(key, t.Datatype().key()...), t.data.tuple())
	}
	return appendTypeKey(appendTypeKey(appendTypeKey(key, t.Elem), t.Left), t.Right)
}
