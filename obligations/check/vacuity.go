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
// or invariants without one get a thorough try from both engines. A contradiction
// that all this misses is still reported if some proof has used it.
const (
	modelScope = 3
	// Each try gets one part in so many of an obligation's time.
	modelParts    = 20
	proofParts    = 6
	thoroughParts = 4
)

// A consistency is what is known of a layer.
type consistency struct {
	// Culprits are indices into the layer's own clauses of some that cannot all hold.
	Culprits []int `json:",omitempty"`
	// Elusive says that no model was found.
	Elusive bool `json:",omitempty"`
}

// findContradictions returns a warning for each lowest layer that is contradictory.
func (c *run) findContradictions(ctx context.Context, results []Result) ([]eventb.Diagnostic, error) {
	all := c.under(results)
	for wave := nextWave(all); len(wave) > 0; wave = nextWave(all) {
		var tasks []task
		for _, l := range wave {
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

// nextWave returns the layers to examine next: all axioms and invariants briefly, then thoroughly
// the lowest of them that have no model yet, and last the many guards, which profit from all that.
func nextWave(all []*layer) []*layer {
	var brief, thorough, guards []*layer
	for _, l := range all {
		l.overElusive = slices.ContainsFunc(l.below, func(b *layer) bool { return b.Elusive || b.overElusive })
		switch {
		case l.modelled || len(l.own) == 0:
		case l.warning.Code == CodeContradictoryGuards:
			if l.examined == 0 {
				guards = append(guards, l)
			}
		case l.examined == 0:
			brief = append(brief, l)
		case l.examined == 1 && l.Elusive && !l.overElusive && len(l.Culprits)+len(l.met) == 0:
			thorough = append(thorough, l)
		}
	}
	for _, wave := range [][]*layer{brief, thorough} {
		if len(wave) > 0 {
			return wave
		}
	}
	return guards
}

// examine takes a layer's consistency from the cache, or returns the work to find it.
func (c *run) examine(l *layer) task {
	below := l.inherited()
	l.examined++
	thorough := l.examined > 1
	k := c.layerKey(slices.Concat(l.facts(), below, l.own), len(l.own), thorough)
	if known, ok := recall[consistency](c.Checker, k); ok {
		l.consistency = known
		return nil
	}
	inherited, own := c.inCore(l, below)
	x := &examination{
		prover: c.examiner, effort: prove.Quick, proofTime: c.options.Timeout / proofParts,
		searcher: c.sketcher, modelTime: c.options.Timeout / modelParts,
		inherited: inherited, own: own, elusive: l.overElusive,
	}
	if l.warning.Code == CodeContradictoryGuards && len(below) >= neighbourhood {
		x.effort = prove.Glance // A large machine has many events.
	}
	if thorough {
		x.searcher, x.effort, x.modelTime, x.proofTime = c.searcher, prove.Thorough, c.options.Timeout/thoroughParts, c.options.Timeout/thoroughParts
	}
	return func(ctx context.Context) {
		limited, limit := ctx, 2*c.options.Timeout
		if c.timeout == budgeted {
			limited, limit = schedule.Metered(ctx), backstop
		}
		limited, cancel := context.WithTimeout(limited, limit)
		defer cancel()
		l.Culprits = x.culprits(limited)
		l.Elusive = x.elusive
		remember(ctx, c.Checker, k, l.consistency, x.footing)
	}
}

// An examination is the work on one layer.
type examination struct {
	searcher             *search.Engine
	prover               *prove.Prover
	effort               prove.Effort
	modelTime, proofTime time.Duration // for each try
	inherited, own       []*formula.Formula
	elusive              bool
	footing              footing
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
		if status := x.satisfiable(ctx, clauses); status != solver.Unknown {
			return status == solver.Unsat
		}
		x.elusive = true
	}
	return x.proves(ctx, clauses)
}

func (x *examination) satisfiable(ctx context.Context, clauses []*formula.Formula) solver.Status {
	status, err := schedule.Within(ctx, x.modelTime, func(ctx context.Context) (solver.Status, error) {
		status, _, err := x.searcher.Satisfiable(ctx, slices.Concat(x.inherited, clauses))
		return status, err
	})
	x.note(err)
	return status
}

func (x *examination) proves(ctx context.Context, clauses []*formula.Formula) bool {
	outcome, err := schedule.Within(ctx, x.proofTime, func(ctx context.Context) (prove.Outcome, error) {
		// With the clauses in the goal, the prover knows where to start.
		return x.prover.Prove(ctx, x.inherited, formula.New(formula.Not, formula.Conjoin(clauses...)), x.effort)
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
