package formula

// This file is a precedence-climbing parser. Predicates and expressions share
// one grammar; each operator then checks the sort of its operands.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
)

// The limits that keep every later pass within bounded stack and time.
const (
	// MaxDepth is the deepest nesting of operators or brackets in a formula, and
	// the most variables that may be bound at one place.
	MaxDepth = 2000
	// MaxLength is the longest text of a formula, in bytes.
	MaxLength = 4 << 20
	maxDigits = 20_000
)

// ParsePredicate parses a predicate. A fault is returned as an [*Error].
func ParsePredicate(text string) (*Formula, error) { return parse(nil, text, (*parser).predicate) }

// ParseExpression parses an expression. A fault is returned as an [*Error].
func ParseExpression(text string) (*Formula, error) { return parse(nil, text, (*parser).expression) }

// ParseAssignment parses an action. A fault is returned as an [*Error].
func ParseAssignment(text string) (*Assignment, error) { return parse(nil, text, (*parser).assignment) }

func parse[T any](l *Language, text string, rule func(*parser) *T) (result *T, err error) {
	defer catch(&err)
	if len(text) > MaxLength {
		fail(LimitError, 0, "the formula is longer than %d bytes", MaxLength)
	}
	p := parser{language: l, text: text, tokens: append(l.Tokens(text), Token{Offset: len(text)})}
	rejectInvalid(text, p.tokens)
	parsed := rule(&p)
	if p.peek().Kind != 0 {
		p.unexpected("an operator or the end of the formula")
	}
	return parsed, nil
}

// rejectInvalid fails at the first character that is not in the notation.
func rejectInvalid(text string, tokens []Token) {
	for i, token := range tokens {
		if token.Kind != InvalidToken {
			continue
		}
		// A spelling such as <: starts with characters that are valid alone.
		for _, start := range tokens[max(i-2, 0) : i+1] {
			typed := keyboardPrefix(text[start.Offset:])
			if start.Offset+len(typed) > token.Offset {
				fail(SyntaxError, int32(start.Offset), "“%s” is a keyboard spelling: write “%s”", typed, keyboard[typed])
			}
		}
		rejectCharacter(token)
	}
}

type parser struct {
	language *Language
	text     string
	tokens   []Token // ends with a token of kind 0
	at       int
	depth    int
	inAction bool
}

func (p *parser) peek() Token { return p.tokens[p.at] }
func (p *parser) pos() int32  { return int32(p.peek().Offset) }

func (p *parser) next() Token {
	p.at++
	return p.tokens[p.at-1]
}

// spanning gives f the text from start to the end of the last token read.
func (p *parser) spanning(start int32, f *Formula) *Formula {
	last := p.tokens[p.at-1]
	f.Start, f.End = start, int32(last.Offset+len(last.Text))
	return f
}

func (p *parser) accept(symbol string) bool {
	found := p.peek().Text == symbol
	if found {
		p.at++
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected("“" + symbol + "”")
	}
}

func (p *parser) unexpected(wanted string) {
	for _, token := range p.tokens[max(p.at-1, 0) : p.at+1] {
		if symbol, ok := keyboard[token.Text]; ok {
			fail(SyntaxError, int32(token.Offset), "“%s” is a keyboard spelling: write “%s”", token.Text, symbol)
		}
	}
	p.explainMistake()
	fail(SyntaxError, p.pos(), "expected %s, found %s", wanted, p.peek().describe())
}

// descend counts one level of nesting. The caller restores p.depth.
func (p *parser) descend() {
	if p.depth++; p.depth > MaxDepth {
		fail(LimitError, p.pos(), "the formula is nested more than %d deep", MaxDepth)
	}
}

func (p *parser) predicate() *Formula  { return p.wantSort(p.formula(nil), true) }
func (p *parser) expression() *Formula { return p.wantSort(p.formula(nil), false) }

func (p *parser) wantSort(f *Formula, predicate bool) *Formula {
	switch {
	case f.IsPredicate() == predicate:
		return f
	case !predicate:
		fail(SyntaxError, f.Pos, "expected an expression, found a predicate")
	case keyboard[f.Name] != "":
		fail(SyntaxError, f.Pos, "“%s” is a keyboard spelling: write “%s”", f.Name, keyboard[f.Name])
	}
	p.explainMistake()
	fail(SyntaxError, f.Pos, "expected a predicate, found an expression")
	return nil
}

// An enclosing is an operator whose right operand is being parsed. The chain
// of them is empty at the start of a bracket or a binder's body.
type enclosing struct {
	op    Op
	outer *enclosing
}

func (e *enclosing) group() group {
	if e == nil {
		return groupLoosest
	}
	return ops[e.op].group
}

