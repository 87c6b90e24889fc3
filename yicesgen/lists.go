package yicesgen

// This file writes the part of the prelude for lists: the sets that are not bit-vectors.
//
// A list is a tuple of its size and a fixed number of slots. Its members are in
// order in the first slots, and the rest are zero, so = is equality. An operator
// whose result does not fit gives a size above the capacity. Operators are
// written when they are first used, since Yices expands each as it reads it.

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/translate/lower"
)

// A definition is an operator on lists.
type definition struct{ comment, parameters, result, body string }

// operator returns the name of an operator on a list, and sees that it is defined.
// Some are also named after another sort, from which they take members.
func (p *prelude) operator(s *sort, op string, from ...*sort) string {
	name := s.text + "-" + op
	for _, other := range from {
		name += "-" + other.id
	}
	if _, known := p.operators[name]; !known {
		d := listOperators[op](lister{p, s}, from...)
		text := function(name, d.parameters, d.result) + " " + d.body + "))"
		if d.comment != "" {
			text = ";; " + d.comment + "\n" + text
		}
		p.operators[name], p.operatorOrder = text, append(p.operatorOrder, name)
	}
	return name
}

func (p *prelude) listText() string {
	if len(p.listOrder) == 0 {
		return ""
	}
	var f file
	f.add(`;;; Sets of other values
;;;
;;; Such a set is its size, and then a fixed number of slots: its members in order, and zeros after
;;; them. An unknown one must be said to be valid. A result that does not fit has too large a size.`)
	for i := 0; i < len(p.listOrder); i++ { // which an operator may add to
		s := p.listOrder[i]
		l := lister{p, s}
		f.add(";; Up to %d members\n(define-type %s\n    %s)", s.capacity, s.text, l.over("tuple int", func(int) string { return s.member.text }))
		f.add("(define %s::%s\n    %s)", s.zero, s.text, l.over("mk-tuple 0", func(int) string { return s.member.zero }))
		for _, op := range []string{"card", "overflows", "is-valid", "is-member", "with"} { // for questions of one's own
			p.operator(s, op)
		}
	}
	for _, name := range p.operatorOrder {
		f.add("%s", p.operators[name])
	}
	return "\n" + strings.Join(f, "\n\n") + "\n"
}

// A lister writes the operators of one sort of list.
type lister struct {
	*prelude
	*sort
}

func (l lister) op(op string, from ...*sort) string { return l.operator(l.sort, op, from...) }

// fill puts the sort's name for $T, and its members' for $M, in a text.
func (l lister) fill(format string, args ...any) string {
	return strings.NewReplacer("$T", l.sort.text, "$M", l.member.text).Replace(fmt.Sprintf(format, args...))
}

func (l lister) define(comment, parameters, result, format string, args ...any) definition {
	return definition{comment, l.fill("%s", parameters), l.fill("%s", result), l.fill(format, args...)}
}

// slot returns slot i of the list s, or zero if there is none.
func (l lister) slot(i int) string {
	if i >= l.sort.capacity {
		return l.member.zero
	}
	return "(select s " + strconv.Itoa(i+2) + ")"
}

func isUsed(i int) string { return fmt.Sprintf("(< %d (select s 1))", i) }

// over applies an operator to some text for each slot.
func (l lister) over(operator string, item func(i int) string) string {
	items := make([]sexp, l.sort.capacity)
	for i := range items {
		items[i] = atom(item(i))
	}
	return list(operator, items...).indented(bodyColumn)
}

// nest puts a text that lacks its closing bracket, for each possible member x of
// s, around the last one. That s is a list or a bset.
func (l lister) nest(s *sort, open func(present, x string) string, last string) string {
	var lines []string
	if s.shape == lower.Listed {
		for i := range s.capacity {
			lines = append(lines, open(isUsed(i), lister{l.prelude, s}.slot(i)))
		}
	} else {
		for i := range l.Width {
			lines = append(lines, open(fmt.Sprintf("(bit s %d)", i), strconv.Itoa(i)))
		}
	}
	return strings.Join(append(lines, last), "\n"+strings.Repeat(" ", bodyColumn)) + strings.Repeat(")", len(lines))
}

func memberOf(s *sort) *sort {
	if s.shape == lower.Listed {
		return s.member
	}
	return &sort{text: "int", id: "int", zero: "0"}
}

// less compares two values of a sort.
func (p *prelude) less(s *sort, a, b string) string {
	switch s.shape {
	case lower.Tuple:
		side := func(x string, i int) string { return fmt.Sprintf("(select %s %d)", x, i) }
		return fmt.Sprintf("(if (= %s %s) %s %s)", side(a, 1), side(b, 1), p.less(s.right, side(a, 2), side(b, 2)), p.less(s.left, side(a, 1), side(b, 1)))
	case lower.Bits:
		return fmt.Sprintf("(bv-lt %s %s)", a, b)
	case lower.Listed:
		return fmt.Sprintf("(%s %s %s)", p.operator(s, "is-less"), a, b)
	default:
		return fmt.Sprintf("(< %s %s)", a, b)
	}
}

// validity returns the tests that each list within a value is as the operators expect.
func (p *prelude) validity(s *sort, x string) []string {
	switch s.shape {
	case lower.Tuple:
		return append(p.validity(s.left, "(select "+x+" 1)"), p.validity(s.right, "(select "+x+" 2)")...)
	case lower.Listed:
		return []string{"(" + p.operator(s, "is-valid") + " " + x + ")"}
	default:
		return nil
	}
}

func conjoined(tests []string) string {
	switch len(tests) {
	case 0:
		return "true"
	case 1:
		return tests[0]
	default:
		return "(and " + strings.Join(tests, " ") + ")"
	}
}

func (l lister) keys() *sort   { return l.listOf(l.member.left) }
func (l lister) values() *sort { return l.listOf(l.member.right) }

func (l lister) pairs(left, right *sort) *sort {
	return l.listOf(&sort{
		text: "(tuple " + left.text + " " + right.text + ")", id: "pair-" + left.id + "-" + right.id,
		zero: "(mk-tuple " + left.zero + " " + right.zero + ")", shape: lower.Tuple, left: left, right: right,
	})
}

// restriction keeps the pairs of which one side is in a list, or is not.
func (l lister) restriction(comment string, side int, format string) definition {
	other := l.listOf([]*sort{l.member.left, l.member.right}[side-1])
	test := fmt.Sprintf(format, fmt.Sprintf("(%s s (select p %d))", l.operator(other, "is-member"), side))
	return l.define(comment, "r::$T s::"+other.text, "$T", "(%s r (lambda (p::$M) %s))", l.op("filter"), test)
}

// mapping makes a list of some other sort from each pair p.
func (l lister) mapping(comment string, result *sort, value string) definition {
	return l.define(comment, "r::$T", result.text, "(%s r (lambda (p::$M) %s))", l.operator(result, "collect-from", l.sort), value)
}
