package pipeline

import (
	"context"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/proofs"
)

// Review checks the selected obligations, and plans to record those that it proves in Rodin's
// files, as [proofs.Review] does. It also returns the warnings of the check.
func (c *Checker) Review(ctx context.Context, s *Snapshot, selection Selection) (*proofs.Plan, []eventb.Diagnostic, error) {
	if err := s.CheckScope(c.options.Scope); err != nil {
		return nil, nil, err
	}
	list, warnings, err := s.Obligations(selection)
	if err != nil {
		return nil, nil, err
	}
	defer c.save(ctx)
	first := true // Later rounds ask about the same hypotheses, and would repeat the warnings.
	plan, err := proofs.Review(ctx, list, func(ctx context.Context, list []*obligations.Obligation) ([]check.Result, error) {
		engine, err := c.start(ctx, false)
		if err != nil {
			return nil, err
		}
		outcome, err := engine.Check(ctx, list, nil)
		if err != nil {
			return nil, err
		}
		if first {
			warnings, first = append(warnings, outcome.Warnings...), false
		}
		return outcome.Results[:len(list)], nil
	})
	return plan, warnings, err
}
