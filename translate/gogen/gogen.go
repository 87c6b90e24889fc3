// Package gogen writes a machine as a Go package that imports the standard
// library only.
//
// The package has one file for the machine (machine.go and events.go write it,
// with expr.go printing its formulas) and a few for its library of sets,
// relations, lists, checked integers and JSON, which come from the templates in library/.
package gogen

import (
	"cmp"
	"embed"
	"fmt"
	"go/format"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
)

// Values are passed by copy, so they must stay small.
const (
	maxWidth       = 512
	maxBytes       = 1 << 16 // of a value
	maxRank        = 16      // of a set of tuples, whose elements are named by letters
	maxSubsetWidth = 24      // at which a quantifier can range over sets
	wordBits       = 64
	maxScope       = 1<<16 - 1 // as an element has 16 bits
	maxMembers     = 1 << 22   // of a list
)

var target = lower.Target{Accept: accept, Lists: &lower.Lists{
	MaxWidth: maxWidth, MaxMembers: maxMembers,
	Fits: func(t *formula.Type, width int) bool { return byteSize(t, lower.ShapeOf, width) <= maxBytes },
}}

//go:embed library/*.tmpl
var library embed.FS

// Generate returns the files of a package for a valid machine. If the name is
// empty, it is made from the machine's. A machine that is beyond the generator
// gives a [*lower.Error].
func Generate(machine *translate.Machine, scope lower.Scope, name string) ([]output.File, error) {
	p, err := New(machine, scope, name)
	if err != nil {
		return nil, err
	}
	return p.Files()
}

// A Package is the code of one machine, before it is written.
type Package struct {
	Lowered *lower.Machine // with its warnings
	name    string
	solved  bool
}

// New is the first half of [Generate], and [Package.Files] the second.
func New(machine *translate.Machine, scope lower.Scope, name string) (*Package, error) {
	name = cmp.Or(name, packageName(machine.Name))
	if !isPackageName(name) {
		return nil, fmt.Errorf("%q cannot be the name of a Go package that others import", name)
	}
	if scope.Size < 1 || scope.Size > maxScope {
		return nil, fmt.Errorf("the scope of Go code must be from 1 to %d", maxScope)
	}
	lowered, err := lower.New(machine, scope, target)
	if err != nil {
		return nil, err
	}
	return &Package{Lowered: lowered, name: name}, nil
}

// SetSolution has DefaultConstants return the given carrier sets and constants,
// which must satisfy the axioms.
func (p *Package) SetSolution(values map[string]eval.Value) error {
	if err := p.Lowered.SetDefaults(values); err != nil {
		return err
	}
	p.solved = true
	return nil
}

// Files returns the files of the package.
func (p *Package) Files() (files []output.File, err error) {
	g := newGenerator(p.Lowered, p.name)
	g.solved = p.solved
	files = []output.File{{Name: "machine.go", Data: g.machineFile()}}
	names := []string{"errors.go", "marshal.go", "relations.go", "sets.go"}
	if len(g.Uses) > 0 {
		names = append(names, "scalars.go")
	}
	if g.HasLists() {
		names = append(names, "lists.go", "packing.go")
	}
	slices.Sort(names)
	for _, name := range names {
		files = append(files, output.File{Name: name, Data: g.libraryFile(name)})
	}
	for i, f := range files {
		if files[i].Data, err = format.Source(f.Data); err != nil {
			return nil, fmt.Errorf("generating %s for machine %s: %w", f.Name, g.Source.Name, err)
		}
	}
	return files, nil
}

// isPackageName rejects, too, the names that mean something to the go command.
func isPackageName(name string) bool {
	return token.IsIdentifier(name) && name != "_" && name != "main" && name != "init" && name != "documentation" && !strings.HasSuffix(name, "_test")
}

func packageName(machine string) string {
	name := strings.ToLower(strings.Join(words(machine), ""))
	if !isPackageName(name) {
		return "machine" + name
	}
	return name
}

