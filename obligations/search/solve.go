package search

// This file puts a translated query to the solver.

import (
	"cmp"
	"context"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

const (
	maxRounds    = 16      // of instances for the quantifiers that are not written out
	maxQueryText = 8 << 20 // bytes
)

// The solver calls that make a model small are fewer for a large query. They are
// counted and not timed, so that the model is the same from run to run.
const (
	minShrinkCalls = 16
	maxShrinkCalls = 200
	shrinkWork     = 500_000 // calls times the weight of the query
	// wideShrinkTime is the exception: one call can take minutes to rule out a smaller wide factor.
	wideShrinkTime = 600 * time.Millisecond
)

type options struct {
	// checkFit asks whether what the query cuts short leaves any model of its facts.
	checkFit bool
	// prefixes, if set, asks for values that are small and the same from run to run.
	// It says how to name the elements of each carrier set.
	prefixes map[string]string
	// unlimited leaves out the conditions that cut the query short. Of the values,
	// it gives only the integers.
	unlimited bool
}

// An answer is the outcome of a query at one level.
type answer struct {
	found  bool
	doubt  string // why what was found may not be a model, if it may not
	values *values

	exhaustive bool   // nothing was found, and no state was left out
	narrowed   string // what was cut short, apart from carrier sets
	cuts       []bitvec.Cut
	starvedBy  string // what was cut short, if that left no model of the facts
}

// ask answers a query. A *bitvec.Error says that the query cannot be put at this level.
func (e *Engine) ask(ctx context.Context, q *query, level int, o options) (answer, error) {
	scope := e.scope.at(level, q.extents)
	acquire := e.pool.AcquireNew
	var t *translator
	if o.prefixes != nil {
		t = newTranslator(scope)
	} else {
		t, acquire = e.borrow(scope), e.pool.Acquire
		defer e.giveBack(t)
	}
	tr, err := q.translate(ctx, t)
	if err != nil {
		return answer{}, err
	}
	idle := lazySession{graph: t.graph, acquire: acquire}
	d := &solverRun{translation: tr, main: idle, side: idle, unlimited: o.unlimited}
	defer d.main.release()
	defer d.side.release()
	a, err := d.answer(ctx, o)
	if err != nil || !a.found || o.prefixes == nil {
		return a, err
	}
	shrinking := ctx
	if scope.Digits != 0 {
		var cancel context.CancelFunc
		shrinking, cancel = schedule.Limit(ctx, wideShrinkTime)
		defer cancel()
	}
	d.shrink(shrinking, d.unknowns())
	if o.unlimited {
		a.values, err = tr.decodeIntegers(ctx, d.model)
		return a, err
	}
	a.values, err = tr.decode(ctx, d.model, o.prefixes)
	a.doubt = d.doubt
	return a, err
}

// A solverRun solves one translation by model-based quantifier instantiation: main has the query, and
// side looks for an instance of a quantifier that main's model fails, which is then added to main.
type solverRun struct {
	*translation
	main, side lazySession
	unlimited  bool
	conditions []bitvec.Conditions
	narrowed   string
	model      *term.Substitution // the latest
	doubt      string             // about it
}

func (d *solverRun) answer(ctx context.Context, o options) (a answer, err error) {
	facts, err := d.assume(ctx, predicates(d.query.facts))
	if err != nil {
		return a, err
	}
	denial, err := d.require(ctx, d.query.target.denial())
	if err != nil {
		return a, err
	}
	c := d.add(facts)
	if c.Limits != term.True && o.checkFit {
		if fits, err := d.main.check(ctx); err != nil {
			return a, err
		} else if !fits {
			a.starvedBy = c.Narrowed
		}
	}
	d.main.assert(denial)
	// Most queries have no model even without the conditions of definedness, which cost as much again.
	if d.query.target != nil {
		a.found, err = d.main.check(ctx)
	}
	if err == nil && (a.found || d.query.target == nil) {
		a.found, err = d.satisfyDefined(ctx, d.query.definedness())
	}
	a.doubt, a.narrowed = d.doubt, d.narrowed
	for _, c := range d.conditions {
		a.cuts = append(a.cuts, c.Cuts...)
	}
	a.exhaustive = !a.found && d.narrowed == "" && d.complete()
	return a, err
}

// add asserts a term with the conditions of all that has been translated.
func (d *solverRun) add(t term.Term) bitvec.Conditions {
	c := d.Conditions()
	d.conditions, d.narrowed = append(d.conditions, c), cmp.Or(d.narrowed, c.Narrowed)
	if d.unlimited {
		d.main.assert(d.graph.And(t, c.Facts))
	} else {
		d.main.assert(d.graph.And(t, c.Term))
	}
	return c
}

func (d *solverRun) satisfyDefined(ctx context.Context, conditions []*formula.Formula) (bool, error) {
	defined, err := d.assume(ctx, conditions)
	if err != nil {
		return false, err
	}
	d.add(defined)
	return d.satisfy(ctx)
}

// satisfy looks for a model in which no quantifier has overlooked a witness.
// It settles for a doubtful one after some rounds.
func (d *solverRun) satisfy(ctx context.Context) (bool, error) {
	for range maxRounds {
		if found, err := d.main.check(ctx); !found {
			return false, err
		}
		model, err := d.main.model(ctx)
		if err != nil {
			return false, err
		}
		instances, doubt, err := d.question(ctx, model)
		if err != nil {
			return false, err
		}
		if d.model, d.doubt = model, cmp.Or(d.omitted, doubt); instances == term.True {
			break
		}
		// The instances are true, but a proof does not rest on them.
		d.narrowed = cmp.Or(d.narrowed, "the instances of a quantifier")
		d.main.assert(instances)
	}
	return true, nil
}

// question returns the instances of quantifiers that a model has overlooked, and any doubt about it.
func (d *solverRun) question(ctx context.Context, model *term.Substitution) (instances term.Term, doubt string, err error) {
	for _, c := range d.conditions {
		question := d.Doubt(c, model)
		doubt = cmp.Or(doubt, question.Lasting)
		if question.Term == term.False {
			continue
		}
		better, err := d.side.modelOf(ctx, question.Certain)
		if err == nil && better == nil && question.Certain != question.Term {
			better, err = d.side.modelOf(ctx, question.Term)
		}
		if err != nil {
			return term.None, "", err
		}
		if better != nil {
			instances, about := d.Instances(question, better)
			return instances, about + " has too many instances to try", nil
		}
	}
	return term.True, doubt, nil
}

// shrink adds the encoder's soft constraints for a readable model one by one, and keeps
// those that leave a model. It leaves half of the time for the rest, and any model will do.
func (d *solverRun) shrink(ctx context.Context, unknowns []bitvec.Value) {
	ctx, cancel := schedule.Share(ctx, 2)
	defer cancel()
	calls := min(max(shrinkWork/(d.graph.Weight()+1), minShrinkCalls), maxShrinkCalls)
	for _, soft := range d.Wishes(d.query.carriers, unknowns) {
		if d.model.Apply(soft) == term.True {
			d.main.assert(soft)
			continue
		}
		if calls--; calls < 0 || d.main.push(ctx) != nil {
			return
		}
		model, doubt := d.model, d.doubt
		d.main.assert(soft)
		found, err := d.satisfy(ctx)
		if !found || d.doubt != "" && doubt == "" {
			d.model, d.doubt = model, doubt
			d.main.pop()
		}
		if err != nil || d.doubt != d.omitted {
			return
		}
	}
}
