package lower

// This file finds the values that generated code gives its constants by default.

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// suggest finds default values: constants that are elements are numbered in
// order, and those that an equation defines are computed.
func (m *Machine) suggest(equations []*formula.Formula) {
	given := map[string]bool{}
	for _, set := range m.Sets {
		given[set.Expr.Name] = true
		index := 0
		for _, c := range m.Constants {
			if c.Type == set.Type.Elem && !slices.ContainsFunc(equations, func(eq *formula.Formula) bool { return eq.Args[0].Name == c.Name }) {
				m.Defaults = append(m.Defaults, Assignment{c.Expr, number(Literal, index%set.Size, c.Type)})
				given[c.Name], m.defaults[c.Name], index = true, m.defaults[set.Expr.Name].(*eval.Set).Members()[index%set.Size], index+1
			}
		}
	}
	evaluate(equations, m.defaults)
	for progress := true; progress; {
		progress = false
		for _, eq := range equations {
			c := eq.Args[0]
			if given[c.Name] || slices.ContainsFunc(formula.FreeNames(eq.Args[1]), func(x *formula.Formula) bool { return !given[x.Name] }) {
				continue
			}
			if value := m.defaultValue(c.Name, eq.Args[1]); value != nil {
				m.Defaults = append(m.Defaults, Assignment{m.lowerer.names[c.Name], value})
				given[c.Name], progress = true, true
			}
		}
	}
	for _, c := range m.Constants { // those whose definition code should not run
		if !given[c.Name] && m.defaults[c.Name] != nil {
			if value, err := m.lower(func(l *lowerer) *Expr { return l.literal(m.defaults[c.Name], c.Type) }); err == nil {
				m.Defaults = append(m.Defaults, Assignment{c.Expr, value})
			} else {
				delete(m.defaults, c.Name)
			}
		}
		if n, fixed := m.lowerer.known[c.Name].(eval.Int); fixed && m.lists {
			m.lowerer.numbers[c.Name] = n.Big()
		}
	}
}

// defaultValue lowers the definition of a constant, unless it may fail.
func (m *Machine) defaultValue(name string, definition *formula.Formula) *Expr {
	defer m.lowerer.enter()()
	if m.lowerer.names[name] == nil {
		return nil
	}
	value, err := m.lower(func(l *lowerer) *Expr { return l.folded(l.value(definition)) })
	if err != nil || value.CanFail() {
		return nil
	}
	if value.Op == Literal && value.Type == formula.IntegerType {
		m.lowerer.numbers[name] = value.Int
	}
	return value
}

// evaluate adds to some values those of the constants that equations define from them.
func evaluate(equations []*formula.Formula, values map[string]eval.Value) {
	tried := map[*formula.Formula]bool{}
	for progress := true; progress; {
		progress = false
		for _, eq := range equations {
			if c := eq.Args[0]; values[c.Name] == nil && !tried[eq] && every(formula.FreeNames(eq.Args[1]), func(x *formula.Formula) bool { return values[x.Name] != nil }) {
				tried[eq] = true
				if v, err := (eval.Evaluator{Names: values, Steps: 50_000}).Value(context.Background(), eq.Args[1]); err == nil {
					values[c.Name], progress = v, true
				}
			}
		}
	}
}

// DefaultValues returns the value that Defaults gives each carrier set and constant,
// which is zero or empty where it gives none. Elements are named by their numbers.
func (m *Machine) DefaultValues() map[string]eval.Value {
	values := maps.Clone(m.defaults)
	for _, c := range m.Constants {
		if values[c.Name] == nil {
			values[c.Name] = zeroValue(c.Type)
		}
	}
	return values
}

func zeroValue(t *formula.Type) eval.Value {
	switch t.Kind {
	case formula.Integer:
		return eval.NewInt(0)
	case formula.Boolean:
		return eval.Bool(false)
	case formula.Given:
		return eval.Element{Name: "0"}
	case formula.Product:
		return eval.Pair{Left: zeroValue(t.Left), Right: zeroValue(t.Right)}
	default:
		return eval.NewSet()
	}
}

// SetDefaults replaces Defaults by a value for every carrier set and constant. It
// changes nothing if the target cannot hold one of them.
func (m *Machine) SetDefaults(values map[string]eval.Value) error {
	var defaults []Assignment
	for _, set := range m.Sets {
		elements, ok := values[set.Expr.Name].(*eval.Set)
		switch {
		case !ok || len(elements.Members()) > set.Size || set.Large && len(elements.Members()) < set.Size:
			return fmt.Errorf("the carrier set %s does not suit its scope, %d", set.Expr.Name, set.Size)
		case !set.Large:
			defaults = append(defaults, Assignment{set.Expr, number(Prefix, len(elements.Members()), set.Type)})
		}
	}
	for _, c := range m.Constants {
		value, err := m.lower(func(l *lowerer) *Expr { return l.literal(values[c.Name], c.Type) })
		if err != nil {
			return fmt.Errorf("the value of %s: %w", c.Name, err)
		}
		defaults = append(defaults, Assignment{c.Expr, value})
	}
	m.Defaults, m.defaults = defaults, maps.Clone(values)
	return nil
}

// literal writes out a value.
func (l *lowerer) literal(v eval.Value, t *formula.Type) *Expr {
	switch v := v.(type) {
	case eval.Int:
		return &Expr{Op: Literal, Int: v.Big(), Type: t, size: 1}
	case eval.Bool:
		return number(Literal, map[eval.Bool]int{true: 1}[v], t)
	case eval.Element:
		return number(Literal, v.Index, t)
	case eval.Pair:
		return node(Pair, t, l.literal(v.Left, t.Left), l.literal(v.Right, t.Right))
	case *eval.Set:
		members := make([]*Expr, len(v.Members()))
		for i, member := range v.Members() {
			members[i] = l.literal(member, t.Elem)
		}
		return l.setOf(members, t)
	default:
		refuse("it is infinite, or too large to write out")
		return nil
	}
}

func (l *lowerer) setOf(members []*Expr, t *formula.Type) *Expr {
	switch {
	case len(members) == 0:
		return node(Empty, t)
	case l.ShapeOf(t) == Listed:
		return node(Enumerate, t, members...)
	case l.ShapeOf(t) == Table:
		return l.tableOf(members, 0, t)
	}
	for i, member := range members {
		members[i] = node(Singleton, t, member.spread()...)
	}
	return fold(Union, t, members)
}

// tableOf makes a table of pairs, which are in order and agree on so many parts of their keys.
func (l *lowerer) tableOf(pairs []*Expr, depth int, t *formula.Type) *Expr {
	table := node(Empty, t)
	_, inner := Entry(t)
	for len(pairs) > 0 {
		key, n := pairs[0].Args[0].spread(), 1
		for n < len(pairs) && pairs[n].Args[0].spread()[depth].Int.Cmp(key[depth].Int) == 0 {
			n++
		}
		value := pairs[0].Args[1]
		if depth+1 < len(key) {
			value = l.tableOf(pairs[:n], depth+1, inner)
		} else if n > 1 {
			refuse("it is not a function")
		}
		table, pairs = node(Put, t, table, key[depth], value), pairs[n:]
	}
	return table
}
