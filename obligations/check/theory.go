package check

// This file decides the sequents that use theories. Each step restates the sequent in the core
// notation in its own way, for an engine that knows nothing of them.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// unfolders has one for each language of the latest check.
type unfolders struct {
	mu sync.Mutex
	of map[*translate.Language]*unfold.Unfolder
}

func (u *unfolders) get(l *translate.Language) *unfold.Unfolder {
	const mostKept = 64
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.of[l] == nil {
		if u.of == nil || len(u.of) >= mostKept {
			u.of = map[*translate.Language]*unfold.Unfolder{}
		}
		u.of[l] = unfold.New(l)
	}
	return u.of[l]
}

// withFacts returns the sequent with the facts of theories among its own hypotheses, as the cache needs it.
func withFacts(s *sequent, o *obligations.Obligation) *sequent {
	if o.Language() == nil {
		return s
	}
	wider := *s
	if wider.own = slices.Concat(s.own, o.Facts()); o.Kind.IsAboutRule() {
		wider.goal = o.ExactGoal()
	}
	return &wider
}

func isFact(h *translate.Predicate) bool {
	return h.Role == translate.RoleDefinition || h.Role == translate.RoleTheory
}

// A theorySequent is the work on one obligation.
type theorySequent struct {
	*Checker
	u              *unfold.Unfolder
	all            []*translate.Predicate
	toProve, exact unfold.Sequent
}

// newTheorySequent takes a sequent from [withFacts].
func (c *Checker) newTheorySequent(s *sequent, o *obligations.Obligation) *theorySequent {
	t := &theorySequent{Checker: c, u: c.unfolders.get(o.Language()), all: s.hypotheses()}
	first := len(t.all) - len(o.Facts())
	t.exact = unfold.Sequent{Hypotheses: t.all[:first], Goal: s.exactGoal(), Facts: t.all[first:]}
	t.toProve = t.exact
	t.toProve.Goal = s.goal
	return t
}

// solveWithTheories is [run.solve] for a sequent from [withFacts].
func (r *run) solveWithTheories(ctx context.Context, s *sequent, result *Result) {
	o := result.Obligation
	t := r.newTheorySequent(s, o)
	a := decide(ctx, t.plan(), s, r.timeout)
	switch used := a.used; a.Verdict {
	case Proved:
		a.used = slices.DeleteFunc(slices.Clone(t.all), func(h *translate.Predicate) bool { return !slices.Contains(used, h) })
		result.Uses = usesOf(o, a.used)
	case Refuted:
		a.Counterexample = describe(ctx, o, a.witness)
		a.values = nil // They are not kept for other sequents, since the axioms of theories would go unchecked.
	case Bounded, Unknown:
		a.Advice = joinDistinct(a.Advice, r.untried())
	}
	result.Finding = a.Finding
	r.rememberAnswer(ctx, s, o, a)
}

// plan tries the theorems only after a search, since one of them may be false.
func (t *theorySequent) plan() (plan []step) {
	add := func(wanted bool, by string, weight int, work time.Duration, run stepFunc) {
		if wanted {
			plan = append(plan, step{by: by, weight: weight, run: run, work: work})
		}
	}
	const short, long = 500 * time.Millisecond, 1500 * time.Millisecond
	proves, searches := !t.options.NoProver, !t.options.NoSearch
	quick, thorough := proveBy(t.totalProver, prove.Quick), proveBy(t.totalProver, prove.Thorough)
	with := func(d unfold.Definitions, theorems unfold.Theorems) unfold.Method {
		return unfold.Method{Definitions: d, Theorems: theorems, Defined: true}
	}
	add(proves, ByProver, 4, short, t.proving(quick, unfold.Method{}))
	add(searches, BySearch, 3, short, t.searching(smallScope, fewShapes))
	add(proves, ByProver, 2, short, t.inducting(quick, unfold.Method{}))
	add(proves, ByProver, 1, short, t.proving(quick, with(unfold.Opaque, unfold.Matched)))
	add(proves, ByProver, 1, short, t.proving(quick, with(unfold.Stated, unfold.Matched)))
	add(proves, ByProver, 8, long, t.proving(thorough, with(unfold.Unfolded, unfold.NoTheorems)))
	add(proves, ByProver, 4, long, t.inducting(thorough, unfold.Method{Theorems: unfold.AllTheorems}))
	add(proves, ByProver, 4, long, t.proving(thorough, with(unfold.Stated, unfold.AllTheorems)))
	add(proves, ByProver, 4, long, t.proving(thorough, with(unfold.Unfolded, unfold.Matched)))
	add(searches, BySearch, 5, long, t.searching(wholeScope, allShapes))
	for _, external := range t.options.Also {
		add(true, external.Name, 4, 0, t.proving(ask(external), unfold.Method{Defined: true}))
	}
	add(proves && t.options.Persistent && t.timeout > DefaultTimeout, ByProver, 12, 0, t.proving(proveBy(t.totalProver, prove.Persistent), unfold.Method{Defined: true}))
	return plan
}

