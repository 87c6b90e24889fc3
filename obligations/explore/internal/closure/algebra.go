package closure

// This file has the operators on sets and relations.

import (
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A shape gives the widths of the rows of an operator's two operands. For a relation as the
// first operand, key is the width of its left side.
type shape struct{ first, key, second int }

// An operator works out a set from one or two others.
type operator func(f *Frame, w shape, s, t []int64) []int64

var operators = map[lower.Op]operator{
	lower.Union:          union,
	lower.Inter:          func(f *Frame, w shape, s, t []int64) []int64 { return f.having(s, w.first, 0, t, w.second, true) },
	lower.Difference:     func(f *Frame, w shape, s, t []int64) []int64 { return f.having(s, w.first, 0, t, w.second, false) },
	lower.RestrictDomain: func(f *Frame, w shape, r, s []int64) []int64 { return f.having(r, w.first, 0, s, w.second, true) },
	lower.SubtractDomain: func(f *Frame, w shape, r, s []int64) []int64 { return f.having(r, w.first, 0, s, w.second, false) },
	lower.RestrictRange:  func(f *Frame, w shape, r, s []int64) []int64 { return f.having(r, w.first, w.key, s, w.second, true) },
	lower.SubtractRange:  func(f *Frame, w shape, r, s []int64) []int64 { return f.having(r, w.first, w.key, s, w.second, false) },
	lower.Domain:         func(f *Frame, w shape, r, _ []int64) []int64 { return f.project(r, w.first, 0, w.key) },
	lower.Range:          func(f *Frame, w shape, r, _ []int64) []int64 { return f.project(r, w.first, w.key, w.first) },
	lower.Image: func(f *Frame, w shape, r, s []int64) []int64 {
		return f.project(f.having(r, w.first, 0, s, w.second, true), w.first, w.key, w.first)
	},
	lower.Converse: converse,
	lower.Override: override,
	lower.Compose:  compose,
	lower.Pairs:    pairs,
	lower.Subsets:  subsets,
}

func (c *compiler) algebra(e *lower.Expr) List {
	operate := operators[e.Op]
	if operate == nil {
		refuse("operation %d is not compiled as a set", e.Op)
	}
	s, t, w := c.set(e.Args[0]), fixed(nil), shape{first: memberWidth(e.Args[0])}
	if e.Args[0].Type.IsRelation() {
		w.key = words.Width(e.Args[0].Type.Source())
	}
	if e.Op == lower.Difference && w.first == 1 && e.Args[1].Op == lower.Enumerate && len(e.Args[1].Args) == 1 {
		return without(s, c.word(e.Args[1].Args[0]))
	}
	if len(e.Args) > 1 {
		t, w.second = c.set(e.Args[1]), memberWidth(e.Args[1])
	}
	return func(f *Frame) []int64 { return operate(f, w, s(f), t(f)) }
}

// without is s ∖ {x}, which is common enough for a closure of its own.
func without(s List, x *Word) List {
	return func(f *Frame) []int64 {
		all := s(f)
		unwanted, ok := int64(0), false
		if x.cell != nil {
			unwanted, ok = x.cell.peek(f)
		}
		if !ok {
			unwanted = x.Of(f)
		}
		kept := f.room(len(all))
		for _, w := range all {
			if w != unwanted {
				kept = append(kept, w)
			}
		}
		return kept
	}
}

func union(f *Frame, w shape, s, t []int64) []int64 {
	if len(s) < len(t) {
		s, t = t, s
	}
	all := f.room(len(s) + len(t))
	for ; len(t) > 0; t = t[w.first:] {
		if at, found := words.Seek(s, w.first, t[:w.first]); !found {
			all, s = appendRow(append(all, s[:at]...), t[:w.first]), s[at:]
		}
	}
	return append(all, s...)
}

// having returns the rows whose words from an offset on are, or are not, a member of a set.
func (f *Frame) having(rows []int64, width, offset int, set []int64, setWidth int, wanted bool) []int64 {
	kept := f.room(len(rows))
	for ; len(rows) > 0; rows = rows[width:] {
		if _, found := words.Seek(set, setWidth, rows[offset:offset+setWidth]); found == wanted {
			kept = appendRow(kept, rows[:width])
		}
	}
	return kept
}

// project returns the set of some columns of the rows.
func (f *Frame) project(rows []int64, width, from, to int) []int64 {
	parts := f.room(len(rows))
	for ; len(rows) > 0; rows = rows[width:] {
		parts = appendRow(parts, rows[from:to])
	}
	return words.Normalize(parts, to-from)
}

func converse(f *Frame, w shape, r, _ []int64) []int64 {
	turned := f.room(len(r))
	for ; len(r) > 0; r = r[w.first:] {
		turned = appendRow(appendRow(turned, r[w.key:w.first]), r[:w.key])
	}
	return words.Normalize(turned, w.first)
}

func override(f *Frame, w shape, r, q []int64) []int64 {
	all := f.room(len(r) + len(q))
	for ; len(q) > 0; q = q[w.first:] {
		at, _ := words.Seek(r, w.first, q[:w.key])
		all, r = appendRow(append(all, r[:at]...), q[:w.first]), r[at:]
		for len(r) > 0 && words.Order(r, q[:w.key]) == 0 {
			r = r[w.first:]
		}
	}
	return append(all, r...)
}

func compose(f *Frame, w shape, r, q []int64) []int64 {
	var all []int64
	middle := w.first - w.key
	width := w.key + w.second - middle
	for ; len(r) > 0 && f.spend(1); r = r[w.first:] {
		link := r[w.key:w.first]
		for at, _ := words.Seek(q, w.second, link); at < len(q) && words.Order(q[at:], link) == 0; at += w.second {
			all = appendRow(appendRow(f.extend(all, width), r[:w.key]), q[at+middle:at+w.second])
		}
	}
	return f.normalized(all, width)
}

func pairs(f *Frame, w shape, s, t []int64) []int64 {
	count := len(s) / w.first * (len(t) / w.second)
	if count > MaxMembers {
		f.fail()
		return nil
	}
	all := f.room(count * (w.first + w.second))
	for ; len(s) > 0; s = s[w.first:] {
		for at := 0; at < len(t); at += w.second {
			all = appendRow(appendRow(all, s[:w.first]), t[at:at+w.second])
		}
	}
	return all
}

func subsets(f *Frame, w shape, s, _ []int64) []int64 {
	const most = 14 // members, since the table keeps every subset
	n := len(s) / w.first
	if n > most {
		f.fail()
		return nil
	}
	handles, part := f.room(1<<n), f.room(len(s))
	for chosen := range 1 << n {
		part = part[:0]
		for i := range n {
			if chosen>>i&1 != 0 {
				part = appendRow(part, s[i*w.first:(i+1)*w.first])
			}
		}
		handles = append(handles, f.table.Handle(part))
	}
	return words.Normalize(handles, 1)
}
