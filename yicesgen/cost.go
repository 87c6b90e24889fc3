package yicesgen

// This file estimates the work that Yices does as it reads a formula with lists.

import (
	"math"

	"github.com/evb-toolkit/evb/translate/lower"
)

// cost is about the number of terms that Yices builds for e.
func (m *Machine) cost(e *lower.Expr) float64 {
	total, repeats := 1.0, 1.0
	switch {
	case e.Op == lower.Call:
		total = float64(m.costs[e.Name])
	case isBetween(e) && isSpelledOut(e):
		repeats = float64(len(between(e)))
	case isBetween(e):
		repeats = float64(m.integers().capacity)
	case e.Op == lower.ForallSubsets || e.Op == lower.ExistsSubset:
		repeats = math.Exp2(float64(m.prelude.Width))
	case e.Bound != nil:
		repeats = float64(m.slots(e.Args[0]))
	}
	for i, arg := range e.Args {
		switch {
		case i == len(e.Args)-1:
			total += repeats * m.cost(arg)
		case arg.Op != lower.Prefix || e.Op != lower.Has && !isBetween(e):
			total += m.cost(arg)
		}
	}
	return total + m.ownCost(e)
}

// moveCost is that of making room for a member in one slot, against 1 for a test of the slot.
const moveCost = 8

// ownCost is that of the outermost operation, if it is on lists.
func (m *Machine) ownCost(e *lower.Expr) float64 {
	size := func(e *lower.Expr) float64 { // of one pass over a list
		if !m.isList(e) {
			return 0
		}
		return float64(m.sort(e.Type).scalars())
	}
	slots := func(i int) float64 { return float64(m.slots(e.Args[i])) }
	if len(e.Args) == 0 || e.Args[0].Op == lower.Prefix && (e.Op == lower.Has || isBetween(e)) {
		return 0
	}
	if m.isUpdate(e) {
		return m.cost(e.Args[1])
	}
	switch e.Op {
	case lower.Enumerate:
		return moveCost * float64(len(e.Args)) * size(e)
	case lower.Union, lower.Difference:
		if e.Args[1].Op == lower.Enumerate && (e.Op == lower.Union || isSingleton(e.Args[1])) {
			return 0 // as its operand's cost covers it
		}
		return moveCost * slots(0) * size(e)
	case lower.Subset, lower.ProperSubset, lower.Inter, lower.Filter, lower.Override, lower.Collect, lower.Domain, lower.Range, lower.Converse,
		lower.Image, lower.RestrictDomain, lower.SubtractDomain, lower.RestrictRange, lower.SubtractRange:
		return slots(0) * (moveCost*size(e) + size(e.Args[len(e.Args)-1]))
	case lower.Pairs, lower.Compose:
		return moveCost * slots(0) * slots(1) * size(e)
	case lower.UnionOver, lower.Subsets:
		return moveCost * slots(0) * float64(m.slots(e)) * size(e)
	case lower.Has, lower.HasKey, lower.Lookup, lower.Put, lower.IsFunction, lower.Greatest:
		return size(e.Args[0])
	case lower.Interval, lower.Tabulate:
		return size(e)
	default:
		return 0
	}
}
