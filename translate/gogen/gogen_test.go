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

// runProgram returns what a program prints that is in one package with a machine's code.
func runProgram(t *testing.T, model, program string) string {
	t.Helper()
	files, err := Generate(translatetest.Text(t, model).Machines[0], lower.Scope{Size: 3}, "p")
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range files {
		files[i].Data = bytes.Replace(f.Data, []byte("package p\n"), []byte("package main\n"), 1)
	}
	dir := t.TempDir()
	write(t, dir, append(files, goModule, output.File{Name: "main.go", Data: []byte(program)})...)
	return goCommand(t, dir, "run", ".")
}

func TestFailuresAreErrorsThatChangeNothing(t *testing.T) {
	t.Parallel()
	want := "\"c/big\": the axiom is false\n" + strings.Repeat("an integer does not fit in 64 bits\n", 11) +
		"a formula is not well defined\n" + strings.Repeat("a value is outside its carrier set\n", 2) + "7\n<nil> <nil> <nil> <nil> <nil>\n"
	if got := runProgram(t, calculatorText, limitsDriver); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

const listsText = `
context c sets LIST SIDE constants one two down even
axioms
  @e partition(SIDE, {one}, {two})
  @down down ∈ ℕ → ℕ  @zero down(0) = 0  @more ∀k·k > 0 ⇒ down(k) = down(k − 1)
  @even even ∈ ℕ → BOOL  @some ∀k·k ∈ ℕ ∧ k mod 2 = 0 ⇒ even(k) = TRUE
end
machine m sees c variables s parts n f b items
invariants @t s ⊆ ℤ ∧ parts ⊆ ℙ(ℤ) ∧ n ∈ ℤ ∧ f ∈ LIST × SIDE ⇸ ℤ ∧ b ∈ BOOL ∧ items ∈ ℤ ⇸ LIST
events
  event INITIALISATION then @a s, parts, n, f, b, items ≔ ∅, ∅, 0, ∅, FALSE, ∅ end
  event span any i j where @t i↦j ∈ ℤ×ℤ then @a s ≔ i‥j end
  event power any depth where @t depth ∈ ℤ then @a parts ≔ ℙ(1‥depth) end
  event deep any i where @t i ∈ ℤ then @a n ≔ down(i) end
  event test any i where @t i ∈ ℤ then @a b ≔ even(i) end
  event load any r where @t r ∈ ℤ ⇸ LIST then @a items ≔ r end
end`

const listsDriver = `package main

import (
	"encoding/json"
	"errors"
	"fmt"
)

func main() {
	constants := DefaultConstants()
	constants.One = 9
	_, err := New(constants)
	fmt.Println(errors.Is(err, ErrType))
	m, _ := New(DefaultConstants())
	const least, greatest = -1 << 63, 1<<63 - 1
	for _, err := range []error{
		m.Span(least, greatest), m.Span(0, greatest), m.Power(64), m.Deep(greatest), m.Deep(-1), m.Test(1),
		m.Load(ListOf(Pair[int64, ListElement]{1, 60000})),
	} {
		fmt.Println(err.(Error).Reason)
	}
	fmt.Println(m.State == State{}, m.Deep(50_000), m.Span(greatest-1, greatest), m.S)
	for _, text := range []string{"{\"F\":[[0,[[1,5]]],[0,[[0,6]]]]}", "{\"F\":[[0,[]]]}", "{\"F\":[[0,[[2,5]]]]}", "{\"B\":2}", "{\"Items\":[[1,3]]}"} {
		fmt.Println(errors.Is(json.Unmarshal([]byte(text), &m.State), ErrType))
	}
}
`

func TestNoArgumentOrConstantCausesAPanic(t *testing.T) {
	t.Parallel()
	want := "true\n" + strings.Repeat("a set has too many members, or a recursion is too deep\n", 4) + "a formula is not well defined\n" +
		"the axioms do not say what a function gives here\na value is outside its carrier set\n" +
		"true <nil> <nil> {9223372036854775806, 9223372036854775807}\n" + strings.Repeat("true\n", 5)
	if got := runProgram(t, listsText, listsDriver); got != want {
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
