package check

// This file names the axiom that a counterexample shows to be missing: that a carrier set is
// finite, or that constants differ.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// maxRemedies bounds the axioms tried for one obligation.
const maxRemedies = 4

// mend returns advice for a refuted obligation, or "". It names an axiom only if the
// hypotheses still have a model with it.
func (c *Checker) mend(ctx context.Context, o *obligations.Obligation, s *sequent, refuted answer) string {
	finiteness := finitenessAxioms(refuted.Infinite)
	remedies := slices.Concat(finiteness, distinctnessAxioms(o, s, refuted.values))
	advice, _ := schedule.Within(ctx, c.options.Timeout, func(ctx context.Context) (string, error) {
		lesser := ""
		for i, axiom := range remedies[:min(len(remedies), maxRemedies)] {
			mended := s.assuming(axiom)
			if status, _, _ := c.searcher.Satisfiable(ctx, formulas(mended.hypotheses())); status != solver.Sat {
				continue
			}
			if decide(ctx, c.plan, mended, c.options.Timeout/maxRemedies).Verdict == Proved {
				return "with the axiom " + axiom.String() + " this is proved", nil
			}
			if i < len(finiteness) {
				lesser = "the axiom " + axiom.String() + " would rule out this counterexample"
			}
		}
		return lesser, nil
	})
	return advice
}

// finitenessAxioms returns finite(S) for each set, and then for all together.
func finitenessAxioms(sets []string) (axioms []*formula.Formula) {
	for _, name := range sets {
		axioms = append(axioms, formula.New(formula.Finite, formula.GivenType(name).Set()))
	}
	if len(axioms) > 1 {
		axioms = append(axioms, formula.Conjoin(axioms...))
	}
	return axioms
}

// distinctnessAxioms returns axioms that tell apart the constants which are one element in a counterexample.
func distinctnessAxioms(o *obligations.Obligation, s *sequent, values map[string]eval.Value) (axioms []*formula.Formula) {
	var elements, differences []*formula.Formula
	for _, d := range declarationsOf(o).constants {
		if d.Type.Kind != formula.Given || values[d.Name] == nil {
			continue
		}
		x := formula.NewIdent(d.Name, d.Type)
		for _, y := range elements {
			if x.Type != y.Type || eval.Compare(values[x.Name], values[y.Name]) != 0 {
				continue
			}
			if partition := partitionWith(x, y, formulas(s.hypotheses())); partition == nil {
				differences = append(differences, formula.New(formula.NotEq, y, x))
			} else if !slices.ContainsFunc(axioms, func(p *formula.Formula) bool { return formula.Equal(p, partition) }) {
				axioms = append(axioms, partition)
			}
		}
		elements = append(elements, x)
	}
	// Those that the goal mentions are the likeliest.
	slices.SortStableFunc(differences, func(p, q *formula.Formula) int { return mentionCount(s.goal, q.Args) - mentionCount(s.goal, p.Args) })
	return append(axioms, differences...)
}

func mentionCount(f *formula.Formula, names []*formula.Formula) (count int) {
	for _, x := range names {
		if formula.Mentions(f, x.Name) {
			count++
		}
	}
	return count
}

// partitionWith turns a hypothesis S = {…, x, y, …} into a partition, or returns nil if there is none.
func partitionWith(x, y *formula.Formula, hypotheses []*formula.Formula) *formula.Formula {
	for _, p := range formula.Conjuncts(formula.Conjoin(hypotheses...)) {
		for i, side := range p.Args {
			has := func(z *formula.Formula) bool {
				return slices.ContainsFunc(side.Args, func(member *formula.Formula) bool { return formula.Equal(member, z) })
			}
			if p.Op == formula.Eq && side.Op == formula.Enumeration && has(x) && has(y) {
				parts := []*formula.Formula{p.Args[1-i]}
				for _, member := range side.Args {
					parts = append(parts, formula.New(formula.Enumeration, member))
				}
				return formula.New(formula.Partition, parts...)
			}
		}
	}
	return nil
}
