package translate_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
)

func ExampleCheck() {
	model, diagnostics := translate.Check(load.Text(`
		machine counter variables n invariants @natural n ∈ ℕ events
			event INITIALISATION then @start n ≔ 0 end
			event add any amount where @positive amount > 0 then @grow n ≔ n + amount end
		end
		machine capped refines counter variables n events
			event INITIALISATION extends INITIALISATION end
			event add extends add where @fits n + amount ≤ 100 end
		end`))
	fmt.Println(len(diagnostics), "diagnostics")
	for _, guard := range model.Machine("capped").Event("add").Guards {
		fmt.Println(guard.Formula, "from", guard.From)
	}
	// Output:
	// 0 diagnostics
	// amount > 0 from counter
	// n + amount ≤ 100 from capped
}
