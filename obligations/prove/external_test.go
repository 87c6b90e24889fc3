//go:build external

package prove_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

func TestOtherSolversProveNoExportWithACounterexample(t *testing.T) {
	for _, name := range solver.ExternalNames() {
		t.Run(name, func(t *testing.T) {
			external, err := solver.FindExternal(name)
			if err != nil {
				t.Fatal(err)
			}
			checkOnRandomSequents(t, 90, func(hypothesis, goal *formula.Formula) (bool, error) {
				script, err := logic.SMTLIB(t.Context(), []*formula.Formula{hypothesis}, goal)
				if err != nil {
					return false, err
				}
				// Some sequents take for ever. The limit follows the machine's speed at the moment.
				start := time.Now()
				if _, err := external.Check(t.Context(), "(set-logic QF_UF)(check-sat)"); err != nil {
					return false, err
				}
				ctx, cancel := context.WithTimeout(t.Context(), max(300*time.Millisecond, 20*time.Since(start)))
				defer cancel()
				status, err := external.Check(ctx, script)
				if errors.Is(err, context.DeadlineExceeded) {
					return false, nil
				}
				return status == solver.Unsat, err
			})
		})
	}
}
