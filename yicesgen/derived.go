package yicesgen

// This file takes the prelude's operators on words from their definitions in
// package dense, which are also those of the search engine.

import (
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// derived returns the body of an operator over the sets s and t, of the given
// rank, and the relation r.
func (p *prelude) derived(operator string, rank int) string {
	g := term.NewGraph()
	o, w := dense.Ops{G: g}, wordPrinter{g, p.Width}
	set := func(name string, rank int) dense.Set { return g.Bits(g.Var(name, term.Sort(power(p.Width, rank)))) }
	r, s, t := dense.Relation{Rows: p.Width, Columns: p.Width, Bits: set("r", 2)}, set("s", rank), set("t", rank)
	return map[string]func() sexp{
		"is-empty":        func() sexp { return w.boolean(o.IsEmpty(s)) },
		"is-subset":       func() sexp { return w.boolean(o.Subset(s, t)) },
		"union":           func() sexp { return w.vector(o.Union(s, t)) },
		"intersection":    func() sexp { return w.vector(o.Intersection(s, t)) },
		"difference":      func() sexp { return w.vector(o.Difference(s, t)) },
		"product":         func() sexp { return w.vector(o.Product(s, t).Bits) },
		"identity":        func() sexp { return w.vector(o.Identity(s).Bits) },
		"get-domain":      func() sexp { return w.vector(o.Domain(r)) },
		"get-range":       func() sexp { return w.vector(o.Range(r)) },
		"inverse":         func() sexp { return w.vector(dense.Converse(r).Bits) },
		"image":           func() sexp { return w.vector(o.Image(r, s)) },
		"dom-restriction": func() sexp { return w.vector(o.RestrictDomain(s, r).Bits) },
		"dom-subtraction": func() sexp { return w.vector(o.SubtractDomain(s, r).Bits) },
		"ran-restriction": func() sexp { return w.vector(o.RestrictRange(r, s).Bits) },
		"ran-subtraction": func() sexp { return w.vector(o.SubtractRange(r, s).Bits) },
	}[operator]().indented(bodyColumn)
}
