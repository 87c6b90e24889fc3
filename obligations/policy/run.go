package policy

// This file decides the checks of a suite side by side.

import (
	"context"
	"time"

	"github.com/evb-toolkit/evb/obligations/internal/parallel"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// A Schedule says how the checks of a suite share the machine.
type Schedule struct {
	Timeout time.Duration // for each check, from when it starts; none if zero
	Jobs    int           // checks decided at once; one for each processor if zero
}

// Run decides every check, and returns the results in their order. Checks share
// no work, so the number of jobs changes nothing but the time that each is left.
// The error is as for [Check.Run].
func (s *Suite) Run(ctx context.Context, pool *solver.Pool, options Options, schedule Schedule) ([]*Result, error) {
	results := make([]*Result, len(s.Checks))
	err := parallel.Each(ctx, len(s.Checks), parallel.Jobs(schedule.Jobs), func(ctx context.Context, i int) (err error) {
		if schedule.Timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, schedule.Timeout)
			defer cancel()
		}
		results[i], err = s.Checks[i].Run(ctx, pool, options)
		return err
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}
