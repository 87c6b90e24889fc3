package yicesgen_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/term"
	"github.com/evb-toolkit/evb/yicesgen"
)

func ExampleTermScript() {
	g := term.NewGraph()
	x, s := g.Var("x", term.Int), g.Var("s", 2)
	small := g.Le(x, g.Int(3))
	script := yicesgen.NewReadableTermScript(g)
	fmt.Print(script.Assert(g.And(g.Or(small, g.Bit(s, 0)), g.Implies(small, g.Bit(s, 1)))))
	// Output:
	// (define x.2::int)
	// (define s.3::(bitvector 2))
	// (define t5::bool (<= x.2 3))
	// (assert (and (or t5 (bit s.3 0)) (or (not t5) (bit s.3 1))))
}

func TestTermScriptPutsTheLowestBitLast(t *testing.T) {
	g := term.NewGraph()
	a := g.Bits(g.Var("a", 2))
	both := g.And(a...)
	s := yicesgen.NewReadableTermScript(g)
	script := s.Assert(g.And(a[0], both.Not()))
	script += s.Assert(g.Eq(g.Var("b", 4), g.Vector([]term.Term{a[0], both, both.Not(), term.False})))
	script += "(check) (eval " + s.Variables()[1] + ")"
	if got := solvertest.Run(t, "", script); got != "sat\n0b0101\n" {
		t.Errorf("%s gives %s", script, got)
	}
}

func TestTermScriptReadsBackWhatItAsserted(t *testing.T) {
	g := term.NewGraph()
	x, p, s := g.Var("1) x", term.Int), g.Var("", term.Bool), g.Var("select", 3)
	// A chain this long must be printed in pieces.
	deep := x
	for i := range 5000 {
		deep = g.Ite(p, g.Int(int64(i)), deep)
	}
	huge := g.BigInt(new(big.Int).Lsh(big.NewInt(-1), 80))
	first, second := g.And(p.Not(), g.Eq(deep, huge)), g.And(g.Bit(s, 0), g.Bit(s, 2).Not(), g.Lt(deep, g.Int(0)))

	script := yicesgen.NewReadableTermScript(g)
	text := script.Assert(first) + script.Assert(second) + "(check)"
	for _, name := range script.Variables() {
		text += "(eval " + name + ")"
	}
	output := strings.Fields(solvertest.Run(t, "", text))
	model, err := script.Model(output[1:])
	if err != nil || model.Apply(g.And(first, second)) != term.True || model.Apply(x) != huge {
		t.Errorf("Yices gave %q, which is no model: %v", output, err)
	}

	for _, values := range [][]string{{"1", "true"}, {"1/2", "true", "0b001"}, {"1", "yes", "0b001"}, {"1", "true", "0b01"}, {"1", "true", "0b021"}} {
		if _, err := script.Model(values); err == nil {
			t.Errorf("%q was read as a model", values)
		}
	}
}
