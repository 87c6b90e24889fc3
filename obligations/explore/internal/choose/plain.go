package choose

// This file works out what the axioms settle without a solver.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/mention"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/setting"
)

// derive gives the carrier sets the sizes wished for, and then the constants that equations define their values.
func (c *chooser) derive(ctx context.Context) {
	for _, d := range c.Machine.Sets() {
		size := c.sizes.Size(d.Name)
		if required, ok := c.Sizes[d.Name]; ok {
			card := formula.New(formula.Eq, formula.New(formula.Card, d.Type.Elem.Set()), formula.NewInt(int64(required)))
			c.facts = append(c.facts, fact{card, scopeAxiom(d.Name, required, card)})
		}
		c.setCarrier(d.Name, min(size.Max, maxElements))
	}
	c.equate(ctx, c.facts, func(string) bool { return true })
}

// setCarrier gives a carrier set its elements, and so the constants that enumerate it their values.
func (c *chooser) setCarrier(name string, size int) {
	carrier := c.carrier(name, size)
	if c.Values[name] = carrier; len(c.sizes.Size(name).Elements) == size {
		for _, x := range carrier.Members() {
			c.Values[x.String()] = x
		}
	}
}

// usersFirst puts what the user has set first, so that it is an axiom that gets the blame.
func usersFirst(facts []fact) []fact {
	return slices.SortedStableFunc(slices.Values(facts), func(a, b fact) int { return rankOf(a.axiom) - rankOf(b.axiom) })
}

// equate gives values to the constants that have none, are allowed one, and are defined by equations.
func (c *chooser) equate(ctx context.Context, facts []fact, allowed func(name string) bool) {
	facts, tried := usersFirst(facts), map[*formula.Formula]bool{}
	for found := true; found; {
		found = false
		for _, f := range facts {
			for side := 0; side < 2 && f.Op == formula.Eq; side++ {
				x, definition := f.Args[side], f.Args[1-side]
				if x.Op != formula.Ident || c.Values[x.Name] != nil || !allowed(x.Name) || tried[definition] || !c.knows(definition) {
					continue
				}
				tried[definition] = true
				if v, err := (eval.Evaluator{Names: c.Values, Steps: 10 * glance}).Value(ctx, definition); err == nil {
					c.Values[x.Name], c.defined[x.Name], found = v, definition, true
				}
			}
		}
	}
}

// maxElements bounds a carrier set, which is listed.
const maxElements = 1 << 17

func isUsers(axiom *translate.Predicate) bool {
	return axiom.From == setting.ContextName || axiom.From == scopeName
}

func rankOf(axiom *translate.Predicate) int {
	if isUsers(axiom) {
		return 0
	}
	return 1
}

func (c *chooser) knows(f *formula.Formula) bool {
	return !slices.ContainsFunc(formula.FreeNames(f), func(x *formula.Formula) bool { return c.Values[x.Name] == nil })
}

// A group is some facts that share no name with the others.
type group struct {
	facts []fact
	names map[string]bool // of constants and carrier sets
}

func (c *chooser) groups() (all []*group) {
	facts := slices.Clone(c.facts)
	for _, d := range c.Machine.Constants() { // Only a theorem may have given one its type.
		if !slices.ContainsFunc(facts, func(f fact) bool { return formula.Mentions(f.Formula, d.Name) }) {
			typing := formula.New(formula.In, formula.NewIdent(d.Name, d.Type), d.Type.Set())
			facts = append(facts, fact{typing, &translate.Predicate{Clause: translate.Clause{Label: d.Name, From: d.From, Pos: d.Pos}, Formula: typing}})
		}
	}
	order := map[*formula.Formula]int{}
	for i, f := range facts {
		g := &group{[]fact{f}, mention.Names(f.Formula)}
		order[f.Formula] = i
		for j, other := range slices.Backward(all) {
			if slices.ContainsFunc(slices.Collect(maps.Keys(g.names)), func(name string) bool { return other.names[name] }) {
				maps.Copy(other.names, g.names)
				g.facts, g.names, all = append(other.facts, g.facts...), other.names, slices.Delete(all, j, j+1)
			}
		}
		all = append(all, g)
	}
	for _, g := range all {
		slices.SortStableFunc(g.facts, func(a, b fact) int { return order[a.Formula] - order[b.Formula] })
	}
	return all
}

// holds evaluates a fact. The equation that gave a constant its value holds even if that is too large to compare.
func (c *chooser) holds(ctx context.Context, f fact, steps int) (bool, error) {
	if f.Op == formula.Eq && c.knows(f.Formula) && slices.ContainsFunc([]int{0, 1}, func(side int) bool { return c.defined[f.Args[side].Name] == f.Args[1-side] }) {
		return true, nil
	}
	return eval.Evaluator{Names: c.Values, Steps: steps}.Holds(ctx, f.Formula)
}

// confirm reports whether the values so far satisfy a group. It fails if no others could.
func (c *chooser) confirm(ctx context.Context, g *group) (plain bool, err error) {
	plain = true
	for _, f := range g.facts {
		if !c.knows(f.Formula) {
			plain = false
			continue
		}
		steps := 0 // the evaluator's usual number
		if !plain {
			steps = glance
		}
		holds, err := c.holds(ctx, f, steps)
		if plain = plain && holds; holds || errors.Is(err, eval.ErrUndecided) || c.hasFreedom(f.Formula) {
			continue
		}
		how := "false"
		if err != nil {
			how = "undefined"
		}
		if isUsers(f.axiom) {
			return false, nil // The solver finds the axioms that say otherwise.
		}
		return false, &Failure{[]*translate.Predicate{f.axiom}, true, fmt.Sprintf("axiom %s is %s%s: %v", f.axiom.Label, how, c.circumstances(f.Formula), f.Formula)}
	}
	return plain, nil
}

// hasFreedom reports whether a formula's value may depend on the size of a carrier set that is only wished for.
func (c *chooser) hasFreedom(f *formula.Formula) bool {
	for name := range mention.Names(f) {
		isSet := slices.ContainsFunc(c.Machine.Sets(), func(d *translate.Declaration) bool { return d.Name == name })
		if _, required := c.Sizes[name]; isSet && !required && c.sizes.Size(name).Elements == nil || c.defined[name] != nil && c.hasFreedom(c.defined[name]) {
			return true
		}
	}
	return false
}

// circumstances gives the values of a formula's names.
func (c *chooser) circumstances(f *formula.Formula) string {
	const most = 4
	var values []string
	for _, x := range formula.FreeNames(f) {
		if text := c.Values[x.Name].String(); text != x.Name && len(values) < most {
			values = append(values, fmt.Sprintf("%s = %.80s", x.Name, text))
		}
	}
	if values == nil {
		return ""
	}
	return " for " + strings.Join(values, ", ")
}

func describe(axiom *translate.Predicate) string {
	if isUsers(axiom) {
		return axiom.From + " " + axiom.Label
	}
	return "axiom " + axiom.Label
}
