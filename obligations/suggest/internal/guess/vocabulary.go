// Package guess makes up the clauses that a model may be missing, out of its own names and formulas.
//
// A [Vocabulary] has the terms that are near some failing goals. Templates over them give the
// atoms (templates.go), and edits of the model's formulas give longer statements (variations.go).
package guess

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/translate"
)

type node = formula.Formula

// A Scope is what a clause may mention.
type Scope struct {
	Machine *translate.Machine
	Open    []*node // the variables and parameters, of which a clause mentions at least one
	Focus   []*node // the failing goals, and then the guards under which they fail
	Goals   int     // how many of Focus are goals
}

// A term is an expression, and how unlikely it is to be wanted.
type term struct {
	*node
	rank    int
	penalty int
	open    bool // it mentions a variable or a parameter
}

// A Vocabulary is the terms and formulas from which the clauses of a scope are made.
type Vocabulary struct {
	Scope
	distance map[string]int // of each name in scope from the goals
	isOpen   map[string]bool
	texts    []*node // the formulas of the machine, its abstraction and its contexts
	types    []*formula.Type
	terms    map[*formula.Type][]term
	known    map[string]bool
	words    []*learn.Word
}

const (
	far          = 4 // the distance of a name that nothing links to the goals
	termsPerType = 22
	largestTerm  = 9
	largestAtom  = 24
)

// New returns the vocabulary of a scope.
func New(s Scope) *Vocabulary {
	v := &Vocabulary{Scope: s, distance: map[string]int{}, isOpen: map[string]bool{}, terms: map[*formula.Type][]term{}, known: map[string]bool{}}
	v.gatherTexts()
	v.measure()
	v.gatherTerms()
	return v
}

func (v *Vocabulary) gatherTexts() {
	v.texts = slices.Clone(v.Focus)
	add := func(list []*translate.Predicate) {
		for _, p := range list {
			v.texts = append(v.texts, p.Formula)
		}
	}
	add(v.Machine.OwnInvariants())
	for _, m := range []*translate.Machine{v.Machine, v.Machine.Refines} {
		if m == nil {
			continue
		}
		for _, variant := range m.Variants {
			v.texts = append(v.texts, variant.Formula)
		}
		for _, e := range m.Events {
			add(e.Guards)
			add(e.Witnesses)
			for _, action := range e.Actions {
				v.texts = append(v.texts, action.Assignment.Values...)
			}
		}
	}
	add(v.Machine.Invariants[:len(v.Machine.Invariants)-len(v.Machine.OwnInvariants())])
	add(v.Machine.Axioms())
}

// measure gives each name its distance: 0 in a goal, 1 in its guards, and then one more for each
// invariant, axiom or event that links it to a nearer name.
func (v *Vocabulary) measure() {
	for _, d := range slices.Concat(v.Machine.Sets(), v.Machine.Constants()) {
		v.distance[d.Name] = far
	}
	for _, x := range v.Open {
		v.distance[x.Name], v.isOpen[x.Name] = far, true
	}
	all := map[string]int{} // also the names that are not in scope
	reach := func(names []*node, d int) {
		for _, x := range names {
			if old, reached := all[x.Name]; !reached || d < old {
				all[x.Name] = d
			}
		}
	}
	for i, f := range v.Focus {
		reach(formula.FreeNames(f), min(i/max(v.Goals, 1), 1))
	}
	var links [][]*node
	for _, p := range slices.Concat(v.Machine.Invariants, v.Machine.Axioms()) {
		links = append(links, formula.FreeNames(p.Formula))
	}
	for _, e := range v.Machine.Events {
		var names []*node
		for _, action := range e.Actions {
			names = slices.Concat(names, action.Assignment.Targets, action.Assignment.Reads())
		}
		for _, guard := range e.Guards {
			names = append(names, formula.FreeNames(guard.Formula)...)
		}
		if !e.IsInitialisation() {
			links = append(links, names)
		}
	}
	for d := 1; d < far-1; d++ {
		for _, names := range links {
			if slices.ContainsFunc(names, func(x *node) bool { old, reached := all[x.Name]; return reached && old <= d && x.Op == formula.Ident }) {
				reach(names, d+1)
			}
		}
	}
	for name := range v.distance {
		if d, reached := all[name]; reached {
			v.distance[name] = d
		}
	}
}

// Covers reports whether all the names of a formula are in scope, or among some more.
func (v *Vocabulary) Covers(f *node, more ...*node) bool {
	return !slices.ContainsFunc(formula.FreeNames(f), func(x *node) bool {
		if x.Op == formula.Carrier || normal.Contains(more, x) {
			return false
		}
		// Two events may have parameters of one name and different types.
		return !v.Has(x.Name) || v.isOpen[x.Name] && !normal.Contains(v.Open, x)
	})
}

