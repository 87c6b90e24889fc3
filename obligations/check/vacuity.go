package check

// This file finds hypotheses that contradict each other, under which every
// obligation is proved for an empty reason.

import (
	"context"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/internal/shrink"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// Nearly every layer is consistent, and finding that out must cost less than
// its obligations do. A small model shows it at a fraction of the cost of a
// proof that fails, so the prover is asked only if there is none. The lowest axioms
// or invariants without one get all the effort that an obligation gets. A contradiction
// that all this misses is still reported if some proof has used it.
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
func (c *run) findContradictions(ctx context.Context, results []Result) ([]eventb.Diagnostic, error) {
	all := c.under(results)
	// The many layers of guards come second, to profit from what the others show.
	for _, guards := range []bool{false, true} {
		var tasks []task
		for _, l := range all {
			l.Elusive = l.Elusive || slices.ContainsFunc(l.below, func(b *layer) bool { return b.Elusive })
			if l.modelled || len(l.own) == 0 || guards != (l.warning.Code == CodeContradictoryGuards) {
				continue
			}
			if t := c.examine(l); t != nil {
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
		if len(l.Culprits) == 0 {
			l.Culprits = l.met
		}
		if len(l.Culprits) > 0 && !contradictory[l] {
			contradictory[l] = true
			warnings = append(warnings, l.diagnostic())
		}
	}
	return warnings, nil
}

// examine takes a layer's consistency from the cache, or returns the work to find it.
func (c *run) examine(l *layer) task {
	below := l.inherited()
	inherited, own := formulas(below), formulas(l.own)
	thorough := !l.Elusive && l.warning.Code != CodeContradictoryGuards
	k := c.layerKey(slices.Concat(below, l.own), len(own), thorough)
	if known, ok := recall[consistency](c.Checker, k); ok {
		l.consistency = known
		return nil
	}
	return func(ctx context.Context) {
		limited, cancel := context.WithTimeout(ctx, 2*c.options.Timeout)
		defer cancel()
		x := &examination{prover: c.prover, searcher: c.sketcher, inherited: inherited, own: own, timeout: c.options.Timeout, elusive: l.Elusive}
		if thorough {
			x.wide = c.searcher
		}
		l.Culprits = x.culprits(limited)
		l.Elusive = x.elusive
		remember(ctx, c.Checker, k, l.consistency, x.footing)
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
	all := shrink.Indexes(len(x.own))
	if !x.contradictory(ctx, all) {
		return nil
	}
	return shrink.List(all, func(fewer []int) bool { return len(fewer) > 0 && x.contradictory(ctx, fewer) })
}

func (x *examination) contradictory(ctx context.Context, indices []int) bool {
	clauses := shrink.Pick(x.own, indices)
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
	status, err := schedule.Within(ctx, limit, func(ctx context.Context) (solver.Status, error) {
		status, _, err := searcher.Satisfiable(ctx, slices.Concat(x.inherited, clauses))
		return status, err
	})
	x.note(err)
	return status
}

func (x *examination) proves(ctx context.Context, clauses []*formula.Formula, effort prove.Effort, limit time.Duration) bool {
	outcome, err := schedule.Within(ctx, limit, func(ctx context.Context) (prove.Outcome, error) {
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
