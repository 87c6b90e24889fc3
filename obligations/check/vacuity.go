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
// proof that fails, so the prover is asked only if there is none. The lowest layer
// without one gets all the effort that an obligation gets.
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
	thorough := !l.Elusive || l.searched
	k := digest("consistency", len(own), thorough, c.keys.sequent(slices.Concat(inherited, own), formula.Bottom))
	if known, ok := recall[consistency](c, k); ok {
		l.consistency = known
		return nil
	}
	return func(ctx context.Context) {
		limited, cancel := context.WithTimeout(ctx, 2*c.Timeout)
		defer cancel()
		x := &examination{prover: c.prover, searcher: searcher, inherited: inherited, own: own, timeout: c.Timeout, elusive: l.Elusive}
		if thorough {
			x.wide = c.searcher
		}
		l.Culprits = x.culprits(limited)
		l.Elusive = x.elusive
		remember(ctx, c, k, l.consistency, x.footing)
	}
}

// An examination is the work on one layer.
type examination struct {
	prover         *prove.Prover
	searcher       *search.Engine
	wide           *search.Engine // at the whole scope, if the examination is to be thorough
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
		if status := x.satisfiable(ctx, x.searcher, clauses, x.timeout/modelParts); status != solver.Unknown {
			return status == solver.Unsat
		}
		x.elusive = true
	}
	if x.proves(ctx, clauses, prove.Quick, x.timeout/proofParts) {
		return true
	}
	if x.wide == nil {
		return false
	}
	if status := x.satisfiable(ctx, x.wide, clauses, x.timeout/2); status != solver.Unknown {
		return status == solver.Unsat
	}
	return x.proves(ctx, clauses, prove.Thorough, x.timeout/2)
}

func (x *examination) satisfiable(ctx context.Context, searcher *search.Engine, clauses []*formula.Formula, limit time.Duration) solver.Status {
	status, err := within(ctx, limit, func(ctx context.Context) (solver.Status, error) {
		status, _, err := searcher.Satisfiable(ctx, slices.Concat(x.inherited, clauses))
		return status, err
	})
	x.note(err)
	return status
}

func (x *examination) proves(ctx context.Context, clauses []*formula.Formula, effort prove.Effort, limit time.Duration) bool {
	outcome, err := within(ctx, limit, func(ctx context.Context) (prove.Outcome, error) {
		// With the clauses in the goal, the prover knows where to start.
		return x.prover.Prove(ctx, x.inherited, formula.New(formula.Not, formula.Conjoin(clauses...)), effort)
	})
	x.note(err)
	return err == nil && outcome.Proved
}

// note keeps a try that failed or ran out of time from being cached as final.
func (x *examination) note(err error) {
	if err != nil {
		_, f := explainFailure(err)
		x.footing = max(x.footing, f)
	}
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}
