package prove

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/internal/corpustest"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var (
	tunedOrder  = flag.String("order", "deep", "the order of search whose costs BenchmarkTune varies")
	tunedSample = flag.Int("sample", 8, "the most hard obligations that BenchmarkTune takes from one component")
	tunedSweeps = flag.Int("sweeps", 1, "how often BenchmarkTune varies each cost")
)

type knob struct {
	name  string
	value *int
	least int
}

func (c *costs) knobs() []knob {
	return []knob{
		{"generative", &c.generative, 0}, {"lazy", &c.lazy, 0}, {"partial", &c.partial, 0}, {"premise", &c.premise, 0}, {"foreign", &c.foreign, 0}, {"aside", &c.aside, 0}, {"forward", &c.forward, 0}, {"unanchored", &c.unanchored, 0},
		{"undecided", &c.undecided, 0}, {"guessed", &c.guessed, 0}, {"typing", &c.typing, 0}, {"boundary", &c.boundary, 0},
		{"window", &c.window, 0}, {"thin", &c.thin, 0}, {"patience", &c.patience, 1}, {"batch", &c.batch, 1},
		{"idle", &c.idle, 0}, {"old", &c.old, 0}, {"common", &c.common, 0}, {"guard", &c.guard, 1}, {"unrelated", &c.unrelated, 1},
		{"unfolding", &c.unfolding, 0}, {"unbounded", &c.unbounded, 0}, {"repetition", &c.repetition, 0}, {"smallSet", &c.smallSet, 0},
		{"counting", &c.counting, 0}, {"extensionality", &c.extensionality, 0}, {"linearisation", &c.linearisation, 0},
	}
}

// BenchmarkTune varies the costs of one order of search, one at a time, and keeps each change that
// proves at least two more of the hard obligations in one half of $EVB_CORPUS, or as many in clearly fewer steps.
// It reports what the old and the new costs prove in both halves. Hard means that a thorough try proves it, and a quick one does not.
func BenchmarkTune(b *testing.B) {
	old := map[string]*costs{"usual": &usual, "backward": &backward, "narrow": &narrow, "deep": &deep, "eager": &eager}[*tunedOrder]
	if old == nil {
		b.Fatalf("no order is called %s", *tunedOrder)
	}
	tuning, heldOut := corpustest.Halves(b)
	t := tuner{b, New(solvertest.Pool(b))}
	hard, tuned := t.hard(tuning), *old
	start := t.score(hard, tuned)
	best := start
	for range *tunedSweeps {
		for _, k := range tuned.knobs() {
			for _, direction := range []int{1, -1} {
				was := *k.value
				if *k.value += direction * max(1, was/2); *k.value >= k.least {
					if s := t.score(hard, tuned); s.beats(best) {
						fmt.Printf("%s: %d, not %d: %+v\n", k.name, *k.value, was, s)
						best = s
						break
					}
				}
				*k.value = was
			}
		}
	}
	fmt.Printf("%s = %+v\ntuning half, of %d: %+v, and before %+v\n", *tunedOrder, tuned, len(hard), best, start)
	hard = t.hard(heldOut)
	fmt.Printf("other half, of %d: %+v, and before %+v\n", len(hard), t.score(hard, tuned), t.score(hard, *old))
	b.ReportMetric(0, "ns/op")
}

type tuner struct {
	*testing.B
	prover *Prover
}

type score struct{ proved, steps int }

func (s score) beats(other score) bool {
	return s.proved > other.proved+1 || s.proved >= other.proved && s.steps < other.steps/100*97
}

func (t tuner) hard(projects [][]*obligations.Obligation) (hard []*obligations.Obligation) {
	taken := map[[2]string]int{}
	for _, o := range slices.Concat(projects...) {
		component := [2]string{o.Project, o.Component}
		if taken[component] == *tunedSample || t.proves(o, Quick) {
			continue
		}
		if taken[component]++; t.proves(o, Thorough) {
			hard = append(hard, o)
		}
	}
	return hard
}

func (t tuner) proves(o *obligations.Obligation, effort Effort) bool {
	hypotheses, goal := o.Sequent()
	outcome, err := t.prover.Prove(t.Context(), hypotheses, goal, effort)
	if err != nil {
		t.Fatalf("%s: %v", o.FullName(), err)
	}
	return outcome.Proved
}

func (t tuner) score(list []*obligations.Obligation, c costs) (s score) {
	const steps = 600_000
	for _, o := range list {
		if proved, spent := t.try(o, plan{short: []strategy{{&c, steps, plain}}}); proved {
			s.proved, s.steps = s.proved+1, s.steps+spent
		} else {
			s.steps += max(spent, steps)
		}
	}
	return s
}

func (t tuner) try(o *obligations.Obligation, p plan) (proved bool, steps int) {
	w := t.prover.takeWorkspace()
	defer t.prover.returnWorkspace(w)
	hypotheses, goal := o.Sequent()
	d := &derivation{workspace: w, plan: p, used: &usage{}}
	return d.derive(t.Context(), hypotheses, goal, false) == nil, d.spent
}
