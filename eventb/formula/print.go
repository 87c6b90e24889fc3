package formula

// This file prints formulas so that the parser reads back the same tree.

import "strings"

// String returns the formula in Rodin's Unicode notation, with the type
// annotations that the user wrote. [ToASCII] respells the result.
func (f *Formula) String() string {
	var p printer
	p.formula(f)
	return p.String()
}

// TypedString is like String, but annotates every bound name and generic atom
// of a checked formula, so that its types can be inferred again.
func (f *Formula) TypedString() string {
	p := printer{annotateAll: true}
	p.formula(f)
	return p.String()
}

// String returns the assignment in Rodin's Unicode notation.
func (a *Assignment) String() string {
	var p printer
	p.list(a.Targets, p.formula)
	values := a.Values
	if a.pointwise {
		point := values[0].Args[1].Args[0]
		p.bracketed("(", point.Args[0], ")")
		values = point.Args[1:]
	}
	p.WriteString(" " + assignmentSymbols[a.Kind] + " ")
	p.list(values, p.formula)
	return p.String()
}

type printer struct {
	strings.Builder
	annotateAll bool
}

// group returns how tightly the printed form of f holds together.
func (f *Formula) group() group {
	if f.notation == lambda {
		return groupQuantifiedExpression
	}
	if f.Operator != nil {
		return ops[f.Operator.syntax()].group
	}
	return ops[f.Op].group
}

func (p *printer) formula(f *Formula) {
	info := &ops[f.Op]
	switch info.shape {
	case shapeAtom:
		p.atom(f)
	case shapeCall:
		p.WriteString(info.unicode)
		p.WriteByte('(')
		p.list(f.Args, p.formula)
		p.WriteByte(')')
	case shapeBinary, shapeChain:
		p.infix(f)
	default:
		p.other(f)
	}
}

func (p *printer) atom(f *Formula) {
	if f.Op.isGeneric() && (f.annotated || p.annotateAll) {
		p.WriteString("(" + ops[f.Op].unicode + " ⦂ " + f.Type.String() + ")")
		return
	}
	p.WriteString(ops[f.Op].unicode)
}

func (p *printer) infix(f *Formula) {
	own := f.group()
	for i, arg := range f.Args {
		if i > 0 && f.Op == Interval {
			p.WriteString("‥")
		} else if i > 0 {
			p.WriteByte(' ')
			p.WriteString(ops[f.Op].unicode)
			p.WriteByte(' ')
		}
		bare := arg.group() > own
		if i == 0 && arg.group() == own && mayFollow(arg.Op, f.Op) {
			// Legal mixes of set operators are hard to read, so they get parentheses too.
			sameChain := arg.Op == f.Op && ops[f.Op].shape == shapeChain
			bare = !sameChain && (own != groupSet || arg.Op == f.Op)
		}
		if arg.group() == groupQuantifiedExpression || arg.isNegativeLiteral() && own >= groupSum {
			bare = false
		}
		p.operand(arg, bare)
	}
}

func (f *Formula) isNegativeLiteral() bool { return f.Op == Literal && f.Int.Sign() < 0 }

func (p *printer) other(f *Formula) {
	switch f.Op {
	case Ident, Carrier:
		p.WriteString(f.Name)
	case Literal:
		p.WriteString(strings.Replace(f.Int.String(), "-", "−", 1))
	case Not:
		p.WriteString("¬")
		p.operand(f.Args[0], f.Args[0].group() == groupClosed || f.Args[0].Op == Not)
	case Negate:
		p.WriteString("−")
		p.operand(f.Args[0], f.Args[0].group() >= groupPostfix && f.Args[0].Op != Literal)
	case Enumeration:
		p.enumeration(f)
	case Apply, Image, Converse:
		p.postfix(f)
	case Forall, Exists:
		p.WriteString(ops[f.Op].unicode)
		p.declarations(f)
		p.formula(f.Args[0])
	case Comprehension, QuantifiedUnion, QuantifiedInter:
		p.setBinder(f)
	default:
		p.application(f)
	}
}

