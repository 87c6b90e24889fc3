package formula

// This file parses the forms that bind names, and type annotations.

// quantifier = ("∀" | "∃") declarations "·" predicate
func (p *parser) quantifier() *Formula {
	f := &Formula{Op: p.next().op, Bound: p.list(p.declaration)}
	p.expect("·")
	f.Args = []*Formula{p.predicate()}
	return f
}

// declaration = name [ "⦂" type ] | "(" declaration ")"
func (p *parser) declaration() *Formula {
	parenthesised := p.accept("(")
	x := p.name()
	if p.peek().Text == "⦂" {
		x.Type, x.annotated = p.annotation(), true
		p.spanning(x.Start, x)
	}
	if parenthesised {
		p.expect(")")
	}
	return x
}

// braces = | expressions | setBinder, between "{" and "}"
func (p *parser) braces() *Formula {
	p.explainBraces()
	switch {
	case p.peek().Text == "}":
		return &Formula{Op: Enumeration}
	case p.barAhead():
		return p.setBinder(Comprehension)
	default:
		return &Formula{Op: Enumeration, Args: p.list(p.expression)}
	}
}

// barAhead reports whether the braces just opened have a ∣ of their own.
func (p *parser) barAhead() bool {
	depth, binders := 0, 0
	for _, token := range p.tokens[p.at:] {
		switch token.Text {
		case "(", "{", "[":
			depth++
		case ")", "}", "]":
			if depth--; depth < 0 {
				return false
			}
		case "λ", "⋃", "⋂":
			if depth == 0 {
				binders++
			}
		case "∣":
			if depth == 0 {
				if binders--; binders < 0 {
					return true
				}
			}
		}
	}
	return false
}

// setBinder = declarations "·" predicate "∣" expression | expression "∣" predicate
func (p *parser) setBinder(op Op) *Formula {
	if p.declarationAhead() {
		f := &Formula{Op: op, Bound: p.list(p.declaration)}
		f.Args = p.binderBody()
		return f
	}
	value := p.expression()
	p.expect("∣")
	f := &Formula{Op: op, notation: implicit, Args: []*Formula{p.predicate(), value}}
	for _, x := range FreeNames(value) {
		f.Bound = append(f.Bound, occurrence(x))
	}
	if len(f.Bound) == 0 {
		fail(SyntaxError, value.Pos, "the expression before “∣” has no identifier to bind")
	}
	return f
}

func (p *parser) declarationAhead() bool {
	ahead := p.tokens[p.at:]
	parenthesised := ahead[0].Text == "("
	if parenthesised {
		ahead = ahead[1:]
	}
	if ahead[0].Kind != NameToken {
		return false
	}
	if parenthesised && ahead[1].Text == ")" {
		ahead = ahead[1:]
	}
	return ahead[1].Text == "," || ahead[1].Text == "·" || ahead[1].Text == "⦂"
}

// binderBody = "·" predicate "∣" expression
func (p *parser) binderBody() []*Formula {
	p.expect("·")
	condition := p.predicate()
	p.expect("∣")
	return []*Formula{condition, p.expression()}
}

// lambda = "λ" pattern binderBody
func (p *parser) lambda() *Formula {
	p.next()
	f := &Formula{Op: Comprehension, notation: lambda}
	start := p.pos()
	pattern := p.pattern(f)
	f.Args = p.binderBody()
	f.Args[1] = p.spanning(start, &Formula{Op: Pair, Pos: f.Args[1].Pos, Args: []*Formula{pattern, f.Args[1]}})
	return f
}

// pattern = patternLeaf { "↦" patternLeaf }. It adds its names to binder.
func (p *parser) pattern(binder *Formula) *Formula {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.descend()
	start := p.pos()
	left := p.patternLeaf(binder)
	for pos := p.pos(); p.accept("↦"); pos = p.pos() {
		p.descend()
		left = p.spanning(start, &Formula{Op: Pair, Pos: pos, Args: []*Formula{left, p.patternLeaf(binder)}})
	}
	return left
}

// patternLeaf = declaration | "(" pattern ")"
func (p *parser) patternLeaf(binder *Formula) *Formula {
	if p.accept("(") {
		inner := p.pattern(binder)
		p.expect(")")
		return inner
	}
	x := p.declaration()
	if lastIndex(binder.Bound, x.Name) >= 0 {
		fail(SyntaxError, x.Pos, "%s occurs twice in the pattern", x.Name)
	}
	binder.Bound = append(binder.Bound, x)
	return occurrence(x)
}

// occurrence returns another node for the name x, at the same place and with no annotation.
func occurrence(x *Formula) *Formula {
	return &Formula{Op: Ident, Pos: x.Pos, Start: x.Pos, End: x.Pos + int32(len(x.Name)), Name: x.Name}
}

// annotated = ("∅" | "id" | "prj1" | "prj2" | application) "⦂" type
func (p *parser) annotated(atom *Formula) *Formula {
	// Rodin's checked files annotate a theory's axiomatic types, which are names here.
	ofTheory := atom.Op == Extension || atom.Op == Ident && p.language != nil
	if !atom.Op.isGeneric() && !ofTheory || atom.annotated {
		fail(SyntaxError, p.pos(), "only ∅, id, prj1, prj2 and bound names take a type annotation")
	}
	atom.Type, atom.annotated = p.annotation(), true
	if next := p.peek().op; ops[next].group > groupAnnotation && ops[next].group < groupClosed {
		fail(SyntaxError, p.pos(), "an annotated operand of “%v” needs parentheses", next)
	}
	return atom
}

func (op Op) isGeneric() bool { return op == Empty || op == Identity || op == Prj1 || op == Prj2 }

// annotation = "⦂" type
func (p *parser) annotation() *Type {
	p.expect("⦂")
	// No operator lies between ↦ and the arrows, so this reads a type and stops at ↦.
	return denotedType(p.formula(&enclosing{op: Pair}))
}

func denotedType(f *Formula) *Type {
	switch f.Op {
	case Integers:
		return IntegerType
	case Booleans:
		return BooleanType
	case Ident:
		return GivenType(f.Name)
	case PowerSet:
		return PowerType(denotedType(f.Args[0]))
	case Cross:
		return ProductType(denotedType(f.Args[0]), denotedType(f.Args[1]))
	case Relations:
		return RelationType(denotedType(f.Args[0]), denotedType(f.Args[1]))
	default:
		if f.Applies(DataSet) {
			args := make([]*Type, len(f.Args))
			for i, arg := range f.Args {
				args[i] = denotedType(arg)
			}
			return f.Operator.Datatype.Of(args...)
		}
		fail(SyntaxError, f.Pos, "a type is built from ℤ, BOOL and carrier sets with ℙ, × and ↔")
		return nil
	}
}
