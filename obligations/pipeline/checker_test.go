package pipeline_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

func newChecker(t testing.TB, options check.Options) *pipeline.Checker {
	options.Timeout = time.Minute
	c := pipeline.NewChecker(pipeline.Options{Options: options, Yices: solvertest.Path(t)})
	t.Cleanup(c.Close)
	return c
}

// solved checks a snapshot, and lists what was not cached and what failed.
func solved(t testing.TB, c *pipeline.Checker, s *pipeline.Snapshot) (names, failed []string) {
	t.Helper()
	streamed := 0
	report, err := c.Check(t.Context(), s, pipeline.Request{Each: func(*check.Result) { streamed++ }})
	if err != nil {
		t.Error(err)
		return nil, nil
	}
	if streamed != len(report.Entries) {
		t.Errorf("%d of %d results were streamed", streamed, len(report.Entries))
	}
	for _, e := range report.Entries {
		if !e.Cached {
			names = append(names, e.Obligation.FullName())
		}
		if e.Standing != pipeline.Passed {
			failed = append(failed, e.Obligation.FullName())
		}
	}
	return names, failed
}

func TestALiveCheckerSolvesOnlyWhatAnEditTouches(t *testing.T) {
	c, first := newChecker(t, check.Options{}), open(t, tank)
	if names, failed := solved(t, c, first); len(names) != 4 || failed != nil {
		t.Fatalf("at first it solved %v, and %v failed", names, failed)
	}
	want := []string{"a/fill/level/INV"}
	if names, failed := solved(t, c, edit(t, first, "a.eventb", "level < top", "level ≤ top")); !slices.Equal(names, want) || !slices.Equal(failed, want) {
		t.Errorf("after the edit it solved %v, and %v failed", names, failed)
	}
	if names, failed := solved(t, c, first); names != nil || failed != nil {
		t.Errorf("with the edit undone it solved %v, and %v failed", names, failed)
	}
}

func TestChecksOfDifferentSnapshotsCanOverlap(t *testing.T) {
	c, first := newChecker(t, check.Options{}), open(t, tank)
	var checks sync.WaitGroup
	for _, guard := range []string{"level < top", "level ≤ top", "level < 3", "level > 3"} {
		s := edit(t, first, "a.eventb", "level < top", guard)
		checks.Add(1)
		go func() {
			defer checks.Done()
			if _, failed := solved(t, c, s); (failed == nil) != (guard == "level < top" || guard == "level < 3") {
				t.Errorf("with %s, %v failed", guard, failed)
			}
		}()
	}
	checks.Wait()
}

func TestACancelledCheckKeepsWhatItFinishedAndNothingElse(t *testing.T) {
	dir, s := t.TempDir(), open(t, tank)
	c := newChecker(t, check.Options{Jobs: 1, Cache: check.OpenCache(dir, "tank")})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if report, err := c.Check(ctx, s, pipeline.Request{Each: func(*check.Result) { cancel() }}); report != nil || !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, %v", report, err)
	}
	for _, next := range []*pipeline.Checker{newChecker(t, check.Options{Cache: check.OpenCache(dir, "tank")}), c} {
		if names, failed := solved(t, next, s); len(names) != 3 || failed != nil {
			t.Errorf("afterwards it solved %v, and %v failed", names, failed)
		}
	}
}

func TestACacheThatIsNotItsOwnIsIgnored(t *testing.T) {
	dir, s := t.TempDir(), open(t, tank)
	solved(t, newChecker(t, check.Options{Cache: check.OpenCache(dir, "tank")}), s)
	files, _ := filepath.Glob(filepath.Join(dir, "*"))
	whole, err := os.ReadFile(files[0])
	if err != nil {
		t.Fatal(err)
	}
	flipped := slices.Clone(whole)
	flipped[len(flipped)-5] ^= 1
	older := append([]byte("evb cache 1"), whole[len("evb cache 1"):]...)
	for name, data := range map[string][]byte{"cut": whole[:len(whole)/2], "flipped": flipped, "older": older, "foreign": []byte("SQLite format 3\x00")} {
		if err := os.WriteFile(files[0], data, 0o600); err != nil {
			t.Fatal(err)
		}
		if names, failed := solved(t, newChecker(t, check.Options{Cache: check.OpenCache(dir, "tank")}), s); len(names) != 4 || failed != nil {
			t.Errorf("%s: it solved %v, and %v failed", name, names, failed)
		}
	}
}
