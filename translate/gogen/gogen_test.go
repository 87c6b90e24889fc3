package gogen

import (
	"bytes"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const calculatorText = `
context c sets S constants big axioms @big big > 5 end
machine m sees c variables n invariants @n n ∈ ℤ events
  event INITIALISATION then @n n ≔ 7 end
  event add any a b where @t a↦b ∈ ℤ×ℤ then @n n ≔ a + b end
  event sub any a b where @t a↦b ∈ ℤ×ℤ then @n n ≔ a − b end
  event mul any a b where @t a↦b ∈ ℤ×ℤ then @n n ≔ a ∗ b end
  event div any a b where @t a↦b ∈ ℤ×ℤ then @n n ≔ a ÷ b end
  event pow any a b where @t a↦b ∈ ℤ×ℤ then @n n ≔ a ^ b end
  event neg any a where @t a ∈ ℤ then @n n ≔ −a end
  event pick any x where @x x ∈ S then @n n ≔ 0 end
end`

const limitsDriver = `package main

import "fmt"

func main() {
	_, err := New(DefaultConstants())
	fmt.Println(err)
	constants := DefaultConstants()
	constants.Big, constants.S = 6, SetOf[S](0, 2)
	m, _ := New(constants)
	const least, greatest = -1 << 63, 1<<63 - 1
	for _, err := range []error{
		m.Add(greatest, 1), m.Add(least, -1), m.Sub(least, 1), m.Sub(0, least), m.Mul(1<<32, 1<<31), m.Mul(-1, least), m.Mul(least, -1),
		m.Div(least, -1), m.Pow(2, 63), m.Pow(2, greatest), m.Neg(least), m.Div(1, 0), m.Pick(1), m.Pick(60000),
	} {
		fmt.Println(err.(Error).Reason)
	}
	fmt.Println(m.N)
	fmt.Println(m.Add(greatest, least), m.Mul(-1<<32, 1<<31), m.Pow(1, greatest), m.Pow(2, 62), m.Pick(2))
}
`

func TestFailuresAreErrorsThatChangeNothing(t *testing.T) {
	t.Parallel()
	files, err := Generate(translatetest.Text(t, calculatorText).Machines[0], lower.Scope{Size: 3}, "p")
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range files {
		files[i].Data = bytes.Replace(f.Data, []byte("package p\n"), []byte("package main\n"), 1)
	}
	dir := t.TempDir()
	write(t, dir, append(files, goModule, output.File{Name: "main.go", Data: []byte(limitsDriver)})...)
	want := "\"c/big\": the axiom is false\n" + strings.Repeat("an integer does not fit in 64 bits\n", 11) +
		"a formula is not well defined\n" + strings.Repeat("a value is outside its carrier set\n", 2) + "7\n<nil> <nil> <nil> <nil> <nil>\n"
	if got := goCommand(t, dir, "run", "."); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestEveryExportedNameOfTheLibraryIsReserved(t *testing.T) {
	m := translatetest.Text(t, "machine m variables b n invariants @b b∈BOOL ∧ n⊆ℕ events event INITIALISATION end end").Machines[0]
	files, err := Generate(m, lower.Scope{Size: 8}, "")
	if err != nil {
		t.Fatal(err)
	}
	code, _ := New(m, lower.Scope{Size: 8}, "") // as Generate just did
	reserved := newGenerator(code.Lowered, "").globals
	for _, f := range files {
		parsed, err := parser.ParseFile(token.NewFileSet(), f.Name, f.Data, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range declaredNames(parsed) {
			if token.IsExported(name) && !reserved.isTaken(name) {
				t.Errorf("a carrier set could be named %s, as is something in %s", name, f.Name)
			}
		}
	}
}

func declaredNames(file *ast.File) (names []string) {
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Recv == nil {
				names = append(names, n.Name.Name)
			}
			return false
		case *ast.TypeSpec:
			names = append(names, n.Name.Name)
		case *ast.ValueSpec:
			for _, name := range n.Names {
				names = append(names, name.Name)
			}
		}
		return true
	})
	return names
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		invariant string
		scope     int
		want      string
	}{
		{"v = 9223372036854775808", 8, "does not fit in 64 bits"},
		{"v ∈ 1‥5000000 → BOOL", 8, "at least 5000000 members, and the limit is 4194304"},
		{"v ⊆ S ∧ (∀s·s ⊂ v ⇒ card(s) < 30)", 30, "only up to scope 24"},
	} {
		m := translatetest.Text(t, "context c sets S end machine m sees c variables v invariants @i "+c.invariant+" events event INITIALISATION end end").Machines[0]
		_, err := Generate(m, lower.Scope{Size: c.scope}, "")
		if refusal := new(lower.Error); !errors.As(err, &refusal) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.invariant, err, c.want)
		}
	}
}
