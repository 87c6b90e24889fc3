package search

// This file guesses that a counterexample needs a recursive function at small arguments
// only. The function is cut down to a table, which the solver fills in from the equations.
// The evaluator then makes the whole function from those equations.

import (
	"context"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// tableSizes are the largest arguments tried, for a function of one integer and of more.
// The last lets the Fibonacci numbers pass 2⁶⁴.
var tableSizes = [][2]int64{{6, 4}, {30, 14}, {100, 14}}

// recursiveFunctions returns the functions on integers that a ∀ applies more than once in one equation.
func (s *Search) recursiveFunctions() (functions []*formula.Formula) {
	for _, f := range slices.Concat(s.facts, s.query.target.premises) {
		if f.predicate.Op != formula.Forall {
			continue
		}
		f.predicate.Inspect(func(p *formula.Formula) bool {
			for i, side := range p.Args {
				if p.Op == formula.Iff && side.Op == formula.Eq {
					side = side.Args[0]
				}
				if p.Op != formula.Eq && p.Op != formula.Iff || side.Op != formula.Apply {
					continue
				}
				function := side.Args[0]
				if function.Op == formula.Ident && integerCount(function.Type.Source()) > 0 && formula.Mentions(p.Args[1-i], function.Name) &&
					slices.ContainsFunc(f.names, sameName(function)) && !slices.ContainsFunc(functions, sameName(function)) {
					functions = append(functions, function)
				}
			}
			return p.IsPredicate()
		})
	}
	hypotheses, _ := s.opened()
	return slices.DeleteFunc(functions, func(f *formula.Formula) bool {
		return !slices.ContainsFunc(hypotheses, func(p *formula.Formula) bool { return typesAsEndless(p, f) })
	})
}

func sameName(x *formula.Formula) func(*formula.Formula) bool {
	return func(y *formula.Formula) bool { return y.Op == formula.Ident && x.Name == y.Name }
}

// typesAsEndless reports whether p is f ∈ A → B, for an A that is built with ℕ or ℤ.
func typesAsEndless(p, f *formula.Formula) bool {
	return p.Op == formula.In && formula.Equal(p.Args[0], f) && p.Args[1].Op.IsArrow() && p.Args[1].Op.Arrow().Functional && isEndless(p.Args[1].Args[0])
}

// integerCount counts the integers in a tuple.
func integerCount(t *formula.Type) int {
	switch t.Kind {
	case formula.Integer:
		return 1
	case formula.Product:
		return integerCount(t.Left) + integerCount(t.Right)
	}
	return 0
}

// A tabulation cuts functions down to the arguments whose integers are from 0 to a size.
type tabulation struct {
	functions []*formula.Formula
	sizes     [2]int64
}

func (t tabulation) size(f *formula.Formula) int64 {
	return t.sizes[min(integerCount(f.Type.Source()), len(t.sizes))-1]
}

func window(of *formula.Type, last int64) *formula.Formula {
	switch of.Kind {
	case formula.Integer:
		return formula.New(formula.Interval, formula.NewInt(0), formula.NewInt(last))
	case formula.Product:
		return formula.New(formula.Cross, window(of.Left, last), window(of.Right, last))
	}
	return of.Set()
}

// hypothesis returns p with each function's source cut down to its table, and with
// each ∀ only at the instances that stay in the tables.
func (t tabulation) hypothesis(p *formula.Formula) *formula.Formula {
	for _, f := range t.functions {
		if typesAsEndless(p, f) {
			arrow := p.Args[1]
			source := formula.New(formula.Inter, window(f.Type.Source(), t.size(f)), arrow.Args[0])
			return p.WithArgs(f, formula.New(formula.TotalFunctions, source, arrow.Args[1]))
		}
	}
	if p.Op != formula.Forall {
		return p
	}
	p = formula.Flatten(p)
	var inside []*formula.Formula
	largest := int64(0)
	p.Inspect(func(part *formula.Formula) bool {
		if part.Op == formula.Apply && slices.ContainsFunc(t.functions, func(f *formula.Formula) bool { return formula.Equal(f, part.Args[0]) }) {
			size := t.size(part.Args[0])
			inside, largest = append(inside, formula.New(formula.In, part.Args[1], window(part.Args[1].Type, size))), max(largest, size)
		}
		return part == p || len(part.Bound) == 0
	})
	if len(inside) == 0 || p.Op != formula.Forall {
		return p
	}
	var ranges []*formula.Formula
	for _, x := range p.Bound {
		if x.Type == formula.IntegerType {
			ranges = append(ranges, formula.New(formula.In, x, window(x.Type, largest)))
		}
	}
	guard, body := formula.Top, p.Args[0]
	if body.Op == formula.Implies {
		guard, body = body.Args[0], body.Args[1]
	}
	// The guard may be what makes an argument defined, or may itself apply a function.
	before, after := guard, formula.Top
	if slices.ContainsFunc(t.functions, func(f *formula.Formula) bool { return formula.Mentions(guard, f.Name) }) {
		before, after = after, before
	}
	return p.WithArgs(formula.New(formula.Implies, formula.Conjoin(slices.Concat(ranges, []*formula.Formula{before}, inside, []*formula.Formula{after})...), body))
}

func (s *Search) guessTables(ctx context.Context) error {
	whole, goal := s.opened()
	functions := s.recursiveFunctions()
	for _, sizes := range tableSizes {
		t, hypotheses := tabulation{functions, sizes}, make([]*formula.Formula, len(whole))
		for i, p := range whole {
			hypotheses[i] = t.hypothesis(p)
		}
		scope := s.engine.scope
		scope.digits = wideDigits(s.relevant())
		found, err := s.restate(scope, hypotheses, goal).probe(ctx, min(smallLevel+1, scope.levels()))
		if err != nil {
			return err
		}
		if found != nil {
			v, err := s.extendTables(ctx, found, functions, whole)
			return s.propose(ctx, v, err)
		}
	}
	return nil
}

// extendTables replaces each table by the function that the hypotheses define.
func (s *Search) extendTables(ctx context.Context, found *values, functions, hypotheses []*formula.Formula) (*values, error) {
	v := &values{names: maps.Clone(found.names), computed: found.computed}
	for i, f := range functions {
		// The equations of a later function are not part of this one's definition.
		facts := slices.DeleteFunc(slices.Clone(hypotheses), func(p *formula.Formula) bool {
			return slices.ContainsFunc(functions[i+1:], func(later *formula.Formula) bool { return formula.Mentions(p, later.Name) })
		})
		table, listed := found.names[f.Name].(*eval.Set)
		if !listed {
			return nil, errWrong
		}
		var err error
		if v.names[f.Name], err = (eval.Evaluator{Names: v.names}).Recursion(ctx, f, facts, table); err != nil {
			return nil, err
		}
	}
	// A name that was computed from a table may now have another value.
	given := maps.Clone(v.names)
	v.computed = map[*formula.Formula]bool{}
	return v, s.compute(ctx, v, func(x *formula.Formula) (eval.Value, error) { return given[x.Name], nil })
}
