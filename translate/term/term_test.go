package term_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/evb-toolkit/evb/translate/term"
)

// A sample builds random terms, and works out their values in plain Go as it goes.
type sample struct {
	g        *term.Graph
	random   *rand.Rand
	values   map[term.Term]term.Term
	booleans []known[bool]
	integers []known[int64]
}

type known[T any] struct {
	term  term.Term
	value T
}

func pick[T any](s *sample, from []known[T]) known[T] { return from[s.random.IntN(len(from))] }

func choose[T any](condition bool, a, b T) T {
	if condition {
		return a
	}
	return b
}

func newSample(seed uint64) *sample {
	s := &sample{g: term.NewGraph(), random: rand.New(rand.NewPCG(seed, 0)), values: map[term.Term]term.Term{}}
	s.booleans = []known[bool]{{term.True, true}, {term.False, false}}
	for i := range int64(3) {
		p, x, truth, n := s.g.Var("p", term.Bool), s.g.Var("x", term.Int), s.random.IntN(2) == 0, s.random.Int64N(9)-4
		s.values[p], s.values[x] = term.Truth(truth), s.g.Int(n)
		s.booleans = append(s.booleans, known[bool]{p, truth})
		s.integers = append(s.integers, known[int64]{x, n}, known[int64]{s.g.Int(i - 1), i - 1})
	}
	return s
}

func (s *sample) grow() {
	g, k := s.g, s.random.Int64N(5)-2
	p, q, r := pick(s, s.booleans), pick(s, s.booleans), pick(s, s.booleans)
	x, y := pick(s, s.integers), pick(s, s.integers)
	vector := g.Vector([]term.Term{p.term, q.term})
	s.booleans = append(s.booleans, pick(s, []known[bool]{
		{p.term.Not(), !p.value},
		{g.And(p.term, q.term, r.term), p.value && q.value && r.value},
		{g.Or(p.term, q.term), p.value || q.value},
		{g.Implies(p.term, q.term), !p.value || q.value},
		{g.Eq(p.term, q.term), p.value == q.value},
		{g.Ite(p.term, q.term, r.term), choose(p.value, q.value, r.value)},
		{g.Eq(x.term, y.term), x.value == y.value},
		{g.Le(x.term, y.term), x.value <= y.value},
		{g.Lt(x.term, y.term), x.value < y.value},
		{g.Eq(vector, g.Vector([]term.Term{q.term, r.term})), p.value == q.value && q.value == r.value},
		{g.Bit(g.Ite(r.term, vector, g.Vector([]term.Term{q.term, p.term})), 1), choose(r.value, q.value, p.value)},
	}))
	s.integers = append(s.integers, pick(s, []known[int64]{
		{g.Add(x.term, y.term, g.Int(k)), x.value + y.value + k},
		{g.Sub(x.term, y.term), x.value - y.value},
		{g.Scale(x.term, big.NewInt(k)), x.value * k},
		{g.Div(x.term, big.NewInt(4)), x.value >> 2},
		{g.Ite(p.term, x.term, y.term), choose(p.value, x.value, y.value)},
	}))
}

func TestFoldingKeepsTheMeaning(t *testing.T) {
	for seed := range uint64(300) {
		s := newSample(seed)
		for range 60 {
			s.grow()
		}
		model := s.g.Model(s.values)
		for i, p := range s.booleans {
			if model.Apply(p.term) != term.Truth(p.value) {
				t.Fatalf("seed %d: Boolean %d is not %v", seed, i, p.value)
			}
		}
		for i, x := range s.integers {
			if got := s.g.Number(model.Apply(x.term)); got == nil || got.Int64() != x.value {
				t.Fatalf("seed %d: integer %d is %v, want %d", seed, i, got, x.value)
			}
		}
	}
}

func TestEqualTermsAreOneNode(t *testing.T) {
	g := term.NewGraph()
	vector := g.Var("v", 5000)
	bits := g.Bits(vector)
	first := make([]term.Term, len(bits))
	for i := range bits {
		first[i] = g.And(bits[i], bits[i/2].Not())
	}
	size := g.Size()
	for i := range bits {
		if g.Or(bits[i/2], bits[i].Not(), term.False).Not() != first[i] {
			t.Fatalf("term %d was built twice", i)
		}
	}
	huge := new(big.Int).Lsh(big.NewInt(1), 100)
	if g.Size() != size || g.Vector(bits) != vector || g.BigInt(huge) != g.Scale(g.Int(1), huge) {
		t.Error("equal terms differ")
	}
}
