// Package check gives proof obligations their verdicts.
//
// A [Checker] takes each obligation through a plan of steps, cheapest first, under
// one deadline (plan.go). The steps are the prover, the bounded search and any
// external solvers (engines.go), on the hypotheses near the goal first (sequent.go).
// A proof names the clauses that it uses, and the unproved obligations that it rests
// on (uses.go). A counterexample is made a whole step (step.go), laid out for a
// person (counterexample.go), given a missing axiom (mend.go), and traced back to
// initialisation (reach.go). Hypotheses that contradict each other get a warning
// (layer.go and vacuity.go). All of these findings can be kept (cache.go).
package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
)

// DefaultTimeout is about the most that the budget for one obligation takes on an idle machine.
// Without [Options].Timeout it is also the time for the run to a counterexample.
const DefaultTimeout = 2 * time.Second

// Options are the settings of a checker. The zero value is a sound choice.
type Options struct {
	NoProver bool // leave out the proof engine
	NoSearch bool // leave out the search engine
	// Also lists solvers for what the engines leave undecided. Only their
	// proofs count, since their models are not confirmed.
	Also []solver.External

	Scope search.Scope // the largest carrier sets searched
	// Timeout is the time for one obligation, and again for the run to a counterexample. If it is
	// zero, a budget of work decides, so that a busy machine gives the same verdicts.
	Timeout time.Duration
	// Persistent spends what is left of a Timeout above [DefaultTimeout] on ever longer tries at a proof.
	Persistent bool
	Depth      int // the longest run tried to a counterexample; none if zero
	States     int // the most that are explored where no run of that length is found; none if zero
	Jobs       int // obligations solved at once; one for each processor if zero

	// ProofSteps, if set, is told each round of the prover's attempts. It needs Jobs to be 1.
	ProofSteps io.Writer

	// Cache, if set, answers what has been solved before, and is told the rest.
	Cache *Cache
	// Progress, if set, is called with each result as it arrives, one at a time.
	Progress func(*Result)
}

// An Outcome is what a run found.
type Outcome struct {
	Results  []Result            // in the order of the obligations; then any others, of theories, on which a proof rests and that are not proved
	Warnings []eventb.Diagnostic // about contradictory hypotheses
	Solver   string              // its name and version
}

// Run checks the obligations with a new [Checker].
func Run(ctx context.Context, pool *solver.Pool, list []*obligations.Obligation, options Options) (*Outcome, error) {
	c, err := New(ctx, pool, options)
	if err != nil {
		return nil, err
	}
	return c.Check(ctx, list, nil)
}

// A Checker keeps its translations from one check to the next. Those of a component are
// used again as long as it is the same pointer. It is safe for concurrent use.
type Checker struct {
	options  Options       // whose Timeout is never zero
	timeout  time.Duration // for a plan, or budgeted
	pool     *solver.Pool
	prover   *prove.Prover
	examiner *prove.Prover // looks for contradictions; it is the prover, unless that is watched
	// totalProver is for what theories are unfolded to, which need not be well defined.
	totalProver *prove.Prover
	searcher    *search.Engine
	// sketcher looks for the small models that show hypotheses to be consistent.
	sketcher  *search.Engine
	plan      []step
	version   string // of Yices
	settings  key    // on which all that is cached depends
	probed    atomic.Bool
	unfolders unfolders

	backgrounds atomic.Pointer[map[*translate.Component]*background] // of the latest check
}

// New returns a checker that takes its solvers from pool.
func New(ctx context.Context, pool *solver.Pool, options Options) (*Checker, error) {
	if options.NoProver && options.NoSearch {
		return nil, errors.New("no engine is selected")
	}
	timeout := options.Timeout
	options.Timeout = cmp.Or(timeout, DefaultTimeout)
	c := &Checker{
		timeout: timeout,
		options: options, pool: pool, prover: prove.New(pool), totalProver: prove.NewTotal(pool),
		searcher: search.New(pool, options.Scope), sketcher: search.New(pool, search.Scope{Default: modelScope}),
	}
	c.plan = c.newPlan()
	if c.examiner = c.prover; options.ProofSteps != nil {
		c.examiner = prove.New(pool)
		c.prover.Watch(options.ProofSteps)
		c.totalProver.Watch(options.ProofSteps)
	}
	if err := c.identifySolvers(ctx); err != nil {
		return nil, err
	}
	return c, nil
}

// A run is the state of one check.
type run struct {
	*Checker
	backgrounds  map[*translate.Component]*background
	layerDigests digests
	machines     sync.Map // from *translate.Machine to its key

	announcing sync.Mutex
	each       func(*Result)
}

