package trace

// This file looks for a run to a state in which a proof obligation fails.
//
// The run is unrolled up to the state before the obligation's event. The event
// itself is a demand on that state, since it may be one that cannot occur.

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A Falsification is what a search found for one obligation.
type Falsification struct {
	// Result is about the runs to a state that satisfies the invariants, and in which the
	// goal is false. If the obligation has an event, that is the last step of a run.
	// If there is neither a run nor a detour, its limits hold for both.
	Result
	// Counterexample has the values at the end of the Run, before any event of the
	// obligation and with its arguments. It is nil unless every hypothesis is true of
	// them, theorems and the invariants of abstractions included.
	Counterexample map[string]eval.Value
	// Detour is set only if there is no Run.
	Detour *Detour
}

// A Detour shows that a model is wrong, though not from a state that satisfies its
// invariants. For an INV it is a run to any state that breaks the invariant. For
// other kinds it is a run to a state in which the goal is false.
type Detour struct {
	Run    *Run
	Broken *translate.Predicate // the first invariant that is false or undefined along the run, if known
	Step   int                  // after which it is
}

// Falsify looks for a shortest run that shows an obligation of a machine to be false.
// Theorems are not assumed. The error is as for [Find].
func Falsify(ctx context.Context, pool *solver.Pool, o *obligations.Obligation, options Options) (Falsification, error) {
	if o.Machine == nil || o.Machine.Event(eventb.Initialisation) == nil {
		return Falsification{Result: Result{Depth: -1, Reason: "there is no INITIALISATION to start from"}}, nil
	}
	m, targets := falsifying(o)
	options.Depth = min(max(options.Depth, 0), MaxDepth)
	if targets[0].ending.startsRun() {
		options.Depth = 0
	}
	// The last of the time is kept for confirming and explaining what is found.
	searching := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		searching, cancel = context.WithTimeout(ctx, time.Until(deadline)/8*7)
		defer cancel()
	}
	results, err := find(searching, pool, m, targets, [][]int{[]int{0, 1}[:len(targets)]}, options)
	if err != nil {
		return Falsification{}, err
	}
	f, other := Falsification{Result: results[0]}, results[len(results)-1]
	switch {
	case f.Run != nil:
		f.Counterexample = counterexample(ctx, prove.New(pool), o, f.Run.last)
	case other.Run != nil:
		f.Detour = detour(ctx, m, other.Run)
	case other.Depth < f.Depth || other.Depth == f.Depth && other.Reason != "":
		f.Result = other
	default:
		f.Narrowed = cmp.Or(f.Narrowed, other.Narrowed)
	}
	return f, nil
}

var (
	// attemptKinds are about whether an event makes sense, so it is never taken.
	attemptKinds = []obligations.Kind{obligations.WD, obligations.THM, obligations.FIS}
	// effectKinds are about the state after an event, so it must be taken. For the
	// other kinds it is taken if it can be.
	effectKinds = []obligations.Kind{obligations.INV, obligations.SIM, obligations.EQL, obligations.VAR}
)

