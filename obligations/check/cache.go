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

// A Cache keeps findings from one check to the next, for the same settings, build of this
// program and solvers. A proof is reused while the hypotheses that it needs are there, and a
// counterexample while the evaluator confirms it. What came of a time-out is not reused under
// a longer limit, and what came of a failure is not kept. A cache that is damaged or cannot
// be read is simply empty.
type Cache struct{ store *store.Store }

// NewCache returns an empty cache that has no file.
func NewCache() *Cache { return &Cache{store.New()} }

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

func recall[T any](c *Checker, k key) (value T, ok bool) {
	if c.options.Cache == nil {
		return value, false
	}
	var r record[T]
	text, ok := c.options.Cache.store.Get(k)
	if !ok || json.Unmarshal([]byte(text), &r) != nil || r.Limit != 0 && r.Limit < c.options.Timeout {
		return value, false
	}
	return r.Value, true
}

func remember[T any](ctx context.Context, c *Checker, k key, value T, f footing) {
	if c.options.Cache == nil || f == faulty || ctx.Err() != nil {
		return
	}
	r := record[T]{Value: value}
	if f == timedOut {
		r.Limit = c.options.Timeout
	}
	if text, err := json.Marshal(r); err == nil {
		c.options.Cache.store.Put(k, string(text))
	}
}

// identifySolvers finds Yices's version, and the settings on which the cache depends.
func (c *Checker) identifySolvers(ctx context.Context) (err error) {
	c.version, err = c.solverVersion(ctx, c.pool.Path())
	if err == nil && !strings.HasPrefix(c.version, "Yices ") {
		err = fmt.Errorf("%s is not Yices: its version is %.80q", c.pool.Path(), c.version)
	}
	if err != nil || c.options.Cache == nil {
		return err
	}
	self, err := os.Executable()
	var build key
	if err == nil {
		build, err = fingerprint(self)
	}
	if err != nil {
		c.options.Cache = NewCache() // Findings of one build could not be told from another's.
	}
	settings := []any{build, c.options.NoProver, c.options.NoSearch, c.options.Scope}
	for _, path := range c.solverPaths() {
		version, err := c.solverVersion(ctx, path)
		if err != nil {
			return err
		}
		program, _ := fingerprint(path) // A program may be runnable and not readable.
		settings = append(settings, version, program)
	}
	c.settings = digest(settings...)
	return nil
}

func (c *Checker) solverPaths() []string {
	paths := []string{c.pool.Path()}
	for _, external := range c.options.Also {
		paths = append(paths, external.Path)
	}
	return paths
}

// solverVersion asks a program for its version, unless the file is unchanged
// since it was last asked.
func (c *Checker) solverVersion(ctx context.Context, path string) (string, error) {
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
