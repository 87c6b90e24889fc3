package check

// This file checks what proofs take from theories whose obligations were not asked for. A deployed
// theory is no evidence of proof, and a library's false theorem must not pass a model.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// factName identifies a fact, whichever project's check it comes from.
func factName(fact *translate.Predicate) clauseName {
	return clauseName{component: fact.Pos.String(), label: fact.Label}
}

// A supportName identifies an obligation of a theory.
type supportName struct{ file, component, name string }

// linkWithSupports sets RestsOn. It adds to the results those that are not proved among the
// obligations of the facts that they use, and among some that are needed anyway.
func (r *run) linkWithSupports(ctx context.Context, results *[]Result, needed []*obligations.Obligation) error {
	asked := len(*results)
	have, ofTheory := map[supportName]bool{}, map[*translate.Theory][]*obligations.Obligation{}
	for done := 0; done < len(*results) || len(needed) > 0; needed = nil {
		wave := (*results)[done:]
		for _, result := range wave {
			if o := result.Obligation; o.Theory != nil {
				have[supportName{o.Pos.File, o.Component, o.Name}] = true
			}
		}
		for _, result := range wave {
			needed = append(slices.Clip(needed), supportsOf(result, ofTheory)...)
		}
		var wanted []*obligations.Obligation
		for _, o := range needed {
			if name := (supportName{o.Pos.File, o.Component, o.Name}); !have[name] {
				have[name], wanted = true, append(wanted, o)
			}
		}
		more, err := r.solveQuietly(ctx, wanted)
		if err != nil {
			return err
		}
		done, *results = len(*results), append(*results, more...)
	}
	linkProofs(*results)
	*results = append((*results)[:asked], slices.DeleteFunc((*results)[asked:], func(r Result) bool { return r.Verdict == Proved })...)
	return nil
}

// supportsOf returns the obligations of the facts that a proof uses. The tests prove those of evb's own library.
func supportsOf(result Result, ofTheory map[*translate.Theory][]*obligations.Obligation) (supports []*obligations.Obligation) {
	if !slices.ContainsFunc(result.Uses, func(u Use) bool { return isFact(u.Hypothesis) }) {
		return nil
	}
	for _, t := range result.Obligation.Language().Theories {
		if _, listed := ofTheory[t]; !listed && t.Origin != eventb.BuiltIn {
			ofTheory[t] = slices.Collect(obligations.OfTheory(t))
		}
		for _, o := range ofTheory[t] {
			if slices.ContainsFunc(result.Uses, func(u Use) bool { return u.Hypothesis == o.Fact }) {
				supports = append(supports, o)
			}
		}
	}
	return supports
}

func (r *run) solveQuietly(ctx context.Context, list []*obligations.Obligation) ([]Result, error) {
	results := make([]Result, len(list))
	var tasks []task
	for i, o := range list {
		results[i].Obligation = o
		if s := withFacts(newSequent(newBackground(nil), o), o); r.recallResult(s, &results[i]) {
			results[i].Cached = true
		} else {
			tasks = append(tasks, func(ctx context.Context) { r.solve(ctx, s, &results[i]) })
		}
	}
	return results, r.perform(ctx, tasks)
}