// falsifying returns the machine to run, the target that shows the obligation
// false, and then that of a detour if there can be one.
func falsifying(o *obligations.Obligation) (*translate.Machine, []Target) {
	var invariants []*translate.Predicate
	var facts []*formula.Formula
	for _, h := range o.Hypotheses() {
		switch {
		case h.Role == translate.RoleInvariant:
			invariants = append(invariants, h)
		case h.Role != translate.RoleAxiom && !h.Theorem:
			facts = append(facts, h.Formula)
		}
	}
	facts = append(facts, formula.New(formula.Not, o.ExactGoal()))

	m, e := o.Machine, ending{event: o.Event, mayOccur: o.Event != nil && !slices.Contains(attemptKinds, o.Kind)}
	if mentionsAny(formula.Conjoin(facts...), m.Dropped) || o.Kind == obligations.INV && mentionsAny(o.Subject, m.Dropped) {
		if m = glue(m); o.Kind == obligations.INV {
			e.event = m.Event(o.Event.Label)
		}
	}
	known := map[string]bool{}
	for _, d := range slices.Concat(m.Constants(), m.Variables) {
		known[d.Name] = true
	}
	var inputs []*formula.Formula
	var wishes []search.Demand
	if slices.Contains(effectKinds, o.Kind) {
		inputs, facts = animate.Inputs(e.event), slices.Concat(occurrence(e.event), facts)
	}
	failure := demand(known, inputs, facts)
	if e.mayOccur && !slices.Contains(effectKinds, o.Kind) {
		wishes = append(wishes, demand(known, animate.Inputs(e.event), occurrence(e.event)))
	}
	loose := e
	loose.demands = []search.Demand{failure}

	// Variables that only the abstractions have may take any values that their invariants allow.
	held := stateInvariants(m, invariants)
	if rest := slices.DeleteFunc(translate.Stated(invariants), func(p *formula.Formula) bool { return slices.Contains(held, p) }); len(rest) > 0 {
		wishes = append(wishes, demand(known, nil, rest))
	}
	e.demands = []search.Demand{failure, {Facts: held}}
	for _, wish := range wishes {
		wish.Optional = true
		e.demands = append(e.demands, wish)
	}

	other := Target{ending: &loose}
	switch {
	case len(held) == 0 && (o.Kind != obligations.INV || e.startsRun()):
		return m, []Target{{ending: &e}}
	case o.Kind == obligations.INV:
		other = State(formula.New(formula.Not, definedAndTrue(o.Subject)))
	}
	other.secondBest = true
	return m, []Target{{ending: &e}, other}
}

// demand takes as inputs the names given and those in the facts, unless they are known.
// From then on they are.
func demand(known map[string]bool, names, facts []*formula.Formula) search.Demand {
	d := search.Demand{Facts: facts}
	for _, x := range slices.Concat(names, formula.FreeNames(formula.Conjoin(facts...))) {
		if x.Op == formula.Ident && !known[x.Name] {
			known[x.Name], d.Inputs = true, append(d.Inputs, x)
		}
	}
	return d
}

// occurrence returns what holds of the state and the inputs exactly if the event can be taken.
func occurrence(event *translate.Event) []*formula.Formula {
	facts := move(event).Facts
	for _, effect := range animate.Effects(event) {
		facts = append(facts, formula.Defined(effect.Value))
	}
	return facts
}

// stateInvariants returns those of the invariants that a state of m can be tested against.
func stateInvariants(m *translate.Machine, invariants []*translate.Predicate) []*formula.Formula {
	return slices.DeleteFunc(translate.Stated(invariants), func(p *formula.Formula) bool { return mentionsAny(p, m.Dropped) })
}

// counterexample returns the values if they satisfy the hypotheses. The axioms and the
// goal were confirmed with the run. A theorem that is beyond the evaluator may be proved instead.
func counterexample(ctx context.Context, prover *prove.Prover, o *obligations.Obligation, values animate.Values) map[string]eval.Value {
	const theoremSteps = 100_000
	hypotheses, _ := o.Sequent()
	for i, h := range o.Hypotheses() {
		evaluator := eval.Evaluator{Names: values}
		if h.Theorem {
			evaluator.Steps = theoremSteps
		} else if h.Role == translate.RoleAxiom {
			continue
		}
		holds, err := evaluator.Holds(ctx, h.Formula)
		if h.Theorem && errors.Is(err, eval.ErrUndecided) {
			outcome, _ := prover.Prove(ctx, hypotheses[:i], definedAndTrue(h.Formula), prove.Thorough) // A failure is no proof.
			holds = outcome.Proved || expect(ctx, values, h.Formula) == nil
		}
		if !holds {
			return nil
		}
	}
	return maps.Clone(values)
}

func detour(ctx context.Context, m *translate.Machine, run *Run) *Detour {
	for step, state := range run.states {
		for _, invariant := range m.Invariants {
			if invariant.Theorem || mentionsAny(invariant.Formula, m.Dropped) {
				continue
			}
			if holds, err := (eval.Evaluator{Names: state}).Holds(ctx, definedAndTrue(invariant.Formula)); !holds && err == nil {
				return &Detour{run, invariant, step}
			}
		}
	}
	return &Detour{Run: run}
}
