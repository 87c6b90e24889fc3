package eval

import (
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A scope lists the bound variables, innermost first. A variable is open while
// its value is nil, or holds an unknown of linear.go.
type scope struct {
	name  string
	value Value
	outer *scope
}

func (s *scope) with(name string, v Value) *scope { return &scope{name, v, s} }

// opening declares variables that have no value yet.
func (s *scope) opening(variables []*formula.Formula) *scope {
	for _, x := range variables {
		s = s.with(x.Name, nil)
	}
	return s
}

func (s *scope) find(name string) *scope {
	for s != nil && s.name != name {
		s = s.outer
	}
	return s
}

// isOpen reports whether f is an open variable.
func (s *scope) isOpen(f *formula.Formula) bool {
	if f.Op != formula.Ident {
		return false
	}
	entry := s.find(f.Name)
	return entry != nil && !known(entry.value)
}

// known reports whether v is a whole value, and not a pattern or an unknown.
func known(v Value) bool {
	switch v := v.(type) {
	case nil, unknown:
		return false
	case Pair:
		return known(v.Left) && known(v.Right)
	default:
		return true
	}
}

// match gives the open variables at the leaves of a tree of pairs the
// corresponding parts of v. It does not compare the other leaves.
func (s *scope) match(pattern *formula.Formula, v Value) *scope {
	if p, ok := v.(Pair); ok && pattern.Op == formula.Pair {
		return s.match(pattern.Args[0], p.Left).match(pattern.Args[1], p.Right)
	}
	if known(v) && s.isOpen(pattern) {
		return s.with(pattern.Name, v)
	}
	return s
}

// matches reports whether match can give some variable a value.
func (s *scope) matches(pattern *formula.Formula) bool {
	if pattern.Op == formula.Pair {
		return s.matches(pattern.Args[0]) || s.matches(pattern.Args[1])
	}
	return s.isOpen(pattern)
}

func (e *evaluation) lookUp(x *formula.Formula, s *scope) Value {
	v := e.names[x.Name]
	if entry := s.find(x.Name); entry != nil && x.Op == formula.Ident {
		v = entry.value
	}
	switch v.(type) {
	case nil:
		panic(undecided("%s has no value", x.Name))
	case *infiniteCarrier, *numbered:
		panic(metInfinite{})
	}
	return v
}

func (e *evaluation) freeNames(f *formula.Formula) []*formula.Formula {
	names, ok := e.free[f]
	if !ok {
		if e.free == nil {
			e.free = map[*formula.Formula][]*formula.Formula{}
		}
		f.Inspect(func(*formula.Formula) bool { e.spend(1); return true })
		names = formula.FreeNames(f)
		e.free[f] = names
	}
	return names
}

// ready reports whether f mentions no open variable.
func (e *evaluation) ready(f *formula.Formula, s *scope) bool {
	e.spend(1)
	if f.Op == formula.Ident {
		return !s.isOpen(f)
	}
	for _, x := range e.freeNames(f) {
		if s.isOpen(x) {
			return false
		}
	}
	return true
}

// invent returns a variable whose name no formula can spell.
func (e *evaluation) invent(t *formula.Type) *formula.Formula {
	e.fresh++
	return formula.NewIdent("#v"+strconv.Itoa(e.fresh), t)
}
