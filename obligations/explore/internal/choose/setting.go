// Package choose finds a setting for a machine: its carrier sets, and values of its constants that
// satisfy the axioms.
//
// The axioms are split into groups that share no name. A group needs no solver if its equations
// give all its constants (plain.go). Otherwise the search engine finds values (solve.go). Its own
// would be the smallest, with which few events can occur, so it is asked for what can be had of a
// list of wishes. If it finds none, part of the group may have to do (partial.go).
package choose

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/setting"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// A Request says what a setting must be like.
type Request struct {
	Machine  *translate.Machine
	Size     int                 // wished for each carrier set
	Sizes    map[string]int      // required of some
	Elements map[string][]string // required of some, by name
	Set      []string            // assignments NAME=EXPRESSION
	Solvers  func(context.Context) (*solver.Pool, error)
	Timeout  time.Duration // for the solver
}

// A Setting gives a machine's carrier sets and constants their values.
type Setting struct {
	Values animate.Values
	// Definitions has an expression for those constants whose values are not listed sets, if there is one.
	Definitions map[string]*formula.Formula
	// Open has the carrier sets and constants that the axioms do not plainly settle, in order.
	Open []*translate.Declaration
	// Assumed has the axioms that are not known to hold. If there are any, some constants may have no value.
	Assumed []*translate.Predicate

	machine  *translate.Machine
	unfolder *unfold.Unfolder            // nil if it is in the core notation
	elements map[string]*formula.Formula // by name, unless that is a constant's
	solvers  func(context.Context) (*solver.Pool, error)
}

// A Failure says that there is no setting, or that none was found.
type Failure struct {
	Axioms  []*translate.Predicate // to blame
	Certain bool                   // they cannot hold as requested
	Reason  string
}

func (f *Failure) Error() string { return f.Reason }

// A fact is one conjunct of an axiom.
type fact struct {
	*formula.Formula
	axiom *translate.Predicate
}

type chooser struct {
	Request
	*Setting
	facts    []fact
	sizes    bitvec.Scope
	prefixes map[string]string // of the names of elements
	defined  map[string]*formula.Formula
	deadline time.Time // for finding any values at all
}

// Find returns a setting. The error is a [*Failure], a [*setting.Error], or else is for a
// cancelled context or a solver that failed.
func Find(ctx context.Context, r Request) (*Setting, error) {
	c := &chooser{
		Request: r, prefixes: prefixes(r.Machine), defined: map[string]*formula.Formula{}, deadline: time.Now().Add(r.Timeout / 2),
		Setting: &Setting{Values: animate.Values{}, Definitions: map[string]*formula.Formula{}, machine: r.Machine, solvers: r.Solvers},
	}
	c.sizes = bitvec.Measure(translate.Stated(r.Machine.Axioms())).Scope(r.Size, r.Sizes)
	if err := c.checkElements(); err != nil {
		return nil, err
	}
	fixed, err := setting.Apply(r.Set, c.withElements())
	if err != nil {
		return nil, err
	}
	if r.Machine.Language != nil {
		return c.findWithTheories(ctx, fixed[0])
	}
	return c.find(ctx, fixed[0])
}

