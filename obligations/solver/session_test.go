package solver_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var modes = map[string]solver.Mode{"linear": solver.Linear, "nonlinear": solver.Nonlinear}

func acquire(t testing.TB, pool *solver.Pool, mode solver.Mode) *solver.Session {
	t.Helper()
	s, err := pool.Acquire(t.Context(), mode)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Release)
	return s
}

func expect(t testing.TB, s *solver.Session, commands string, want solver.Status) {
	t.Helper()
	if got, err := s.Check(t.Context(), commands); got != want || err != nil {
		t.Fatalf("Check(%.80q) = %v, %v; want %v", commands, got, err, want)
	}
}

// pigeonhole is unsatisfiable, and takes Yices far longer than any test.
func pigeonhole() string {
	var script, names strings.Builder
	for i := range 30 {
		fmt.Fprintf(&script, "(define h%d::(bitvector 5))(assert (bv-lt h%[1]d 0b11101))", i)
		fmt.Fprintf(&names, " h%d", i)
	}
	return script.String() + "(assert (distinct" + names.String() + "))"
}

func TestAssertionsAccumulate(t *testing.T) {
	s := acquire(t, solvertest.Pool(t), solver.Linear)
	expect(t, s, "(define x::int)(assert (> x 0)) ; ends in a comment", solver.Sat)
	expect(t, s, "(assert (< x 2))", solver.Sat)
	expect(t, s, "(assert (/= x 1))", solver.Unsat)
	expect(t, s, "(assert (= x 1))", solver.Unsat)
}

func TestAContradictionDoesNotReachTheNextSession(t *testing.T) {
	for name, mode := range modes {
		t.Run(name, func(t *testing.T) {
			pool := solvertest.Pool(t)
			first := acquire(t, pool, mode)
			expect(t, first, "(define x::int)(assert (> x 0))", solver.Sat)
			first.Push()
			expect(t, first, "(assert false)(assert true)", solver.Unsat)
			first.Release()
			second := acquire(t, pool, mode)
			expect(t, second, "(assert (< x 0))", solver.Sat) // Only the same process knows x.
			if first.Prefix() == second.Prefix() {
				t.Errorf("both sessions have the prefix %q", first.Prefix())
			}
		})
	}
}

func TestPopMatchesAPushThatYicesIgnored(t *testing.T) {
	for name, mode := range modes {
		t.Run(name, func(t *testing.T) {
			s := acquire(t, solvertest.Pool(t), mode)
			expect(t, s, "(define x::int)(assert (> x 0))", solver.Sat)
			s.Push()
			if err := s.Send(t.Context(), "(assert false)"); err != nil {
				t.Fatal(err)
			}
			s.Push()
			s.Push()
			expect(t, s, "(assert (= x 1))", solver.Unsat)
			s.Pop()
			s.Pop()
			expect(t, s, "", solver.Unsat)
			s.Pop()
			s.Push()
			s.Pop()
			s.Push()
			expect(t, s, "(assert (= x 0))", solver.Unsat)
			s.Pop()
			expect(t, s, "(assert (= x 2))", solver.Sat)
		})
	}
}

func TestMisuseIsAnError(t *testing.T) {
	pool := solvertest.Pool(t)
	for name, misuse := range map[string]func(*solver.Session) string{
		"push as text":     func(*solver.Session) string { return "(push)" },
		"spaced push":      func(*solver.Session) string { return "(assert false)( push )" },
		"check as text":    func(*solver.Session) string { return "(check)" },
		"pop without push": func(s *solver.Session) string { s.Pop(); return "" },
		"after release":    func(s *solver.Session) string { s.Release(); return "" },
	} {
		s := acquire(t, pool, solver.Linear)
		if status, err := s.Check(t.Context(), misuse(s)); status != solver.Unknown || err == nil {
			t.Errorf("%s: got %v, %v; want an error", name, status, err)
		}
	}
}

func TestValues(t *testing.T) {
	s := acquire(t, solvertest.Pool(t), solver.Linear)
	huge := "-" + strings.Repeat("9", 300)
	expect(t, s, `(define-type S)(define a::S)(define b::S)(define f::(-> S bool))
		(define x::int)(define v::(bitvector 70))(define free::int)
		(assert (and (f a) (not (f b)) (= x `+huge+`) (= v (mk-bv 70 6))))`, solver.Sat)
	values, err := s.Values(t.Context(), []string{"(f a)", "(f b)", "x", "v", "a", "b", "free"})
	if err != nil {
		t.Fatal(err)
	}
	x, _ := values[2].Int()
	v, _ := values[3].Int()
	_, isNumber := values[6].Int()
	if !values[0].Bool() || values[1].Bool() || x.String() != huge || v.String() != "6" || values[4] == values[5] || !isNumber {
		t.Errorf("wrong values: %v", values)
	}
}

