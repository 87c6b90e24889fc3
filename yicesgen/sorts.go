package yicesgen

// This file gives each Event-B type its Yices type.

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A sort is a Yices type. Several Event-B types may share one.
type sort struct {
	text        string
	id          string // stands for it within a name
	zero        string // the value in unused slots
	shape       lower.Shape
	left, right *sort // of a tuple
	member      *sort // of a list
	capacity    int   // of a list
}

// sortOf returns the sort for a type, and sees that it is defined.
func (p *prelude) sortOf(shapeOf func(*formula.Type) lower.Shape, t *formula.Type) *sort {
	s := &sort{text: "int", zero: "0", shape: shapeOf(t)}
	switch s.shape {
	case lower.Tuple:
		s.left, s.right = p.sortOf(shapeOf, t.Left), p.sortOf(shapeOf, t.Right)
		s.text, s.zero = "(tuple "+s.left.text+" "+s.right.text+")", "(mk-tuple "+s.left.zero+" "+s.right.zero+")"
		s.id = "pair-" + s.left.id + "-" + s.right.id
		return s
	case lower.Bits:
		rank := len(lower.Columns(t))
		p.rank, s.text = max(p.rank, rank), setSort(rank)
	case lower.Table:
		_, entry := lower.Entry(t)
		value := p.sortOf(shapeOf, entry)
		if s.text = "bfun"; value.text != "int" {
			s.text += "-to-" + strings.NewReplacer("(", "", ")", "", " ", "-").Replace(value.text)
		}
		p.tables[s.text] = table{s.text, value.text, value.zero}
	case lower.Listed:
		return p.listOf(p.sortOf(shapeOf, t.Elem))
	}
	if s.id = s.text; s.text != "int" {
		s.zero = s.text + "-empty"
	}
	return s
}

func (p *prelude) listOf(member *sort) *sort {
	name := "bset-of-" + member.id
	if p.lists[name] == nil {
		p.lists[name] = &sort{text: name, id: name, zero: name + "-empty", shape: lower.Listed, member: member, capacity: p.capacity}
		p.listOrder = append(p.listOrder, p.lists[name])
	}
	return p.lists[name]
}

// scalars counts the integers and bit-vectors in a value.
func (s *sort) scalars() int {
	switch s.shape {
	case lower.Tuple:
		return s.left.scalars() + s.right.scalars()
	case lower.Listed:
		return min(1+s.capacity*s.member.scalars(), maxCost)
	default:
		return 1
	}
}

func (m *Machine) sort(t *formula.Type) *sort { return m.prelude.sortOf(m.lowered.ShapeOf, t) }

func (m *Machine) isList(e *lower.Expr) bool {
	return e.Type != nil && m.lowered.ShapeOf(e.Type) == lower.Listed
}
