package yicesgen

// This file says when the value of a formula is lost because something within it does not fit.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/translate/lower"
)

const (
	overflows      = "-overflows" // ends the name of the test for a definition
	overflowed     = "overflowed"
	axiomsOverflow = "axioms-overflow"
)

// canOverflow reports whether the outermost operation of e can, where its operands do not.
func (m *Machine) canOverflow(e *lower.Expr) bool {
	switch {
	case e.Op == lower.Call:
		return true
	case e.Op == lower.Power:
		return !hasPlainExponent(e)
	case isBetween(e):
		return !isSpelledOut(e)
	case !m.isList(e):
		return false
	}
	capacity := m.sort(e.Type).capacity
	switch e.Op {
	case lower.Union, lower.Override, lower.Put, lower.Pairs, lower.Compose, lower.Subsets, lower.UnionOver:
		return true
	case lower.Enumerate:
		return len(e.Args) > capacity
	case lower.Interval:
		return !isSpelledOut(e) || new(big.Int).Sub(e.Args[1].Int, e.Args[0].Int).Cmp(big.NewInt(int64(capacity))) >= 0
	default:
		return isMapping(e) && m.slots(e.Args[0]) > capacity
	}
}

// overflow returns tests, one of which holds if the value of e depends on something that does not fit.
func (p printer) overflow(e *lower.Expr) (tests []sexp) {
	if !e.Any(p.canOverflow) {
		return nil
	}
	// provided adds the tests for an operand that matters only under a condition.
	provided := func(condition sexp, inner []sexp) {
		if len(inner) > 0 {
			tests = append(tests, list("and", condition, joinTests("or", inner)))
		}
	}
	last := len(e.Args) - 1
	switch {
	case e.Op == lower.And || e.Op == lower.Or || e.Op == lower.Implies:
		for _, arg := range slices.Backward(e.Args) {
			later, undecided := tests, p.expr(arg)
			if e.Op == lower.Or {
				undecided = list("not", undecided)
			}
			tests = p.overflow(arg)
			provided(undecided, later)
		}
	case e.Op == lower.If:
		tests = p.overflow(e.Args[0])
		provided(p.expr(e.Args[0]), p.overflow(e.Args[1]))
		provided(list("not", p.expr(e.Args[0])), p.overflow(e.Args[2]))
	case e.Bound != nil:
		for _, arg := range e.Args[:last] {
			tests = append(tests, p.overflow(arg)...)
		}
		if e.Args[last].Any(p.canOverflow) {
			some := lower.Exists
			if e.Op == lower.ForallSubsets || e.Op == lower.ExistsSubset {
				some = lower.ExistsSubset
			}
			tests = append(tests, p.binder(e, some, func(inner printer) sexp { return joinTests("or", inner.overflow(e.Args[last])) }))
		}
	default:
		for _, arg := range e.Args {
			tests = append(tests, p.overflow(arg)...)
		}
	}
	if p.canOverflow(e) {
		tests = append(tests, p.ownOverflow(e)...)
	}
	return tests
}

func (p printer) ownOverflow(e *lower.Expr) []sexp {
	switch {
	case e.Op == lower.Call:
		return []sexp{list(p.names[e.Name]+overflows, mapEach(e.Args, p.expr)...)}
	case e.Op == lower.Power:
		return []sexp{list(">", p.expr(e.Args[1]), atom(fmt.Sprint(maxExponent)))}
	case isBetween(e):
		return []sexp{list(p.prelude.operator(p.integers(), "overflows"), p.interval(p.expr(e.Args[0]), p.expr(e.Args[1])))}
	}
	s := p.sort(e.Type)
	tests := []sexp{list(p.prelude.operator(s, "overflows"), p.expr(e))}
	if e.Op == lower.Put || p.isUpdate(e) { // which has room to replace one pair only
		tests = append(tests, list("not", list(p.prelude.operator(s, "is-functional"), p.expr(e.Args[0]))))
	}
	return tests
}

// overflowsOf returns a test for each clause that can overflow.
func (p printer) overflowsOf(clauses []lower.Clause) (tests []sexp) {
	for _, c := range clauses {
		if c.Test != nil && c.Test.Any(p.canOverflow) {
			tests = append(tests, joinTests("or", p.overflow(c.Test)).noted(c.Text))
		}
	}
	return tests
}

// unlessOverflowing prints a guard so that it holds if it overflows, and the step shows that it did.
func (p printer) unlessOverflowing(guard *lower.Expr) sexp {
	return joinTests("or", append([]sexp{p.expr(guard)}, p.overflow(guard)...))
}

// capacities describes the limits of the machine, for the top of its file.
func (m *Machine) capacities() string {
	lines := []string{";;; Some values have a limited capacity, and an answer holds only for those that fit."}
	var seen []*sort
	m.eachType(func(s *sort) {
		if s.shape == lower.Listed && !slices.Contains(seen, s) {
			seen, lines = append(seen, s), append(lines, fmt.Sprintf(";;;   %s: %d members", s.text, s.capacity))
		}
	})
	for _, f := range m.lowered.Functions {
		if isRecursive(f) {
			lines = append(lines, fmt.Sprintf(";;;   %s: %d calls deep", m.names[f.Name], m.depths[f.Name]))
		}
	}
	return strings.Join(append(lines,
		";;; A guard that overflows counts as true. After a step that overflows, (overflowed s) holds and",
		";;; (invariant s) does not. To leave such steps out, assert (not (EVENT-overflows s …))."), "\n")
}
