package main

// These tests disturb a check while Yices is at work.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// pigeonhole has one theorem, which is true and far too hard for Yices.
func pigeonhole() string {
	const pigeons = 16
	var names, ranges, shared []string
	for i := range pigeons {
		names = append(names, fmt.Sprint("p", i))
		ranges = append(ranges, fmt.Sprintf("p%d ∈ 1‥%d", i, pigeons-1))
		for j := range i {
			shared = append(shared, fmt.Sprintf("p%d = p%d", i, j))
		}
	}
	return fmt.Sprintf("context c\nconstants %s\naxioms\n@holes %s\ntheorem @shared %s\nend\n",
		strings.Join(names, " "), strings.Join(ranges, " ∧ "), strings.Join(shared, " ∨ "))
}

// A liveRun is an evb process in a folder of its own, whose solvers are logged.
type liveRun struct {
	*testing.T
	dir            string
	cmd            *exec.Cmd
	stdout, stderr string // files
}

func newLiveRun(t *testing.T, model string) *liveRun {
	t.Helper()
	dir := t.TempDir()
	r := &liveRun{T: t, dir: dir, stdout: filepath.Join(dir, "stdout"), stderr: filepath.Join(dir, "stderr")}
	r.write("c.eventb", model)
	r.write("yices", fmt.Sprintf("echo $$ >>pids; exec '%s' \"$@\"\n", solvertest.Path(t)))
	return r
}

// write writes a file, and makes a shell script of the one named yices.
func (r *liveRun) write(name, text string) {
	r.Helper()
	if name == "yices" {
		text = "#!/bin/sh\n" + text
	}
	syscall.ForkLock.RLock() // A child that inherits the open file keeps it from being run.
	defer syscall.ForkLock.RUnlock()
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(text), 0o755); err != nil {
		r.Fatal(err)
	}
}

func (r *liveRun) read(path string) string {
	text, _ := os.ReadFile(path)
	return string(text)
}

func (r *liveRun) start(args ...string) {
	r.Helper()
	r.cmd = exec.CommandContext(r.Context(), "evb", append([]string{"check", "--yices", "./yices"}, args...)...)
	r.cmd.Dir, r.cmd.Env = r.dir, append(os.Environ(), "XDG_CACHE_HOME="+filepath.Join(r.dir, ".cache"))
	stdout, err1 := os.Create(r.stdout)
	stderr, err2 := os.Create(r.stderr)
	r.cmd.Stdout, r.cmd.Stderr = stdout, stderr
	if err := errors.Join(err1, err2, r.cmd.Start(), stdout.Close(), stderr.Close()); err != nil {
		r.Fatal(err)
	}
}

// await polls until the condition holds.
func (r *liveRun) await(what string, condition func() bool) {
	r.Helper()
	for end := time.Now().Add(3 * time.Minute); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(end) {
			r.Fatalf("gave up waiting for %s\n%s%s", what, r.read(r.stdout), r.read(r.stderr))
		}
	}
}

// solvers returns the processor time, in ticks, of each solver that is alive.
func (r *liveRun) solvers() map[int]int {
	alive := map[int]int{}
	for _, word := range strings.Fields(r.read(filepath.Join(r.dir, "pids"))) {
		_, status, _ := strings.Cut(r.read("/proc/"+word+"/stat"), ") ")
		if fields := strings.Fields(status); len(fields) > 0 && fields[0] != "Z" {
			pid, _ := strconv.Atoi(word)
			alive[pid], _ = strconv.Atoi(fields[11])
		}
	}
	return alive
}

// signalBusySolvers signals the solvers that are deep in a query, if there are any.
func (r *liveRun) signalBusySolvers(signal syscall.Signal) (found bool) {
	for pid, ticks := range r.solvers() {
		found = ticks >= 3 && syscall.Kill(pid, signal) == nil || found
	}
	return found
}

// finish waits for evb and its solvers to end, and checks the exit code.
func (r *liveRun) finish(want int) {
	r.Helper()
	_ = r.cmd.Wait()
	if got := r.cmd.ProcessState.ExitCode(); got != want {
		r.Errorf("exit code %d, want %d\n%s%s", got, want, r.read(r.stdout), r.read(r.stderr))
	}
	r.await("the solvers to end", func() bool { return len(r.solvers()) == 0 })
}

type reportedResult struct {
	Verdict, Reason string
	Cached          bool
}

func (r *liveRun) onlyResult() reportedResult {
	r.Helper()
	var report struct{ Results []reportedResult }
	if err := json.Unmarshal([]byte(r.read(r.stdout)), &report); err != nil || len(report.Results) != 1 {
		r.Fatalf("%v in %s", err, r.read(r.stdout))
	}
	return report.Results[0]
}

