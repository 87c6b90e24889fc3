package solver

import (
	"math/big"
	"strings"
)

// A Value is a term's value in a model, as Yices prints it: true, false, -4,
// 1/3, 0b0110, or const!7 for a member of an uninterpreted type. Within one
// model, two terms of a type are equal exactly when their Values are.
type Value string

// Bool reports whether v is the Boolean true.
func (v Value) Bool() bool { return v == "true" }

// Int returns the number that an integer or a bit-vector stands for.
func (v Value) Int() (*big.Int, bool) {
	if bits, ok := strings.CutPrefix(string(v), "0b"); ok {
		return new(big.Int).SetString(bits, 2)
	}
	return new(big.Int).SetString(string(v), 10)
}

func (v Value) wellFormed() bool {
	text := string(v)
	if bits, ok := strings.CutPrefix(text, "0b"); ok {
		return digitsUpTo('1', bits)
	}
	if index, ok := strings.CutPrefix(text, "const!"); ok {
		return digitsUpTo('9', index)
	}
	if text == "true" || text == "false" {
		return true
	}
	numerator, denominator, fraction := strings.Cut(strings.TrimPrefix(text, "-"), "/")
	return digitsUpTo('9', numerator) && (!fraction || digitsUpTo('9', denominator))
}

func digitsUpTo(highest byte, text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > highest {
			return false
		}
	}
	return text != ""
}

// parseValues reads the value of a tuple of count terms.
func parseValues(lines []string, count int) ([]Value, error) {
	reply := strings.Join(lines, " ")
	inside, opened := strings.CutPrefix(reply, "(mk-tuple ")
	inside, closed := strings.CutSuffix(inside, ")")
	if !opened || !closed {
		return nil, unexpected(reply)
	}
	values := make([]Value, 0, count)
	for word := range strings.FieldsSeq(inside) {
		if len(values) == count || !Value(word).wellFormed() {
			return nil, unexpected(reply)
		}
		values = append(values, Value(word))
	}
	if len(values) != count {
		return nil, unexpected(reply)
	}
	return values, nil
}
