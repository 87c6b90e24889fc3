package text_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb/text"
)

func Example() {
	p := text.Read("counter.eventb", []byte(`
		machine counter variables n invariants @type n : NAT // never negative
		events event tick any step where @up step > 0 then @add n := n + step end end`))
	text.Respell(p)
	fmt.Print(string(text.WriteMachine(p.Machines[0], text.Unicode)))
	// Output:
	// machine counter
	//
	// variables n
	//
	// invariants
	//   @type n ∈ ℕ // never negative
	//
	// events
	//   event tick
	//     any step
	//     where
	//       @up step > 0
	//     then
	//       @add n ≔ n + step
	//   end
	// end
}
