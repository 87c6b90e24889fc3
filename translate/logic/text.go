package logic

// This file writes terms in the prefix syntax that Yices and SMT-LIB share.

import (
	"math/big"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var operatorNames = map[formula.Op]string{
	formula.True: "true", formula.False: "false", formula.Not: "not", formula.And: "and", formula.Or: "or",
	formula.Eq: "=", formula.LessEq: "<=", formula.Plus: "+", Ite: "ite", Distinct: "distinct",
}

// IsAtomic reports whether t has no structure for a solver without quantifiers,
// to which it must be declared as a constant.
func (t *Term) IsAtomic() bool {
	return t.IsBinder() || len(t.Args) == 0 && t.Op != formula.Literal && operatorNames[t.Op] == ""
}

// AppendText writes a term that is not atomic. function is the name of its
// Symbol, if it has one, and operand writes each of its Leaves.
func (t *Term) AppendText(text []byte, function string, operand func([]byte, *Term) []byte) []byte {
	if t.Op == formula.Literal {
		return appendNumber(text, t.Int)
	}
	if t.Symbol == 0 {
		function = operatorNames[t.Op]
	}
	if len(t.Args) == 0 {
		return append(text, function...)
	}
	text = append(append(text, '('), function...)
	for i, leaf := range t.Leaves {
		text = append(text, ' ')
		if t.Op == formula.Plus && t.Coefficients[i].Cmp(one) != 0 {
			text = append(appendNumber(append(text, "(* "...), t.Coefficients[i]), ' ')
			text = append(operand(text, leaf), ')')
		} else {
			text = operand(text, leaf)
		}
	}
	switch t.Op {
	case formula.Plus:
		text = appendNumber(append(text, ' '), t.Int)
	case formula.LessEq:
		text = append(text, " 0"...)
	}
	return append(text, ')')
}

func appendNumber(text []byte, n *big.Int) []byte {
	if n.Sign() >= 0 {
		return n.Append(text, 10)
	}
	return append(new(big.Int).Neg(n).Append(append(text, "(- "...), 10), ')')
}
