// Package eval gives typed formulas their meaning on plain values. It is the
// reference against which every encoding is checked, and shares no code with
// any of them.
//
// An evaluation ends in a value, in [ErrUndefined] when Rodin's left-to-right
// well-definedness condition is false, or in [ErrUndecided]. It never guesses.
//
// Small sets are listed, and large or infinite ones stay symbolic (symbolic.go).
// A binder is first shown to be defined for all its instances (defined.go), and
// then its variables are solved for (search.go), with ranges taken from its
// body (ranges.go). Unbounded integers are narrowed by quantifier elimination
// (linear.go and internal/presburger). An infinite carrier set is stood for by ℕ
// (numbering.go), and a recursive function is worked out on demand (recursion.go).
package eval

import (
	"context"
	"errors"
	"fmt"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// Every error of an evaluation wraps one of these, and says why.
var (
	// ErrUndefined means that the formula is certainly not well defined.
	ErrUndefined = errors.New("undefined")
	// ErrUndecided means that the evaluator cannot tell: a name has no value, a
	// limit was reached, or the question is beyond its methods.
	ErrUndecided = errors.New("cannot decide")
)

const (
	defaultSteps = 5_000_000
	maxMembers   = 1 << 18 // of a listed set
	fewMembers   = 1 << 10 // up to which a set is listed without being asked
	maxBits      = 1 << 18 // of an integer
)

// An Evaluator evaluates typed formulas. It is safe for concurrent use as long
// as Names does not change.
type Evaluator struct {
	// Names gives the free identifiers their values, and each carrier set its
	// members (see [NewCarrier] and [Numbering]). A carrier set that occurs only in the type of
	// a bound variable may be needed too.
	Names map[string]Value
	// Steps limits the work of one call, whatever the speed of the machine. A
	// step takes in the order of 100 ns. Zero means five million.
	Steps int
}

// Holds returns the truth value of a predicate.
func (ev Evaluator) Holds(ctx context.Context, predicate *formula.Formula) (holds bool, err error) {
	v, err := ev.evaluate(ctx, predicate, func(e *evaluation, p *formula.Formula) Value { return Bool(e.decide(p)) })
	return v == Bool(true), err
}

// Value returns the value of an expression. A set is a [*Set] unless it is
// infinite or has more than a thousand members or so; it may then be symbolic.
// A symbolic set can be bound to a name, as long as the carrier sets stay the same.
func (ev Evaluator) Value(ctx context.Context, expression *formula.Formula) (v Value, err error) {
	return ev.evaluate(ctx, expression, func(e *evaluation, f *formula.Formula) Value {
		v := e.value(f, nil)
		if s, ok := e.few(v); ok {
			return s
		}
		return v
	})
}

// An evaluation is the state of one call.
type evaluation struct {
	ctx   context.Context
	names map[string]Value
	steps int // left
	eager int // fewMembers, which tests lower to reach the symbolic methods
	// trusted is set within a binder that is known to be defined. Operands may
	// then be evaluated in any order: one that is undefined cannot matter.
	trusted bool
	free    map[*formula.Formula][]*formula.Formula
	wd      map[*formula.Formula]*formula.Formula
	calls   map[call]Value // of recursive functions
	bodies  map[instantiation]*formula.Formula
	nesting int // of the operators of theories
	fresh   int // numbers the variables that the evaluation invents
	// lastFunction is the listed relation last found to be a function.
	lastFunction *Set
}

func (ev Evaluator) start(ctx context.Context) *evaluation {
	e := &evaluation{ctx: ctx, names: ev.Names, steps: ev.Steps, eager: fewMembers}
	if e.steps == 0 {
		e.steps = defaultSteps
	}
	return e
}

// spend counts work, and ends the evaluation when there has been too much.
func (e *evaluation) spend(steps int) {
	const pollShift = 12 // the context is polled every 4096 steps
	before := e.steps
	if e.steps -= steps; e.steps < 0 {
		panic(&failure{kind: ErrUndecided, format: "it takes too many steps", fatal: true})
	}
	if (steps == 0 || before>>pollShift != e.steps>>pollShift) && e.ctx.Err() != nil {
		panic(&failure{kind: errors.Join(ErrUndecided, e.ctx.Err()), format: "%v", args: []any{e.ctx.Err()}, fatal: true})
	}
}

// briefly runs a method on a small allowance, and reports whether it succeeded.
func (e *evaluation) briefly(method func()) bool {
	const allowance = 200_000
	kept, trusted := max(e.steps-allowance, 0), e.trusted
	e.steps -= kept
	var err error
	func() {
		defer catch(&err)
		method()
	}()
	e.steps, e.trusted = max(e.steps, -1)+kept, trusted
	e.spend(0)
	return err == nil
}

// A failure abandons part of an evaluation, by panic. Most are recovered from
// and never read, so the message is put together late.
type failure struct {
	kind   error
	format string
	args   []any
	fatal  bool // no other method may be tried
	// wasUndefined marks what attempt made out of an ErrUndefined.
	wasUndefined bool
}

func (f *failure) Unwrap() error { return f.kind }

func (f *failure) Error() string {
	const longest = 300 // characters; a value can be huge
	kind := ErrUndecided
	if errors.Is(f.kind, ErrUndefined) {
		kind = ErrUndefined
	}
	reason := []rune(fmt.Sprintf(f.format, f.args...))
	if len(reason) > longest {
		reason = append(reason[:longest], '…')
	}
	return kind.Error() + ": " + string(reason)
}

func undefined(format string, args ...any) *failure {
	return &failure{kind: ErrUndefined, format: format, args: args}
}

func undecided(format string, args ...any) *failure {
	return &failure{kind: ErrUndecided, format: format, args: args}
}

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *failure:
		*err = r
	default:
		panic(r)
	}
}

// attempt runs one method of deciding something. If that fails, the failure
// says nothing about the formula as a whole, and so comes back as undecided.
func attempt(method func()) (doubt *failure) {
	defer func() {
		if r := recover(); r != nil {
			f, ok := r.(*failure)
			if !ok || f.fatal {
				panic(r)
			}
			doubt = undecided(f.format, f.args...)
			doubt.wasUndefined = errors.Is(f.kind, ErrUndefined)
		}
	}()
	method()
	return nil
}