func TestAKilledSolverGivesUnknownAndIsNotCached(t *testing.T) {
	t.Parallel()
	r := newLiveRun(t, pigeonhole())
	r.start("--format", "json", "--timeout", "1m")
	r.await("the report", func() bool {
		r.signalBusySolvers(syscall.SIGKILL)
		return r.read(r.stdout) != ""
	})
	r.finish(3)
	if got := r.onlyResult(); got.Verdict != "unknown" || !strings.Contains(got.Reason, "signal: killed") {
		t.Errorf("got %+v", got)
	}
	r.start("--format", "json", "--timeout", "50ms")
	r.finish(3)
	if got := r.onlyResult(); got.Cached {
		t.Errorf("the failure was cached: %+v", got)
	}
}

func TestAFrozenSolverRunsOutOfTime(t *testing.T) {
	t.Parallel()
	r := newLiveRun(t, pigeonhole())
	// On a busy machine the time may run out before any solver is deep in a query.
	frozen := false
	for timeout := 2 * time.Second; !frozen && timeout < time.Minute; timeout *= 2 {
		r.start("--format", "json", "--no-cache", "--timeout", timeout.String())
		r.await("the report", func() bool {
			frozen = r.signalBusySolvers(syscall.SIGSTOP) || frozen
			return r.read(r.stdout) != ""
		})
		r.finish(3)
	}
	if got := r.onlyResult(); !frozen || got.Verdict != "unknown" || !strings.Contains(got.Reason, "out of time") {
		t.Errorf("froze a solver: %v; got %+v", frozen, got)
	}
}

func TestEndingEvbLeavesNoSolverAndNoHalfReport(t *testing.T) {
	for signal, code := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 130, syscall.SIGKILL: -1} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			r := newLiveRun(t, pigeonhole())
			r.write("report.json", "the old report")
			r.start("--format", "json", "-o", "report.json", "--timeout", "1h")
			r.await("a busy solver", func() bool { return r.signalBusySolvers(0) })
			if err := r.cmd.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			r.finish(code)
			if got := r.read(filepath.Join(r.dir, "report.json")) + r.read(r.stdout); got != "the old report" {
				t.Errorf("the report and the output are now %q", got)
			}
		})
	}
}

func TestWatchSurvivesAHalfWrittenFile(t *testing.T) {
	t.Parallel()
	const model = "context c\nconstants n\naxioms\n@a n > 1\ntheorem @b n > 0\ntheorem @c n > %d\nend\n"
	r := newLiveRun(t, fmt.Sprintf(model, 1))
	printed := func(path, text string) {
		t.Helper()
		r.await(text, func() bool { return strings.Contains(r.read(path), text) })
	}
	r.start("--watch")
	printed(r.stdout, "2 obligations: 2 proved")
	r.write("c.eventb", model[:30])
	printed(r.stderr, "error")
	r.write("c.eventb", pigeonhole()) // A long check gives way to the next save.
	r.await("a busy solver", func() bool { return r.signalBusySolvers(0) })
	r.write("c.eventb", fmt.Sprintf(model, 2))
	printed(r.stdout, "1 proved, 1 refuted")
	printed(r.stdout, "1 from the cache")
	if err := r.cmd.Process.Signal(syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	r.finish(130)
}

func TestRunsThatShareACacheAgree(t *testing.T) {
	t.Parallel()
	cache := "XDG_CACHE_HOME=" + t.TempDir()
	reports := make([]bytes.Buffer, 4)
	var runs []*exec.Cmd
	for i := range reports {
		cmd := exec.CommandContext(t.Context(), "evb", "check", "../../models/socialnet-draft", "-v", "--depth", "0", "--timeout", "1m", "--yices", solvertest.Path(t))
		cmd.Env, cmd.Stdout = append(os.Environ(), cache), &reports[i]
		runs = append(runs, cmd)
	}
	// The last run reads what the others wrote at the same time.
	for batch := range slices.Chunk(runs, len(runs)-1) {
		for _, cmd := range batch {
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
		}
		for _, cmd := range batch {
			if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 1 {
				t.Errorf("exit code %d, want 1", cmd.ProcessState.ExitCode())
			}
		}
	}
	untimed := func(i int) string { return reports[i].String()[:max(bytes.LastIndexByte(reports[i].Bytes(), '('), 0)] }
	for i := range reports {
		if untimed(i) != untimed(0) {
			t.Errorf("one run printed\n%s\nand another\n%s", untimed(0), untimed(i))
		}
	}
	if last := reports[len(reports)-1].String(); !strings.Contains(last, "from the cache") {
		t.Errorf("the last run printed\n%s", last)
	}
}
