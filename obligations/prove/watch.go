package prove

// This file prints an attempt round by round, for whoever tunes the costs in strategy.go or
// wonders why a proof fails.

import (
	"fmt"
	"io"
)

// Watch makes the prover write each step of its attempts to w, in Event-B notation. It must be
// called before the first proof. Proofs that run at the same time mix their lines.
func (p *Prover) Watch(w io.Writer) { p.watcher = w }

// tell writes one line for whoever watches the proof.
func (w *workspace) tell(format string, args ...any) {
	if w.watcher != nil {
		_, _ = fmt.Fprintf(w.watcher, format+"\n", args...) // A watcher that fails changes no proof.
	}
}
