package explore

// This file goes breadth first. Workers expand a batch of states side by side, and only read the
// set of states meanwhile (expand.go). What they found is then added in the order of the batch, so
// states get the same numbers for any number of workers.

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

const (
	maxBatch     = 1 << 13 // states
	maxUnit      = 16      // states that a worker takes at once
	afterFault   = 10_000  // states that are always looked through for further violations
	worthProving = 2_000   // states, after which it pays to prove that formulas are defined
	solverStates = 16      // the first so many may ask the solver for inputs
	maxFailures  = 6       // batches in which an invariant is not decided or an input not solved for, after which that is not tried
)

type search struct {
	*Instance
	Options
	result  *Result
	seen    *visited.Set
	limit   int // on states
	workers []*worker
	units   []*unit

	counts    []int // by event
	sightings []sighting
	sighted   map[moves.Finding]bool
	failing   map[*moves.Site]bool // in the current batch
	failures  map[*moves.Site]int
	abandoned map[*moves.Site]int                      // from which state on
	deadlock  int                                      // the first state that is one, or None
	solved    [solverStates + 1]map[int]animate.Values // the solver's answers, for initialisation and then by state
	goal      int                                      // the event whose first step ends the search, or −1
	reached   int                                      // the state that has that step, or None
	levelEnd  int                                      // the first state that is deeper than the one being merged
}

// A sighting is a finding, and the first state in which it was made.
type sighting struct {
	moves.Detail
	state int
}

func (in *Instance) newSearch(options Options) *search {
	options.Memory = cmp.Or(options.Memory, DefaultMemory)
	s := &search{
		Instance: in, Options: options, seen: &visited.Set{}, limit: cmp.Or(min(options.States, visited.MaxStates), visited.MaxStates),
		counts: make([]int, len(in.Machine.Events)), deadlock: visited.None, goal: -1, reached: visited.None, sighted: map[moves.Finding]bool{},
		failing: map[*moves.Site]bool{}, failures: map[*moves.Site]int{}, abandoned: map[*moves.Site]int{},
	}
	s.result = &Result{instance: in, seen: s.seen}
	for i := range s.solved {
		s.solved[i] = map[int]animate.Values{}
	}
	return s
}

// Explore visits the states that the machine can reach. When a limit is reached or the context
// ends, it returns what it has seen. The error is for a fault in evb.
func (in *Instance) Explore(ctx context.Context, options Options) (*Result, error) {
	s, start := in.newSearch(options), time.Now()
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	// What has been found is still to be shown after an interrupt.
	s.conclude(context.WithoutCancel(ctx))
	gaps, err := s.checkGlue(ctx, time.Since(start))
	s.result.Unchecked = append(s.result.Unchecked, gaps...)
	if r := s.result; len(in.Assumed) > 0 {
		r.Violations, r.Unconfirmed, r.Unchecked = nil, r.Violations, append(in.assumed(), r.Unchecked...)
	}
	return s.result, err
}

func (s *search) run(ctx context.Context) error {
	var helpers sync.WaitGroup
	defer helpers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if s.Timeout > 0 {
		ctx, cancel = context.WithTimeout(ctx, s.Timeout)
		defer cancel()
	}
	for range schedule.Jobs(s.Jobs) {
		s.workers = append(s.workers, s.newWorker(ctx))
	}
	r, proving := s.result, s.solvers == nil
	for next := visited.None; next < s.seen.Len() && r.Stopped != StopMemory && s.reached == visited.None; {
		// The first batches are small, so that a slow machine gets to merge something.
		units, err := s.expand(ctx, next, min(s.seen.Len(), next+min(max(next, 1), maxBatch)))
		if err != nil {
			return err
		}
		next = s.merge(units, next)
		if r.Visited = max(next, 0); s.Progress != nil {
			s.Progress(r.Visited, s.seen.Len())
		}
		// An initialisation that is cut short counts as done, so that its states are kept.
		if err := ctx.Err(); err != nil && (next < s.seen.Len() || next == 0) {
			if r.Stopped = StopInterrupted; errors.Is(err, context.DeadlineExceeded) {
				r.Stopped = StopTime
			}
			break
		}
		if !proving && next >= worthProving {
			proving = true
			helpers.Add(1)
			go func() { defer helpers.Done(); s.proveLemmas(ctx) }()
		}
	}
	return nil
}

// proveLemmas spares the workers checks of well-definedness. It changes no result, so a failure does not matter.
func (s *search) proveLemmas(ctx context.Context) {
	lemmas := s.moves.Lemmas()
	if len(lemmas) == 0 {
		return
	}
	pool, err := s.solvers(ctx)
	if err != nil {
		return
	}
	isAssumed := func(axiom *translate.Predicate) bool { return slices.Contains(s.chosen.Assumed, axiom) }
	prover, axioms := prove.New(pool), translate.Stated(slices.DeleteFunc(s.Machine.Axioms(), isAssumed))
	usesTheory := func(f *formula.Formula) bool { return !s.chosen.IsCore(f) }
	for _, lemma := range lemmas {
		if usesTheory(lemma.Goal) {
			continue
		}
		outcome, _ := schedule.Within(ctx, solverTime/4, func(ctx context.Context) (prove.Outcome, error) {
			return prover.Prove(ctx, slices.DeleteFunc(slices.Concat(axioms, lemma.Hypotheses), usesTheory), lemma.Goal, prove.Quick)
		})
		if outcome.Proved {
			lemma.Accept()
		}
	}
}

