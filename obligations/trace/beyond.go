package trace

// This file looks for runs that the scope cannot hold: with wide products, or with sets
// as large as the numbers in the machine. A try that finds nothing takes nothing from
// what the scope has shown.

import (
	"cmp"
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// lookBeyond goes on with lanes that have been searched up to the top level.
func (f *finder) lookBeyond(ctx context.Context, pool *solver.Pool, lanes [][]int, top int) error {
	return schedule.Each(ctx, len(lanes), maxLanes, func(ctx context.Context, n int) error {
		lane := lanes[n]
		formulas := f.formulas(lane)
		for _, level := range slices.Compact([]int{min(smallScopes[0], top), top}) {
			narrowed := slices.DeleteFunc(slices.Clone(lane), func(i int) bool { return !f.cutOperands[i] || f.results[i].Narrowed == "" })
			if err := f.tryBeyond(ctx, f.engine.Widened(formulas), narrowed, level, level == top); err != nil {
				return err
			}
		}
		for _, size := range f.engine.LargerSizes(formulas) {
			unreached := slices.DeleteFunc(slices.Clone(lane), func(i int) bool { return f.results[i].Run != nil })
			if err := f.tryBeyond(ctx, search.New(pool, search.Scope{Default: size}), unreached, size, false); err != nil {
				return err
			}
		}
		return nil
	})
}

// tryBeyond keeps any run that a pass finds. If the pass covers the scope that was
// asked for, it also keeps the news that no run was left out.
func (f *finder) tryBeyond(ctx context.Context, engine *search.Engine, lane []int, level int, coversScope bool) error {
	const shares = 3
	if len(lane) == 0 {
		return nil
	}
	p := newPass(f, engine, lane, level)
	stopped, err := p.explain(within(ctx, shares, p.run))
	for _, i := range lane {
		switch now, best := p.found[i], &f.results[i]; {
		case best.Proved:
		case now.Run != nil:
			now.Reason, now.TimedOut = best.Reason, best.TimedOut
			if !coversScope {
				now.Narrowed = cmp.Or(now.Narrowed, best.Narrowed)
			}
			*best = now
		case coversScope && stopped == "" && p.omitted == "" && now.Complete() && now.Depth == f.deepest(i):
			*best = Result{Run: best.Run, Depth: now.Depth, Scope: now.Scope}
		}
	}
	return err
}

// formulas returns all that bears on the runs to some targets.
func (f *finder) formulas(lane []int) []*formula.Formula {
	all := slices.Clone(f.setting)
	for _, m := range slices.Concat(f.first, f.later) {
		all = append(all, m.Facts...)
		for _, effect := range m.Effects {
			all = append(all, effect.Value)
		}
	}
	for _, i := range lane {
		if target := f.targets[i]; target.ending == nil {
			all = append(all, target.after)
		} else {
			all = append(all, target.ending.demands[0].Facts...)
		}
	}
	return all
}