// formula = operand { infix formula | postfix }, as far as the operators bind
// more tightly than parent.
func (p *parser) formula(parent *enclosing) *Formula {
	f, _ := p.formulaAndRoot(parent)
	return f
}

// formulaAndRoot also returns the last operator that it read outside brackets, if any.
func (p *parser) formulaAndRoot(parent *enclosing) (*Formula, Op) {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.descend()
	start := p.pos()
	left, last := p.operand(parent)
	for {
		token := p.peek()
		switch shape := ops[token.op].shape; {
		case token.Text == "(" || token.Text == "[" || token.op == Converse:
			left = p.postfix(p.wantSort(left, false))
		case token.Text == "⦂" && parent.group() < groupAnnotation:
			left, last = p.annotated(left), 0
		case (shape == shapeBinary || shape == shapeChain) && ops[token.op].group > parent.group():
			left, last = p.infix(left, last, parent), token.op
		default:
			return left, last
		}
		p.spanning(start, left)
	}
}

// infix parses an operator and its right operand. last is the operator at the
// root of left, unless left is in parentheses.
func (p *parser) infix(left *Formula, last Op, parent *enclosing) *Formula {
	if op := p.peek().op; op == infixExpression || op == infixPredicate {
		return p.infixApplication(left, last, parent)
	}
	pos, op := p.pos(), p.next().op
	if last != 0 && ops[last].group == ops[op].group && !mayFollow(last, op) {
		fail(SyntaxError, pos, "“%v” cannot follow “%s” without parentheses", op, left.symbol())
	}
	p.wantSort(left, op.takesPredicates())
	right := p.wantSort(p.formula(&enclosing{op, parent}), op.takesPredicates())
	if op == last && ops[op].shape == shapeChain {
		left.Args = append(left.Args, right)
		return left
	}
	p.descend()
	return &Formula{Op: op, Pos: pos, Args: []*Formula{left, right}}
}

// postfix = "(" expression ")" | "[" expression "]" | "∼"
func (p *parser) postfix(left *Formula) *Formula {
	p.descend()
	f := &Formula{Op: Converse, Pos: p.pos(), Args: []*Formula{left}}
	switch p.next().Text {
	case "(":
		f.Op, f.Args = Apply, append(f.Args, p.expression())
		if p.peek().Text == "," {
			fail(SyntaxError, p.pos(), "a function takes one argument: write f(a ↦ b)")
		}
		p.expect(")")
	case "[":
		f.Op, f.Args = Image, append(f.Args, p.expression())
		p.expect("]")
	}
	return f
}

// operand parses a prefix form or a closed form. It also returns the prefix
// operator, if there is one.
func (p *parser) operand(parent *enclosing) (*Formula, Op) {
	token := p.peek()
	var f *Formula
	switch op := token.op; {
	case op == Not:
		p.next()
		f = &Formula{Op: Not, Args: []*Formula{p.wantSort(p.formula(&enclosing{Not, parent}), true)}}
	case op == Minus:
		f = p.negation(parent)
	case op == Forall, op == Exists:
		f = p.quantifier()
	case op == QuantifiedUnion, op == QuantifiedInter:
		f = p.setBinder(p.next().op)
	case token.Text == "λ":
		f = p.lambda()
	default:
		return p.closed(), 0
	}
	f.Pos = int32(token.Offset)
	p.spanning(f.Pos, f)
	if f.Op == Literal {
		return f, 0
	}
	p.checkPrefix(f, token, parent)
	return f, f.Op
}

// checkPrefix rejects a prefix form that binds no more tightly than its parent.
// Before a closing bracket Rodin compares with the operator one further out,
// and real models rely on that.
func (p *parser) checkPrefix(f *Formula, start Token, parent *enclosing) {
	if parent == nil || f.Op == Not && parent.op == Not {
		return
	}
	against := parent
	if next := p.peek().Text; next == ")" || next == "]" || next == "}" {
		against = parent.outer
	}
	if f.group() <= against.group() {
		message := fmt.Sprintf("%s after “%v” needs parentheses", start.describe(), parent.op)
		panic(&Error{Kind: SyntaxError, Offset: int(f.Pos), Message: message, BracketTo: int(f.End)})
	}
}

// negation = "−" formula. Directly before digits alone, it makes a literal.
func (p *parser) negation(parent *enclosing) *Formula {
	minus := p.next()
	start, first := p.at, p.peek()
	operand, root := p.formulaAndRoot(&enclosing{Negate, parent})
	p.wantSort(operand, false)
	// Not even before a closing bracket, where 8 ÷ −2 ∗ 2 would become 8 ÷ −(2 ∗ 2).
	if parent.group() >= groupProduct && root != 0 && ops[root].group >= groupProduct {
		fail(SyntaxError, int32(minus.Offset), "%s after “%v” needs parentheses, to show whether it takes in the “%v”", minus.describe(), parent.op, root)
	}
	if first.Kind == NumberToken && p.at == start+1 && first.Offset == minus.Offset+len(minus.Text) {
		return &Formula{Op: Literal, Int: new(big.Int).Neg(operand.Int)}
	}
	return &Formula{Op: Negate, Args: []*Formula{operand}}
}

