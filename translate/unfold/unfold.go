// Package unfold restates what uses theories in the core notation, which is all that the prover,
// the search and the generators read. It works in two stages.
//
// The first puts definitions in place of operators, and works out what is applied to a
// constructor (expand.go and simplify.go). Where a formula is defined, the result means the same.
//
// The second encodes what is left (encode.go). For a proof, a datatype is a carrier set, an
// operator is a function, and axioms say what is known of them (abstract.go, facts.go, proof.go
// and induction.go). For values, a datatype is a set of tuples or of finite functions, one for each of
// its values (node.go, list.go and tree.go), and recursion is written out to some depth (search.go
// and machine.go).
package unfold

import (
	"errors"
	"fmt"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// ErrCannotUnfold is wrapped by each error of this package.
var ErrCannotUnfold = errors.New("cannot be unfolded")

// A refusal abandons an unfolding, by panic.
type refusal string

func (r refusal) Error() string { return string(r) }
func (r refusal) Unwrap() error { return ErrCannotUnfold }

func refuse(format string, args ...any) { panic(refusal(fmt.Sprintf(format, args...))) }

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case refusal:
		*err = r
	default:
		panic(r)
	}
}

// A Sequent is a goal under some hypotheses, and what theories offer for its proof.
type Sequent struct {
	Hypotheses []*translate.Predicate
	Goal       *formula.Formula
	Facts      []*translate.Predicate // of the unfolder's language
}

// A Restated is a sequent in the core notation, made from one that uses theories.
type Restated struct {
	Hypotheses []*translate.Predicate
	Goal       *formula.Formula

	sources map[*translate.Predicate][]*translate.Predicate
	always  []*translate.Predicate // what went into the goal
}

// Uses returns the hypotheses and the facts of the original sequent that a proof needs, given
// those that it needs of this one. Some may be repeated.
func (r *Restated) Uses(used []*translate.Predicate) []*translate.Predicate {
	all := r.always[:len(r.always):len(r.always)]
	for _, h := range used {
		all = append(all, r.sources[h]...)
	}
	return all
}

func (r *Restated) assume(f *formula.Formula, like *translate.Predicate, sources ...*translate.Predicate) {
	h := &translate.Predicate{Formula: f}
	if like != nil {
		h.Clause, h.Role, h.Theorem = like.Clause, like.Role, like.Theorem
	}
	if r.sources == nil {
		r.sources = map[*translate.Predicate][]*translate.Predicate{}
	}
	r.Hypotheses, r.sources[h] = append(r.Hypotheses, h), sources
}

// An Unfolder restates the sequents of one language. It gives the same pointer for a formula
// that it has seen, so that the engines can reuse their translations. It is safe for concurrent use.
type Unfolder struct {
	mu sync.Mutex
	*library
	unfolded, folded *expander
	abstract, exact  *encoder
	conditions       map[*formula.Formula]*formula.Formula
	axioms           map[symbol][]*formula.Formula
	equations        map[definitionKey][]statement
}

// New returns an unfolder for a language.
func New(l *translate.Language) *Unfolder {
	theories := newLibrary(l)
	return &Unfolder{
		library: theories, unfolded: newExpander(true), folded: newExpander(false), abstract: newEncoder(false, theories.reserved), exact: newEncoder(true, theories.reserved),
		conditions: map[*formula.Formula]*formula.Formula{}, axioms: map[symbol][]*formula.Formula{}, equations: map[definitionKey][]statement{},
	}
}

// locked runs some work of the unfolder, with a new allowance.
func (u *Unfolder) locked(work func()) (err error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	defer catch(&err)
	u.unfolded.workLeft, u.folded.workLeft = maxWork, maxWork
	work()
	return nil
}

func (u *Unfolder) defined(f *formula.Formula) *formula.Formula {
	if u.conditions[f] == nil {
		u.conditions[f] = formula.Defined(f)
	}
	return u.conditions[f]
}

// IsCore reports whether a formula needs nothing of the language: no operator and no type.
func (u *Unfolder) IsCore(f *formula.Formula) bool {
	u.mu.Lock()
	defer u.mu.Unlock()
	return len(u.symbolsOf(f)) == 0
}
