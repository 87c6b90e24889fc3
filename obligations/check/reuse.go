package check

// This file says when an earlier finding serves for today's sequent. A proof does while its goal
// and the hypotheses that it used are there, and a counterexample while the evaluator confirms
// it. Anything else needs the very same sequent.

import (
	"context"
	"encoding/hex"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check/internal/valuecode"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate"
)

// A keptProof is a proof of some goal, as the cache has it.
type keptProof struct {
	By            string
	Contradictory bool     `json:",omitempty"`
	Uses          []string `json:",omitempty"` // the digests of formulas
}

// proofsPerGoal is how many proofs are kept for a goal whatever its obligation is called.
const proofsPerGoal = 4

// recallResult fills in a result if the cache has a proof that applies, or a finding for the same sequent.
func (r *run) recallResult(s *sequent, result *Result) (ok bool) {
	if r.options.Cache == nil {
		return false
	}
	o := result.Obligation
	// The obligation's own proof goes first, so that a warm run prints what a cold one did.
	named, unnamed := r.proofKeys(o)
	for _, k := range []key{named, unnamed} {
		proofs, _ := recall[[]keptProof](r.Checker, k)
		for _, proof := range proofs {
			if used, ok := s.find(proof.Uses); ok {
				result.Finding, result.Uses = Finding{Verdict: Proved, By: proof.By, Contradictory: proof.Contradictory}, usesOf(o, used)
				if k != named {
					remember(context.Background(), r.Checker, named, []keptProof{proof}, firm)
				}
				return true
			}
		}
	}
	whole := r.sequentKey(s)
	result.Finding, ok = recall[Finding](r.Checker, whole)
	if ok && result.Verdict == Refuted {
		result.Finding, ok = recall[Finding](r.Checker, layoutKey(whole, o))
	}
	return ok
}

// find returns the first hypotheses that have the given digests, in order, if the sequent has them all.
func (s *sequent) find(digests []string) ([]*translate.Predicate, bool) {
	var own []key
	positions := make([]int, len(digests))
	for i, text := range digests {
		var wanted key
		if len(text) != hex.EncodedLen(len(wanted)) {
			return nil, false
		}
		if _, err := hex.Decode(wanted[:], []byte(text)); err != nil {
			return nil, false
		}
		var shared bool
		if positions[i], shared = s.background.digests().first[wanted]; shared && positions[i] < s.visible {
			continue
		}
		for _, h := range s.own[len(own):] {
			own = append(own, s.background.digests().of(h))
		}
		if positions[i] = s.visible + slices.Index(own, wanted); positions[i] < s.visible {
			return nil, false
		}
	}
	slices.Sort(positions)
	used := make([]*translate.Predicate, len(positions))
	for i, position := range positions {
		if position < s.visible {
			used[i] = s.background.clauses[position]
		} else {
			used[i] = s.own[position-s.visible]
		}
	}
	return slices.Compact(used), true
}

func (r *run) rememberAnswer(ctx context.Context, s *sequent, o *obligations.Obligation, a answer) {
	if r.options.Cache == nil {
		return
	}
	switch a.Verdict {
	case Proved:
		proof := keptProof{By: a.By, Contradictory: a.Contradictory}
		for _, h := range a.used {
			digest := s.background.digests().of(h)
			proof.Uses = append(proof.Uses, hex.EncodeToString(digest[:]))
		}
		named, unnamed := r.proofKeys(o)
		others, _ := recall[[]keptProof](r.Checker, unnamed)
		others = slices.DeleteFunc(others, func(other keptProof) bool { return slices.Equal(other.Uses, proof.Uses) })
		remember(ctx, r.Checker, named, []keptProof{proof}, a.footing)
		remember(ctx, r.Checker, unnamed, append([]keptProof{proof}, others[:min(len(others), proofsPerGoal-1)]...), a.footing)
	case Refuted:
		// How a counterexample is shown depends on more than the sequent.
		whole := r.sequentKey(s)
		remember(ctx, r.Checker, whole, Finding{Verdict: Refuted}, a.footing)
		remember(ctx, r.Checker, layoutKey(whole, o), a.Finding, a.footing)
		if values, listed := valuecode.Encode(s.names(), a.values); listed && a.values != nil {
			remember(ctx, r.Checker, r.valuesKey(o), values, a.footing)
		}
	case Bounded, Unknown:
		remember(ctx, r.Checker, r.sequentKey(s), a.Finding, a.footing)
	}
}

// recallCounterexample returns the obligation's last counterexample, if the evaluator
// confirms it against today's sequent.
func (r *run) recallCounterexample(ctx context.Context, s *sequent, o *obligations.Obligation) (answer, bool) {
	if r.options.Cache == nil {
		return answer{}, false
	}
	stored, ok := recall[valuecode.Values](r.Checker, r.valuesKey(o))
	if !ok {
		return answer{}, false
	}
	values, ok := stored.Decode(s.names())
	if !ok {
		return answer{}, false
	}
	confirmed, _ := schedule.Within(ctx, r.options.Timeout, func(ctx context.Context) (bool, error) {
		evaluator := eval.Evaluator{Names: values}
		if holds, err := evaluator.Holds(ctx, s.exactGoal()); holds || err != nil {
			return false, err
		}
		for _, h := range s.hypotheses() {
			if holds, err := evaluator.Holds(ctx, h.Formula); !holds {
				return false, err
			}
		}
		return true, nil
	})
	a := answer{Finding: Finding{Verdict: Refuted, By: BySearch, Scope: map[string]int{}}, witness: witness{values: values}}
	for name, elements := range stored.Carriers {
		if values[name] != nil {
			a.Scope[name] = len(elements)
		}
	}
	return a, confirmed
}