// Has reports whether a name is in scope.
func (v *Vocabulary) Has(name string) bool {
	_, has := v.distance[name]
	return has
}

// IsOpen reports whether a formula mentions a variable or a parameter.
func (v *Vocabulary) IsOpen(f *node) bool {
	return slices.ContainsFunc(formula.FreeNames(f), func(x *node) bool { return v.isOpen[x.Name] })
}

func (v *Vocabulary) remoteness(f *node) (d int) {
	for _, x := range formula.FreeNames(f) {
		if x.Op == formula.Ident {
			d = max(d, v.distance[x.Name])
		}
	}
	return d
}

func (v *Vocabulary) isNew(f *node) bool {
	key := formula.Key(f)
	defer func() { v.known[key] = true }()
	return !v.known[key]
}

func (v *Vocabulary) addTerm(e *node, penalty int) {
	size := normal.Size(e)
	if size > largestTerm || !v.isNew(e) {
		return
	}
	if v.terms[e.Type] == nil {
		v.types = append(v.types, e.Type)
	}
	v.terms[e.Type] = append(v.terms[e.Type], term{e, 2*v.remoteness(e) + size + 2*penalty, penalty, v.IsOpen(e)})
}

// closedParts visits the parts of the model's formulas that mention only names in scope.
func (v *Vocabulary) closedParts(visit func(*node)) {
	var walk func(f *node, bound []*node)
	walk = func(f *node, bound []*node) {
		if len(normal.Mentioned(bound, f)) == 0 && v.Covers(f) {
			visit(f)
		}
		for _, arg := range f.Args {
			walk(arg, slices.Concat(bound, f.Bound))
		}
	}
	for _, text := range v.texts {
		walk(text, nil)
	}
}

func (v *Vocabulary) gatherTerms() {
	for _, x := range v.Open {
		v.addTerm(x, 0)
	}
	v.addTerm(formula.NewInt(0), 0)
	v.closedParts(func(e *node) {
		isPlain := !e.IsPredicate() && !e.Op.IsArrow() && e.Op != formula.PowerSet && e.Op != formula.Pair && e.Op != formula.Empty && e.Op != formula.Override
		if isPlain && e.Type != formula.BooleanType && (e.Op != formula.Enumeration || len(e.Args) > 0) {
			v.addTerm(e, 0)
		}
	})
	v.trim()
	var names []term
	for _, t := range v.types {
		names = append(names, v.names(t)...)
	}
	for _, r := range names {
		if r.Type.Kind == formula.Power && r.open && slices.ContainsFunc(names, isCounter) {
			v.addTerm(formula.New(formula.Card, r.node), 1)
		}
		if !r.Type.IsRelation() {
			continue
		}
		v.addTerm(formula.New(formula.Dom, r.node), 0)
		v.addTerm(formula.New(formula.Ran, r.node), 0)
		for _, x := range names {
			switch {
			case x.Type == r.Type.Source() && x.open:
				v.addTerm(formula.New(formula.Apply, r.node, x.node), 1)
			case x.Type == formula.PowerType(r.Type.Source()) && (x.open || r.open):
				v.addTerm(formula.New(formula.Image, r.node, x.node), 2)
			case x.Type.IsRelation() && x.Type.Source() == r.Type.Target() && (x.open || r.open):
				v.addTerm(formula.New(formula.Compose, r.node, x.node), 2)
			}
			if x.Type == r.Type.Target() && r.open && x.Type != formula.IntegerType {
				v.addTerm(formula.New(formula.Image, formula.New(formula.Converse, r.node), normal.Singleton(x.node)), 1)
			}
		}
	}
	v.trim()
	for _, r := range names {
		if !r.Type.IsRelation() || r.Type.Source().Kind != formula.Given {
			continue
		}
		for _, x := range v.terms[r.Type.Source()] {
			if x.Op == formula.Apply && x.Args[1].Op == formula.Ident && x.open {
				v.addTerm(formula.New(formula.Apply, r.node, x.node), 1)
			}
		}
	}
	v.trim()
}

func isCounter(x term) bool { return x.open && x.Type == formula.IntegerType }

func (v *Vocabulary) trim() {
	for t, list := range v.terms {
		slices.SortStableFunc(list, func(a, b term) int { return a.rank - b.rank })
		v.terms[t] = list[:min(len(list), termsPerType)]
	}
}

// names returns the variables, parameters and constants among the terms of a type.
func (v *Vocabulary) names(t *formula.Type) []term {
	return slices.DeleteFunc(slices.Clone(v.terms[t]), func(x term) bool { return x.Op != formula.Ident })
}

func first[T any](list []T, n int) []T { return list[:min(len(list), n)] }
