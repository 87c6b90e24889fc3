package trace

// This file searches deeper and deeper, at growing scopes.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// smallScopes are searched before the one asked for.
var smallScopes = []int{2, 4}

type finder struct {
	machine *translate.Machine
	targets []Target
	options Options
	engine  *search.Engine

	setting      []*formula.Formula // the axioms, and a mention of every set and constant
	first, later []search.Move      // initialisation, and the other events
	results      []Result
}

func newFinder(pool *solver.Pool, m *translate.Machine, targets []Target, options Options) *finder {
	f := &finder{
		machine: m, targets: targets, options: options, engine: search.New(pool, options.Scope),
		setting: translate.Stated(m.Axioms()), results: nothingFound(len(targets)),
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

func (f *finder) find(ctx context.Context) ([]Result, error) {
	top := cmp.Or(f.options.Scope.Default, search.DefaultSize)
	top = slices.Max(append(slices.Collect(maps.Values(f.options.Scope.Sets)), top))
	levels := append(slices.DeleteFunc(slices.Clone(smallScopes), func(n int) bool { return n >= top }), top)
	for i, level := range levels {
		// A small scope may not use up the time: the runs may all need a larger one.
		p := &pass{finder: f, level: level, found: nothingFound(len(f.targets))}
		ending := within(ctx, min(len(levels)-i, 2), p.run)
		stopped, err := p.explain(ending)
		if err != nil {
			return nil, err
		}
		for i := range f.results {
			f.results[i] = p.merge(i, stopped)
		}
		if failure := (*bitvec.Error)(nil); p.exhaustive || p.depth == 0 && errors.As(ending, &failure) && failure.TooWide {
			break
		}
	}
	return f.results, nil
}

// within gives work one of so many equal shares of the time that ctx has left.
func within(ctx context.Context, shares int, work func(context.Context) error) error {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/time.Duration(shares))
		defer cancel()
	}
	return work(ctx)
}

// A pass is the search at one scope.
type pass struct {
	*finder
	level      int
	found      []Result // what this pass alone has shown
	depth      int      // that it has come to
	omitted    string
	exhaustive bool // a larger scope has no other runs
}

func (p *pass) run(ctx context.Context) error {
	u, err := p.engine.Unroll(ctx, p.setting, p.level)
	if err != nil {
		return err
	}
	defer u.Close()
	for ; len(p.open()) > 0; p.depth++ {
		if err := p.extend(ctx, u); err != nil {
			return err
		}
		for _, i := range p.open() {
			if err := p.try(ctx, u, i); err != nil {
				return err
			}
		}
	}
	p.exhaustive = u.Exhaustive()
	return nil
}

// open returns the targets for which a run of this depth would be news.
func (p *pass) open() []int {
	var open []int
	for i, now := range p.found {
		if p.depth <= p.deepest(i) && now.Run == nil && now.Reason == "" {
			open = append(open, i)
		}
	}
	return open
}

// deepest returns the depth up to which target i is still to be searched.
func (f *finder) deepest(i int) int {
	if run := f.results[i].Run; run != nil {
		return len(run.Steps) - 2
	}
	return f.options.Depth
}

func (p *pass) extend(ctx context.Context, u *search.Unrolling) error {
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
	return nil
}

// try looks for a run of exactly the current depth to target i.
func (p *pass) try(ctx context.Context, u *search.Unrolling, i int) error {
	target, now := p.targets[i], &p.found[i]
	path, err := u.Find(ctx, target.event, target.before, target.after)
	switch {
	case ctx.Err() != nil && path == nil && err != nil:
		return ctx.Err()
	case err != nil:
		now.Reason, err = p.explain(err)
		return err
	case path == nil:
		now.Depth, now.Scope, now.Narrowed = p.depth, u.Sizes(), u.Narrowed()
		return nil
	}
	if now.Run, err = p.replay(ctx, path, target); err != nil && ctx.Err() == nil {
		now.Reason = fmt.Sprintf("the evaluator could not repeat a run of length %d: %v", p.depth, err)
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
func (p *pass) merge(i int, stopped string) Result {
	best, now := p.results[i], p.found[i]
	if now.Run != nil || now.Depth >= p.deepest(i) {
		stopped = ""
	}
	if now.Run != nil || now.Depth >= best.Depth {
		best = Result{Run: cmp.Or(now.Run, best.Run), Depth: now.Depth, Scope: now.Scope, Narrowed: now.Narrowed}
	}
	best.Reason = cmp.Or(now.Reason, stopped, p.omitted)
	return best
}
