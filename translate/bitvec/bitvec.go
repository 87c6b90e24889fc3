// Package bitvec translates typed Event-B formulas to terms, at a finite scope.
//
// A set takes one of three forms. If its type has few values it is dense: one bit
// for each, with the operators of package dense. An unknown set of any other type
// is a short list of unknown members, each with a presence bit. Everything else,
// such as ℕ, a‥b, S → T or a λ, stays symbolic: it answers membership, and is
// listed only when something must range over it.
//
// The translation is total. An undefined expression gets an arbitrary value, so a
// caller that cares also translates [formula.Defined] of its formulas.
//
// Terms mean what their formulas mean only under the encoder's [Conditions],
// which must be asserted with them.
package bitvec

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// The limits of the encoding.
const (
	maxAtoms   = 64        // a larger carrier set has integers for elements
	maxBits    = 1024      // in a dense set
	maxListed  = 4096      // members in a list
	maxKeys    = 256       // arguments of an unknown function that each get their own value
	maxTally   = 128       // bits that are counted without arithmetic
	maxSteps   = 1_000_000 // of work in one call
	scopeSteps = 125_000   // and for each element that the scope allows
	maxGrowth  = 1_000_000 // of the graph's weight in one call
)

// An Encoder translates formulas at one scope. It remembers its work, so a formula
// that comes again with the same values costs a look-up. It is for one goroutine.
type Encoder struct {
	g      *term.Graph
	ops    dense.Ops
	scope  Scope
	budget int // of steps in one call

	sizes     map[term.Term]bool // the variables that decide the sizes of carrier sets
	wholes    map[*formula.Type]*set
	widths    map[*formula.Type]int
	constants map[*formula.Type][]value
	spans     map[term.Term]span
	nodes     map[*formula.Formula]*node
	shapes    map[nodeKey]*node
	results   memo[resultKey, value]
	failures  map[resultKey]*Error
	unknowns  memo[unknownKey, value]
	digits    memo[term.Term, digits]
	quotients memo[[2]term.Term, [2]term.Term]

	call
	notes *notes
}

// A call is the state of one exported method.
type call struct {
	done       <-chan struct{}
	steps      int
	weight     int              // of the graph at the start
	at         *formula.Formula // the formula being translated
	demand     int              // members of the next unknown set, if more than the scope allows
	expansions int              // enclosing quantifiers that are being written out
	inside     *quantifier      // the innermost one that is not
}

// New returns an encoder that builds its terms in g.
func New(g *term.Graph, scope Scope) *Encoder {
	return &Encoder{
		g: g, ops: dense.Ops{G: g}, scope: scope, budget: min(maxSteps, scopeSteps*(min(scope.Members, maxAtoms)+1)), notes: &notes{},
		sizes:     map[term.Term]bool{},
		wholes:    map[*formula.Type]*set{},
		widths:    map[*formula.Type]int{},
		constants: map[*formula.Type][]value{},
		spans:     map[term.Term]span{},
		nodes:     map[*formula.Formula]*node{},
		shapes:    map[nodeKey]*node{},
		failures:  map[resultKey]*Error{},
	}
}

// Weight measures the memory that the encoder and its graph hold, in units of
// some tens of bytes.
func (e *Encoder) Weight() int { return e.g.Weight() + 8*(len(e.results)+len(e.nodes)) }

// A Value is a symbolic value of an Event-B type. Values belong to one encoder.
type Value struct {
	typ   *formula.Type
	value value
}

// An Env gives values to names. It is immutable, and nil is the empty one.
type Env struct {
	parent *Env
	name   string
	value  Value
	values map[string]Value // in place of name and value
}

// With returns env with one more name, which hides any earlier one.
func (env *Env) With(name string, v Value) *Env { return &Env{parent: env, name: name, value: v} }

// Lookup returns the value of a name.
func (env *Env) Lookup(name string) (Value, bool) {
	for ; env != nil; env = env.parent {
		if env.name == name {
			return env.value, true
		}
		if v, ok := env.values[name]; ok {
			return v, true
		}
	}
	return Value{}, false
}