// expand has the workers expand some states, and returns the units that they took, in order.
func (s *search) expand(ctx context.Context, from, to int) ([]*unit, error) {
	size := min(max((to-from)/8, 1), maxUnit)
	count := (to - from + size - 1) / size
	for len(s.units) < count {
		s.units = append(s.units, &unit{})
	}
	var taken, pending atomic.Int64
	work := func(_ context.Context, i int) error {
		for w := s.workers[i]; pending.Load() < s.batchBytes() && !w.Interrupted(); {
			n := int(taken.Add(1)) - 1
			if n >= count {
				break
			}
			w.expand(s.units[n], from+n*size, min(from+(n+1)*size, to))
			pending.Add(s.units[n].bytes())
		}
		return nil
	}
	err := schedule.Together(ctx, min(count, len(s.workers)), work)
	return s.units[:min(int(taken.Load()), count)], err
}

// batchBytes is how much the steps of a batch may hold before it is cut short.
func (s *search) batchBytes() int64 { return min(s.Memory/16, 32<<20) + 1 }

// merge adds what was found from the states from next on, and returns the first that is still to be expanded.
func (s *search) merge(units []*unit, next int) int {
	var merged int64
	for _, u := range units {
		if u.from != next || merged >= s.batchBytes() || s.result.Stopped == StopMemory {
			break
		}
		s.mergeUnit(u)
		next, merged = u.to, merged+u.bytes()
	}
	for _, u := range units {
		u.shrink(s.batchBytes() / int64(len(s.units)))
	}
	s.abandonFailing(next)
	return next
}

func (s *search) mergeUnit(u *unit) {
	r, found, packed := s.result, u.found, u.packed
	for _, step := range u.steps {
		for ; len(found) > 0 && found[0].state <= int(step.from); found = found[1:] {
			s.sight(found[0])
		}
		if s.counts[step.event]++; int(step.event) == s.goal && s.reached == visited.None {
			s.reached = int(step.from)
		}
		to := int(step.to)
		if to == visited.None {
			to, packed = s.admit(packed[:step.length], step.hash, int(step.from)), packed[step.length:]
		}
		if s.KeepEdges && to != visited.None && r.Stopped != StopMemory {
			r.edges = append(r.edges, edge{step.from, int32(to), step.event})
		}
	}
	for _, f := range found {
		s.sight(f)
	}
	if u.deadlock != visited.None && s.deadlock == visited.None && !s.AllowDeadlock {
		s.deadlock = u.deadlock
		s.windDown()
	}
	if u.cutOff && r.Stopped == "" {
		r.Stopped = StopInvariant
	}
	if u.overflowed || s.bytes() > s.Memory {
		r.Stopped = StopMemory
	}
}

func (s *search) bytes() int64 {
	const edgeBytes = 12 * 9 / 4 // with the copy that growing makes
	return s.seen.Bytes() + s.moves.Bytes() + edgeBytes*int64(len(s.result.edges))
}

// admit returns the number of a state, which it adds if it is new, or None if there is no room.
func (s *search) admit(state []byte, hash uint32, parent int) int {
	r := s.result
	i, found := s.seen.Find(state, hash)
	switch {
	case found:
		return i
	case s.bytes() > s.Memory:
		r.Stopped = StopMemory
		return visited.None
	case s.seen.Len() >= s.limit && r.Stopped != StopMemory:
		if r.Stopped = StopStates; s.States == 0 && s.limit < visited.MaxStates {
			r.Stopped = StopViolation
		}
		return visited.None
	}
	if parent >= s.levelEnd {
		r.Depth, s.levelEnd = r.Depth+1, s.seen.Len()
	}
	return s.seen.Add(state, hash, parent)
}

func (s *search) sight(f sighting) {
	if !s.sighted[f.Finding] {
		s.sightings, s.sighted[f.Finding] = append(s.sightings, f), true
		if f.Kind.IsFault() {
			s.windDown()
		}
	}
	if _, abandoned := s.abandoned[f.Site]; !abandoned && (f.Kind == moves.Undecided && f.Event == nil || f.Kind == moves.Narrowed) {
		s.failing[f.Site] = true
	}
}

// abandonFailing leaves alone, from a state on, what the evaluator has failed on in several batches.
func (s *search) abandonFailing(from int) {
	for site := range s.failing {
		if s.failures[site]++; s.failures[site] == maxFailures {
			s.abandoned[site] = from
		}
	}
	clear(s.failing)
}

// windDown limits the states after a violation, since the user has something to mend.
func (s *search) windDown() {
	if s.States == 0 {
		s.limit = min(s.limit, max(afterFault, 2*s.seen.Len()))
	}
}
