package search

// This file finds models of the hypotheses, a part at a time.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// A part is a group of facts that can be solved without the others.
type part struct {
	facts   []*fact
	extents bitvec.Extents

	mu    sync.Mutex
	known modelStatus
}

// A modelStatus is what is known about the models of a part.
type modelStatus struct {
	level         int           // at which one was found, or 0
	tried         int           // the highest level that has none
	narrowed      string        // what that level cut short
	regular       bool          // that level allowed some function on an infinite set only a few irregular values
	contradictory bool          // there is none of any size
	failure       string        // why none can be found
	tooShort      time.Duration // a time in which the next level was not decided
}

func (p *part) status() modelStatus {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.known
}

func (m modelStatus) decided() bool { return m.level != 0 || m.contradictory || m.failure != "" }

// mayFitLarger reports whether a part with no model so far could have one in a larger scope.
func (p *part) mayFitLarger() bool {
	m := p.status()
	return m.failure == "" && !m.regular && !slices.ContainsFunc(p.facts, (*fact).mayNeedInfinity)
}

// model looks for a model of a part, up to a level, unless that has been done.
func (e *Engine) model(ctx context.Context, p *part, top int) (modelStatus, error) {
	m := p.status()
	if m.decided() || m.tried >= top {
		return m, nil
	}
	q := newQuery(p.facts, nil, p.extents)
	var err error
	for err == nil && !m.decided() && m.tried < top {
		if left, ok := schedule.Left(ctx); ok && left < m.tooShort*3/2 {
			return m, context.DeadlineExceeded
		}
		start := schedule.Now(ctx)
		if m, err = e.tryLevel(ctx, q, m, nextLevel(m.tried, top)); errors.Is(err, context.DeadlineExceeded) {
			m.tooShort = schedule.Now(ctx) - start
		}
		p.mu.Lock()
		if !p.known.decided() && (m.decided() || m.tried >= p.known.tried) {
			p.known = m
		}
		p.mu.Unlock()
	}
	return m, err
}

func (e *Engine) tryLevel(ctx context.Context, q *query, m modelStatus, level int) (modelStatus, error) {
	a, err := e.ask(ctx, q, level, options{})
	if err == nil && a.found && a.doubt != "" {
		// The evaluator may be sure where the solver is not.
		a, err = e.ask(ctx, q, level, options{prefixes: q.prefixes()})
		if err == nil && a.found && a.values.confirm(ctx, q.facts) == nil {
			a.doubt = ""
		}
		err = errors.Join(err, ctx.Err())
	}
	failure := untranslatable(err)
	switch {
	case ctx.Err() != nil && err != nil:
		return m, ctx.Err()
	case failure != nil && failure.TooWide && m.tried > 0:
		m.failure = fmt.Sprintf("the hypotheses have no model up to scope %d, and scope %d is too wide: %s", m.tried, level, failure.Reason)
	case failure != nil:
		m.failure = "no model of the hypotheses was found: " + failure.Reason
	case err != nil:
		return m, err
	case !a.found:
		m = modelStatus{tried: level, narrowed: a.narrowed, regular: hasCut(a.cuts, bitvec.CutFunction), contradictory: a.exhaustive}
	case a.doubt != "":
		m.failure = "no model of the hypotheses was found: " + a.doubt
	default:
		m.level = level
	}
	return m, nil
}

// Satisfiable reports whether the hypotheses have a model within the engine's scope.
// It says Unsat only if they have none of any size. With Unknown comes a reason.
// For the values of a model, search for a counterexample to ⊥.
func (e *Engine) Satisfiable(ctx context.Context, hypotheses []*formula.Formula) (status solver.Status, reason string, err error) {
	defer schedule.ChargeGoroutine(ctx)()
	status = solver.Sat
	for _, p := range e.split(hypotheses).parts {
		m, err := e.model(ctx, p, e.scope.levels())
		switch {
		case err != nil:
			return solver.Unknown, "", err
		case m.contradictory:
			return solver.Unsat, "", nil
		case m.level == 0 && status == solver.Sat:
			status, reason = solver.Unknown, m.reason(m.tried)
		}
	}
	return status, reason, nil
}

// reason says why there is no model up to a level.
func (m modelStatus) reason(level int) string {
	if m.failure != "" {
		return m.failure
	}
	reason := fmt.Sprintf("the hypotheses have no model up to scope %d", level)
	if m.narrowed != "" {
		reason += ", which limits " + m.narrowed
	}
	return reason
}