// An Error says what the encoder could not translate.
type Error struct {
	Reason  string
	TooWide bool // a smaller scope may do

	exhausted bool // the call is out of work, so no other encoding is tried
}

func (e *Error) Error() string { return e.Reason }

// unsupported abandons the translation. It is caught by try or by run.
func unsupported(format string, args ...any) { panic(&Error{Reason: fmt.Sprintf(format, args...)}) }

func refuseIf(err error) {
	if err != nil {
		unsupported("%v", err)
	}
}

// cancelled abandons the translation when its context has ended.
type cancelled struct{}

// try runs f, and returns the reason why it could not be translated, if any.
func (e *Encoder) try(f func()) (failure *Error) {
	notes, saved := e.notes, e.call
	defer func() {
		if r := recover(); r != nil {
			if failure, _ = r.(*Error); failure == nil || failure.exhausted {
				panic(r)
			}
			saved.steps = e.steps
			e.notes, e.call = notes, saved
		}
	}()
	f()
	return nil
}

// run is the body of an exported method. If f fails, it leaves no conditions behind.
func run[T any](ctx context.Context, e *Encoder, f func() T) (result T, err error) {
	notes := e.notes
	defer func() {
		e.notes = notes
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		case cancelled:
			err = ctx.Err()
		default:
			panic(r)
		}
	}()
	e.call = call{done: ctx.Done(), weight: e.g.Weight()}
	return recall(e, record(e, f)), nil
}

// spend accounts for work, and ends the call if it has had its share.
func (e *Encoder) spend(steps int) {
	const interval = 1024
	before := e.steps
	if e.steps += steps; before/interval == e.steps/interval {
		return
	}
	select {
	case <-e.done:
		panic(cancelled{})
	default:
	}
	if e.steps > e.budget || e.g.Weight()-e.weight > maxGrowth {
		panic(&Error{Reason: "its encoding is too large", TooWide: true, exhausted: true})
	}
}

// Predicate returns the term that is true exactly when p is.
func (e *Encoder) Predicate(ctx context.Context, p *formula.Formula, env *Env) (term.Term, error) {
	return e.statement(ctx, p, env, both)
}

// Assumption returns a term for p that may only be asserted, never negated: it
// leaves the witnesses of existential quantifiers for the solver to choose.
func (e *Encoder) Assumption(ctx context.Context, p *formula.Formula, env *Env) (term.Term, error) {
	return e.statement(ctx, p, env, positive)
}

// statement translates a whole predicate. It remembers failures too, since finding
// that a predicate is too wide takes as long as any success.
func (e *Encoder) statement(ctx context.Context, p *formula.Formula, env *Env, sign polarity) (term.Term, error) {
	var key resultKey
	t, err := run(ctx, e, func() term.Term {
		key = e.key(p, env, sign)
		if failure := e.failures[key]; failure != nil {
			panic(failure)
		}
		return e.results.get(e, key, func() value { return number(e.translate(p, env, sign)) }).(number).term()
	})
	if failure, ok := err.(*Error); ok && key.node != nil { //nolint:errorlint // run does not wrap
		e.failures[key] = failure
	}
	return t, err
}

// Expression returns the value of f.
func (e *Encoder) Expression(ctx context.Context, f *formula.Formula, env *Env) (Value, error) {
	return run(ctx, e, func() Value { return Value{f.Type, e.expression(f, env)} })
}

// Fresh returns a new unknown of a type. [Encoder.Bind] does better where facts
// about the unknown are at hand.
func (e *Encoder) Fresh(ctx context.Context, name string, t *formula.Type) (Value, error) {
	return run(ctx, e, func() Value { return Value{t, e.fresh(t, name)} })
}

// Equal returns a = b, for two values of one type.
func (e *Encoder) Equal(ctx context.Context, a, b Value) (term.Term, error) {
	return run(ctx, e, func() term.Term { return e.equal(a.value, b.value) })
}

// Ite returns a where the condition holds and b elsewhere.
func (e *Encoder) Ite(ctx context.Context, condition term.Term, a, b Value) (Value, error) {
	return run(ctx, e, func() Value { return Value{a.typ, e.ite(condition, a.value, b.value)} })
}
