package logic

// This file writes terms in Event-B notation, for people.

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Printer writes terms in Event-B notation. Terms do not keep the names of bound variables, so
// it makes them up: x1, x2, … under a binder, and x'1, x'2, … for the values at which a ∀ fails.
// The zero value is ready for use.
type Printer struct {
	variables []*Term
	witnesses []*Term
	room      int // for the terms of one call; they are shared, and so may unfold to any size
}

// String returns t in Event-B notation, with "…" for the rest of a very large one.
func (p *Printer) String(t *Term) string {
	const mostTerms = 400
	p.variables, p.room = p.variables[:0], mostTerms
	return p.text(t)
}

func number(known *[]*Term, t *Term) string {
	if !slices.Contains(*known, t) {
		*known = append(*known, t)
	}
	return strconv.Itoa(slices.Index(*known, t) + 1)
}

func (p *Printer) list(terms []*Term, separator string, write func(*Term) string) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = write(t)
	}
	return strings.Join(texts, separator)
}

// operand is text, in brackets unless it has its own.
func (p *Printer) operand(t *Term) string {
	switch t.Op {
	case formula.Apply, formula.Image, formula.Converse, formula.Enumeration, formula.Comprehension:
	default:
		if len(t.Args) > 0 && !isCall(t.Op) {
			return "(" + p.text(t) + ")"
		}
	}
	return p.text(t)
}

func (p *Printer) predicate(t *Term) string {
	if t.Op == formula.And || t.Op == formula.Or || t.Op == formula.Forall {
		return "(" + p.text(t) + ")"
	}
	return p.text(t)
}

func isCall(op formula.Op) bool {
	return op == formula.Finite || op >= formula.Card && op <= formula.Max
}

// component marks a term that is one part of a value of a product type.
func component(t *Term, ofPair bool) string {
	if ofPair || t.Index > 0 {
		return "." + strconv.Itoa(int(t.Index)+1)
	}
	return ""
}

func (p *Printer) text(t *Term) string {
	if p.room--; p.room < 0 {
		return "…"
	}
	switch t.Op {
	case formula.Ident:
		if t.Name == "" {
			return "some" + t.Type.String()
		}
		return t.Name + component(t, false)
	case Variable:
		return "x" + number(&p.variables, t)
	case Witness:
		return "x'" + number(&p.witnesses, t)
	case formula.Carrier:
		return t.Type.Elem.String()
	case formula.Literal:
		return strings.Replace(t.Int.String(), "-", "−", 1)
	case formula.Not:
		return p.negation(t.Args[0])
	case formula.And, formula.Or:
		return p.list(t.Args, " "+t.Op.String()+" ", p.predicate)
	case formula.Forall:
		return "∀" + p.list(t.bound, ",", p.text) + "·" + p.text(t.Args[0])
	case formula.Comprehension:
		return "{" + p.list(t.bound, ",", p.text) + "·" + p.text(t.Args[0]) + " ∣ " + p.text(t.Args[1]) + "}"
	case formula.Enumeration:
		return "{" + p.list(t.Args, ", ", p.text) + "}"
	case formula.In, formula.Eq, formula.Subset:
		return p.text(t.Args[0]) + " " + t.Op.String() + " " + p.text(t.Args[1])
	case formula.Apply:
		return p.operand(t.Args[0]) + "(" + p.text(t.Args[1]) + ")" + component(t, t.Args[0].Type.Target().Kind == formula.Product)
	case formula.Image:
		return p.operand(t.Args[0]) + "[" + p.text(t.Args[1]) + "]"
	case formula.Converse:
		return p.operand(t.Args[0]) + "∼"
	case formula.LessEq:
		return p.comparison(t.Args[0], " ≤ ")
	case formula.Plus:
		added, subtracted := p.sides(t)
		return strings.Join(append([]string{sumText(added)}, subtracted...), " − ")
	case Ite:
		return "if " + p.text(t.Args[0]) + " then " + p.operand(t.Args[1]) + " else " + p.operand(t.Args[2])
	case Distinct:
		return "card({" + p.list(t.Args, ", ", p.text) + "}) = " + strconv.Itoa(len(t.Args))
	case boundedBelow:
		return "(∃b·∀x·x ∈ " + p.text(t.Args[0]) + " ⇒ b ≤ x)"
	case boundedAbove:
		return "(∃b·∀x·x ∈ " + p.text(t.Args[0]) + " ⇒ b ≥ x)"
	}
	switch {
	case len(t.Args) == 0:
		return t.Op.String()
	case isCall(t.Op):
		return t.Op.String() + "(" + p.text(t.Args[0]) + ")"
	}
	return p.list(t.Args, " "+t.Op.String()+" ", p.operand)
}

func (p *Printer) negation(atom *Term) string {
	for negated, op := range map[formula.Op]formula.Op{formula.NotEq: formula.Eq, formula.NotIn: formula.In, formula.NotSubset: formula.Subset} {
		if atom.Op == op {
			return p.text(atom.Args[0]) + " " + negated.String() + " " + p.text(atom.Args[1])
		}
	}
	if atom.Op == formula.LessEq {
		return p.comparison(atom.Args[0], " > ")
	}
	return "¬" + p.predicate(atom)
}

// comparison writes t against 0, with what is subtracted on the right.
func (p *Printer) comparison(t *Term, operator string) string {
	added, subtracted := p.sides(t)
	return sumText(added) + operator + sumText(subtracted)
}

func sumText(parts []string) string {
	if len(parts) == 0 {
		return "0"
	}
	return strings.Join(parts, " + ")
}

func (p *Printer) sides(t *Term) (added, subtracted []string) {
	for _, m := range monomials(nil, one, t) {
		text := new(big.Int).Abs(m.coefficient).String()
		switch {
		case m.term != nil && text == "1":
			text = p.operand(m.term)
		case m.term != nil:
			text += " ∗ " + p.operand(m.term)
		}
		if m.coefficient.Sign() > 0 {
			added = append(added, text)
		} else {
			subtracted = append(subtracted, text)
		}
	}
	return added, subtracted
}
