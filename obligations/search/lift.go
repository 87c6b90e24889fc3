package search

// This file writes out the copies that a small state stands for; see pump.go.

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// maxCopies is the longest finite run that is written out.
const maxCopies = 1 << 17

// A lifter turns the values of a small state into those of the large one. The elements of
// a carrier set that becomes infinite are numbers, until they are restored.
type lifter struct {
	ctx       context.Context
	pump      pump
	small     map[string]eval.Value
	large     map[string]eval.Value // the carrier sets
	numbering eval.Numbering
	// positions gives each element of a small carrier set its place in the large one.
	// For the first copy of a run, that is where the run starts.
	positions map[string][]int
	err       error
}

func (s *Search) lift(ctx context.Context, p pump, found *values) (*values, error) {
	v := newValues()
	l := &lifter{ctx: ctx, pump: p, small: found.names, large: v.names, numbering: eval.Numbering{}, positions: map[string][]int{}}
	for _, one := range p {
		if one.length != nil && l.small[one.length.Name].(eval.Int).Big().Cmp(big.NewInt(maxCopies)) > 0 {
			return nil, fmt.Errorf("%w: a set would have over %d members", eval.ErrUndecided, maxCopies)
		}
	}
	prefixes := s.elementPrefixes()
	for _, name := range s.allCarriers() {
		l.carrier(formula.GivenType(name), prefixes[name])
	}
	return v, s.compute(ctx, v, func(x *formula.Formula) (eval.Value, error) {
		value := l.value(l.small[x.Name], x.Type, place{}, false)
		if l.err != nil {
			return nil, l.err
		}
		return l.numbering.Restore(value, x.Type, v.names), nil
	})
}

func (l *lifter) length(one *run) int { return int(l.small[one.length.Name].(eval.Int).Big().Int64()) }

// endOf returns the run that a value of a basic type is an end of, if any.
func (l *lifter) endOf(v eval.Value, t *formula.Type) (one *run, isFirst bool) {
	for _, one := range l.pump {
		if !one.has(t) {
			continue
		}
		first, last := one.ends(t)
		if isFirst, isLast := eval.Compare(v, l.small[first.Name]) == 0, eval.Compare(v, l.small[last.Name]) == 0; isFirst != isLast {
			return one, isFirst
		}
	}
	return nil, false
}

// carrier lays out a carrier set: the ordinary elements, and then each run, an endless one last.
func (l *lifter) carrier(t *formula.Type, prefix string) {
	small := l.small[t.Name].(*eval.Set)
	positions, size := make([]int, len(small.Members())), 0
	for _, wanted := range slices.Concat(pump{nil}, l.pump) {
		for i, x := range small.Members() {
			switch one, isFirst := l.endOf(x, t); {
			case one != wanted || one != nil && !isFirst:
			case one == nil:
				positions[i], size = size, size+1
			case one.length != nil:
				positions[i], size = size, size+l.length(one)
			default:
				positions[i], l.numbering[t.Name] = size, prefix
			}
		}
	}
	l.positions[t.Name], l.large[t.Name] = positions, small
	if l.numbering[t.Name] != "" {
		l.large[t.Name] = l.numbering.Carrier(t.Name)
	} else if slices.ContainsFunc(l.pump, func(one *run) bool { return one.has(t) }) {
		names := make([]string, size)
		for i := range names {
			names[i] = prefix + strconv.Itoa(i+1)
		}
		l.large[t.Name] = eval.NewCarrier(names...)
	}
}

// A place is one copy of a run. The zero value is none.
type place struct {
	run  *run
	copy int
}

// value returns v in the large state, with the given copy for the first of its run.
func (l *lifter) value(v eval.Value, t *formula.Type, at place, nested bool) eval.Value {
	switch v := v.(type) {
	case eval.Pair:
		return eval.Pair{Left: l.value(v.Left, t.Left, at, nested), Right: l.value(v.Right, t.Right, at, nested)}
	case *eval.Set:
		return l.set(v, t, nested)
	case eval.Int:
		if one, _ := l.endOf(v, t); one != nil && one == at.run {
			return eval.NewBigInt(new(big.Int).Add(v.Big(), big.NewInt(one.step*int64(at.copy))))
		}
	case eval.Element:
		position := l.positions[t.Name][v.Index]
		if one, _ := l.endOf(v, t); one != nil && one == at.run {
			position += at.copy
		}
		if carrier, finite := l.large[t.Name].(*eval.Set); finite {
			return carrier.Members()[position]
		}
		return eval.NewInt(int64(position))
	}
	return v
}

// about returns the run that a member of a set has an end of, if any.
func (l *lifter) about(v eval.Value, t *formula.Type) (one *run, isFirst bool) {
	if t.Kind != formula.Product {
		return l.endOf(v, t)
	}
	if one, isFirst = l.about(v.(eval.Pair).Left, t.Left); one != nil {
		return one, isFirst
	}
	return l.about(v.(eval.Pair).Right, t.Right)
}

func (l *lifter) set(s *eval.Set, t *formula.Type, nested bool) eval.Value {
	var members []eval.Value
	var endless []*formula.Formula
	names := maps.Clone(l.large)
	for _, m := range s.Members() {
		switch one, isFirst := l.about(m, t.Elem); {
		case one == nil:
			members = append(members, l.value(m, t.Elem, place{}, true))
		case !isFirst:
		case one.length != nil:
			for i := range l.length(one) {
				members = append(members, l.value(m, t.Elem, place{one, i}, true))
			}
		default:
			n := formula.NewIdent("n", formula.IntegerType)
			endless = append(endless, formula.NewBinder(formula.Comprehension, []*formula.Formula{n},
				formula.New(formula.In, n, formula.New(formula.Naturals)), l.nth(m, t.Elem, n, names)))
		}
	}
	if len(endless) == 0 {
		return eval.NewSet(members...)
	}
	whole := formula.New(formula.Union, append(endless, l.name(eval.NewSet(members...), t, names))...)
	if nested {
		whole = formula.New(formula.Naturals) // See [restater.nestable].
	}
	v, err := eval.Evaluator{Names: names}.Value(l.ctx, whole)
	if err != nil {
		l.err = err
		return eval.NewSet()
	}
	return v
}

// nth returns an expression for copy n of a member that is about an endless run.
func (l *lifter) nth(v eval.Value, t *formula.Type, n *formula.Formula, names map[string]eval.Value) *formula.Formula {
	if p, ok := v.(eval.Pair); ok {
		return formula.New(formula.Pair, l.nth(p.Left, t.Left, n, names), l.nth(p.Right, t.Right, n, names))
	}
	first := l.name(l.value(v, t, place{}, true), t, names)
	switch one, _ := l.endOf(v, t); {
	case one == nil:
		return first
	case t == formula.IntegerType && one.step < 0:
		return formula.New(formula.Minus, first, n)
	}
	return formula.New(formula.Plus, first, n)
}

// name returns an identifier that stands for a value of the large state.
func (l *lifter) name(v eval.Value, t *formula.Type, names map[string]eval.Value) *formula.Formula {
	name := "part " + strconv.Itoa(len(names))
	names[name] = v
	return l.numbering.Formula(formula.NewIdent(name, t))
}
