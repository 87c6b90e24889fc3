package check

import (
	"context"

	"github.com/evb-toolkit/evb/obligations"
)

func (c *checker) wantsReach(r *Result) bool {
	return c.Depth > 0 && r.Verdict == Refuted && r.Obligation.Kind == obligations.INV
}

func (c *checker) reach(context.Context, *obligations.Obligation) *Reach {
	return &Reach{Reason: "runs are not searched for yet"}
}
