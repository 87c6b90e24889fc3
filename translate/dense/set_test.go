package dense_test

import (
	"math/bits"
	"testing"

	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// Package bitvec compares every operator with the evaluator. This covers the larger sizes of counting.
func TestCountingOnEverySubset(t *testing.T) {
	ops := dense.Ops{G: term.NewGraph()}
	for size := range 10 {
		for members := range uint(1) << size {
			s := dense.Build(size, func(i int) term.Term { return term.Truth(members>>i&1 == 1) })
			count := bits.OnesCount(members)
			if ops.Card(s) != ops.G.Int(int64(count)) || ops.AtMostOne(s) != term.Truth(count <= 1) {
				t.Fatalf("%0*b is miscounted", size, members)
			}
			for k, more := range ops.Tally(s) {
				if more != term.Truth(count > k) {
					t.Fatalf("bit %d of the tally of %0*b is wrong", k, size, members)
				}
			}
		}
	}
}
