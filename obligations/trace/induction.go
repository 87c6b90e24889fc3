package trace

// This file proves that no run of any length reaches a target, where a search would
// leave runs out. The invariants may be wrong, so it keeps only those that it
// can show by induction (the Houdini algorithm).

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// maxProofTime bounds each sequent, since the solver may never finish with a product of
// unknowns. Any other proof takes a fraction of it, and the search goes on if there is none.
const maxProofTime = 3 * time.Second

type induction struct {
	ctx    context.Context
	prover *prove.Prover
	axioms []*formula.Formula
	err    error // after which nothing is proved
}

// unreachable reports whether the predicate, which is always defined, was proved
// false in every state that the machine can reach.
func unreachable(ctx context.Context, prover *prove.Prover, m *translate.Machine, p *formula.Formula) (bool, error) {
	in := &induction{ctx: ctx, prover: prover, axioms: translate.Stated(m.Axioms())}
	goal := formula.New(formula.Not, p)
	var invariants []*formula.Formula
	for _, invariant := range stateInvariants(m, m.Invariants) {
		invariants = append(invariants, definedAndTrue(invariant))
	}
	proved := in.follows(nil, goal) || in.follows(invariants, goal) && in.follows(in.inductive(m, invariants), goal)
	if errors.Is(in.err, context.DeadlineExceeded) {
		return false, nil
	}
	return proved, in.err
}

func (in *induction) follows(hypotheses []*formula.Formula, goal *formula.Formula) bool {
	if in.err != nil {
		return false
	}
	ctx, cancel := context.WithTimeout(in.ctx, maxProofTime)
	defer cancel()
	var outcome prove.Outcome
	outcome, in.err = in.prover.Prove(ctx, slices.Concat(in.axioms, hypotheses), goal, prove.Thorough)
	return outcome.Proved
}

// inductive drops the predicates that some event may break, until none does.
func (in *induction) inductive(m *translate.Machine, predicates []*formula.Formula) []*formula.Formula {
	for count := -1; count != len(predicates); {
		count = len(predicates)
		for _, event := range m.Events {
			predicates = in.preserved(event, predicates)
		}
	}
	return predicates
}

// preserved returns those predicates that hold after the event, if all held before.
func (in *induction) preserved(event *translate.Event, predicates []*formula.Formula) []*formula.Formula {
	hypotheses, after := occurrence(event), map[string]*formula.Formula{}
	for _, effect := range animate.Effects(event) {
		after[effect.Variable.Name] = effect.Value
	}
	if !event.IsInitialisation() {
		hypotheses = slices.Concat(predicates, hypotheses)
	}
	return slices.DeleteFunc(slices.Clone(predicates), func(p *formula.Formula) bool {
		goal := formula.Substitute(p, after)
		return (event.IsInitialisation() || !formula.Equal(goal, p)) && !in.follows(hypotheses, goal)
	})
}
