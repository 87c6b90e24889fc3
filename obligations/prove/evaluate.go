package prove

// This file evaluates terms in the partial model. A term has no value there if
// the model has nothing like it.

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

func (a *attempt) satisfies(p *logic.Term) bool {
	v, ok := a.evaluate(p)
	return ok && v == trueValue
}

func (a *attempt) evaluate(t *logic.Term) (value, bool) {
	m := &a.model
	if a.stepsLeft--; a.stepsLeft < 0 {
		return 0, false
	}
	if m.relevant.has(t) {
		return m.valueOf(t), true
	}
	switch t.Op {
	case logic.Variable:
		b, _ := m.variables.get(t)
		return b.value, b.term != nil
	case formula.True, formula.False:
		return boolValue(t.Op == formula.True), true
	case formula.Literal:
		if t.Int.BitLen() < 59 {
			return value(t.Int.Int64()), true
		}
		return m.parse(t.Int.String()), true
	case formula.Not:
		v, ok := a.evaluate(t.Args[0])
		return trueValue - v, ok
	case formula.And, formula.Or:
		return a.evaluateConnective(t)
	case formula.Eq:
		return a.evaluateEquation(t)
	case formula.LessEq:
		v, ok := a.evaluate(t.Args[0])
		return boolValue(v <= 0), ok && v < largeValue
	case formula.Plus:
		return a.evaluateSum(t, nil)
	case logic.Ite:
		if condition, ok := a.evaluate(t.Args[0]); ok {
			return a.evaluate(t.Args[2-condition])
		}
	}
	if found := a.lookUp(t); found != nil {
		return m.valueOf(found), true
	}
	return 0, false
}

// lookUp returns the model's application of the same function to the same
// values as t, or nil.
func (a *attempt) lookUp(t *logic.Term) *logic.Term {
	if t.Symbol == 0 {
		return nil
	}
	key := logic.Mix(0, uint64(t.Symbol))
	for _, leaf := range t.Leaves {
		v, ok := a.evaluate(leaf)
		if !ok {
			return nil
		}
		key = logic.Mix(key, uint64(v))
	}
	return a.model.applications[key]
}

func (a *attempt) evaluateConnective(t *logic.Term) (value, bool) {
	decisive, known := boolValue(t.Op == formula.Or), true
	for _, arg := range t.Args {
		v, ok := a.evaluate(arg)
		if ok && v == decisive {
			return decisive, true
		}
		known = known && ok
	}
	return trueValue - decisive, known
}

func (a *attempt) evaluateEquation(t *logic.Term) (value, bool) {
	left, ok := a.evaluate(t.Args[0])
	if !ok {
		return 0, false
	}
	right, ok := a.evaluate(t.Args[1])
	// Sets that are different values may yet have the same members.
	return boolValue(left == right), ok && (left == right || t.Args[0].Type.Kind != formula.Power)
}

// evaluateSum adds up a sum, but for the operand without.
func (a *attempt) evaluateSum(t, without *logic.Term) (value, bool) {
	// These sizes leave room for more operands than a formula can have.
	const operandLimit, coefficientBits, constantBits = 1 << 40, 12, 52
	if t.Int.BitLen() > constantBits {
		return 0, false
	}
	total := value(t.Int.Int64())
	for i, arg := range t.Args {
		if arg == without {
			continue
		}
		v, ok := a.evaluate(arg)
		if !ok || max(v, -v) > operandLimit || t.Coefficients[i].BitLen() > coefficientBits {
			return 0, false
		}
		total += v * value(t.Coefficients[i].Int64())
	}
	return total, true
}