func coreSequent(r *unfold.Restated) *sequent {
	s := newSequent(newBackground(nil), (&obligations.Obligation{Context: &translate.Context{}}).WithGoal(r.Goal))
	s.own = r.Hypotheses
	return s
}

// orUnknown makes an answer of an error that only says that there is no core form.
func orUnknown(err error) (answer, error) {
	if err == nil {
		return unknown(""), nil
	}
	if errors.Is(err, unfold.ErrCannotUnfold) {
		return unknown(err.Error()), nil
	}
	return answer{}, err
}

func (t *theorySequent) proveRestated(ctx context.Context, try stepFunc, r *unfold.Restated) (answer, error) {
	a, err := try(ctx, coreSequent(r))
	a.used = r.Uses(a.used)
	return a, err
}

func (t *theorySequent) proving(try stepFunc, m unfold.Method) stepFunc {
	return func(ctx context.Context, _ *sequent) (answer, error) {
		r, err := t.u.ForProof(t.toProve, m)
		if r == nil {
			return orUnknown(err)
		}
		return t.proveRestated(ctx, try, r)
	}
}

func (t *theorySequent) inducting(try stepFunc, m unfold.Method) stepFunc {
	return func(ctx context.Context, _ *sequent) (answer, error) {
		inductions, err := t.u.Inductions(t.toProve, m)
		if err != nil {
			return orUnknown(err)
		}
		for _, cases := range inductions {
			whole := answer{Finding: Finding{Verdict: Proved}}
			for _, r := range cases {
				a, err := t.proveRestated(ctx, try, r)
				if err != nil {
					return answer{}, err
				}
				if whole.used = append(whole.used, a.used...); a.Verdict != Proved {
					whole.Verdict = Unknown
					break
				}
			}
			if whole.Verdict == Proved {
				return whole, nil
			}
		}
		return unknown(""), nil
	}
}

// How many of the problems of a sequent each search takes.
const fewShapes, allShapes = 8, 64

// searching returns a step that looks for a counterexample. Only a problem that is whole can be bounded.
func (t *theorySequent) searching(scope, shapes int) stepFunc {
	return func(ctx context.Context, _ *sequent) (answer, error) {
		count, last := 0, unknown("")
		for p, err := range t.u.ForSearch(t.exact) {
			if count++; err != nil {
				return orUnknown(err)
			}
			a, err := t.searchIn(ctx, p, scope)
			if err != nil || p.Whole || a.Verdict == Refuted {
				return a, err
			}
			if a.Verdict == Unknown {
				last = a
			}
			if count == shapes || ctx.Err() != nil {
				break
			}
		}
		a := unknown(joinDistinct("no counterexample was found among the smallest values of the recursive datatypes", last.Reason))
		a.footing = last.footing
		return a, nil
	}
}

func (t *theorySequent) searchIn(ctx context.Context, p *unfold.Problem, scope int) (answer, error) {
	s := coreSequent(&p.Restated)
	if !p.Whole {
		scope = min(scope, 2*smallScope)
	}
	a, err := t.searchTo(scope)(ctx, s)
	switch {
	case err != nil:
	case a.Verdict == Proved && p.Equivalent:
		a.used = p.Uses(a.used)
	case a.Verdict == Proved && p.Whole:
		return t.ifDefined(ctx, p.Uses(a.used), scope)
	case a.Verdict == Unknown:
		// A statement about whole datatypes has no values to find, and the evaluator may decide it alone.
		if p.IsFalse(ctx) {
			return answer{Finding: Finding{Verdict: Refuted}}, nil
		}
	case a.Verdict == Proved:
		a = answer{Finding: Finding{Verdict: Bounded}}
	case a.Verdict == Refuted:
		if a.values, err = p.Restore(ctx, a.values); err != nil {
			return unknown(fmt.Sprintf("a possible counterexample could not be confirmed (%v)", err)), ctx.Err()
		}
		a.instance = append(p.Instance[:len(p.Instance):len(p.Instance)], a.instance...)
		for name := range a.Scope {
			if a.values[name] == nil {
				delete(a.Scope, name)
			}
		}
	}
	return a, err
}

// ifDefined finishes a proof by the search, which has shown the goal wherever it is defined.
func (t *theorySequent) ifDefined(ctx context.Context, used []*translate.Predicate, scope int) (answer, error) {
	condition := t.exact
	condition.Goal = formula.Defined(condition.Goal) // which is itself always defined
	for p, err := range t.u.ForSearch(condition) {
		if err != nil || !p.Whole {
			break
		}
		if a, err := t.searchTo(scope)(ctx, coreSequent(&p.Restated)); err != nil || a.Verdict == Proved {
			a.used = slices.Concat(used, p.Uses(a.used))
			return a, err
		}
	}
	return unknown("the goal holds wherever it is defined, but it may not be defined"), nil
}
