package yicesgen

// This file restates an operator's bit-level definition on whole words, so that
// the prelude comes from package dense and still reads like hand-written code.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/translate/term"
)

// A wordPrinter prints conjunctions and negations of the bits of variables.
type wordPrinter struct {
	g     *term.Graph
	width int // of a row
}

func shortest(candidates []sexp) sexp {
	return slices.MinFunc(candidates, func(a, b sexp) int { return a.length - b.length })
}

func all(bits []term.Term, test func(term.Term) bool) bool {
	return !slices.ContainsFunc(bits, func(b term.Term) bool { return !test(b) })
}

func negated(bits []term.Term) []term.Term {
	flipped := make([]term.Term, len(bits))
	for i, b := range bits {
		flipped[i] = b.Not()
	}
	return flipped
}

// vector returns the shortest way it knows to write the bits, the lowest first.
func (w wordPrinter) vector(bits []term.Term) sexp {
	if slice, ok := w.slice(bits); ok {
		return slice
	}
	if all(bits, func(b term.Term) bool { return b == term.False }) {
		return zeros(len(bits))
	}
	for _, period := range []int{1, w.width} {
		if period < len(bits) && len(bits)%period == 0 && slices.Equal(bits[period:], bits[:len(bits)-period]) {
			return list("bv-repeat", w.vector(bits[:period]), atom(strconv.Itoa(len(bits)/period)))
		}
	}
	var ways []sexp
	switch columns := w.columns(bits); {
	case columns != nil && bits[0].Negated():
		ways = append(ways, list("bv-or", mapEach(columns, func(c []term.Term) sexp { return w.vector(negated(c)) })...))
	case columns != nil:
		ways = append(ways, list("bv-and", mapEach(columns, w.vector)...))
	case all(bits, term.Term.Negated):
		ways = append(ways, list("bv-not", w.vector(negated(bits))))
	}
	if len(ways) > 0 && ways[0].length < len(bits) {
		return ways[0] // any other way spends more than a character on each bit
	}
	if len(bits) > w.width {
		rows := mapEach(slices.Collect(slices.Chunk(bits, w.width)), w.vector)
		slices.Reverse(rows) // the first operand is the highest
		return shortest(append(ways, list("bv-concat", rows...)))
	}
	single := mapEach(bits, w.boolean)
	slices.Reverse(single)
	return shortest(append(ways, list("bool-to-bv", single...)))
}

// slice recognises consecutive bits of one variable.
func (w wordPrinter) slice(bits []term.Term) (sexp, bool) {
	if w.g.Op(bits[0]) != term.OpBit {
		return sexp{}, false
	}
	variable, low := w.g.Args(bits[0])[0], int(w.g.Number(w.g.Args(bits[0])[1]).Int64())
	size := int(w.g.Sort(variable))
	for i, b := range bits {
		if low+i >= size || b != w.g.Bit(variable, low+i) {
			return sexp{}, false
		}
	}
	if len(bits) == size {
		return atom(w.g.Name(variable)), true
	}
	return atom(fmt.Sprintf("(bv-extract %d %d %s)", low+len(bits)-1, low, w.g.Name(variable))), true
}

// columns returns the first operands of the bits, the second ones and so on, if
// they are all conjunctions, or all disjunctions, of one length.
func (w wordPrinter) columns(bits []term.Term) [][]term.Term {
	n := len(w.g.Args(bits[0]))
	if !all(bits, func(b term.Term) bool {
		return w.g.Op(b) == term.OpAnd && b.Negated() == bits[0].Negated() && len(w.g.Args(b)) == n
	}) {
		return nil
	}
	columns := make([][]term.Term, n)
	for i := range columns {
		columns[i] = mapEach(bits, func(b term.Term) term.Term { return w.g.Args(b)[i] })
	}
	return columns
}

func (w wordPrinter) boolean(b term.Term) sexp {
	args, connective, relation := w.g.Args(b), "and", "="
	if b.Negated() {
		connective, relation = "or", "/="
	}
	switch {
	case w.g.Op(b) == term.OpTrue:
		return atom(strconv.FormatBool(b == term.True))
	case w.g.Op(b) == term.OpBit && b.Negated():
		return list("not", w.boolean(b.Not()))
	case w.g.Op(b) == term.OpBit:
		return atom(fmt.Sprintf("(bit %s %v)", w.g.Name(args[0]), w.g.Number(args[1])))
	case len(args)%w.width == 0 && w.width > 2:
		return list(relation, w.vector(negated(args)), zeros(len(args)))
	case b.Negated():
		args = negated(args)
	}
	return list(connective, mapEach(args, w.boolean)...)
}

func zeros(n int) sexp { return atom(fmt.Sprintf("(mk-bv %d 0)", n)) }

func mapEach[A, B any](items []A, image func(A) B) []B {
	images := make([]B, len(items))
	for i, item := range items {
		images[i] = image(item)
	}
	return images
}
