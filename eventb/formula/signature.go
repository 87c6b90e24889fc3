package formula

// This file reads the operators' signatures, which serve both type inference
// and the typed constructors. A signature is written in prefix form:
//
//	Z ℤ    B BOOL    Pt ℙ(t)    Xtu t×u    Rtu ℙ(t×u)    a to d type variables

import "strings"

// A pattern is a type that may hold type variables.
type pattern struct {
	kind        Kind // 0 for a variable
	variable    int
	left, right *pattern // left alone for ℙ
}

const patternVariables = 4

type signature struct {
	operands []*pattern
	result   *pattern // nil for a predicate
}

var signatures = func() (all [opCount]signature) {
	for op, info := range ops {
		operands, result, _ := strings.Cut(info.signature, ">")
		for _, text := range strings.Fields(operands) {
			all[op].operands = append(all[op].operands, readPattern(&text))
		}
		if result != "" {
			all[op].result = readPattern(&result)
		}
	}
	return all
}()

func readPattern(text *string) *pattern {
	head := (*text)[0]
	*text = (*text)[1:]
	switch head {
	case 'Z':
		return &pattern{kind: Integer}
	case 'B':
		return &pattern{kind: Boolean}
	case 'P':
		return &pattern{kind: Power, left: readPattern(text)}
	case 'X':
		return &pattern{kind: Product, left: readPattern(text), right: readPattern(text)}
	case 'R':
		return &pattern{kind: Power, left: &pattern{kind: Product, left: readPattern(text), right: readPattern(text)}}
	default:
		return &pattern{variable: int(head - 'a')}
	}
}

// operand returns the pattern of operand i. The last one repeats, for
// enumerations and partitions.
func (s signature) operand(i int) *pattern { return s.operands[min(i, len(s.operands)-1)] }

type patternValues [patternVariables]*Type

func (p *pattern) match(t *Type, values *patternValues) bool {
	switch {
	case t == nil:
		return false
	case p.kind == 0:
		if values[p.variable] == nil {
			values[p.variable] = t
		}
		return values[p.variable] == t
	case p.kind != t.Kind:
		return false
	case p.kind == Power:
		return p.left.match(t.Elem, values)
	case p.kind == Product:
		return p.left.match(t.Left, values) && p.right.match(t.Right, values)
	default:
		return true
	}
}

func (p *pattern) instance(values *patternValues) *Type {
	switch p.kind {
	case Integer:
		return IntegerType
	case Boolean:
		return BooleanType
	case Power:
		return PowerType(p.left.instance(values))
	case Product:
		return ProductType(p.left.instance(values), p.right.instance(values))
	default:
		return values[p.variable]
	}
}
