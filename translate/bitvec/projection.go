package bitvec

// This file generalises the witnesses of a quantifier, by model-based projection.
// The witness 8 of ∃t·t > now says nothing of the next model, whereas now + 1 suits
// them all. Any instance of a quantifier is true, so a poor choice only costs time.

import (
	"math/big"

	"github.com/evb-toolkit/evb/translate/term"
)

// maxTestPoints bounds the values tried for one witness.
const maxTestPoints = 64

// testOffsets are the distances from the edge of a comparison at which a witness is sought.
var testOffsets = []int64{0, 1, -1, 2, -2}

// project returns terms for some integer variables under which the body is still
// true in the model. The terms mention none of the variables. It returns nil if
// it can do no better than their values.
func (e *Encoder) project(body term.Term, variables []term.Term, model *term.Substitution) map[term.Term]term.Term {
	terms, general := map[term.Term]term.Term{}, false
	for _, x := range variables {
		point := e.testPoint(body, x, model)
		general = general || e.g.Number(point) == nil
		chosen := e.replacing(x, point)
		for _, earlier := range variables[:len(terms)] {
			terms[earlier] = chosen.Apply(terms[earlier])
		}
		terms[x], body = point, chosen.Apply(body)
	}
	if !general {
		return nil
	}
	return terms
}

func (e *Encoder) replacing(x, by term.Term) *term.Substitution {
	return e.g.Substitute(func(v term.Term) term.Term {
		if v == x {
			return by
		}
		return v
	})
}

// testPoint returns a term near the edge of one of the body's comparisons that can
// stand for x in the model, or else the value of x.
func (e *Encoder) testPoint(body, x term.Term, model *term.Substitution) term.Term {
	tried := map[term.Term]bool{}
	for _, point := range e.testPoints(e.edges(body, x, model)) {
		value := model.Apply(point)
		if tried[value] || len(tried) >= maxTestPoints {
			continue
		}
		if tried[value] = true; model.Apply(e.replacing(x, value).Apply(body)) == term.True {
			return point
		}
	}
	return model.Apply(x)
}

// testPoints starts with the points beyond all the edges, which suit the most models:
// one of them is fresh for t ∉ s, whatever the order of the members.
func (e *Encoder) testPoints(edges []term.Term) []term.Term {
	if len(edges) == 0 {
		return nil
	}
	edges = edges[:min(len(edges), maxTestPoints)]
	highest, lowest := edges[0], edges[0]
	for _, edge := range edges[1:] {
		highest, lowest = e.greatest(highest, edge), e.least(lowest, edge)
	}
	points := []term.Term{e.g.Add(highest, e.g.Int(1)), e.g.Add(lowest, e.g.Int(-1))}
	for _, edge := range edges {
		for _, offset := range testOffsets {
			points = append(points, e.g.Add(edge, e.g.Int(offset)))
		}
	}
	return points
}

// edges solves each comparison in the body for x, taking it to be linear.
func (e *Encoder) edges(body, x term.Term, model *term.Substitution) []term.Term {
	g, atZero, atOne := e.g, e.replacing(x, e.g.Int(0)), e.replacing(x, e.g.Int(1))
	var edges []term.Term
	seen := map[term.Term]bool{}
	for stack := []term.Term{body}; len(stack) > 0; {
		t := stack[len(stack)-1].Node()
		if stack = stack[:len(stack)-1]; seen[t] || atZero.Apply(t) == t {
			continue
		}
		args := g.Args(t)
		seen[t], stack = true, append(stack, args...)
		if op := g.Op(t); op != term.OpLe && (op != term.OpEq || g.Sort(args[0]) != term.Int) {
			continue
		}
		difference := g.Sub(args[0], args[1])
		rest := atZero.Apply(difference)
		slope := g.Number(model.Apply(g.Sub(atOne.Apply(difference), rest)))
		if slope.Sign() == 0 {
			continue
		}
		edge := g.Scale(rest, big.NewInt(int64(-slope.Sign())))
		if size := new(big.Int).Abs(slope); size.BitLen() > 1 {
			edge = g.Div(edge, size)
		}
		edges = append(edges, edge)
	}
	return edges
}
