package check

// This file proves an ∃ with values that the search finds for it. They are only a guess: the
// prover must show that they do in every state.

import (
	"context"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
)

// proveWithFoundValues is a step. Unless it finds a proof, it has nothing to say.
func (c *Checker) proveWithFoundValues(ctx context.Context, s *sequent) (answer, error) {
	if s.goal.Op != formula.Exists {
		return answer{silent: true}, nil
	}
	bound, body := s.goal.Bound, s.goal.Args[0]
	none := formula.NewBinder(formula.Forall, bound, formula.New(formula.Not, body))
	found, err := c.searcher.Start(formulas(s.hypotheses()), none).Run(ctx)
	if err != nil || found.Verdict != search.Refuted || len(found.Instance) != len(bound) {
		return answer{silent: true}, nil
	}
	// A variable whose value has elements of a carrier set is left to the prover.
	values, others := map[string]*formula.Formula{}, []*formula.Formula{}
	for i, x := range bound {
		if value := literal(found.Values[found.Instance[i]], x); value != nil {
			values[x.Name] = value
		} else {
			others = append(others, x)
		}
	}
	if len(values) == 0 {
		return answer{silent: true}, nil
	}
	instance := s.assuming()
	if instance.goal = formula.Substitute(body, values); len(others) > 0 {
		instance.goal = formula.NewBinder(formula.Exists, others, instance.goal)
	}
	if a, err := c.proveWith(prove.Thorough)(ctx, instance); err == nil && a.Verdict == Proved {
		return a, nil
	}
	return answer{silent: true}, nil
}

// literal returns a value for x as an expression with no name in it, or nil.
func literal(value eval.Value, x *formula.Formula) *formula.Formula {
	if value == nil {
		return nil
	}
	equation, err := formula.ParsePredicate("x = (" + value.String() + ")")
	if err == nil {
		equation, _, err = formula.Check(equation, func(name string) (*formula.Type, bool) { return x.Type, name == "x" })
	}
	if err != nil || equation.Op != formula.Eq || len(formula.FreeNames(equation.Args[1])) > 0 {
		return nil
	}
	return equation.Args[1]
}
