package term_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/translate/term"
)

func Example() {
	g := term.NewGraph()
	x, p := g.Var("x", term.Int), g.Var("p", term.Bool)
	next := g.Add(x, g.Int(1))
	fmt.Println(g.Lt(x, next) == term.True)
	fmt.Println(g.Or(p, g.Le(x, next).Not()) == p)

	model := g.Model(map[term.Term]term.Term{x: g.Int(41), p: term.True})
	fmt.Println(g.Number(model.Apply(g.Ite(p, next, x))))
	// Output:
	// true
	// true
	// 42
}
