package translate

// This file takes one clause through its steps: label, syntax, visibility and types.

import (
	"errors"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

func (u *unit) clause(source *eventb.Clause) Clause {
	return Clause{Label: source.Label, From: u.component.Name, Pos: source.Pos, Start: source.Start, End: source.End, Comment: source.Comment}
}

// predicate checks a labelled predicate, and returns nil if it is left out.
func (u *unit) predicate(role Role, labels labelSpace, v view, p place) *Predicate {
	v.noun = string(role)
	labelled := u.claim(labels, v.noun, p.clause.Label, p)
	f := u.formula(u.syntax.ParsePredicate, v, p)
	if f == nil || !labelled {
		return nil
	}
	return &Predicate{Clause: u.clause(p.clause), Role: role, Theorem: p.clause.Theorem && role != RoleWitness, Formula: f}
}

// formula parses and types a predicate or an expression, which gives types to the names in it that
// had none. It returns nil if the formula is left out.
func (u *unit) formula(parse func(string) (*formula.Formula, error), v view, p place) *formula.Formula {
	parsed := parseClause(u, parse, v, p)
	if parsed == nil {
		return nil
	}
	free := formula.FreeNames(parsed)
	if !u.visible(free, v, p) {
		u.excuseNames(p.clause)
		return nil
	}
	typed, inferred, err := formula.Check(parsed, u.environment(v))
	if err != nil {
		u.rejectTypes(err, free, v, p)
		return nil
	}
	for _, x := range inferred {
		s := u.lookup(x.Name)
		s.Type, s.typedBy = x.Type, within(u.component.Name, p.element)+likelySlip(x.Name, typed)
	}
	if !u.generated {
		u.lintBinders(parsed, nil, p)
	}
	return typed
}

func parseClause[T any](u *unit, parse func(string) (*T, error), v view, p place) *T {
	text := p.clause.Formula.Text
	if strings.TrimSpace(text) == "" {
		u.errorf(codeSyntax, p, "this %s has no formula", v.noun)
		return nil
	}
	parsed, err := parse(text)
	if err != nil {
		if fault := formulaError(err); u.theoryUnits != nil && u.incomplete {
			u.drop() // It may use an operator that was left out.
		} else if fault.Kind == formula.LimitError {
			u.errorf(codeFormulaLimit, p.at(fault.Offset), "%s", fault.Message)
		} else {
			u.errorf(codeSyntax, p.at(fault.Offset), "%s%s", fault.Message, inUnicode(u, parse, text))
		}
		u.excuseNames(p.clause)
		return nil
	}
	return parsed
}

// inUnicode returns the end of a message that shows a short formula without its keyboard
// spellings, if they are all that is wrong with it.
func inUnicode[T any](u *unit, parse func(string) (*T, error), text string) string {
	const longest = 200
	if len(text) > longest {
		return ""
	}
	text, _ = formula.FromASCII(text, func(word string) bool { return u.lookup(word) != nil })
	if _, err := parse(text); err != nil {
		return ""
	}
	return ", as in " + strings.Join(strings.Fields(text), " ")
}

func formulaError(err error) *formula.Error {
	fault := &formula.Error{Message: err.Error()}
	errors.As(err, &fault)
	return fault
}

// rejectTypes reports a formula that cannot be typed, unless an earlier error is the cause.
func (u *unit) rejectTypes(err error, free []*formula.Formula, v view, p place) {
	fault := formulaError(err)
	followsOn := slices.ContainsFunc(free, func(x *formula.Formula) bool {
		s := u.lookup(x.Name)
		return s != nil && s.Type == nil && s.excused
	})
	switch {
	case fault.Kind == formula.UntypedError && followsOn:
		u.drop()
	case fault.Kind == formula.UndeclaredError && u.lookup(fault.Name) == nil:
		u.undeclared(fault.Name, v, p.at(fault.Offset))
	case fault.Kind == formula.LimitError:
		u.errorf(codeFormulaLimit, p.at(fault.Offset), "%s", fault.Message)
	default:
		u.errorf(codeType, p.at(fault.Offset), "%s%s", fault.Message, u.typeOrigin(fault, free))
	}
	u.excuseNames(p.clause)
}

// typeOrigin returns the end of a message that says which clause typed the name that a mismatch
// starts with, since the fault may lie there.
func (u *unit) typeOrigin(fault *formula.Error, free []*formula.Formula) string {
	for _, x := range free {
		if s := u.lookup(x.Name); s != nil && s.typedBy != "" && fault.Kind == formula.MismatchError && fault.Name == x.Name {
			return "; it was typed by " + s.typedBy
		}
	}
	return ""
}

// likelySlip has a remark on a typing such as f ⊆ S → T, which makes a set of functions of what is usually meant to be one.
func likelySlip(name string, typing *formula.Formula) string {
	for _, c := range formula.Conjuncts(typing) {
		if c.Op == formula.Subset && c.Args[0].Op == formula.Ident && c.Args[0].Name == name && c.Args[1].Op.IsArrow() {
			return ", which may need ∈ in place of ⊆"
		}
	}
	return ""
}

// excuseNames marks the untyped names in a rejected formula, which might have typed them.
func (u *unit) excuseNames(clause *eventb.Clause) {
	for _, token := range formula.Tokens(clause.Formula.Text[:min(len(clause.Formula.Text), formula.MaxLength)]) {
		if s := u.lookup(token.Text); s != nil && s.Type == nil {
			s.excused = true
		}
	}
}

// lintBinders warns of binders that are legal and probably not what was meant.
func (u *unit) lintBinders(f *formula.Formula, outer []*formula.Formula, p place) {
	for _, x := range f.Bound {
		if u.crowded(p) {
			return
		}
		if slices.ContainsFunc(outer, func(y *formula.Formula) bool { return y.Name == x.Name }) {
			u.warnf(codeShadowing, p.at(int(x.Pos)), "%s is bound already; this hides the outer %s", x.Name, x.Name)
		} else if s := u.names[x.Name]; s != nil && s.kind != gone {
			u.warnf(codeShadowing, p.at(int(x.Pos)), "the bound %s hides the %s %s", x.Name, s.kind, x.Name)
		}
		if f.IsPredicate() && strings.HasSuffix(strings.TrimSpace(p.clause.Formula.Text[:x.Start]), "(") {
			u.warnf(codeBracketedBinder, p.at(int(x.Pos)), "Rodin rejects parentheses around a bound name: write %v%s·… without them", f.Op, x.Name)
		}
		outer = append(outer, x)
	}
	if f.Op == formula.Exists && f.Args[0].Op == formula.Implies {
		u.warnf(codeExistsImplication, p.at(int(f.Args[0].Pos)), "⇒ under ∃ holds for any value that fails its left side; did you mean ∧?")
	}
	for _, arg := range f.Args {
		u.lintBinders(arg, outer, p)
	}
}
