package formula

// This file computes well-definedness conditions. Nothing here reasons about
// arithmetic or sets.

// Defined returns the exact condition under which a checked formula has a
// meaning. The condition itself always has one, read from left to right.
func Defined(f *Formula) *Formula { return Flatten(condition(f)) }

// WD returns the goal of a checked formula's WD obligation: [Defined] without
// the parts that the rest implies, in Rodin's wording. It has the truth value of
// Defined whatever values undefined terms are given. Read from left to right it may
// itself be undefined, even where Defined is true, so evaluate Defined instead.
func WD(f *Formula) *Formula { return improve(Defined(f)) }

func improve(condition *Formula) *Formula {
	if condition.Op == True {
		return Top
	}
	return Flatten(removeRedundancy(condition))
}

// condition is the operator L of the Event-B book: it reads left to right.
func condition(f *Formula) *Formula {
	switch f.Op {
	case And, Implies:
		return sequentialCondition(links(f), imply)
	case Or:
		return sequentialCondition(links(f), either)
	case Forall, Exists:
		return quantify(Forall, f.Bound, condition(f.Args[0]))
	case Comprehension, QuantifiedUnion:
		return quantify(Forall, f.Bound, sequentialCondition(f.Args, imply))
	case QuantifiedInter:
		return Conjoin(quantify(Forall, f.Bound, sequentialCondition(f.Args, imply)), quantify(Exists, f.Bound, f.Args[0]))
	case Extension, ExtensionPredicate:
		return extensionCondition(f)
	default:
		return Conjoin(operandConditions(f.Args), ownCondition(f))
	}
}

// links returns the operands of a connective. Each nests the condition two
// levels deeper, so a very long chain is taken as two halves.
func links(f *Formula) []*Formula {
	if len(f.Args) < MaxDepth/2 {
		return f.Args
	}
	half := len(f.Args) / 2
	return []*Formula{f.WithArgs(f.Args[:half]...), f.WithArgs(f.Args[half:]...)}
}

// sequentialCondition lets each operand guard the conditions of those after it.
func sequentialCondition(operands []*Formula, guard func(a, b *Formula) *Formula) *Formula {
	rest := Top
	for i := len(operands) - 1; i >= 0; i-- {
		if rest.Op != True {
			rest = guard(operands[i], rest)
		}
		rest = Conjoin(condition(operands[i]), rest)
	}
	return rest
}

func operandConditions(operands []*Formula) *Formula {
	var conditions []*Formula
	for _, operand := range operands {
		if c := condition(operand); c.Op != True {
			conditions = append(conditions, c)
		}
	}
	return Conjoin(conditions...)
}

func ownCondition(f *Formula) *Formula {
	switch f.Op {
	case Divide:
		return New(NotEq, f.Args[1], NewInt(0))
	case Modulo:
		return Conjoin(New(LessEq, NewInt(0), f.Args[0]), New(Less, NewInt(0), f.Args[1]))
	case Exponent:
		return Conjoin(New(LessEq, NewInt(0), f.Args[0]), New(LessEq, NewInt(0), f.Args[1]))
	case Apply:
		return applicable(f.Args[0], f.Args[1])
	case Card:
		return New(Finite, f.Args[0])
	case Min:
		return Conjoin(nonEmpty(f.Args[0]), bounded(f.Args[0], LessEq))
	case Max:
		return Conjoin(nonEmpty(f.Args[0]), bounded(f.Args[0], GreaterEq))
	case GeneralInter:
		return nonEmpty(f.Args[0])
	default:
		return Top
	}
}

func applicable(function, argument *Formula) *Formula {
	switch function.Op {
	case Pred, Succ, Identity, Prj1, Prj2:
		return Top
	default:
		functions := New(PartialFunctions, function.Type.Source().Set(), function.Type.Target().Set())
		return Conjoin(New(In, argument, New(Dom, function)), New(In, function, functions))
	}
}

func nonEmpty(set *Formula) *Formula { return New(NotEq, set, NewGeneric(Empty, set.Type)) }

// bounded returns ∃b·∀x·x∈set ⇒ b comparison x.
func bounded(set *Formula, comparison Op) *Formula {
	taken := func(name string) bool { return Mentions(set, name) }
	b, x := NewIdent(FreshName("b", taken), IntegerType), NewIdent(FreshName("x", taken), IntegerType)
	return NewBinder(Exists, []*Formula{b}, NewBinder(Forall, []*Formula{x}, New(Implies, New(In, x, set), New(comparison, b, x))))
}

func imply(a, b *Formula) *Formula {
	switch {
	case a.Op == True || b.Op == True:
		return b
	case b.Op == Implies:
		return imply(Conjoin(a, b.Args[0]), b.Args[1])
	case Equal(a, b):
		return Top
	default:
		return New(Implies, a, b)
	}
}

func either(a, b *Formula) *Formula {
	if a.Op == True || b.Op == True {
		return Top
	}
	return New(Or, a, b)
}

func quantify(op Op, bound []*Formula, body *Formula) *Formula {
	if body.Op == True {
		return Top
	}
	return NewBinder(op, bound, body)
}