// closed = name | number | atom | call "(" operands ")" | application | "(" formula ")" | braces
func (p *parser) closed() *Formula {
	token, pos := p.peek(), p.pos()
	switch {
	case token.Kind == NameToken:
		return p.name()
	case token.Kind == NumberToken:
		return p.spanning(pos, &Formula{Op: Literal, Pos: pos, Int: number(p.next())})
	case ops[token.op].shape == shapeAtom:
		return p.spanning(pos, &Formula{Op: p.next().op, Pos: pos})
	case ops[token.op].shape == shapeCall:
		return p.spanning(pos, p.call())
	case token.op == Extension:
		return p.spanning(pos, p.application())
	case p.accept("("):
		f := p.formula(nil)
		p.expect(")")
		return f
	case p.accept("{"):
		f := p.braces()
		f.Pos = pos
		p.expect("}")
		return p.spanning(pos, f)
	}
	if p.at > 0 && token.Offset == p.tokens[p.at-1].Offset+1 {
		// Spellings such as <= and => consist of valid tokens.
		if typed := p.tokens[p.at-1].Text + token.Text; keyboard[typed] != "" {
			fail(SyntaxError, pos-1, "“%s” is a keyboard spelling: write “%s”", typed, keyboard[typed])
		}
	}
	p.unexpected("an operand")
	return nil
}

func (p *parser) name() *Formula {
	if token := p.peek(); p.language.Operator(token.Text) != nil {
		fail(SyntaxError, p.pos(), "%s is an operator of a theory, and cannot be a name", token.describe())
	} else if token.Kind != NameToken {
		p.unexpected("an identifier")
	}
	pos := p.pos()
	return p.spanning(pos, &Formula{Op: Ident, Pos: pos, Name: p.next().Text})
}

func number(token Token) *big.Int {
	if len(token.Text) > maxDigits {
		fail(LimitError, int32(token.Offset), "the number has more than %d digits", maxDigits)
	}
	// Every script's digits come in runs of ten that start at zero.
	digits := strings.Map(func(r rune) rune {
		zero := r
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		return '0' + (r-zero)%10
	}, token.Text)
	n, _ := new(big.Int).SetString(digits, 10)
	return n
}

func (p *parser) call() *Formula {
	f := &Formula{Pos: p.pos()}
	f.Op = p.next().op
	p.expect("(")
	switch f.Op {
	case Partition:
		f.Args = p.list(p.expression)
	case Bool:
		f.Args = []*Formula{p.predicate()}
	default:
		f.Args = []*Formula{p.expression()}
	}
	p.expect(")")
	return f
}

// list = item { "," item }
func (p *parser) list(item func() *Formula) []*Formula {
	items := []*Formula{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

// assignment = names "≔" expressions | name "(" expression ")" "≔" expression |
// name ":∈" expression | names ":∣" predicate
func (p *parser) assignment() *Assignment {
	p.inAction = true
	a := &Assignment{Targets: p.list(p.name)}
	if len(a.Targets) == 1 && p.peek().Text == "(" {
		point := p.postfix(a.Targets[0])
		pos := p.pos()
		p.expect("≔")
		node := func(op Op, args ...*Formula) *Formula {
			return p.spanning(a.Targets[0].Start, &Formula{Op: op, Pos: pos, Args: args})
		}
		a.Values = []*Formula{node(Override, a.Targets[0], node(Enumeration, node(Pair, point.Args[1], p.expression())))}
		a.pointwise = true
		return a
	}
	pos, kind := p.pos(), slices.Index(assignmentSymbols, p.peek().Text)
	if p.peek().op == Eq {
		fail(SyntaxError, pos, "“=” compares, and an action assigns: write “≔” (:=), or “:∈” or “:∣” to choose")
	}
	if kind < 0 {
		p.unexpected("“≔”, “:∈” or “:∣”")
	}
	p.next()
	switch a.Kind = AssignmentKind(kind); a.Kind {
	case BecomesEqual:
		if a.Values = p.list(p.expression); len(a.Values) != len(a.Targets) {
			fail(SyntaxError, pos, "“≔” needs as many values as variables: found %d for %d", len(a.Values), len(a.Targets))
		}
	case BecomesMember:
		if a.Values = []*Formula{p.expression()}; len(a.Targets) > 1 {
			fail(SyntaxError, pos, "“:∈” assigns one variable only")
		}
	case BecomesSuchThat:
		a.Values = []*Formula{p.predicate()}
	}
	return a
}
