package unfold

// This file restates a sequent for the prover.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Method says how a sequent is restated for a proof. The zero value unfolds every definition,
// and takes only the axioms of theories.
type Method struct {
	Definitions Definitions
	Theorems    Theorems
	// Defined adds that each hypothesis is well defined.
	Defined bool
}

// Definitions says what becomes of the operators that are defined directly.
type Definitions int

// An operator that is not unfolded lets the theorems about it apply as they are written.
const (
	Unfolded Definitions = iota
	Stated               // each stays, and the definitions of those that the sequent has are hypotheses
	Opaque               // each stays, and has no definition
)

// Theorems says which of the theories' theorems and rules are hypotheses.
type Theorems int

// The choices of theorems.
const (
	NoTheorems  Theorems = iota
	Matched              // their instances at the operators in the sequent
	AllTheorems          // those, and every theorem that bears on the sequent
)

// ForProof returns a sequent from whose proof that of s follows. The proof must read partial
// operators as total, and must not assume that the hypotheses are well defined: those that define
// an operator need not be. If the method takes theorems and finds none, it returns nil.
func (u *Unfolder) ForProof(s Sequent, m Method) (r *Restated, err error) {
	err = u.locked(func() { r = u.forProof(s, m, m.Theorems != NoTheorems) })
	return r, err
}

func (u *Unfolder) forProof(s Sequent, m Method, needsTheorems bool) *Restated {
	p := &proofSequent{Unfolder: u, x: u.unfolded, r: &Restated{}}
	if m.Definitions != Unfolded {
		p.x = u.folded
	}
	var written symbolSet
	for _, f := range append(formulas(s.Hypotheses), s.Goal) {
		written.add(u.symbolsOf(f)...)
	}
	symbols := u.reach(&symbolSet{}, append(formulas(s.Hypotheses), s.Goal)...)
	var theorems []instance
	if m.Theorems != NoTheorems {
		_, s.Goal = u.opened(s)
		if theorems = u.theorems(s, m, symbols); len(theorems) == 0 && needsTheorems {
			return nil
		}
	}
	const axiomRounds = 3
	var stated []statement
	for _, i := range append(theorems, u.related(s, symbols, isAxiom, axiomRounds)...) {
		stated = p.state(stated, i.formula, i.fact)
	}
	for _, h := range s.Hypotheses {
		if m.Defined {
			stated = p.state(stated, u.defined(h.Formula), h)
		}
		stated = p.state(stated, h.Formula, h)
	}
	goal := p.x.expand(s.Goal)
	p.symbols.add(u.symbolsOf(goal)...)
	// The prover prefers the later hypotheses, so the general ones come first.
	p.define(func(s symbol) bool { return m.Definitions == Stated && written.members[s] })
	for _, st := range stated {
		p.r.assume(u.abstract.encode(st.expanded), st.source, append(p.unfoldedIn(st.written), st.source)...)
	}
	p.r.Goal, p.r.always = u.abstract.encode(goal), p.unfoldedIn(s.Goal)
	return p.r
}

// theorems returns those that a method takes for a sequent whose goal is opened.
func (u *Unfolder) theorems(s Sequent, m Method, symbols *symbolSet) []instance {
	general := u.related(s, symbols, isTheorem, 1)
	seeds := append(formulas(s.Hypotheses), s.Goal)
	slices.Reverse(seeds) // The goal comes first, and the oldest hypotheses last.
	if m.Definitions != Opaque {
		for _, f := range applications(nil, s.Goal, nil) {
			if f.Applies(formula.Direct) {
				seeds = slices.Insert(seeds, 1, u.unfolded.spend(f.Operator, f.Instantiate(f.Operator.Definition)))
			}
		}
	}
	if m.Theorems == Matched {
		return matched(general, seeds)
	}
	return append(general, matched(general, seeds)...)
}

// A proofSequent is one that is being restated.
type proofSequent struct {
	*Unfolder
	x       *expander
	r       *Restated
	symbols symbolSet // that are left after expansion
}

type statement struct {
	written, expanded *formula.Formula
	source            *translate.Predicate
}

// state adds a hypothesis. One that is too large is left out, since a proof from fewer is still a proof.
func (p *proofSequent) state(list []statement, f *formula.Formula, source *translate.Predicate) (longer []statement) {
	var tooLarge error
	work := p.x.workLeft
	defer func() {
		if tooLarge != nil {
			longer, p.x.workLeft = list, work/2
		}
	}()
	defer catch(&tooLarge)
	expanded := p.x.expand(f)
	p.symbols.add(p.symbolsOf(expanded)...)
	return append(list, statement{f, expanded, source})
}

// unfoldedIn returns the definitions that expanding f may have used.
func (p *proofSequent) unfoldedIn(f *formula.Formula) []*translate.Predicate {
	if p.x.results[f] == f {
		return nil
	}
	return p.definitionsIn(f)
}

// define assumes what defines each symbol that is left, and each that this brings in. Of the direct
// definitions it takes those that are wanted.
func (p *proofSequent) define(wanted func(symbol) bool) {
	for i := 0; i < len(p.symbols.list); i++ {
		s := p.symbols.list[i]
		if s.operator == nil {
			p.symbols.add(p.behind(s)...)
			for _, axiom := range p.typeAxioms(s) {
				p.r.assume(axiom, nil)
			}
			continue
		}
		if s.operator.Meaning == formula.DataSet && isPlain(s.operator.Datatype) || s.operator.Meaning == formula.Direct && !wanted(s) {
			continue
		}
		key := definitionKey{s, p.x}
		if p.equations[key] == nil {
			var expanded []statement
			for _, equation := range equations(s) {
				expanded = append(expanded, statement{written: equation, expanded: p.x.expandRight(equation)})
			}
			p.equations[key] = expanded
		}
		for _, equation := range p.equations[key] {
			p.symbols.add(p.symbolsOf(equation.expanded)...)
			p.r.assume(p.abstract.encode(equation.expanded), nil, p.definitionsIn(equation.written)...)
		}
	}
}

type definitionKey struct {
	symbol
	by *expander
}

func (u *Unfolder) typeAxioms(s symbol) []*formula.Formula {
	if s.at.Kind == formula.Data && u.axioms[s] == nil {
		switch c := u.abstract.codec(s.at).(type) {
		case abstract:
			u.axioms[s] = c.datatypeAxioms()
		case *node:
			if c.tagged {
				u.axioms[s] = []*formula.Formula{tags(s.at.Datatype())}
			}
		}
	}
	return u.axioms[s]
}
