package trace

// This file searches deeper and deeper, at one scope and on one solver.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// A pass is the search of one lane at one scope.
type pass struct {
	*finder
	searcher   *search.Engine
	lane       []int
	level      int
	unrolling  *search.Unrolling
	sought     []*Target // what is still looked for on behalf of each target, if anything
	found      []Result  // what this pass alone has shown
	depth      int       // that it has come to
	omitted    string
	exhaustive bool // a larger scope has no other runs
}

func newPass(f *finder, engine *search.Engine, lane []int, level int) *pass {
	p := &pass{finder: f, searcher: engine, lane: lane, level: level, sought: make([]*Target, len(f.targets)), found: nothingFound(len(f.targets))}
	for _, i := range lane {
		if !f.results[i].Proved {
			p.sought[i] = &f.targets[i]
		}
	}
	return p
}

func (p *pass) run(ctx context.Context) error {
	defer func() {
		if p.unrolling != nil {
			p.unrolling.Close()
		}
	}()
	for ; slices.ContainsFunc(p.lane, p.open); p.depth++ {
		if err := p.searchDepth(ctx); err != nil {
			return err
		}
	}
	p.exhaustive = p.unrolling == nil || p.unrolling.Exhaustive()
	return nil
}

func (p *pass) searchDepth(ctx context.Context) error {
	if err := p.turns.Acquire(ctx, 1); err != nil {
		return err
	}
	defer p.turns.Release(1)
	if err := p.extend(ctx); err != nil {
		return err
	}
	for _, i := range p.lane {
		if p.open(i) {
			if err := p.try(ctx, i); err != nil {
				return err
			}
		}
	}
	return nil
}

// length returns the events in a run to target i from the current depth.
func (p *pass) length(i int) int { return p.depth + p.targets[i].ending.events() }

// open reports whether a run to target i from the current depth would be news.
func (p *pass) open(i int) bool {
	hasRun := func(j int) bool { return p.found[j].Run != nil || p.results[j].Run != nil }
	superseded := p.targets[i].secondBest && slices.ContainsFunc(p.lane, hasRun)
	return p.sought[i] != nil && p.length(i) <= p.deepest(i) && !superseded
}

// deepest returns the depth up to which target i is still to be searched.
func (f *finder) deepest(i int) int {
	if run := f.results[i].Run; run != nil {
		return len(run.Steps) - 2
	}
	return f.options.Depth
}

// extend makes the unrolling as long as the current depth.
func (p *pass) extend(ctx context.Context) (err error) {
	if p.depth == 0 {
		if p.unrolling, err = p.searcher.Unroll(ctx, p.setting, p.level); err != nil || p.targets[p.lane[0]].ending.startsRun() {
			return err
		}
	}
	u := p.unrolling
	defer func() { p.omitted = u.Omitted() }()
	if p.depth > 0 {
		return u.Extend(ctx, p.later)
	}
	if err := u.Extend(ctx, p.first); err != nil {
		return err
	}
	// Without a start that the evaluator accepts, finding no run would mean nothing.
	path, err := u.Find(ctx, "", formula.Top, formula.Top)
	if err != nil {
		return err
	}
	if path == nil {
		reason := "the axioms and the initialisation allow no state"
		if u.Narrowed() != "" {
			reason += ", given a limit on " + u.Narrowed()
		}
		return &bitvec.Error{Reason: cmp.Or(u.Omitted(), reason)}
	}
	if _, err := p.replay(ctx, path, State(formula.Top)); err != nil {
		return cmp.Or(ctx.Err(), error(&bitvec.Error{Reason: "the evaluator could not repeat the initialisation: " + err.Error()}))
	}
	p.starts.Store(true)
	return nil
}

// try looks for a run to target i from the current depth.
func (p *pass) try(ctx context.Context, i int) error {
	target, now, u := p.sought[i], &p.found[i], p.unrolling
	var path *search.Path
	var err error
	if target.ending != nil {
		path, err = u.Meet(ctx, target.ending.demands)
	} else {
		path, err = u.Find(ctx, target.event, target.before, target.after)
	}
	var trouble string
	switch {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		if trouble, err = p.explain(err); err != nil {
			return err
		}
	case path == nil:
		if now.Reason == "" {
			now.Depth, now.Scope, now.Narrowed = p.length(i), u.Sizes(), cmp.Or(now.Narrowed, u.Narrowed())
		}
		return nil
	default:
		if now.Run, err = p.replay(ctx, path, *target); err == nil {
			return p.accept(ctx, i)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		trouble = fmt.Sprintf("the evaluator could not repeat a run of length %d: %v", p.length(i), err)
	}
	now.Reason = cmp.Or(now.Reason, trouble)
	if p.sought[i] = target.simpler; p.sought[i] != nil {
		return p.try(ctx, i)
	}
	return nil
}

// accept ends the search for target i, whose run the evaluator has repeated.
func (p *pass) accept(ctx context.Context, i int) error {
	now := &p.found[i]
	if p.sought[i] = nil; now.Reason == "" || now.Depth == p.length(i)-1 {
		now.Depth, now.Reason = p.length(i)-1, ""
	}
	if p.targets[i].deadlock != nil {
		now.Run.Faults = faults(ctx, p.machine, now.Run.last)
	}
	return ctx.Err()
}

// explain turns an error that only ends this pass into a reason.
func (p *pass) explain(err error) (string, error) {
	var failure *bitvec.Error
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("at scope %d, time ran out at depth %d", p.level, p.depth), nil
	case errors.As(err, &failure):
		return fmt.Sprintf("at scope %d and depth %d, %v", p.level, p.depth, failure), nil
	}
	return "", err
}

// merge returns the best that this pass and the earlier ones know of target i.
func (p *pass) merge(i int, stopped string, timedOut bool) Result {
	best, now := p.results[i], p.found[i]
	if now.Run != nil || now.Depth >= p.deepest(i) {
		stopped = ""
	}
	if now.Run != nil || now.Depth >= best.Depth {
		best = Result{Run: cmp.Or(now.Run, best.Run), Depth: now.Depth, Scope: now.Scope, Narrowed: now.Narrowed}
	}
	best.Reason = cmp.Or(now.Reason, p.omitted, stopped)
	best.TimedOut = timedOut && stopped != "" && best.Reason == stopped
	return best
}