// find takes the machine with what is required of the setting among its axioms.
func (c *chooser) find(ctx context.Context, fixed *translate.Machine) (*Setting, error) {
	for _, axiom := range fixed.Axioms() {
		for _, part := range formula.Conjuncts(axiom.Formula) {
			if !axiom.Theorem {
				c.facts = append(c.facts, fact{part, axiom})
			}
		}
	}
	c.sizes = bitvec.Measure(predicates(c.facts)).Scope(c.Size, c.Sizes)
	c.derive(ctx)
	for _, g := range c.groups() {
		plain, err := c.confirm(ctx, g)
		if err == nil && !plain {
			err = c.solve(ctx, g)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
	}
	return c.Setting, c.finish(ctx)
}

func predicates(facts []fact) []*formula.Formula {
	list := make([]*formula.Formula, len(facts))
	for i, f := range facts {
		list[i] = f.Formula
	}
	return list
}

// declared returns the names of a machine and its abstractions, those of the carrier sets first.
func declared(m *translate.Machine) (names []string) {
	all := slices.Concat(m.Sets(), m.Constants())
	for ; m != nil; m = m.Refines {
		all = append(all, m.Variables...)
		for _, e := range m.Events {
			all = append(all, e.Parameters...)
		}
	}
	for _, d := range all {
		names = append(names, d.Name)
	}
	return names
}

// prefixes gives the elements of each carrier set names that can be read back.
func prefixes(m *translate.Machine) map[string]string {
	names := declared(m)
	sets := names[:len(m.Sets())]
	prefixes := bitvec.ElementPrefixes(sets, names)
	for _, set := range sets {
		if formula.IsName(prefixes[set]+"1") && formula.IsName(prefixes[set]+"2") {
			continue
		}
		prefix := set + "_"
		for slices.ContainsFunc(names, func(name string) bool { return numberAfter(prefix, name) > 0 }) || slices.Contains(slices.Collect(maps.Values(prefixes)), prefix) {
			prefix += "_"
		}
		prefixes[set] = prefix
	}
	return prefixes
}

// numberAfter returns n if the name is the prefix and then n, and otherwise 0.
func numberAfter(prefix, name string) int {
	digits, found := strings.CutPrefix(name, prefix)
	if n, err := strconv.Atoi(digits); found && err == nil && strconv.Itoa(n) == digits {
		return max(n, 0)
	}
	return 0
}

// carrier returns a carrier set of a size, with its elements named.
func (c *chooser) carrier(set string, size int) *eval.Set {
	if names := c.sizes.Size(set).Elements; len(names) == size {
		return eval.NewCarrier(names...)
	}
	names := make([]string, size)
	for i := range names {
		names[i] = c.prefixes[set] + strconv.Itoa(i+1)
	}
	return eval.NewCarrier(names...)
}

// checkElements sees to it that the elements that are required have names of their own.
func (c *chooser) checkElements() error {
	taken := map[string]bool{}
	for _, name := range declared(c.Machine) {
		taken[name] = true
	}
	for _, set := range slices.Sorted(maps.Keys(c.Elements)) {
		if !slices.ContainsFunc(c.Machine.Sets(), func(d *translate.Declaration) bool { return d.Name == set }) {
			return &Failure{Certain: true, Reason: set + " is no carrier set of " + c.Machine.Name}
		}
		for _, name := range c.Elements[set] {
			if !formula.IsName(name) || taken[name] && !slices.Contains(c.sizes.Size(set).Elements, name) {
				return &Failure{Certain: true, Reason: fmt.Sprintf("%q cannot name an element of %s, since it is taken or is no name", name, set)}
			}
			taken[name] = true
		}
	}
	return nil
}

// withElements returns the machine with a constant for each element that is required, and for each of
// the sets that the assignments name an element of.
func (c *chooser) withElements() *translate.Machine {
	var words []string
	for _, assignment := range c.Set {
		spelled, _ := formula.FromASCII(assignment, nil)
		for _, token := range formula.Tokens(spelled) {
			words = append(words, token.Text)
		}
	}
	added := &translate.Context{Component: translate.Component{Name: scopeName}}
	for _, d := range c.Machine.Sets() {
		size, elements := c.sizes.Size(d.Name), eval.NewCarrier(c.Elements[d.Name]...).Members()
		if len(elements) == 0 && size.Elements == nil && slices.ContainsFunc(words, func(word string) bool { return numberAfter(c.prefixes[d.Name], word) > 0 }) {
			elements = c.carrier(d.Name, size.Max).Members()
		}
		for _, x := range elements {
			if !slices.Contains(size.Elements, x.String()) {
				added.Constants = append(added.Constants, &translate.Declaration{Name: x.String(), Type: d.Type.Elem})
			}
		}
		if len(elements) > 0 {
			added.Axioms = append(added.Axioms, scopeAxiom(d.Name, len(elements), enumeration(d.Type.Elem, elements)))
		}
	}
	m := *c.Machine
	m.Contexts = append(slices.Clone(m.Contexts), added)
	return &m
}

// scopeName stands for the component of what is said about the sizes of carrier sets.
const scopeName = "--scope"

func scopeAxiom(set string, size int, f *formula.Formula) *translate.Predicate {
	return &translate.Predicate{Clause: translate.Clause{Label: fmt.Sprintf("%s=%d", set, size), From: scopeName}, Role: translate.RoleAxiom, Formula: f}
}

// enumeration says that a carrier set has these elements, each the value of the identifier of its name.
func enumeration(t *formula.Type, elements []eval.Value) *formula.Formula {
	parts := []*formula.Formula{t.Set()}
	for _, x := range elements {
		parts = append(parts, formula.New(formula.Enumeration, formula.NewIdent(x.String(), t)))
	}
	return formula.New(formula.Partition, parts...)
}

// finish drops the names that are not the machine's, and describes the setting.
func (c *chooser) finish(ctx context.Context) error {
	all := c.Values
	c.Values = animate.Values{}
	for _, d := range slices.Concat(c.Machine.Sets(), c.Machine.Constants()) {
		if v := all[d.Name]; v != nil {
			c.Values[d.Name] = v
		} else if c.Assumed == nil {
			return &Failure{Reason: "no value was found for " + d.Name}
		}
	}
	c.nameElements()
	own := equations{}
	for _, f := range c.facts {
		if !isUsers(f.axiom) {
			own.note(f.Formula)
		}
	}
	sizes := bitvec.Measure(translate.Stated(c.Machine.Axioms())).Scope(c.Size, nil)
	for _, d := range c.Machine.Sets() {
		if sizes.Size(d.Name).Elements == nil {
			c.Open = append(c.Open, d)
		}
	}
	for _, d := range c.Machine.Constants() {
		if c.Values[d.Name] != nil && own[d.Name] == nil && (d.Type.Kind != formula.Given || !slices.Contains(sizes.Size(d.Type.Name).Elements, d.Name)) {
			c.Open = append(c.Open, d)
		}
	}
	c.define(own)
	return ctx.Err()
}

// define finds an expression for each constant that is a set and not listed, over those that are.
func (c *chooser) define(own equations) {
	for _, d := range c.Machine.Constants() {
		v, definition := c.Values[d.Name], own[d.Name]
		if _, listed := v.(*eval.Set); listed || v == nil || d.Type.Kind != formula.Power {
			continue
		}
		if definition == nil {
			definition, _ = c.Expression(v.String(), d.Type, nil) // Without one, the evaluator does the work.
		}
		if definition != nil && !slices.ContainsFunc(formula.FreeNames(definition), func(x *formula.Formula) bool { return c.Values[x.Name] == nil || x.Name == d.Name }) {
			c.Definitions[d.Name] = definition
		}
	}
	for range len(c.Definitions) {
		for name, definition := range c.Definitions {
			c.Definitions[name] = formula.Substitute(definition, c.Definitions)
		}
	}
}

// equations gives constants by expressions, with no cycle.
type equations map[string]*formula.Formula

// note adds a predicate c = E, unless c has an equation or E rests on c.
func (e equations) note(p *formula.Formula) {
	if p.Op == formula.Eq && p.Args[0].Op == formula.Ident && e[p.Args[0].Name] == nil && !e.restsOn(p.Args[1], p.Args[0].Name, map[string]bool{}) {
		e[p.Args[0].Name] = p.Args[1]
	}
}

func (e equations) restsOn(f *formula.Formula, name string, seen map[string]bool) bool {
	return slices.ContainsFunc(formula.FreeNames(f), func(x *formula.Formula) bool {
		known := seen[x.Name]
		seen[x.Name] = true
		return x.Name == name || !known && e[x.Name] != nil && e.restsOn(e[x.Name], name, seen)
	})
}
