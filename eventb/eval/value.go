package eval

// This file defines values and their order.

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
)

// A Value is an [Int], a [Bool], an [Element], a [Pair], a [*Data], a [*Set], or a set
// that the evaluator keeps symbolic because it is infinite or large. Values are
// immutable. String gives Rodin's notation, which [formula.ToASCII] respells.
type Value interface {
	String() string
	isValue()
}

// An Int is an integer of any size. It is made by [NewInt] or [NewBigInt].
type Int struct{ n *big.Int }

// NewInt returns a small integer.
func NewInt(n int64) Int { return Int{big.NewInt(n)} }

// NewBigInt returns an integer. The number must not change afterwards.
func NewBigInt(n *big.Int) Int { return Int{n} }

// Big returns the number, which must not be changed.
func (i Int) Big() *big.Int { return i.n }

func (i Int) String() string { return strings.Replace(i.n.String(), "-", "−", 1) }

// A Bool is TRUE or FALSE.
type Bool bool

func (b Bool) String() string {
	if b {
		return "TRUE"
	}
	return "FALSE"
}

// An Element is a member of a carrier set. Index alone identifies it within
// that set; Name is for display.
type Element struct {
	Index int
	Name  string
}

func (x Element) String() string { return x.Name }

// A Pair is Left ↦ Right.
type Pair struct{ Left, Right Value }

func (p Pair) String() string {
	if _, nested := p.Right.(Pair); nested {
		return p.Left.String() + " ↦ (" + p.Right.String() + ")"
	}
	return p.Left.String() + " ↦ " + p.Right.String()
}

// A Set is a finite set, with its members listed in the order of [Compare].
type Set struct{ members []Value }

// NewSet returns the set of the given values, which [Compare] must accept.
func NewSet(members ...Value) *Set { return collect(slices.Clone(members)) }

// NewCarrier returns a carrier set with one element for each name, in order.
func NewCarrier(names ...string) *Set {
	members := make([]Value, len(names))
	for i, name := range names {
		members[i] = Element{i, name}
	}
	return &Set{members}
}

// collect makes a set out of a slice that it may reorder and keep.
func collect(members []Value) *Set {
	slices.SortFunc(members, Compare)
	return &Set{slices.CompactFunc(members, identical)}
}

// Members returns the members in order. The slice must not be changed.
func (s *Set) Members() []Value { return s.members }

// Has reports whether v, which [Compare] must accept, is a member.
func (s *Set) Has(v Value) bool {
	_, found := slices.BinarySearchFunc(s.members, v, Compare)
	return found
}

func (s *Set) String() string {
	if len(s.members) == 0 {
		return "∅"
	}
	texts := make([]string, len(s.members))
	for i, m := range s.members {
		texts[i] = m.String()
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

func (Int) isValue()     {}
func (Bool) isValue()    {}
func (Element) isValue() {}
func (Pair) isValue()    {}
func (*Set) isValue()    {}

// Compare orders two values of one type, and returns 0 exactly when they are
// equal. Of the symbolic sets it accepts only ℤ, ℕ and ℕ1, and panics on others.
func Compare(a, b Value) int {
	switch a := a.(type) {
	case Int:
		return a.n.Cmp(b.(Int).n)
	case Bool:
		return compareFlags(bool(a), bool(b.(Bool)))
	case Element:
		return cmp.Compare(a.Index, b.(Element).Index)
	case *Data:
		return a.compare(b.(*Data))
	case Pair:
		other := b.(Pair)
		if order := Compare(a.Left, other.Left); order != 0 {
			return order
		}
		return Compare(a.Right, other.Right)
	}
	if order := cmp.Compare(setRank(a), setRank(b)); order != 0 {
		return order
	}
	if s, listed := a.(*Set); listed {
		return slices.CompareFunc(s.members, b.(*Set).members, Compare)
	}
	return 0
}

// setRank puts the listed sets first, and then the three infinite ones.
func setRank(s Value) int {
	if _, listed := s.(*Set); listed {
		return 0
	}
	i, _ := s.(*interval)
	if rank := slices.Index(infiniteIntervals, i); rank >= 0 {
		return rank + 1
	}
	panic(undecided("the symbolic set %v cannot be compared", s))
}

func compareFlags(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	default:
		return 1
	}
}

func identical(a, b Value) bool { return Compare(a, b) == 0 }