func accept(m *lower.Machine, e *lower.Expr) (err error) {
	e.Any(func(e *lower.Expr) bool {
		switch {
		case m.Width > maxWidth:
			err = fmt.Errorf("it needs sets of %d elements, and the limit is %d", m.Width, maxWidth)
		case e.Op == lower.Literal && !e.Int.IsInt64():
			err = fmt.Errorf("the integer %v does not fit in 64 bits", e.Int)
		case e.Type != nil && byteSize(e.Type, m.ShapeOf, m.Width) > maxBytes:
			err = fmt.Errorf("a value of type %v takes more than %d bytes at scope %d; try a smaller scope", e.Type, maxBytes, m.Width)
		case (e.Op == lower.ForallSubsets || e.Op == lower.ExistsSubset) && m.Width > maxSubsetWidth:
			err = fmt.Errorf("%s can range over sets only up to scope %d", e.Bound.Name, maxSubsetWidth)
		}
		return err != nil
	})
	return err
}

// byteSize estimates the size of a value, up to just above maxBytes.
func byteSize(t *formula.Type, shapeOf func(*formula.Type) lower.Shape, width int) int {
	const word = wordBits / 8
	switch shapeOf(t) {
	case lower.Tuple:
		return byteSize(t.Left, shapeOf, width) + byteSize(t.Right, shapeOf, width)
	case lower.Listed:
		return 24 * word // its members are elsewhere
	case lower.Table:
		_, value := lower.Entry(t)
		return min(width*byteSize(value, shapeOf, width), maxBytes+1)
	case lower.Bits:
		rank, size := len(lower.Columns(t)), word*((width+wordBits-1)/wordBits)
		for k := 2; k <= rank; k++ {
			if k > maxRank {
				return maxBytes + 1
			} else if k > 2 || width*width > wordBits {
				size = min(size*width, maxBytes+1)
			}
		}
		return size
	default:
		return word
	}
}

// A level is the generic type of the sets of tuples of one length.
type level struct {
	Rank       int
	Packed     bool   // into one word
	Name       string // Rel
	Parameters string // A, B
	Type       string // Rel[A, B]
	Row        string // Set[B]
	Tuple      string // a A, b B
	Rest       string // b
}

func setName(rank int) string {
	switch rank {
	case 1:
		return "Set"
	case 2:
		return "Rel"
	default:
		return "Rel" + strconv.Itoa(rank)
	}
}

func (g *generator) PackedSets() bool      { return g.Width <= wordBits }
func (g *generator) PackedRelations() bool { return g.Width*g.Width <= wordBits }

func (g *generator) MaxMembers() int { return maxMembers }

// An elementType is the Go type of the elements of a carrier set, or of BOOL.
type elementType struct {
	Type, Set string
	Size      int
}

func (g *generator) Elements() (types []elementType) {
	for _, s := range g.Sets {
		types = append(types, elementType{g.carriers[s.Expr.Name], s.Expr.Name, s.Size})
	}
	if g.Uses["Bool"] {
		types = append(types, elementType{"Bool", "BOOL", 2})
	}
	return types
}

// Levels returns the levels that the library needs, from sets of elements up.
func (g *generator) Levels() (levels []level) {
	var types, tuple []string
	for rank := 1; rank <= g.rank; rank++ {
		letter := string(rune('A' + rank - 1))
		types, tuple = append(types, letter), append(tuple, strings.ToLower(letter)+" "+letter)
		all, rest := strings.Join(types, ", "), strings.Join(types[1:], ", ")
		levels = append(levels, level{
			Rank: rank, Packed: rank == 2 && g.PackedRelations(), Name: setName(rank), Parameters: all,
			Type: setName(rank) + "[" + all + "]", Row: setName(rank-1) + "[" + rest + "]",
			Tuple: strings.Join(tuple, ", "), Rest: strings.ToLower(rest),
		})
	}
	return levels
}

func (g *generator) libraryFile(name string) []byte {
	type operator struct{ Name, Symbol, Operator string }
	algebra := func() []operator {
		return []operator{{"Union", "∪", "|"}, {"Inter", "∩", "&"}, {"Minus", "∖", "&^"}}
	}
	functions := template.FuncMap{"algebra": algebra, "split": func(list string) []string { return strings.Split(list, ", ") }}
	t := template.Must(template.New(name+".tmpl").Funcs(functions).ParseFS(library, "library/"+name+".tmpl"))
	var out strings.Builder
	if err := t.Execute(&out, g); err != nil {
		panic(err) // the templates are part of the program
	}
	return []byte(out.String())
}
