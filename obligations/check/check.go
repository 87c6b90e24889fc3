// Package check gives proof obligations their verdicts.
//
// [Run] takes each obligation through a plan of steps, cheapest first, under
// one deadline (plan.go). The steps are the prover, the bounded search and any
// external solvers (engines.go). A counterexample is then laid out for a person
// (counterexample.go), and traced back to initialisation
// (reach.go). Hypotheses that contradict each other get a warning (layer.go and
// vacuity.go).
// All of these findings are kept from run to run (cache.go).
package check

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// DefaultTimeout is the time for one obligation, unless [Options] says otherwise.
const DefaultTimeout = 2 * time.Second

// Options are the settings of a run. The zero value is a sound choice.
type Options struct {
	NoProver bool // leave out the proof engine
	NoSearch bool // leave out the search engine
	// Also lists solvers for what the engines leave undecided. Only their
	// proofs count, since their models are not confirmed.
	Also []solver.External

	Scope   search.Scope  // the largest carrier sets searched
	Timeout time.Duration // for one obligation, and again for the run to a counterexample
	Depth   int           // the longest run tried to a counterexample; none if zero
	Jobs    int           // obligations solved at once; one for each processor if zero

	// Cache, if set, answers what has been solved before, and is told the rest.
	Cache *Cache
	// Progress, if set, is called with each result as it arrives, one at a time.
	Progress func(*Result)
}

// An Outcome is what a run found.
type Outcome struct {
	Results  []Result            // in the order of the obligations
	Warnings []eventb.Diagnostic // about contradictory hypotheses
	Solver   string              // its name and version
}

// Run checks the obligations. It returns an error only if ctx ends or a solver
// does not work at all: any other failure makes an obligation Unknown.
func Run(ctx context.Context, pool *solver.Pool, list []*obligations.Obligation, options Options) (*Outcome, error) {
	if options.NoProver && options.NoSearch {
		return nil, errors.New("no engine is selected")
	}
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	c := &checker{Options: options, pool: pool, prover: prove.New(pool), searcher: search.New(pool, options.Scope)}
	c.plan = c.newPlan()
	version, err := c.identifySolvers(ctx)
	if err != nil {
		return nil, err
	}

	outcome := &Outcome{Results: make([]Result, len(list)), Solver: version}
	var tasks []task
	for i, o := range list {
		outcome.Results[i].Obligation = o
		if t := c.prepare(&outcome.Results[i]); t != nil {
			tasks = append(tasks, t)
		}
	}
	if err := c.perform(ctx, tasks); err != nil {
		return nil, err
	}
	if outcome.Warnings, err = c.findContradictions(ctx, outcome.Results); err != nil {
		return nil, err
	}
	return outcome, nil
}

// A checker is the state of one run.
type checker struct {
	Options
	pool     *solver.Pool
	prover   *prove.Prover
	searcher *search.Engine
	plan     []step
	keys     *keyMaker

	probed     bool
	progressMu sync.Mutex
}

// A task is work that needs the solver.
type task func(context.Context)

// prepare fills in a result from the cache, and returns the work that is left, if any.
func (c *checker) prepare(r *Result) task {
	o := r.Obligation
	verdictKey := c.keys.sequent(o.Sequent())
	known := c.recallFinding(verdictKey, r)
	if known && c.wantsReach(r) {
		c.recallReach(r)
	}
	if r.Cached = known && (r.Reach != nil || !c.wantsReach(r)); r.Cached {
		c.announce(r)
		return nil
	}
	return func(ctx context.Context) {
		start := time.Now()
		if !known {
			c.solve(ctx, verdictKey, r)
		}
		if c.wantsReach(r) {
			c.reach(ctx, r)
		}
		r.Elapsed = time.Since(start)
		c.announce(r)
	}
}

func (c *checker) solve(ctx context.Context, k key, r *Result) {
	s := sequentOf(r.Obligation)
	d := decide(ctx, c.plan, s, c.Timeout)
	if d.Verdict == Refuted {
		d = c.preferWholeStep(ctx, r.Obligation, s, d)
		d.Advice = c.mend(ctx, r.Obligation, s, d)
	}
	r.Finding = d.Finding
	switch d.Verdict {
	case Refuted:
		r.Counterexample = describe(ctx, r.Obligation, d.witness)
	case Bounded, Unknown:
		r.Advice = strings.TrimPrefix(r.Advice+"; "+c.untried(), "; ")
	}
	c.rememberFinding(ctx, k, r, d.footing)
}

func (c *checker) announce(r *Result) {
	if c.Progress != nil {
		c.progressMu.Lock()
		defer c.progressMu.Unlock()
		c.Progress(r)
	}
}

// perform does the tasks in parallel. They start in order, so that those which
// share hypotheses follow each other.
func (c *checker) perform(ctx context.Context, tasks []task) error {
	if len(tasks) > 0 && !c.probed {
		if err := c.pool.Probe(ctx, solver.Linear); err != nil {
			return err
		}
		c.probed = true
	}
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(cmp.Or(max(c.Jobs, 0), runtime.GOMAXPROCS(0)), len(tasks)) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := next.Add(1) - 1; i < int64(len(tasks)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				tasks[i](ctx)
			}
		}()
	}
	workers.Wait()
	return ctx.Err()
}
