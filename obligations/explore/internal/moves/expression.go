package moves

// This file evaluates expressions that are not the machine's own.

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
)

// An Expression is one over the setting and the variables.
type Expression struct {
	*clause
	shape *register
}

// Expression takes a predicate P as bool(P).
func (m *Machine) Expression(f *formula.Formula) *Expression {
	if f.IsPredicate() {
		f = formula.New(formula.Bool, f)
	}
	return &Expression{m.clause(f), &register{Formula: f, width: words.Width(f.Type), isSet: f.Type.Kind == formula.Power}}
}

// AppendKey appends bytes that tell apart the values of some expressions in the current state.
func (w *Worker) AppendKey(key []byte, expressions []*Expression) []byte {
	defer w.frame.Release(w.frame.Mark())
	for _, e := range expressions {
		if list, ok := w.words(e.clause); ok {
			key = w.appendWords(key, e.shape, list)
			continue
		}
		v, err := w.evaluate(e.clause, canonical)
		if err == nil {
			var ok bool
			if key, ok = w.appendValue(key, e.shape, v); ok {
				continue
			}
		}
		key = append(key, tagBoxed, 0, byte(failure(err))) // No value has the handle 0.
	}
	return key
}

// Show returns the values of some expressions in the current state, as text.
func (w *Worker) Show(expressions []*Expression) []string {
	texts := make([]string, len(expressions))
	for i, e := range expressions {
		switch v, err := w.evaluate(e.clause, canonical); {
		case err == nil:
			texts[i] = v.String()
		case failure(err) == undefined:
			texts[i] = "undefined"
		default:
			texts[i] = "not known"
		}
	}
	return texts
}
