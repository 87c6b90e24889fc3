package trace

// This file searches at growing scopes, with the targets dealt out into lanes.

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// smallScopes are searched before the one asked for.
var smallScopes = []int{2, 4}

// Each lane unrolls the machine for itself, which the events in it share.
const (
	maxLanes      = 8
	eventsPerLane = 8
)

// deal groups the targets into lanes. Which run a solver finds depends on what it was
// asked before, so the lanes depend on the targets alone, and not on the number of jobs.
func deal(targets []Target) [][]int {
	var groups [][]int
	var events []int
	for i, target := range targets {
		if target.event == "" {
			groups = append(groups, []int{i})
		} else {
			events = append(events, i)
		}
	}
	groups = slices.AppendSeq(groups, slices.Chunk(events, eventsPerLane))
	lanes := make([][]int, min(len(groups), maxLanes))
	for i, group := range groups {
		lanes[i%maxLanes] = append(lanes[i%maxLanes], group...)
	}
	return lanes
}

// A finder is what the lanes share. Each writes only the results of its own targets.
type finder struct {
	machine *translate.Machine
	targets []Target
	options Options
	engine  *search.Engine
	prover  *prove.Prover
	// turns is held for one depth at a time, so that the lanes go down together.
	turns *semaphore.Weighted

	setting      []*formula.Formula // the axioms, and a mention of every set and constant
	first, later []search.Move      // initialisation, and the other events
	results      []Result
	cutOperands  []bool      // for each target, whether wider operands may give it other runs
	argued       []bool      // for each target, whether a proof has been tried
	starts       atomic.Bool // the evaluator has accepted an initial state
}

func newFinder(pool *solver.Pool, m *translate.Machine, targets []Target, options Options) *finder {
	f := &finder{
		machine: m, targets: targets, options: options, engine: search.New(pool, options.Scope), prover: prove.New(pool),
		turns:   semaphore.NewWeighted(int64(schedule.Jobs(options.Jobs))),
		setting: translate.Stated(m.Axioms()), results: nothingFound(len(targets)),
		argued: make([]bool, len(targets)), cutOperands: make([]bool, len(targets)),
	}
	for _, set := range m.Sets() {
		f.setting = append(f.setting, formula.New(formula.Subset, set.Type.Elem.Set(), set.Type.Elem.Set()))
	}
	for _, c := range identifiers(m.Constants()) {
		f.setting = append(f.setting, formula.New(formula.In, c, c.Type.Set()))
	}
	for _, event := range m.Events {
		if event.IsInitialisation() {
			f.first = append(f.first, move(event))
		} else {
			f.later = append(f.later, move(event))
		}
	}
	return f
}

func nothingFound(targets int) []Result { return slices.Repeat([]Result{{Depth: -1}}, targets) }

func move(event *translate.Event) search.Move {
	m := search.Move{Name: event.Label, Inputs: animate.Inputs(event), Facts: translate.Stated(event.Guards), Effects: animate.Effects(event)}
	for _, action := range event.Actions {
		if a := action.Assignment; a.Kind != formula.BecomesEqual {
			m.Facts = append(m.Facts, a.BeforeAfter())
		}
	}
	return m
}

func find(ctx context.Context, pool *solver.Pool, m *translate.Machine, targets []Target, lanes [][]int, options Options) ([]Result, error) {
	f := newFinder(pool, m, targets, options)
	top := cmp.Or(options.Scope.Default, search.DefaultSize)
	top = slices.Max(append(slices.Collect(maps.Values(options.Scope.Sets)), top))
	levels := append(slices.DeleteFunc(slices.Clone(smallScopes), func(n int) bool { return n >= top }), top)
	for i, level := range levels {
		// A small scope may not use up the time: the runs may all need a larger one.
		err := within(ctx, min(len(levels)-i, 2), func(ctx context.Context) (err error) {
			lanes, err = f.searchLevel(ctx, lanes, level)
			return err
		})
		if err == nil {
			err = within(ctx, min(len(levels)-i, 2), func(ctx context.Context) error { return f.ruleOutDeadlocks(ctx, slices.Concat(lanes...)) })
		}
		if err != nil {
			return nil, err
		}
	}
	if err := f.lookBeyond(ctx, pool, lanes, top); err != nil {
		return nil, err
	}
	return f.results, nil
}

// searchLevel searches at one scope, and returns the lanes for which a larger one may show more.
func (f *finder) searchLevel(ctx context.Context, lanes [][]int, level int) ([][]int, error) {
	left := slices.Clone(lanes)
	err := schedule.Each(ctx, len(lanes), maxLanes, func(ctx context.Context, lane int) error {
		p := newPass(f, f.engine, lanes[lane], level)
		ending := p.run(ctx)
		stopped, err := p.explain(ending)
		if err != nil {
			return err
		}
		for _, i := range p.lane {
			f.cutOperands[i] = f.cutOperands[i] || p.unrolling != nil && p.unrolling.CutOperands()
			if !f.results[i].Proved {
				f.results[i] = p.merge(i, stopped, errors.Is(ending, context.DeadlineExceeded))
			}
		}
		if failure := (*bitvec.Error)(nil); p.exhaustive || p.depth == 0 && errors.As(ending, &failure) && failure.TooWide {
			left[lane] = nil
		}
		return nil
	})
	return slices.DeleteFunc(left, func(lane []int) bool { return lane == nil }), err
}

// ruleOutDeadlocks tries a proof, once, where the search for a deadlock is incomplete or
// has larger scopes ahead of it. A proof means something only if the machine can start.
func (f *finder) ruleOutDeadlocks(ctx context.Context, unfinished []int) error {
	for i, r := range f.results {
		if f.targets[i].deadlock == nil || f.argued[i] || r.Run != nil || !f.starts.Load() || r.Complete() && !slices.Contains(unfinished, i) {
			continue
		}
		f.argued[i] = true
		proved, err := unreachable(ctx, f.prover, f.machine, f.targets[i].deadlock)
		if err != nil {
			return err
		}
		if proved {
			f.results[i] = Result{Depth: f.options.Depth, Scope: f.wholeScope(), Proved: true}
		}
	}
	return nil
}

// wholeScope returns the sizes that a search would have gone up to.
func (f *finder) wholeScope() map[string]int {
	scope := bitvec.Measure(f.setting).Scope(cmp.Or(f.options.Scope.Default, search.DefaultSize), f.options.Scope.Sets)
	sizes := map[string]int{}
	for _, set := range f.machine.Sets() {
		sizes[set.Name] = scope.Size(set.Name).Max
	}
	return sizes
}

// within gives work one of so many equal shares of the time that ctx has left.
func within(ctx context.Context, shares int, work func(context.Context) error) error {
	ctx, cancel := schedule.Share(ctx, shares)
	defer cancel()
	return work(ctx)
}
