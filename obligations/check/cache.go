package check

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/obligations/check/internal/store"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// A Cache keeps findings from one run to the next. A finding is reused only
// for the same sequent, settings, build of this program and solvers. What came
// of a time-out is not reused under a longer limit, and what came of a failure
// is not kept. A cache that is damaged or cannot be read is simply empty.
type Cache struct{ store *store.Store }

// OpenCache reads the cache of the given name, usually a project's path, from dir.
func OpenCache(dir, name string) *Cache { return &Cache{store.Open(dir, name)} }

// Save writes what runs have added, also runs that were interrupted.
func (c *Cache) Save(ctx context.Context) error { return c.store.Save(ctx) }

// A record is a value in the cache.
type record[T any] struct {
	Value T
	// Limit is the time that proved too short, if more might change the value.
	Limit time.Duration `json:",omitempty"`
}

func recall[T any](c *checker, k key) (value T, ok bool) {
	if c.Cache == nil {
		return value, false
	}
	var r record[T]
	text, ok := c.Cache.store.Get(k)
	if !ok || json.Unmarshal([]byte(text), &r) != nil || r.Limit != 0 && r.Limit < c.Timeout {
		return value, false
	}
	return r.Value, true
}

func remember[T any](ctx context.Context, c *checker, k key, value T, f footing) {
	if c.Cache == nil || f == faulty || ctx.Err() != nil {
		return
	}
	r := record[T]{Value: value}
	if f == timedOut {
		r.Limit = c.Timeout
	}
	if text, err := json.Marshal(r); err == nil {
		c.Cache.store.Put(k, string(text))
	}
}

// A counterexample is kept as it is shown, which depends on more than the
// sequent. So it goes under a key of its own.
func (c *checker) rememberFinding(ctx context.Context, sequentKey key, r *Result, f footing) {
	if r.Verdict != Refuted {
		remember(ctx, c, sequentKey, r.Finding, f)
		return
	}
	remember(ctx, c, sequentKey, Finding{Verdict: Refuted}, f)
	remember(ctx, c, c.keys.counterexample(sequentKey, r.Obligation), r.Finding, f)
}

func (c *checker) recallFinding(sequentKey key, r *Result) (ok bool) {
	r.Finding, ok = recall[Finding](c, sequentKey)
	if ok && r.Verdict == Refuted {
		r.Finding, ok = recall[Finding](c, c.keys.counterexample(sequentKey, r.Obligation))
	}
	return ok
}

// identifySolvers returns Yices's version, and prepares the keys of the cache.
func (c *checker) identifySolvers(ctx context.Context) (string, error) {
	yices, err := c.solverVersion(ctx, c.pool.Path())
	if err == nil && !strings.HasPrefix(yices, "Yices ") {
		err = fmt.Errorf("%s is not Yices: its version is %.80q", c.pool.Path(), yices)
	}
	if err != nil || c.Cache == nil {
		return yices, err
	}
	self, err := os.Executable()
	var build key
	if err == nil {
		build, err = fingerprint(self)
	}
	if err != nil {
		c.Cache = nil // Findings of one build could not be told from another's.
		return yices, nil
	}
	settings := []any{build, c.NoProver, c.NoSearch, c.Scope}
	for _, path := range c.solverPaths() {
		version, err := c.solverVersion(ctx, path)
		if err != nil {
			return "", err
		}
		program, _ := fingerprint(path) // A program may be runnable and not readable.
		settings = append(settings, version, program)
	}
	c.keys = newKeyMaker(settings...)
	return yices, nil
}

func (c *checker) solverPaths() []string {
	paths := []string{c.pool.Path()}
	for _, external := range c.Also {
		paths = append(paths, external.Path)
	}
	return paths
}

// solverVersion asks a program for its version, unless the file is unchanged
// since it was last asked.
func (c *checker) solverVersion(ctx context.Context, path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return solver.Version(ctx, path)
	}
	k := digest("version", path, info.Size(), info.ModTime().UnixNano())
	if version, ok := recall[string](c, k); ok {
		return version, nil
	}
	version, err := solver.Version(ctx, path)
	if err == nil {
		remember(ctx, c, k, version, firm)
	}
	return version, err
}
