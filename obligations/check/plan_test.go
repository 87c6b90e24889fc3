package check

import (
	"context"
	"errors"
	"reflect"
	"testing"
	"time"
)

func says(f Finding) stepFunc {
	return func(context.Context, *sequent) (answer, error) { return answer{Finding: f}, nil }
}

func waits(ctx context.Context, _ *sequent) (answer, error) {
	<-ctx.Done()
	return answer{}, ctx.Err()
}

func TestDecide(t *testing.T) {
	var (
		stuck  = says(Finding{Verdict: Unknown, Reason: "stuck"})
		proves = says(Finding{Verdict: Proved})
		small  = says(Finding{Verdict: Bounded, Scope: map[string]int{"S": 2}})
		panics = func(context.Context, *sequent) (answer, error) { panic("bug") }
		fails  = func(context.Context, *sequent) (answer, error) {
			return answer{Finding: Finding{Verdict: Proved}}, errors.New("died")
		}
		deaf = func(context.Context, *sequent) (answer, error) {
			<-t.Context().Done()
			return answer{}, nil
		}
	)
	const longer = "a longer --timeout"
	for name, test := range map[string]struct {
		steps   []stepFunc // by prover, search, prover, search
		want    Finding
		footing footing
	}{
		"the last step still gets time": {
			[]stepFunc{waits, waits, waits, proves}, Finding{Verdict: Proved, By: BySearch}, firm,
		},
		"a panic is unknown": {
			[]stepFunc{panics}, Finding{Verdict: Unknown, Reason: "prover: internal error: bug"}, faulty,
		},
		"an answer that comes with an error does not count": {
			[]stepFunc{fails, stuck, stuck}, Finding{Verdict: Unknown, Reason: "prover: died; search: stuck; prover: stuck"}, faulty,
		},
		"a small scope outlives a time-out": {
			[]stepFunc{stuck, small, stuck, waits},
			Finding{Verdict: Bounded, By: BySearch, Scope: map[string]int{"S": 2}, Reason: "prover: stuck; search: out of time", Advice: longer}, timedOut,
		},
		"a small scope does not outlive a doubt": {
			[]stepFunc{stuck, small, stuck, stuck}, Finding{Verdict: Unknown, Reason: "prover: stuck; search: stuck"}, firm,
		},
		"a small scope does not outlive a failure": {
			[]stepFunc{stuck, small, stuck, fails}, Finding{Verdict: Unknown, Reason: "prover: stuck; search: died"}, faulty,
		},
		"a step that ignores its deadline is left behind": {
			[]stepFunc{deaf}, Finding{Verdict: Unknown, Reason: "prover: out of time", Advice: longer}, timedOut,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var plan []step
			for i, run := range test.steps {
				plan = append(plan, step{by: []string{ByProver, BySearch}[i%2], weight: 1, run: run})
			}
			// A busy machine can use up the share of a step that takes no time, but not at every limit.
			var got answer
			for timeout := 200 * time.Millisecond; timeout < time.Minute; timeout *= 4 {
				got = decide(t.Context(), plan, nil, timeout)
				if reflect.DeepEqual(got.Finding, test.want) && got.footing == test.footing {
					return
				}
			}
			t.Errorf("got %+v, want %+v on footing %d", got, test.want, test.footing)
		})
	}
}
