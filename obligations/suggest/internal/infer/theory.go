package infer

// This file restates sequents that use theories in the core notation, which is all that the engines know.

import (
	"context"

	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// A notation is what the engine needs for the sequents of a project that uses theories.
type notation struct {
	*unfold.Unfolder
	facts  []*translate.Predicate
	prover *prove.Prover
}

// Speak prepares the engine for the sequents of a project, whose language may be nil.
func (e *Engine) Speak(language *translate.Language) {
	e.notation, e.proofs = nil, map[string][][]*translate.Predicate{}
	if language == nil {
		return
	}
	e.notation = &notation{Unfolder: unfold.New(language), prover: prove.NewTotal(e.solvers)}
	for _, t := range language.Theories {
		e.notation.facts = append(e.notation.facts, t.Facts()...)
	}
}

var methods = map[prove.Effort][]unfold.Method{
	prove.Quick:    {{}, {Definitions: unfold.Stated, Theorems: unfold.Matched, Defined: true}},
	prove.Thorough: {{Defined: true}, {Theorems: unfold.Matched, Defined: true}},
}

func (n *notation) prove(ctx context.Context, s sequent, effort prove.Effort) (outcome prove.Outcome, err error) {
	for _, method := range methods[effort] {
		r, _ := n.ForProof(unfold.Sequent{Hypotheses: s.hypotheses, Goal: s.goal, Facts: n.facts}, method)
		if r == nil { // It has no core form, or no theorem bears on it.
			continue
		}
		if outcome, err = n.prover.Prove(ctx, formulasOf(r.Hypotheses), r.Goal, effort); outcome.Proved || err != nil {
			break
		}
	}
	return outcome, err
}

// shapes is how many of the smallest values of recursive datatypes are searched.
const shapes = 8

func (n *notation) search(ctx context.Context, hypotheses []*translate.Predicate, goal *node, core func([]*translate.Predicate, *node) (search.Result, error)) (search.Result, error) {
	count := 0
	for p, err := range n.ForSearch(unfold.Sequent{Hypotheses: hypotheses, Goal: goal, Facts: n.facts}) {
		if count++; err != nil || count > shapes {
			return search.Result{}, err
		}
		result, err := core(p.Hypotheses, p.Goal)
		if err == nil && result.Verdict == search.Refuted {
			result.Values, err = p.Restore(ctx, result.Values)
			return result, err
		}
		if err != nil || result.Verdict == search.Proved && p.Equivalent {
			return result, err
		}
	}
	return search.Result{}, nil
}
