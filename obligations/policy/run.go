package policy

// This file decides the checks of a suite side by side.

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// A Schedule says how the checks of a suite share the machine.
type Schedule struct {
	Timeout time.Duration // for each check, from when it starts; none if zero
	Jobs    int           // checks decided at once; one for each processor if zero
}

// Run decides every check, and returns the results in their order. Checks share
// no work, so the number of jobs changes nothing but the time that each is left.
// A check that overruns its time, or meets a fault in evb, is Unknown. The error is
// otherwise as for [Check.Run].
func (s *Suite) Run(ctx context.Context, pool *solver.Pool, options Options, plan Schedule) ([]*Result, error) {
	results := make([]*Result, len(s.Checks))
	err := schedule.Each(ctx, len(s.Checks), schedule.Jobs(plan.Jobs), func(ctx context.Context, i int) (err error) {
		c := s.Checks[i]
		results[i], err = schedule.Within(ctx, cmp.Or(max(plan.Timeout, 0), schedule.NoLimit), func(ctx context.Context) (*Result, error) {
			return c.Run(ctx, pool, options)
		})
		if fault := (*schedule.PanicError)(nil); errors.As(err, &fault) {
			results[i], err = c.complete(&Result{Verdict: Unknown, Reason: fault.Error()}), nil
		} else if errors.Is(err, context.DeadlineExceeded) {
			results[i], err = c.complete(outOfTime()), nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}
