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
				ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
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