// Check gives each obligation a verdict. If each is not nil, it is called with every result as
// that arrives, one at a time. Those results lack RestsOn, which depends on the others.
//
// The obligations of theories that are needed, or on which a proof rests, are checked too. They
// have a result only if they are not proved.
//
// Check returns an error only if ctx ends or a solver does not work at all: any other
// failure makes an obligation Unknown.
func (c *Checker) Check(ctx context.Context, list []*obligations.Obligation, each func(*Result), needed ...*obligations.Obligation) (*Outcome, error) {
	r := &run{Checker: c, backgrounds: c.backgroundsOf(list), each: each}
	outcome := &Outcome{Results: make([]Result, len(list)), Solver: c.version}
	var tasks []task
	for i, o := range list {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		outcome.Results[i].Obligation = o
		if t := r.prepare(&outcome.Results[i]); t != nil {
			tasks = append(tasks, t)
		}
	}
	err := c.perform(ctx, tasks)
	if err == nil {
		err = r.linkWithSupports(ctx, &outcome.Results, needed)
	}
	if err == nil {
		outcome.Warnings, err = r.findContradictions(ctx, outcome.Results)
	}
	if err != nil {
		return nil, err
	}
	return outcome, nil
}

func componentOf(o *obligations.Obligation) *translate.Component {
	if o.Machine != nil {
		return &o.Machine.Component
	}
	return &o.Context.Component
}

// backgroundsOf returns the background of each component, from the latest check if it has one.
func (c *Checker) backgroundsOf(list []*obligations.Obligation) map[*translate.Component]*background {
	all, latest := map[*translate.Component]*background{}, c.backgrounds.Load()
	for _, o := range list {
		component := componentOf(o)
		if all[component] == nil && latest != nil {
			all[component] = (*latest)[component]
		}
		if all[component] == nil {
			all[component] = newBackground(o.Shared())
		}
	}
	c.backgrounds.Store(&all)
	return all
}

// A task is work that needs the solver.
type task func(context.Context)

// prepare fills in a result from the cache, and returns the work that is left, if any.
func (r *run) prepare(result *Result) task {
	s := withFacts(newSequent(r.backgrounds[componentOf(result.Obligation)], result.Obligation), result.Obligation)
	known := r.recallResult(s, result)
	if known && r.wantsReach(result) {
		r.recallReach(result)
	}
	if result.Cached = known && (result.Reach != nil || !r.wantsReach(result)); result.Cached {
		r.announce(result)
		return nil
	}
	return func(ctx context.Context) {
		start := time.Now()
		if !known {
			r.solve(ctx, s, result)
		}
		if r.wantsReach(result) {
			if r.recallReach(result); result.Reach == nil {
				result.Cached = false
				r.reach(ctx, result)
			}
		}
		if result.Elapsed = time.Since(start); ctx.Err() == nil {
			r.announce(result)
		}
	}
}

func (r *run) solve(ctx context.Context, s *sequent, result *Result) {
	o := result.Obligation
	if r.options.ProofSteps != nil {
		_, _ = fmt.Fprintf(r.options.ProofSteps, "obligation %s\n", o.FullName()) // It changes no verdict.
	}
	if o.Language() != nil {
		r.solveWithTheories(ctx, s, result)
		return
	}
	a, confirmed := r.recallCounterexample(ctx, s, o)
	if result.Cached = confirmed; !confirmed {
		a = decide(ctx, r.plan, s, r.timeout)
	}
	switch a.Verdict {
	case Proved:
		result.Uses = usesOf(o, a.used)
	case Refuted:
		a = r.preferWholeStep(ctx, o, s, a)
		a.Advice, a.Counterexample = r.mend(ctx, o, s, a), describe(ctx, o, a.witness)
	case Bounded, Unknown:
		a.Advice = joinDistinct(a.Advice, r.untried())
	}
	result.Finding = a.Finding
	r.rememberAnswer(ctx, s, o, a)
	select {
	case <-s.paused: // It need not outlive the obligation.
	default:
	}
}

func (r *run) announce(result *Result) {
	r.announcing.Lock()
	defer r.announcing.Unlock()
	for _, listener := range []func(*Result){r.options.Progress, r.each} {
		if listener != nil {
			listener(result)
		}
	}
}

// perform does the tasks in parallel. They start in order, so that those which
// share hypotheses follow each other.
func (c *Checker) perform(ctx context.Context, tasks []task) error {
	if len(tasks) > 0 && !c.probed.Load() {
		if err := c.pool.Probe(ctx, solver.Linear); err != nil {
			return err
		}
		c.probed.Store(true)
	}
	err := schedule.Each(ctx, len(tasks), schedule.Jobs(c.options.Jobs), func(ctx context.Context, i int) error {
		if ctx.Err() == nil {
			tasks[i](ctx)
		}
		return ctx.Err()
	})
	return cmp.Or(ctx.Err(), err)
}
