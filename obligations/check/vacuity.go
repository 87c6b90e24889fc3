package check

// This file finds hypotheses that contradict each other, under which every
// obligation is proved for an empty reason.

import (
	"context"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
)

// Nearly every layer is consistent, and finding that out must cost less than
// its obligations do. A small model shows it at a fraction of the cost of a
// proof that fails, so the prover is asked only if there is none.
const (
	modelScope = 3
	// Each try gets one part in so many of an obligation's time.
	modelParts = 20
	proofParts = 6
)

// A consistency is what is known of a layer.
type consistency struct {
	// Culprits are indices into the layer's own clauses of some that cannot all hold.
	Culprits []int `json:",omitempty"`
	// Elusive says that no small model was found, so none is sought above it.
	Elusive bool `json:",omitempty"`
}

// findContradictions returns a warning for each lowest layer that is contradictory.
func (c *checker) findContradictions(ctx context.Context, results []Result) ([]eventb.Diagnostic, error) {
	all := under(results)
	searcher := search.New(c.pool, search.Scope{Default: modelScope})
	// The many layers of guards come second, to profit from what the others show.
	for _, guards := range []bool{false, true} {
		var tasks []task
		for _, l := range all {
			l.Elusive = l.Elusive || slices.ContainsFunc(l.below, func(b *layer) bool { return b.Elusive })
			if l.modelled || len(l.own) == 0 || guards != (l.warning.Code == CodeContradictoryGuards) {
				continue
			}
			if t := c.examine(l, searcher); t != nil {
				tasks = append(tasks, t)
			}
		}
		if err := c.perform(ctx, tasks); err != nil {
			return nil, err
		}
	}
	var warnings []eventb.Diagnostic
	contradictory := map[*layer]bool{}
	for _, l := range all {
		contradictory[l] = slices.ContainsFunc(l.below, func(b *layer) bool { return contradictory[b] })
		if len(l.Culprits) > 0 && !contradictory[l] {
			contradictory[l] = true
			warnings = append(warnings, l.diagnostic())
		}
	}
	return warnings, nil
}

// examine takes a layer's consistency from the cache, or returns the work to find it.
func (c *checker) examine(l *layer, searcher *search.Engine) task {
	inherited, own := formulas(l.inherited), formulas(l.own)
	k := digest("consistency", len(own), c.keys.sequent(slices.Concat(inherited, own), formula.Bottom))
	if known, ok := recall[consistency](c, k); ok {
		l.consistency = known
		return nil
	}
	return func(ctx context.Context) {
		limited, cancel := context.WithTimeout(ctx, c.Timeout)
		defer cancel()
		x := &examination{prover: c.prover, searcher: searcher, inherited: inherited, own: own, timeout: c.Timeout, elusive: l.Elusive}
		l.Culprits = x.culprits(limited)
		l.Elusive = x.elusive
		remember(ctx, c, k, l.consistency, x.footing)
	}
}

// An examination is the work on one layer.
type examination struct {
	prover         *prove.Prover
	searcher       *search.Engine
	inherited, own []*formula.Formula
	timeout        time.Duration
	elusive        bool
	footing        footing
}

// culprits returns a few of the clauses that cannot all hold, or none.
func (x *examination) culprits(ctx context.Context) []int {
	kept := make([]int, len(x.own))
	for i := range kept {
		kept[i] = i
	}
	if !x.contradictory(ctx, kept) {
		return nil
	}
	// Drop ever shorter stretches of clauses while the contradiction stays.
	for stretch := (len(kept) + 1) / 2; stretch > 0; stretch /= 2 {
		for start := 0; start < len(kept); {
			fewer := slices.Concat(kept[:start], kept[min(start+stretch, len(kept)):])
			if len(fewer) > 0 && x.contradictory(ctx, fewer) {
				kept = fewer
			} else {
				start += stretch
			}
		}
	}
	return kept
}

func (x *examination) contradictory(ctx context.Context, indices []int) bool {
	clauses := make([]*formula.Formula, len(indices))
	for i, index := range indices {
		clauses[i] = x.own[index]
	}
	if !x.elusive {
		status, _ := within(ctx, x.timeout/modelParts, func(ctx context.Context) (solver.Status, error) {
			status, _, err := x.searcher.Satisfiable(ctx, slices.Concat(x.inherited, clauses))
			return status, err
		})
		if status != solver.Unknown {
			return status == solver.Unsat
		}
		x.elusive = true
	}
	outcome, err := within(ctx, x.timeout/proofParts, func(ctx context.Context) (prove.Outcome, error) {
		// With the clauses in the goal, the prover knows where to start.
		return x.prover.Prove(ctx, x.inherited, formula.New(formula.Not, formula.Conjoin(clauses...)), prove.Quick)
	})
	if err != nil {
		_, f := explainFailure(err)
		x.footing = max(x.footing, f)
	}
	return err == nil && outcome.Proved
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}
