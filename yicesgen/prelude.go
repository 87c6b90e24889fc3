package yicesgen

// This file writes prelude.ys. The operators on words come from package dense
// (derived.go), and prelude.ys.tmpl builds the rest on them.

import (
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

//go:embed prelude.ys.tmpl
var preludeTemplate string

// A prelude knows its width, and the types that machines need of it.
type prelude struct {
	Width  int
	rank   int              // of the longest tuples in a set
	tables map[string]table // by name

	capacity      int // of a list, unless its clauses ask for more
	lists         map[string]*sort
	listOrder     []*sort           // each after the sort of its members
	operators     map[string]string // the definitions of those on lists
	operatorOrder []string
	HasPower      bool // some exponent is not a constant
}

// A table is a type of functions from elements to other values.
type table struct{ Name, Value, Zero string }

func newPrelude(width, capacity int) *prelude {
	p := &prelude{Width: width, rank: 2, tables: map[string]table{}, capacity: capacity, lists: map[string]*sort{}, operators: map[string]string{}}
	// The direct and the parallel product have tuples of three and four.
	for p.rank < 4 && bitsFit(width, p.rank+1) {
		p.rank++
	}
	p.sortOf(lower.ShapeOf, formula.RelationType(formula.BooleanType, formula.IntegerType))
	return p
}

func bitsFit(width, rank int) bool { return power(width, rank) <= maxBits }

// power returns n^k, or some number above maxInstances.
func power(n, k int) int {
	result := 1
	for range k {
		result = min(result*n, maxInstances+1)
	}
	return result
}

func setSort(rank int) string {
	switch rank {
	case 1:
		return "bset"
	case 2:
		return "brel"
	default:
		return "brel" + strconv.Itoa(rank)
	}
}

// A level is the type of the sets of tuples of one length.
type level struct {
	Name, Row   string // its own name, and that of the level below
	RowFunction string
	Rank        int
	Bits        int
	Rest        string // the parameters for all but the first element of a tuple
}

func (p *prelude) level(rank int) level {
	var rest []string
	for i := 2; i <= rank; i++ {
		rest = append(rest, "x"+strconv.Itoa(i))
	}
	return level{setSort(rank), setSort(rank - 1), rowFunction(rank), rank, power(p.Width, rank), strings.Join(rest, " ")}
}

// rowFunction names the function that takes a row of a set. The paper calls a
// relation's row its application.
func rowFunction(rank int) string {
	if rank == 2 {
		return "brel-apply"
	}
	return setSort(rank) + "-row"
}

func (p *prelude) text() string {
	data := struct {
		*prelude
		Levels     []level
		Tables     []table
		HasSubsets bool
		Arrows     map[string]formula.Arrow
	}{prelude: p, HasSubsets: p.Width <= maxSubsetWidth, Arrows: map[string]formula.Arrow{}}
	for rank := 1; rank <= p.rank; rank++ {
		data.Levels = append(data.Levels, p.level(rank))
	}
	// A table of tables has a longer name than those, and so comes after them.
	data.Tables = slices.SortedFunc(maps.Values(p.tables), func(a, b table) int {
		return cmp.Or(len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name))
	})
	for op, name := range arrowNames {
		data.Arrows[name] = op.Arrow()
	}
	var out strings.Builder
	t := template.Must(template.New("").Funcs(template.FuncMap{
		"fun": function, "derived": p.derived, "over": p.over, "chain": p.chain,
		"add": func(a, b int) int { return a + b }, "typed": typedElements, "exponents": func() int { return maxExponent + 1 },
	}).Parse(preludeTemplate))
	if err := t.Execute(&out, data); err != nil {
		panic(err) // the template is part of the program
	}
	return out.String() + p.listText()
}

// function returns the start of a definition, given parameters as in "s::bset x::int".
func function(name, parameters, result string) string {
	sorts := regexp.MustCompile(`[^ (]+::`).ReplaceAllString(parameters, "")
	return fmt.Sprintf("(define %s::(-> %s %s)\n  (lambda (%s)\n   ", name, sorts, result, parameters)
}

func typedElements(names string) string { return strings.ReplaceAll(names, " ", "::int ") + "::int" }

// bodyColumn is where the body of a function starts.
const bodyColumn = 4

// instance fills in a pattern for element i: # is i, %field is its place in a
// table, and %row takes row i, when rows have the given length.
func instance(pattern string, i, rowBits int) string {
	return strings.NewReplacer("#", strconv.Itoa(i), "%field", strconv.Itoa(i+2),
		"%row", fmt.Sprintf("bv-extract %d %d", (i+1)*rowBits-1, i*rowBits)).Replace(pattern)
}

// over applies an operator to an instance of the pattern for each element. For
// the operators that make a bit-vector, the highest comes first.
func (p *prelude) over(operator, pattern string, rowRank int) string {
	items := make([]sexp, p.Width)
	for i := range items {
		items[i] = atom(instance(pattern, i, power(p.Width, rowRank)))
	}
	if operator == "bv-concat" || operator == "bool-to-bv" {
		slices.Reverse(items)
	}
	return list(operator, items...).indented(bodyColumn)
}

// chain nests an instance of the pattern for each element around the last
// expression. The pattern lacks its closing bracket.
func (p *prelude) chain(pattern, last string, rowRank int) string {
	var lines []string
	for i := range p.Width {
		lines = append(lines, instance(pattern, i, power(p.Width, rowRank)))
	}
	return strings.Join(append(lines, last), "\n"+strings.Repeat(" ", bodyColumn)) + strings.Repeat(")", p.Width)
}
