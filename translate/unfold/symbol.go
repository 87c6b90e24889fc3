package unfold

// This file finds what a formula has of theories.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A symbol is an operator at some types, or else a type: a datatype at its arguments, or an axiomatic one.
type symbol struct {
	operator *formula.Operator
	at       *formula.Type // the type itself, or ℤ × a × b × … for the operator's type parameters
}

func symbolOf(application *formula.Formula) symbol {
	return symbolAt(application.Operator, application.Instance())
}

func symbolAt(o *formula.Operator, types formula.Types) symbol {
	s := symbol{o, formula.IntegerType}
	for _, t := range o.TypeParameters {
		s.at = formula.ProductType(s.at, types.Type(t))
	}
	return s
}

func (s symbol) types() formula.Types {
	types, rest := formula.Types{}, s.at
	for _, t := range slices.Backward(s.operator.TypeParameters) {
		rest, types[t] = rest.Left, rest.Right
	}
	return types
}

// name returns that of the constant that stands for an operator, as in cons⟨ℤ⟩.
func (s symbol) name() string {
	if len(s.operator.TypeParameters) == 0 {
		return s.operator.Symbol
	}
	types, names := s.types(), make([]string, len(s.operator.TypeParameters))
	for i, t := range s.operator.TypeParameters {
		names[i] = types[t].String()
	}
	return s.operator.Symbol + "⟨" + strings.Join(names, ", ") + "⟩"
}

// head identifies a symbol whatever its types are.
func (s symbol) head() any {
	switch {
	case s.operator != nil:
		return s.operator
	case s.at.Kind == formula.Data:
		return s.at.Datatype()
	}
	return s.at
}

// A symbolSet keeps its members in the order in which they were added.
type symbolSet struct {
	list    []symbol
	members map[symbol]bool
	heads   map[any]bool
}

// maxSymbols ends a closure in which axioms keep bringing in larger types.
const maxSymbols = 2000

func (set *symbolSet) add(symbols ...symbol) {
	if set.members == nil {
		set.members, set.heads = map[symbol]bool{}, map[any]bool{}
	}
	for _, s := range symbols {
		if !set.members[s] {
			set.list, set.members[s], set.heads[s.head()] = append(set.list, s), true, true
		}
	}
	if len(set.list) > maxSymbols {
		refuse("it needs more than %d operators and types of theories", maxSymbols)
	}
}

func (set *symbolSet) has(test func(symbol) bool) bool { return slices.ContainsFunc(set.list, test) }

// symbolsOf returns the symbols that are written in f.
func (l *library) symbolsOf(f *formula.Formula) []symbol {
	if known, ok := l.written[f]; ok {
		return known
	}
	var set symbolSet
	types, visited := map[*formula.Type]bool{nil: true}, map[*formula.Formula]bool{}
	addType := func(t *formula.Type) {
		if !types[t] {
			types[t] = true
			set.add(l.symbolsOfType(t)...)
		}
	}
	f.Inspect(func(part *formula.Formula) bool {
		if visited[part] {
			return false
		}
		visited[part] = true
		// The whole of a datatype is no more than its type.
		if part.Operator != nil && !part.IsTypeExpression() {
			set.add(symbolOf(part))
		}
		addType(part.Type)
		for _, x := range part.Bound {
			addType(x.Type)
		}
		return true
	})
	l.written[f] = set.list
	return set.list
}

func (l *library) symbolsOfType(t *formula.Type) (symbols []symbol) {
	t.Leaves(func(leaf *formula.Type) {
		if leaf.Kind == formula.Data || l.owners[leaf] != nil {
			symbols = append(symbols, symbol{at: leaf})
		}
	})
	return symbols
}

// behind returns the symbols that the meaning of one depends on.
func (l *library) behind(s symbol) []symbol {
	if known, ok := l.dependencies[s]; ok {
		return known
	}
	var symbols []symbol
	if o := s.operator; o != nil {
		for _, f := range equations(s) {
			symbols = append(symbols, l.symbolsOf(f)...)
		}
		if o.Condition != nil {
			symbols = append(symbols, l.symbolsOf(s.types().Formula(o.Condition))...)
		}
	} else if s.at.Kind == formula.Data {
		for _, c := range s.at.Datatype().Constructors {
			for _, field := range c.Parameters {
				symbols = append(symbols, l.symbolsOfType(s.at.Arguments().Type(field.Type))...)
			}
		}
	}
	l.dependencies[s] = symbols
	return symbols
}

// reach adds to a set the symbols of some formulas, and all that is behind them.
func (l *library) reach(set *symbolSet, formulas ...*formula.Formula) *symbolSet {
	done := len(set.list)
	for _, f := range formulas {
		set.add(l.symbolsOf(f)...)
	}
	for ; done < len(set.list); done++ {
		set.add(l.behind(set.list[done])...)
	}
	return set
}
