package search

// This file puts a translated query to the solver.

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
	"github.com/evb-toolkit/evb/yicesgen"
)

const (
	maxRounds    = 16      // of instances for the quantifiers that are not written out
	maxQueryText = 8 << 20 // bytes
)

// The solver calls that make a model small are fewer for a large query. They are
// counted and not timed, so that the model is the same from run to run.
const (
	minWishes = 16
	maxWishes = 200
	wishWork  = 500_000 // calls times the weight of the query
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
	solverLine := line{graph: t.graph, acquire: acquire}
	d := &dialogue{translation: tr, main: solverLine, side: solverLine, unlimited: o.unlimited}
	defer d.main.release()
	defer d.side.release()
	a, err := d.answer(ctx, o)
	if err != nil || !a.found || o.prefixes == nil {
		return a, err
	}
	shrinking := ctx
	if scope.Digits != 0 {
		var cancel context.CancelFunc
		shrinking, cancel = context.WithTimeout(ctx, wideShrinkTime)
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

// A dialogue is the solving of one translation.
type dialogue struct {
	*translation
	main, side line
	unlimited  bool
	conditions []bitvec.Conditions
	narrowed   string
	model      *term.Substitution // the latest
	doubt      string             // about it
}

func (d *dialogue) answer(ctx context.Context, o options) (a answer, err error) {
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
func (d *dialogue) add(t term.Term) bitvec.Conditions {
	c := d.Conditions()
	d.conditions, d.narrowed = append(d.conditions, c), cmp.Or(d.narrowed, c.Narrowed)
	if d.unlimited {
		d.main.assert(d.graph.And(t, c.Facts))
	} else {
		d.main.assert(d.graph.And(t, c.Term))
	}
	return c
}

func (d *dialogue) satisfyDefined(ctx context.Context, conditions []*formula.Formula) (bool, error) {
	defined, err := d.assume(ctx, conditions)
	if err != nil {
		return false, err
	}
	d.add(defined)
	return d.satisfy(ctx)
}

// satisfy looks for a model in which no quantifier has overlooked a witness.
// It settles for a doubtful one after some rounds.
func (d *dialogue) satisfy(ctx context.Context) (bool, error) {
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
func (d *dialogue) question(ctx context.Context, model *term.Substitution) (instances term.Term, doubt string, err error) {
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

// shrink grants the encoder's wishes for a readable model one by one, as far as
// it can. It leaves half of the time for the rest, and any model will do.
func (d *dialogue) shrink(ctx context.Context, unknowns []bitvec.Value) {
	ctx, cancel := schedule.Share(ctx, 2)
	defer cancel()
	calls := min(max(wishWork/(d.graph.Weight()+1), minWishes), maxWishes)
	for _, wish := range d.Wishes(d.query.carriers, unknowns) {
		if d.model.Apply(wish) == term.True {
			d.main.assert(wish)
			continue
		}
		if calls--; calls < 0 || d.main.push(ctx) != nil {
			return
		}
		model, doubt := d.model, d.doubt
		d.main.assert(wish)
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

// A line is a solver session that starts when it is first needed.
type line struct {
	graph   *term.Graph
	acquire func(context.Context, solver.Mode) (*solver.Session, error)
	session *solver.Session
	script  *yicesgen.TermScript
	pending []term.Term
	levels  int // pushed and not popped
}

func (l *line) assert(t term.Term) { l.pending = append(l.pending, t) }

func (l *line) release() {
	if l.session != nil {
		l.session.Release()
	}
}

// commands takes the pending assertions as text.
func (l *line) commands(ctx context.Context) (text string, err error) {
	if l.session == nil {
		if l.session, err = l.acquire(ctx, solver.Linear); err != nil {
			return "", err
		}
		l.script = yicesgen.NewTermScript(l.graph, l.session.Prefix())
	}
	text, l.pending = l.script.Assert(l.graph.And(l.pending...)), nil
	if len(text) > maxQueryText {
		return "", errTooLarge
	}
	return text, nil
}

func (l *line) check(ctx context.Context) (satisfiable bool, err error) {
	if all := l.graph.And(l.pending...); all == term.False || all == term.True && l.session == nil {
		return all == term.True, nil
	}
	text, err := l.commands(ctx)
	if err != nil {
		return false, err
	}
	status, err := l.session.Check(ctx, text)
	if err == nil && status == solver.Unknown {
		err = &bitvec.Error{Reason: "the solver gave no answer"}
	}
	return err == nil && status == solver.Sat, err
}

func (l *line) push(ctx context.Context) error {
	text, err := l.commands(ctx)
	if err == nil {
		err = l.session.Send(ctx, text)
		l.session.Push()
		l.levels++
	}
	return err
}

func (l *line) pop() {
	l.pending = nil
	l.session.Pop()
	l.levels--
}

func (l *line) popAll() {
	for l.levels > 0 {
		l.pop()
	}
}

// model returns the model of the last check.
func (l *line) model(ctx context.Context) (*term.Substitution, error) {
	if l.session == nil {
		return l.graph.Model(nil), nil
	}
	values, err := l.session.Values(ctx, l.script.Variables())
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = string(v)
	}
	model, err := l.script.Model(texts)
	if err != nil {
		return nil, fmt.Errorf("reading a model: %w", err)
	}
	return model, nil
}

// modelOf returns a model of one term, or nil if it has none.
func (l *line) modelOf(ctx context.Context, t term.Term) (*term.Substitution, error) {
	if err := l.push(ctx); err != nil {
		return nil, err
	}
	defer l.pop()
	l.assert(t)
	if found, err := l.check(ctx); !found {
		return nil, err
	}
	return l.model(ctx)
}
