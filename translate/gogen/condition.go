package gogen

// This file prints predicates as Go conditions.

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/translate/lower"
)

// comparisons gives each operator and its negation.
var comparisons = map[lower.Op][2]string{
	lower.Equal: {"==", "!="}, lower.Iff: {"==", "!="}, lower.Less: {"<", ">="}, lower.LessEq: {"<=", ">"},
	lower.Greater: {">", "<="}, lower.GreaterEq: {">=", "<"},
}

// longest is the length beyond which a condition is broken into lines.
const longest = 90

// A condition is Go text, with the operator at its root if it has one.
type condition struct {
	text, operator string
	operands       []condition // of && or ||
}

// condition prints a predicate, or its negation, with the negation moved inward.
func (p printer) condition(e *lower.Expr, wanted bool) condition {
	switch e.Op {
	case lower.True, lower.False:
		return condition{text: fmt.Sprint(wanted == (e.Op == lower.True))}
	case lower.Not:
		return p.condition(e.Args[0], !wanted)
	case lower.And, lower.Or, lower.Implies:
		return p.connective(e, wanted)
	}
	operators, compares := comparisons[e.Op]
	switch {
	case compares && wanted:
		return p.comparison(e, operators[0])
	case compares:
		return p.comparison(e, operators[1])
	case wanted:
		return condition{text: p.call(e)}
	default:
		return condition{text: "!" + p.call(e)}
	}
}

func (p printer) comparison(e *lower.Expr, operator string) condition {
	side := func(e *lower.Expr) string {
		if e.Type != nil {
			return p.operand(e)
		}
		c := p.condition(e, true)
		if c.operator != "" {
			return "(" + c.text + ")"
		}
		return c.text
	}
	return condition{text: side(e.Args[0]) + " " + operator + " " + side(e.Args[1]), operator: operator}
}

func (p printer) connective(e *lower.Expr, wanted bool) condition {
	operator := "||"
	if wanted == (e.Op == lower.And) {
		operator = "&&"
	}
	var operands []condition
	for i, arg := range e.Args {
		if c := p.condition(arg, wanted != (e.Op == lower.Implies && i == 0)); c.operator == operator {
			operands = append(operands, c.operands...)
		} else {
			operands = append(operands, c)
		}
	}
	if operands = unsuspicious(operands, operator); len(operands) == 1 {
		return operands[0]
	}
	var texts []string
	for _, c := range operands {
		if c.operator == "||" || c.operator == "&&" {
			c.text = "(" + c.text + ")"
		}
		texts = append(texts, c.text)
	}
	text := strings.Join(texts, " "+operator+" ")
	if len(text) > longest {
		text = strings.Join(texts, " "+operator+"\n")
	}
	return condition{text, operator, operands}
}

// unsuspicious restates the operands of a chain that go vet would take for a slip
// of the generator's: one that is repeated, and x == 2 after x == 1 &&.
func unsuspicious(operands []condition, operator string) (kept []condition) {
	suspect, opposite := "==", " != "
	if operator == "||" {
		suspect, opposite = "!=", " == "
	}
	seen, compared := map[string]bool{}, map[string]bool{}
	for _, c := range operands {
		if seen[c.text] {
			continue
		}
		seen[c.text] = true
		left, right, _ := strings.Cut(c.text, " "+suspect+" ")
		if isConstant(left) {
			left, right = right, left
		}
		if c.operator == suspect && isConstant(right) {
			if compared[left] {
				c = condition{text: "!(" + left + opposite + right + ")"}
			}
			compared[left] = true
		}
		kept = append(kept, c)
	}
	return kept
}

func isConstant(text string) bool {
	return text == "TRUE" || text == "FALSE" || strings.Trim(text, "-0123456789") == ""
}
