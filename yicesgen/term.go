package yicesgen

import (
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/translate/term"
)

// A termPrinter writes terms in Yices syntax, naming those that are shared.
type termPrinter struct {
	g        *term.Graph
	prefix   string
	variable func(term.Term) string // if nil, variables are numbered like other terms
	states   []termState            // by term index
	text     []byte
}

type termState uint8

const (
	termUnseen termState = iota
	termInline
	termNamed
)

// maxTermDepth bounds the nesting of one expression: deeper parts get names.
const maxTermDepth = 64

var termOperators = [...]string{
	term.OpAnd: "and", term.OpEq: "=", term.OpIte: "ite", term.OpLe: "<=", term.OpAdd: "+",
	term.OpScale: "*", term.OpDiv: "div", term.OpBit: "bit", term.OpVector: "bool-to-bv",
}

// plan returns the nodes that must be named before root is printed, operands first.
func (p *termPrinter) plan(root term.Term) []term.Term {
	p.states = append(p.states, make([]termState, p.g.Size()-len(p.states))...)
	type visit struct {
		t     term.Term
		depth int
	}
	var named []term.Term
	for stack := []visit{{root.Node(), 0}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		op, state := p.g.Op(v.t), &p.states[v.t.Index()]
		if *state == termNamed || op == term.OpTrue || op == term.OpNumber {
			continue
		}
		first := *state == termUnseen
		*state = termInline
		if op == term.OpVar || op != term.OpBit && (!first || v.depth >= maxTermDepth) {
			*state, v.depth = termNamed, 0
			named = append(named, v.t)
		}
		if first {
			for _, a := range p.g.Args(v.t) {
				stack = append(stack, visit{a.Node(), v.depth + 1})
			}
		}
	}
	slices.Sort(named)
	return named
}

func (p *termPrinter) appendName(text []byte, t term.Term) []byte {
	if p.variable != nil && p.g.Op(t) == term.OpVar {
		return append(text, p.variable(t)...)
	}
	return strconv.AppendInt(append(text, p.prefix...), int64(t.Index()), 10)
}

func (p *termPrinter) term(t term.Term) {
	named := p.states[t.Index()] == termNamed
	switch {
	case t == term.False:
		p.text = append(p.text, "false"...)
	case !t.Negated() && named:
		p.text = p.appendName(p.text, t)
	case !t.Negated():
		p.node(t)
	case !named && p.g.Op(t) == term.OpAnd:
		p.call("or", p.g.Args(t), true)
	default:
		p.call("not", []term.Term{t}, true)
	}
}

// node writes the definition of t, even if it has a name.
func (p *termPrinter) node(t term.Term) {
	switch op := p.g.Op(t); op {
	case term.OpTrue:
		p.text = append(p.text, "true"...)
	case term.OpNumber:
		if n := p.g.Number(t); n.IsInt64() {
			p.text = strconv.AppendInt(p.text, n.Int64(), 10)
		} else {
			p.text = n.Append(p.text, 10)
		}
	case term.OpVector:
		highFirst := slices.Clone(p.g.Args(t))
		slices.Reverse(highFirst)
		p.call(termOperators[op], highFirst, false)
	default:
		p.call(termOperators[op], p.g.Args(t), false)
	}
}

func (p *termPrinter) call(operator string, args []term.Term, negate bool) {
	p.text = append(append(p.text, '('), operator...)
	for _, a := range args {
		if negate {
			a = a.Not()
		}
		p.text = append(p.text, ' ')
		p.term(a)
	}
	p.text = append(p.text, ')')
}
