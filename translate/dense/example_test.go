package dense_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// The pair (i, j) of a relation with m columns is bit i·m + j.
func Example() {
	ops := dense.Ops{G: term.NewGraph()}
	r := ops.Product(dense.Singleton(2, 1), dense.Complement(dense.Empty(3)))
	for i, bit := range ops.SubtractRange(r, dense.Singleton(3, 0)).Bits {
		if bit == term.True {
			fmt.Printf("bit %d is %d ↦ %d\n", i, i/r.Columns, i%r.Columns)
		}
	}
	// Output:
	// bit 4 is 1 ↦ 1
	// bit 5 is 1 ↦ 2
}