func TestValuesWithoutAModelIsAnError(t *testing.T) {
	s := acquire(t, solvertest.Pool(t), solver.Linear)
	expect(t, s, "(define x::int)(assert false)", solver.Unsat)
	if values, err := s.Values(t.Context(), []string{"x"}); err == nil {
		t.Errorf("got %v", values)
	}
}

func TestProductsNeedTheNonlinearMode(t *testing.T) {
	const square = "(define x::int)(assert (= (* x x) 3))"
	pool := solvertest.Pool(t)
	s := acquire(t, pool, solver.Linear)
	var refusal *solver.Error
	if _, err := s.Check(t.Context(), square); !errors.As(err, &refusal) || !strings.Contains(refusal.Output, "non-linear") {
		t.Errorf("got %v, want Yices's own message", err)
	}
	s.Release()
	expect(t, acquire(t, pool, solver.Linear), "", solver.Sat)
	expect(t, acquire(t, pool, solver.Nonlinear), square, solver.Unsat)
}

func TestLargeExchangesDoNotDeadlock(t *testing.T) {
	s := acquire(t, solvertest.Pool(t), solver.Linear)
	expect(t, s, "(define v::(bitvector 64))", solver.Sat)
	if values, err := s.Values(t.Context(), slices.Repeat([]string{"v"}, 50000)); len(values) != 50000 {
		t.Fatalf("got %d values, %v", len(values), err)
	}
	// Each assertion after the first draws a complaint while more are being sent.
	expect(t, s, strings.Repeat("(assert false)\n", 50000), solver.Unsat)
}

func TestADeadlineEndsTheCheck(t *testing.T) {
	pool := solvertest.Pool(t)
	s := acquire(t, pool, solver.Linear)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if status, err := s.Check(ctx, pigeonhole()); status != solver.Unknown || !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v, %v", status, err)
	}
	if _, err := s.Check(t.Context(), ""); err == nil {
		t.Error("the session went on after its process was killed")
	}
	s.Release()
	expect(t, acquire(t, pool, solver.Linear), "", solver.Sat)
}

func TestCloseEndsBusyProcesses(t *testing.T) {
	pool := solvertest.Pool(t)
	s := acquire(t, pool, solver.Linear)
	time.AfterFunc(20*time.Millisecond, pool.Close)
	if status, err := s.Check(t.Context(), pigeonhole()); status != solver.Unknown || err == nil {
		t.Errorf("got %v, %v", status, err)
	}
	if _, err := pool.Acquire(t.Context(), solver.Linear); !errors.Is(err, solver.ErrClosed) {
		t.Errorf("Acquire after Close: %v", err)
	}
}

func TestProcessesAreRecycledAndTranscriptsReplay(t *testing.T) {
	var transcripts []*bytes.Buffer
	pool := solvertest.Pool(t)
	pool.Transcript = func(solver.Mode) io.Writer {
		transcripts = append(transcripts, new(bytes.Buffer))
		return transcripts[len(transcripts)-1]
	}
	for range 8 {
		s := acquire(t, pool, solver.Linear)
		var definitions strings.Builder
		for i := range 1000 {
			fmt.Fprintf(&definitions, "(define %s%d::bool)", s.Prefix(), i)
		}
		expect(t, s, definitions.String()+"(assert false)", solver.Unsat)
		s.Release()
	}
	if len(transcripts) != 2 {
		t.Fatalf("%d processes served 8,000 definitions, want 2", len(transcripts))
	}
	if got := strings.Count(solvertest.Run(t, "", transcripts[1].String()), "unsat"); got != 4 {
		t.Errorf("the replay of two sessions printed unsat %d times, want 4", got)
	}
}

func BenchmarkSession(b *testing.B) {
	pool := solvertest.Pool(b)
	for b.Loop() {
		s, err := pool.Acquire(b.Context(), solver.Linear)
		if err != nil {
			b.Fatal(err)
		}
		expect(b, s, fmt.Sprintf("(define %sx::int)(assert (> %[1]sx 0))", s.Prefix()), solver.Sat)
		s.Release()
	}
}

func BenchmarkCheckAndRead500Values(b *testing.B) {
	s := acquire(b, solvertest.Pool(b), solver.Linear)
	var names []string
	for i := range 500 {
		names = append(names, fmt.Sprint("p", i))
		expect(b, s, "(define "+names[i]+"::bool)", solver.Sat)
	}
	for b.Loop() {
		expect(b, s, "(assert (or p1 p2))", solver.Sat)
		if _, err := s.Values(b.Context(), names); err != nil {
			b.Fatal(err)
		}
	}
}
