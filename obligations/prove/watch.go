package prove

// This file prints the steps of a proof, for whoever tunes the costs in strategy.go:
//
//	go test ./obligations/prove -run Watch -v -sequent 'a ⊆ S ;; b ⊆ a |- b ⊆ S'

import (
	"fmt"
	"strconv"

	"github.com/evb-toolkit/evb/translate/logic"
)

// tell writes one line for whoever watches the proof.
func (a *attempt) tell(format string, args ...any) {
	if a.watcher != nil {
		_, _ = fmt.Fprintf(a.watcher, format+"\n", args...) // A watcher that fails changes no proof.
	}
}

// describe writes a term for whoever watches a proof.
func describe(t *logic.Term) string {
	switch {
	case t.Name != "":
		return t.Name
	case t.IsBinder():
		return fmt.Sprintf("(%v %s)", t.Op, describe(t.Args[0]))
	case t.IsAtomic():
		return "#" + strconv.Itoa(int(t.ID))
	}
	function := ""
	if t.Symbol != 0 {
		function = "f" + strconv.Itoa(int(t.Symbol))
	}
	if t.Symbol != 0 && t.Op < logic.Variable {
		function = t.Op.String()
	}
	return string(t.AppendText(nil, function, func(text []byte, leaf *logic.Term) []byte { return append(text, describe(leaf)...) }))
}