// application prints an operator that is not in the core notation.
func (p *printer) application(f *Formula) {
	o := f.Operator
	if o != nil && f.Type != nil && (f.annotated || p.annotateAll && len(o.TypeParameters) > 0) && !f.IsTypeExpression() {
		p.WriteByte('(')
		defer p.WriteString(" ⦂ " + f.Type.String() + ")")
		if o.Infix {
			p.WriteByte('(')
			defer p.WriteByte(')')
		}
	}
	if o != nil && o.Infix {
		for i, arg := range f.Args {
			if i > 0 {
				p.WriteString(" " + o.Symbol + " ")
			}
			tight := arg.group() >= groupPostfix && !arg.isNegativeLiteral() || f.IsPredicate() && arg.group() > groupComparison
			p.operand(arg, tight || i == 0 && o.Associative && arg.Operator == o)
		}
		return
	}
	if p.WriteString(f.symbol()); len(f.Args) > 0 {
		p.WriteByte('(')
		p.list(f.Args, p.formula)
		p.WriteByte(')')
	}
}

func (p *printer) enumeration(f *Formula) {
	if len(f.Args) == 0 && p.annotateAll {
		p.atom(NewGeneric(Empty, f.Type)) // {} takes no annotation
		return
	}
	p.WriteByte('{')
	p.list(f.Args, p.formula)
	p.WriteByte('}')
}

func (p *printer) postfix(f *Formula) {
	p.operand(f.Args[0], f.Args[0].group() >= groupPostfix)
	switch f.Op {
	case Apply:
		p.bracketed("(", f.Args[1], ")")
	case Image:
		p.bracketed("[", f.Args[1], "]")
	default:
		p.WriteString("∼")
	}
}

func (p *printer) setBinder(f *Formula) {
	condition, value := f.Args[0], f.Args[1]
	if f.notation == lambda {
		p.WriteString("λ")
		p.pattern(value.Args[0], f.Bound)
		p.WriteString("·")
		p.bar(condition, value.Args[1])
		return
	}
	if f.Op == Comprehension {
		p.WriteByte('{')
		defer p.WriteByte('}')
	}
	p.WriteString(ops[f.Op].unicode)
	if f.notation == implicit && !p.annotateAll {
		p.bar(value, condition)
		return
	}
	p.declarations(f)
	p.bar(condition, value)
}

func (p *printer) bar(left, right *Formula) {
	p.operand(left, left.group() != groupQuantifiedExpression)
	p.WriteString(" ∣ ")
	p.formula(right)
}

func (p *printer) pattern(f *Formula, bound []*Formula) {
	if f.Op != Pair {
		p.declaration(bound[lastIndex(bound, f.Name)])
		return
	}
	p.pattern(f.Args[0], bound)
	p.WriteString(" ↦ ")
	if f.Args[1].Op == Pair {
		p.WriteByte('(')
		defer p.WriteByte(')')
	}
	p.pattern(f.Args[1], bound)
}

func (p *printer) declarations(binder *Formula) {
	p.list(binder.Bound, p.declaration)
	p.WriteString("·")
}

func (p *printer) declaration(x *Formula) {
	p.WriteString(x.Name)
	if x.annotated || p.annotateAll {
		p.WriteString("⦂" + x.Type.String())
	}
}

func (p *printer) operand(f *Formula, bare bool) {
	if bare {
		p.formula(f)
	} else {
		p.bracketed("(", f, ")")
	}
}

func (p *printer) bracketed(opening string, f *Formula, closing string) {
	p.WriteString(opening)
	p.formula(f)
	p.WriteString(closing)
}

func (p *printer) list(items []*Formula, item func(*Formula)) {
	for i, f := range items {
		if i > 0 {
			p.WriteString(", ")
		}
		item(f)
	}
}
