package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/proofs"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

// Options are the settings of a checker. The zero value is a sound choice.
type Options struct {
	// Options are those of [Checker.Check]. Without a Cache there, findings are kept in memory.
	check.Options
	NoCache bool // keep no finding from one check to the next

	// Yices is the program to run. If it is empty, one is looked for as [solver.Locate] does.
	Yices   string
	Offline bool // never install Yices
	// Installing, if set, is called before Yices is installed into a folder.
	Installing func(dir string)
	// CacheFailed, if set, is told when the cache could not be saved, which fails no check.
	CacheFailed func(error)
}

// UserCache returns the cache in the user's cache folder for the project at path, or nil if
// there is no such folder.
func UserCache(path string) *check.Cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return nil
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	// The files of a project share the cache of their folder.
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		path = filepath.Dir(path)
	}
	return check.OpenCache(filepath.Join(dir, "evb", "verdicts"), path)
}

// A Checker answers questions about the models of any number of snapshots. It is safe for
// concurrent use, and must be closed. When the context of a question ends, the solvers that
// work on it are ended, and the checker stays fit for the next.
type Checker struct {
	options Options

	mu      sync.Mutex
	pool    *solver.Pool
	engines map[int]*check.Checker // by the depth to which they look for runs
	closed  bool
}

// NewChecker returns a checker. It looks for Yices when it first needs it.
func NewChecker(options Options) *Checker {
	if options.NoCache {
		options.Cache = nil
	} else if options.Cache == nil {
		options.Cache = check.NewCache()
	}
	if options.Installing == nil {
		options.Installing = func(string) {}
	}
	return &Checker{options: options, engines: map[int]*check.Checker{}}
}

// Solvers returns the checker's pool, for questions that it has no method for. It finds
// Yices, or installs it, unless that has been done.
func (c *Checker) Solvers(ctx context.Context) (*solver.Pool, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return nil, solver.ErrClosed
	}
	if c.pool == nil {
		path, err := c.locate(ctx)
		if err != nil {
			return nil, err
		}
		c.pool = solver.NewPool(path)
	}
	return c.pool, nil
}

func (c *Checker) locate(ctx context.Context) (string, error) {
	if !c.options.Offline {
		return solver.Locate(ctx, c.options.Yices, c.options.Installing)
	}
	path, err := solver.Find(c.options.Yices)
	if errors.Is(err, solver.ErrNotFound) {
		return "", fmt.Errorf("%w, and --offline forbids installing it; run evb setup, or name one with --yices", err)
	}
	return path, err
}

func (c *Checker) start(ctx context.Context, noRuns bool) (*check.Checker, error) {
	pool, err := c.Solvers(ctx)
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	options := c.options.Options
	if noRuns {
		options.Depth = 0
	}
	if c.engines[options.Depth] == nil {
		c.engines[options.Depth], err = check.New(ctx, pool, options)
	}
	return c.engines[options.Depth], err
}

// DropTranslations frees the translations, which grow with each new formula. The solvers and the
// cache stay, and a check that is under way is not disturbed.
func (c *Checker) DropTranslations() {
	c.mu.Lock()
	defer c.mu.Unlock()
	clear(c.engines)
}

// Close ends the solvers.
func (c *Checker) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed = true; c.pool != nil {
		c.pool.Close()
	}
}

// A Request says what to check, and how strictly. The zero value asks for everything.
type Request struct {
	Selection
	Standard
	// RodinProofs accepts what stays undecided and Rodin has proved, as [proofs.Accept] does. The
	// proofs are read from the disk, and the results that Each is given do not show them yet.
	RodinProofs bool
	// NoRuns looks for no run to a counterexample, so that the verdict comes sooner.
	NoRuns bool
	// Priority, if set, orders the work: the lowest first. It is asked about each obligation once, in
	// model order and before Started. The report is in model order all the same.
	Priority func(*obligations.Obligation) int
	// Started, if set, is told the number of obligations before any is solved.
	Started func(obligations int)
	// Each, if set, is called with each result as it arrives, as [check.Checker.Check] does.
	Each func(*check.Result)
}

