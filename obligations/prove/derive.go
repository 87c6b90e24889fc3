package prove

// This file takes a goal through a plan: its cases through the strategies, and if one stays open,
// the goal through the tactics.

import (
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/prove/internal/tactic"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A derivation is the work on one sequent.
type derivation struct {
	*workspace
	plan
	used    *usage
	session *solver.Session // nil until a case needs the solver
	lessons []lesson
	spent   int  // steps
	gap     *Gap // of the goal that failed
}

// isOpen reports whether an error only says that no proof was found.
func isOpen(err error) bool { return errors.Is(err, errExhausted) || errors.Is(err, errSaturated) }

// derive returns nil if it finds a proof, and adds to d.used what that needs. If conditions is set, the
// proof may use that the hypotheses are well defined.
func (d *derivation) derive(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, conditions bool) error {
	if err := d.assume(ctx, hypotheses, conditions); err != nil {
		return err
	}
	var result error
	err := d.store.Guard(proofAllowance, ctx.Err, func() { result = d.run(ctx, hypotheses, goal) })
	return errors.Join(err, result)
}

func (d *derivation) run(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula) error {
	defer func() {
		if d.session != nil {
			d.session.Release()
		}
	}()
	var err error
	if len(d.restated) == 0 {
		err = d.close(ctx, goal, d.short)
	} else {
		err = d.closeByParts(ctx, tactic.NewSequent(hypotheses, goal, d.namesInPremises()), goal)
	}
	if err == nil && len(d.used.refutations) > 0 {
		err = d.connect(ctx)
	}
	if err == nil {
		// This comes last, since running out of time here ends the session.
		for _, assertions := range d.used.refutations {
			d.used.addCore(ctx, &d.linear, assertions)
		}
	}
	return err
}

func (d *derivation) namesInPremises() (names []string) {
	for _, fact := range slices.Concat(d.premises.facts, d.premises.conditions) {
		for _, name := range d.constantsOf(fact) {
			names = append(names, name.Name)
		}
	}
	return names
}

func (d *derivation) casesOf(goal *formula.Formula) [][]*logic.Term {
	cases := d.split(d.store.Translate(goal), d.used)
	if len(cases) > 0 {
		d.premises.goalSets = d.setsOf(goal)
	}
	return cases
}

// close refutes every case of a goal.
func (d *derivation) close(ctx context.Context, goal *formula.Formula, strategies []strategy) error {
	for _, assumptions := range d.casesOf(goal) {
		if err := d.refute(ctx, assumptions, strategies); err != nil {
			return err
		}
	}
	return nil
}

func (d *derivation) closeByParts(ctx context.Context, s *tactic.Sequent, goal *formula.Formula) error {
	for _, addition := range tactic.Additions(goal) {
		isNew := []tactic.Restatement{{How: "first " + addition.IsNew().String(), Formula: addition.IsNew()}}
		if err := d.restate(ctx, isNew, *d.used); err == nil {
			goal = addition.Simplify(goal)
		} else if !isOpen(err) {
			return err
		}
	}
	whole, start := s.Open(goal), *d.used
	parts := s.Split(whole)
	for _, part := range parts {
		d.gap = &Gap{Premises: part.Premises, Conclusion: part.Conclusion, Whole: len(parts) == 1}
		err := d.closePart(ctx, s, part)
		if isOpen(err) && len(parts) > 1 {
			// An induction may need all the conjuncts in its hypothesis.
			if other := d.restate(ctx, s.Inductions(whole), start); !isOpen(other) {
				return other
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// closePart tries the short strategies on each case, then the tactics on the whole, and last the long strategies.
func (d *derivation) closePart(ctx context.Context, s *tactic.Sequent, g tactic.Goal) error {
	d.tell("goal: %v", g.Formula())
	start, restated := *d.used, false
	for _, assumptions := range d.casesOf(g.Formula()) {
		err := d.refute(ctx, assumptions, d.short)
		if isOpen(err) {
			d.gap.Lacks, d.gap.From = d.lacked.text, int(d.lacked.from)
		}
		if isOpen(err) && !restated {
			restated = true
			if other := d.restate(ctx, s.Restatements(g), start); !isOpen(other) {
				return other
			}
		}
		if isOpen(err) {
			err = d.refuteAfter(ctx, err, assumptions, d.long)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// restate tries to prove one of the restatements, with the usage as it was at the start. If none
// is proved, it leaves all as it found it.
func (d *derivation) restate(ctx context.Context, all []tactic.Restatement, start usage) error {
	used, sets := *d.used, d.premises.goalSets
	for _, r := range all {
		d.tell("trying %s", r.How)
		*d.used = start.fork()
		strategies := d.restated
		if r.Exact {
			strategies = d.exact
		}
		if err := d.close(ctx, r.Formula, strategies); !isOpen(err) {
			return err
		}
	}
	*d.used, d.premises.goalSets = used, sets
	return errSaturated
}

// refute tries some strategies on one case. It moves the one that succeeds to
// the front, since the cases of a goal tend to be alike.
func (d *derivation) refute(ctx context.Context, assumptions []*logic.Term, strategies []strategy) error {
	return d.refuteAfter(ctx, errExhausted, assumptions, strategies)
}

// refuteAfter is like refute, after other strategies have failed with some result.
func (d *derivation) refuteAfter(ctx context.Context, result error, assumptions []*logic.Term, strategies []strategy) error {
	for i, s := range strategies {
		if errors.Is(result, errSaturated) && (s.mode == plain || s.mode == defined && len(d.premises.conditions) == 0) {
			continue // Another order of the same facts would do no better.
		}
		switch err := d.follow(ctx, s, assumptions); {
		case !isOpen(err):
			strategies[0], strategies[i] = s, strategies[0]
			return err
		case s.mode != nonlinear && (s.mode == plain || errors.Is(result, errSaturated)):
			result = err
		}
	}
	return result
}

// connect makes sure that there is a session.
func (d *derivation) connect(ctx context.Context) (err error) {
	if d.session != nil {
		return nil
	}
	acquire := d.pool.Acquire
	if len(d.restated) > 0 {
		// The models of a new solver do not depend on what the machine's other jobs have asked.
		acquire = d.pool.AcquireNew
	}
	if d.session, err = acquire(ctx, solver.Linear); err == nil {
		d.linear.reset(d.session)
	}
	return err
}

func (d *derivation) follow(ctx context.Context, s strategy, assumptions []*logic.Term) error {
	d.premises.index(d.workspace)
	d.tell("a case, in %d steps", s.steps)
	limited, cancel := schedule.Limit(schedule.Metered(ctx), s.solverTime())
	defer cancel()
	if s.mode == nonlinear {
		return d.refuteNonlinear(limited, assumptions, s, d.used)
	}
	if err := d.connect(ctx); err != nil {
		return err
	}
	d.session.Push()
	defer d.session.Pop()
	a := newAttempt(d.workspace, s, &d.linear)
	d.recall(a, assumptions)
	err := a.refute(limited, assumptions)
	d.spent += s.steps - a.stepsLeft
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		d.session.Release()
		d.session, d.lessons = nil, nil // They may be what the solver is lost in.
		return errExhausted
	}
	d.learn(a, assumptions, err == nil)
	if err == nil {
		d.used.refutations = append(slices.Clip(d.used.refutations), a.assertions)
	} else if isOpen(err) && d.gap != nil && s.mode == plain {
		d.lacked = a.lacking(assumptions)
	}
	return err
}
