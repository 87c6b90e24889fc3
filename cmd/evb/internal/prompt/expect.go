package prompt

// This file tests what is expected of a state.

import (
	"context"
	"errors"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

func (s *Session) expect(ctx context.Context, text string) error {
	err := s.initialise(ctx)
	if err != nil {
		return err
	}
	word, rest := cutWord(text)
	// A variable may be called enabled too.
	_, notFormula := s.in.Parse(text, nil)
	switch {
	case text == "deadlock":
		err = s.expectDeadlock(ctx)
	case word == "no" && rest == "deadlock":
		err = s.expectSomeEvent(ctx)
	case (word == "enabled" || word == "disabled") && notFormula != nil:
		err = s.expectEvent(ctx, rest, word == "enabled")
	default:
		err = s.expectPredicate(ctx, text)
	}
	if last := &s.history[len(s.history)-1]; err == nil {
		last.expected = append(last.expected, text)
	}
	return err
}

func (s *Session) expectPredicate(ctx context.Context, text string) error {
	f, err := s.read(ctx, text)
	if err != nil {
		return err
	}
	if !f.IsPredicate() {
		return errors.New("expected a predicate, enabled EVENT, disabled EVENT, deadlock or no deadlock")
	}
	for _, part := range formula.Conjuncts(f) {
		if v, err := s.value(ctx, part); err != nil {
			return err
		} else if v == eval.Bool(true) {
			continue
		}
		var values []string
		for _, b := range s.valuesIn(part) {
			values = append(values, b.Name+" = "+b.Value.String())
		}
		if values == nil {
			return mismatch("expected %v, which is false", part)
		}
		return mismatch("expected %v, but %s", part, strings.Join(values, ", "))
	}
	return nil
}

func (s *Session) expectEvent(ctx context.Context, text string, enabled bool) error {
	c, err := s.readCall(ctx, text)
	if err != nil {
		return err
	}
	if enabled {
		offer, err := s.in.Offer(ctx, s.state(), c.event, c.arguments, 1)
		if err != nil || len(offer.Steps) > 0 {
			return err
		}
		return s.refusal(c, offer)
	}
	return s.expectDisabled(ctx, c, c.String()+" to be disabled")
}

func (s *Session) expectDisabled(ctx context.Context, c call, expected string) error {
	offer, err := s.in.Offer(ctx, s.state(), c.event, c.arguments, 1)
	switch {
	case err != nil:
		return err
	case len(offer.Steps) > 0:
		return mismatch("expected %s, but %s can occur", expected, spellStep(offer.Steps[0]))
	case !offer.Certain || len(offer.Faults) > 0:
		return s.refusal(c, offer)
	default:
		return nil
	}
}

func (s *Session) expectDeadlock(ctx context.Context) (err error) {
	for _, e := range s.events() {
		err = errors.Join(err, s.expectDisabled(ctx, call{event: e}, "a deadlock"))
	}
	return err
}

func (s *Session) expectSomeEvent(ctx context.Context) error {
	failure := mismatch("deadlock: no event can occur")
	for _, e := range s.events() {
		offer, err := s.in.Offer(ctx, s.state(), e, nil, 1)
		if err != nil || len(offer.Steps) > 0 {
			return err
		}
		if !offer.Certain {
			failure = s.refusal(call{event: e}, offer)
		}
	}
	return failure
}
