package sorting_test

import (
	"encoding/json"
	"fmt"
	"log"
	"runtime"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/models/generated/sorting"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const n = 100

func start(t testing.TB) *sorting.Machine {
	t.Helper()
	m, err := sorting.New(sorting.DefaultConstants())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func Example() {
	m, err := sorting.New(sorting.DefaultConstants())
	if err != nil {
		log.Fatal(err)
	}
	saved := m.State
	fmt.Println(m.Swap(1, 100), sorting.Apply(m.A, 1), m.State == saved)
	fmt.Println(m.Swap(100, 1), sorting.Apply(m.A, 1), m.State == saved)
	fmt.Println(m.Swap(1, 101))

	text, _ := json.Marshal(sorting.RestrictDomain(m.A, sorting.Between(1, 3)))
	fmt.Println(string(text))
	// Output:
	// <nil> 0 false
	// <nil> 99 true
	// "swap/second": the guard is false
	// [[1,99],[2,98],[3,97]]
}

func ExampleLambda() {
	a := sorting.Lambda(sorting.Between(1, 3).Members(), func(i int64) int64 { return 10 * i })
	a = sorting.Put(a, 2, 0)
	fmt.Println(a, sorting.Apply(a, 3))
	// Output: {(1 ↦ 10), (2 ↦ 0), (3 ↦ 30)} 30
}

func TestDecodingRejectsWhatIsNoArray(t *testing.T) {
	m := start(t)
	before := m.State
	for _, text := range []string{`{}`, `null`, `[1]`, `[[1]]`, `[[1,2,3]]`, `[[1,null]]`, `[[1,"2"]]`, `[[1,2.5]]`, `[[1,9223372036854775808]]`} {
		if err := json.Unmarshal([]byte(`{"A":`+text+`}`), &m.State); err == nil || m.State != before {
			t.Errorf("%s: got %v, and the state %v", text, err, m.State)
		}
	}
}

// swaps yields places, so that each swap gives an array that has not been seen for a long time.
func swaps(step int) (i, j int64) { return int64(step % n), int64((step + 1 + step/n%(n-1)) % n) }

// BenchmarkSwap swaps two members of an array of 100 integers in each iteration.
func BenchmarkSwap(b *testing.B) {
	b.Run("generated", func(b *testing.B) {
		m := start(b)
		b.ReportAllocs()
		for step := 0; b.Loop(); step++ {
			if i, j := swaps(step); m.Swap(i+1, j+1) != nil {
				b.Fatal(i, j)
			}
		}
	})
	b.Run("evaluator", func(b *testing.B) {
		machine := translatetest.Path(b, "../../sorting").Machines[0]
		state, err := animate.Step(b.Context(), machine.Events[0], animate.Values{"n": eval.NewInt(n)}, nil)
		b.ReportAllocs()
		for step, swap := 0, machine.Event("swap"); err == nil && b.Loop(); step++ {
			i, j := swaps(step)
			state, err = animate.Step(b.Context(), swap, state, animate.Values{"i": eval.NewInt(i + 1), "j": eval.NewInt(j + 1)})
		}
		if err != nil {
			b.Fatal(err)
		}
	})
}

// BenchmarkHeap takes a million steps, each to a new state, and reports how much more of the heap is then in use.
func BenchmarkHeap(b *testing.B) {
	const steps, allowed = 1_000_000, 1 << 20
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	m := start(b)
	before, value := live(), int64(n)
	for b.Loop() {
		for range steps {
			if value++; m.Store(1+value%n, value) != nil {
				b.Fatal(value)
			}
		}
	}
	grown := live() - before
	b.ReportMetric(grown, "B-retained")
	if grown > allowed || m.CheckInvariants() != nil {
		b.Errorf("the heap grew by %.0f bytes, and the invariants give %v", grown, m.CheckInvariants())
	}
}
