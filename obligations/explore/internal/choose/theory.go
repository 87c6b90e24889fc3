package choose

// This file deals with theories. The evaluator knows their operators and datatypes, and the solver
// gets them restated in the core notation.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// IsCore reports whether a formula uses nothing of a theory, so that the prover can read it.
func (s *Setting) IsCore(f *formula.Formula) bool { return s.unfolder == nil || s.unfolder.IsCore(f) }

func (s *Setting) usesTheory(f *formula.Formula) bool { return !s.IsCore(f) }

// checkTypes fails if a name has an axiomatic type, since the theory's axioms may need that to be infinite.
func checkTypes(m *translate.Machine) error {
	for _, d := range declarations(m) {
		name := ""
		d.Type.Leaves(func(leaf *formula.Type) {
			if slices.ContainsFunc(m.Types(), func(t *translate.Declaration) bool { return t.Type.Elem == leaf }) {
				name = leaf.Name
			}
		})
		if name != "" {
			return &Failure{Reason: d.Name + " has values of the axiomatic type " + name + ", which cannot be listed; evb trace can run such a machine"}
		}
	}
	return nil
}

// searchUnfolded looks for a model of facts that use a theory, among the smallest values of its datatypes.
func (s *Setting) searchUnfolded(ctx context.Context, engine *search.Engine, facts []*formula.Formula) (search.Result, error) {
	const mostShapes = 8
	sequent := unfold.Sequent{Goal: formula.Bottom}
	for _, f := range facts {
		sequent.Hypotheses = append(sequent.Hypotheses, &translate.Predicate{Role: translate.RoleAxiom, Formula: f})
	}
	for _, t := range s.machine.Language.Theories {
		sequent.Facts = append(sequent.Facts, t.Facts()...)
	}
	shapes := 0
	for problem, refusal := range s.unfolder.ForSearch(sequent) {
		if refusal != nil {
			return search.Result{Reason: refusal.Error()}, nil //nolint:nilerr // It is a limit, and no failure.
		}
		var restated []*formula.Formula
		for _, h := range problem.Hypotheses {
			restated = append(restated, h.Formula)
		}
		result, err := engine.Start(restated, problem.Goal).Run(ctx)
		if err != nil || result.TimedOut && result.Verdict != search.Refuted {
			return result, err
		}
		if result.Verdict == search.Refuted {
			if result.Values, refusal = problem.Restore(ctx, result.Values); refusal == nil {
				return result, nil
			}
		}
		if shapes++; shapes == mostShapes {
			break
		}
	}
	return search.Result{Reason: "the search found none with the theories unfolded"}, nil
}
