package logic

// This file reads the tables' entries, which are in Event-B notation, and
// matches them against terms.

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// typeVariables are the carrier sets of the tables. Each stands for any type.
var typeVariables = [...]string{"A", "B", "C", "D"}

// vocabulary gives each name in the tables its type. A digit after a name makes
// another of the same type. o, f and i match opaque sets only.
const vocabulary = "x∈A ∧ y∈B ∧ z∈C ∧ w∈D ∧ {s,t,o}⊆ℙ(A) ∧ u⊆B ∧ v⊆C ∧ F⊆ℙ(A) ∧ " +
	"{r,f}⊆A↔B ∧ q∈B↔C ∧ p∈A↔C ∧ h∈C↔D ∧ {m,n,k}⊆ℤ ∧ i∈A↔A ∧ N⊆ℤ ∧ g∈A↔ℤ"

func isOpaqueName(x *formula.Formula) bool { return strings.Contains("ofi", x.Name[:1]) }

var vocabularyTypes = sync.OnceValue(func() map[string]*formula.Type {
	types := map[string]*formula.Type{}
	for _, name := range typeVariables {
		types[name] = formula.PowerType(formula.GivenType(name))
	}
	_, inferred := mustCheck(vocabulary, formula.ParsePredicate, types)
	for _, x := range inferred {
		types[x.Name] = x.Type
	}
	return types
})

func mustCheck(text string, parse func(string) (*formula.Formula, error), types map[string]*formula.Type) (typed *formula.Formula, inferred []*formula.Formula) {
	// The arrows that have no glyph are spelled in ASCII.
	unicode, _ := formula.FromASCII(text, nil)
	f, err := parse(unicode)
	if err == nil {
		f, inferred, err = formula.Check(f, func(name string) (*formula.Type, bool) { return types[name[:1]], true })
	}
	if err != nil {
		panic(fmt.Sprintf("logic: table entry %s: %v", text, err))
	}
	return f, inferred
}

// entry reads a predicate or an expression of a table.
func entry(text string) *formula.Formula {
	f, _ := mustCheck(text, func(text string) (*formula.Formula, error) {
		if f, err := formula.ParseExpression(text); err == nil {
			return f, nil
		}
		return formula.ParsePredicate(text)
	}, vocabularyTypes())
	return f
}

func (sc *scope) instantiate(t *formula.Type) *formula.Type {
	switch {
	case !sc.inRule:
		return t
	case t.Kind == formula.Given:
		return sc.types[slices.Index(typeVariables[:], t.Name)]
	case t.Kind == formula.Power:
		return formula.PowerType(sc.instantiate(t.Elem))
	case t.Kind == formula.Product:
		return formula.ProductType(sc.instantiate(t.Left), sc.instantiate(t.Right))
	default:
		return t
	}
}

func (sc *scope) matchType(pattern, t *formula.Type) bool {
	switch {
	case pattern.Kind == formula.Given:
		known := &sc.types[slices.Index(typeVariables[:], pattern.Name)]
		if *known == nil {
			*known = t
		}
		return *known == t
	case pattern.Kind != t.Kind:
		return false
	case t.Kind == formula.Power:
		return sc.matchType(pattern.Elem, t.Elem)
	case t.Kind == formula.Product:
		return sc.matchType(pattern.Left, t.Left) && sc.matchType(pattern.Right, t.Right)
	default:
		return true
	}
}

// head returns the operator and the operands of the terms that a pattern matches.
func head(pattern *formula.Formula) (formula.Op, []*formula.Formula) {
	if op, set := boundedness(pattern); set != nil {
		return op, []*formula.Formula{set}
	}
	if pattern.Op == formula.Integers || pattern.Op == formula.Booleans {
		return formula.Carrier, nil
	}
	return pattern.Op, pattern.Args
}

// match extends the scope so that pattern stands for t, if it can.
func (sc *scope) match(pattern *formula.Formula, t *Term) bool {
	if pattern.Op == formula.Ident {
		if known := sc.lookup(pattern.Name); known != nil {
			return known == t
		}
		sc.define(pattern.Name, t)
		return (t.IsOpaque() || !isOpaqueName(pattern)) && sc.matchType(pattern.Type, t.Type)
	}
	op, args := head(pattern)
	if op == formula.Carrier {
		return t.isWhole() && sc.matchType(pattern.Type, t.Type)
	}
	if op != t.Op || len(args) != len(t.Args) || op == formula.Literal && pattern.Int.Cmp(t.Int) != 0 {
		return false
	}
	if len(args) == 0 {
		return sc.matchType(pattern.Type, t.Type)
	}
	for i, arg := range args {
		if !sc.match(arg, t.Args[i]) {
			return false
		}
	}
	return true
}

// matches is match on an empty scope.
func (sc *scope) matches(pattern *formula.Formula, t *Term) bool {
	*sc = scope{names: sc.names[:0], values: sc.values[:0], inRule: true}
	return sc.match(pattern, t)
}