// Check gives the selected obligations of a snapshot's valid components their verdicts. The cache
// is saved afterwards, even if ctx ended first.
func (c *Checker) Check(ctx context.Context, s *Snapshot, request Request) (*Report, error) {
	if err := s.CheckScope(c.options.Scope); err != nil {
		return nil, err
	}
	list, warnings, err := s.Obligations(request.Selection)
	if err != nil {
		return nil, err
	}
	engine, err := c.start(ctx, request.NoRuns)
	if err != nil {
		return nil, err
	}
	defer c.save(ctx)
	restore := prioritise(list, request.Priority)
	if request.Started != nil {
		request.Started(len(list))
	}
	outcome, err := engine.Check(ctx, list, request.Each, request.definitions(s)...)
	if err != nil {
		return nil, err
	}
	restore(outcome.Results[:len(list)]) // Those of other projects' theories may follow.
	if request.RodinProofs {
		unusable, err := proofs.Accept(ctx, outcome.Results)
		if err != nil {
			return nil, err
		}
		warnings = append(warnings, unusable...)
	}
	r := &Report{Solver: outcome.Solver, Warnings: append(warnings, outcome.Warnings...), snapshot: s, selection: request.Selection}
	r.Entries = make([]Entry, len(outcome.Results))
	for i, result := range outcome.Results {
		r.Entries[i] = Entry{result, request.judge(result, len(s.models) > 1)}
	}
	return r, nil
}

// prioritise sorts a list, and returns what puts its results back in the first order.
func prioritise(list []*obligations.Obligation, priority func(*obligations.Obligation) int) (restore func([]check.Result)) {
	if priority == nil {
		return func([]check.Result) {}
	}
	place, rank := make(map[*obligations.Obligation]int, len(list)), make([]int, len(list))
	for i, o := range list {
		place[o], rank[i] = i, priority(o)
	}
	slices.SortStableFunc(list, func(a, b *obligations.Obligation) int { return cmp.Compare(rank[place[a]], rank[place[b]]) })
	return func(results []check.Result) {
		for _, r := range slices.Clone(results) {
			slices.SortFunc(r.RestsOn, func(a, b *obligations.Obligation) int { return place[a] - place[b] })
			results[place[r.Obligation]] = r
		}
	}
}

func (c *Checker) save(ctx context.Context) {
	if c.options.Cache == nil {
		return
	}
	if err := c.options.Cache.Save(context.WithoutCancel(ctx)); err != nil && c.options.CacheFailed != nil {
		c.options.CacheFailed(err)
	}
}

// Trace looks for a shortest run of a machine to each target, as [trace.Find] does, within a
// time for the whole search. A fault in evb, or work that overruns its time, leaves every
// target undecided.
func (c *Checker) Trace(ctx context.Context, m *translate.Machine, targets []trace.Target, options trace.Options, timeout time.Duration) ([]trace.Result, error) {
	pool, err := c.Solvers(ctx)
	if err != nil {
		return nil, err
	}
	results, err := schedule.Within(ctx, timeout, func(ctx context.Context) ([]trace.Result, error) {
		return trace.Find(ctx, pool, m, targets, options)
	})
	var fault *schedule.PanicError
	if late := errors.Is(err, context.DeadlineExceeded); ctx.Err() == nil && (late || errors.As(err, &fault)) {
		results = make([]trace.Result, len(targets))
		for i := range results {
			if results[i] = (trace.Result{Depth: -1, Reason: "time ran out", TimedOut: late}); !late {
				results[i].Reason = fault.Error()
			}
		}
		return results, nil
	}
	return results, err
}

// Policies decides the checks of a suite, as [policy.Suite.Run] does.
func (c *Checker) Policies(ctx context.Context, suite *policy.Suite, options policy.Options, plan policy.Schedule) ([]*policy.Result, error) {
	pool, err := c.Solvers(ctx)
	if err != nil {
		return nil, err
	}
	return suite.Run(ctx, pool, options, plan)
}
