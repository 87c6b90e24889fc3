package moves

// This file evaluates a formula: by its closure if that answers, and otherwise by the evaluator.

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/closure"
)

// The evaluator's steps for one formula, and for work that can be done without.
const (
	fullSteps  = 3_000_000
	briefSteps = 30_000
)

// A clause is a formula over the registers and the setting.
type clause struct {
	formula *formula.Formula
	reads   []*register
	partial bool // it may be undefined
	steps   int

	// strict is compiled when first needed. It has no closure if compiling was refused.
	strict atomic.Pointer[closure.Program]
	// trusting is set once the formula is proved to be defined, and leaves out the checks.
	trusting atomic.Pointer[closure.Program]
	// settled is the evaluator's answer, if the formula reads no register.
	settled atomic.Pointer[answer]
	sample  atomic.Pointer[[]eval.Value] // likewise
}

type answer struct {
	value eval.Value
	err   error
}

// A truth is what comes of evaluating a predicate. Any expression that has a value is yes.
type truth uint8

const (
	no truth = iota
	yes
	undefined
	undecided
)

func truthOf(holds bool) truth {
	if holds {
		return yes
	}
	return no
}

func failure(err error) truth {
	if errors.Is(err, eval.ErrUndefined) {
		return undefined
	}
	return undecided
}

func (m *Machine) clause(f *formula.Formula) *clause {
	c := &clause{formula: f, partial: formula.Defined(f).Op != formula.True, steps: fullSteps}
	for _, x := range formula.FreeNames(f) {
		if r := m.register(x); r != nil {
			c.reads = append(c.reads, r)
		}
	}
	return c
}

func (m *Machine) compile(c *clause, total bool) *closure.Program {
	program, _ := m.layout.Compile(formula.Substitute(c.formula, m.definitions), total) // The evaluator takes what is refused.
	return &program
}

func (m *Machine) trust(c *clause) { c.trusting.Store(m.compile(c, true)) }

var noProgram closure.Program

// program returns the closures to try for a clause, and readies the frame for them.
func (w *Worker) program(c *clause) *closure.Program {
	w.frame.Start()
	if w.boxes > 0 {
		for _, r := range c.reads {
			if w.boxed[r.index] != nil {
				return &noProgram
			}
		}
	}
	if p := c.trusting.Load(); p != nil && w.consistent {
		return p
	}
	p := c.strict.Load()
	if p == nil {
		p = w.machine.compile(c, false)
		c.strict.Store(p)
	}
	return p
}

func (w *Worker) decide(c *clause) truth {
	if p := w.program(c); p.Test != nil {
		mark := w.frame.Mark()
		holds := p.Test(w.frame)
		if w.frame.Release(mark); !w.frame.Failed {
			return truthOf(holds)
		}
	}
	v, err := w.evaluate(c, holds)
	if err != nil {
		return failure(err)
	}
	return truthOf(v == eval.Bool(true))
}

// words returns the value of an expression, if its closure gives one.
func (w *Worker) words(c *clause) (list []int64, ok bool) {
	if p := w.program(c); p.List != nil {
		list = p.List(w.frame)
		return list, !w.frame.Failed
	}
	return nil, false
}

// A method is one way to put a formula to the evaluator. A clause is always put in the same way.
type method func(context.Context, eval.Evaluator, *formula.Formula) (eval.Value, error)

func holds(ctx context.Context, ev eval.Evaluator, p *formula.Formula) (eval.Value, error) {
	holds, err := ev.Holds(ctx, p)
	return eval.Bool(holds), err
}

// canonical gives the value of an expression, with a finite set listed if it can be, so that it equals the same set from elsewhere.
func canonical(ctx context.Context, ev eval.Evaluator, f *formula.Formula) (eval.Value, error) {
	v, err := ev.Value(ctx, f)
	if _, isListed := v.(*eval.Set); err != nil || isListed || f.Type.Kind != formula.Power {
		return v, err
	}
	if ev.Steps = min(ev.Steps, 10*briefSteps); ctx.Err() == nil {
		if set, err := listed(ctx, ev, f); err == nil {
			v = set
		}
	}
	return v, ctx.Err()
}

// listed gives the value of an expression as a [*eval.Set].
func listed(ctx context.Context, ev eval.Evaluator, f *formula.Formula) (eval.Value, error) {
	// The evaluator lists a large set only when that becomes a member of another.
	v, err := ev.Value(ctx, formula.New(formula.Enumeration, f))
	if err != nil {
		return nil, err
	}
	if set, ok := v.(*eval.Set).Members()[0].(*eval.Set); ok {
		return set, nil
	}
	return nil, eval.ErrUndecided
}

func (w *Worker) evaluate(c *clause, how method) (eval.Value, error) {
	if a := c.settled.Load(); a != nil {
		return a.value, a.err
	}
	v, err := how(w.ctx, w.evaluator(c.reads, c.steps), c.formula)
	if w.ctx.Err() != nil {
		w.halt = interrupted
	} else if len(c.reads) == 0 {
		c.settled.Store(&answer{v, err})
	}
	if err != nil {
		w.lastError = err
	}
	return v, err
}

func (w *Worker) evaluator(reads []*register, steps int) eval.Evaluator {
	for _, r := range reads {
		w.names[r.Name] = w.value(r)
	}
	return eval.Evaluator{Names: w.names, Steps: steps}
}

// integer returns the value of an expression of type ℤ, if it has one within the limit.
func (w *Worker) integer(c *clause) (n int64, ok bool) {
	if p := w.program(c); p.Word != nil {
		if n = p.Word.Of(w.frame); !w.frame.Failed {
			return n, true
		}
	}
	v, err := w.evaluate(c, canonical)
	if err != nil {
		return 0, false
	}
	row, ok := w.machine.codec.Encode(v, formula.IntegerType)
	return row[0], ok
}
