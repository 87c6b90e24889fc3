//go:build external && unix

package check_test

import (
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/internal/corpustest"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/logic"
)

// sampleStride takes one obligation in so many, evenly.
const sampleStride = 12

// BenchmarkBesideZ3 checks a sample of the obligations of the half of $EVB_CORPUS that the prover is not tuned on,
// with the default settings and one job. The baseline gives each one's SMT-LIB export to a new Z3 process,
// for 2 s of processor time. Totals are CPU time, solvers included; writing the exports is not counted.
// evb's median is wall time, since a shared solver's CPU time cannot be split by obligation.
func BenchmarkBesideZ3(b *testing.B) {
	z3, err := solver.FindExternal("z3")
	if err != nil {
		b.Skip("needs z3")
	}
	var ours, theirs tally
	for _, sample := range sampleCorpus(b) {
		before := cpuTime(b, syscall.RUSAGE_SELF) + cpuTime(b, syscall.RUSAGE_CHILDREN)
		pool := solver.NewPool(solvertest.Path(b))
		outcome, err := check.Run(b.Context(), pool, sample, check.Options{Jobs: 1})
		if pool.Close(); err != nil {
			b.Fatal(err)
		}
		ours.total += cpuTime(b, syscall.RUSAGE_SELF) + cpuTime(b, syscall.RUSAGE_CHILDREN) - before
		for _, r := range outcome.Results {
			ours.add(r.Elapsed, r.Verdict == check.Proved)
			took, proved := askOnce(b, z3, r.Obligation)
			theirs.add(took, proved)
			theirs.total += took
		}
	}
	ours.report(b, "evb")
	theirs.report(b, "z3")
	b.ReportMetric(float64(len(ours.each)), "obligations")
	b.ReportMetric(0, "ns/op")
}

func sampleCorpus(b *testing.B) (samples [][]*obligations.Obligation) {
	_, heldOut := corpustest.Halves(b)
	seen := 0
	for _, list := range heldOut {
		samples = append(samples, slices.DeleteFunc(list, func(*obligations.Obligation) bool {
			seen++
			return seen%sampleStride != 0
		}))
	}
	return samples
}

func askOnce(b *testing.B, z3 solver.External, o *obligations.Obligation) (cpu time.Duration, proved bool) {
	hypotheses, goal := o.Sequent()
	script, err := logic.SMTLIB(b.Context(), hypotheses, goal)
	if err != nil {
		b.Fatalf("%s: %v", o.FullName(), err)
	}
	ctx, cancel := schedule.Limit(schedule.Metered(b.Context()), check.DefaultTimeout)
	defer cancel()
	before := cpuTime(b, syscall.RUSAGE_CHILDREN)
	status, err := z3.Check(ctx, script)
	if err != nil && ctx.Err() == nil {
		b.Fatalf("%s: %v", o.FullName(), err)
	}
	return cpuTime(b, syscall.RUSAGE_CHILDREN) - before, status == solver.Unsat
}

func cpuTime(b *testing.B, who int) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(who, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

type tally struct {
	total  time.Duration
	each   []time.Duration
	proved int
}

func (t *tally) add(took time.Duration, proved bool) {
	if t.each = append(t.each, took); proved {
		t.proved++
	}
}

func (t *tally) report(b *testing.B, name string) {
	slices.Sort(t.each)
	b.ReportMetric(t.total.Seconds(), name+"-cpu-s")
	b.ReportMetric(1000*t.each[len(t.each)/2].Seconds(), name+"-median-ms")
	b.ReportMetric(float64(t.proved), name+"-proved")
}
