package text

// This file reads theories, and the line that says which theories a project uses.

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// theoryWords are the reserved words within a theory.
var theoryWords = wordSet(`imports parameters datatype operator predicate infix associative commutative axiomatic
	sets axioms theorems rules when is case given hypothesis infer end`)

// atTheoryPart reports whether a theory or a uses line comes next.
func (p *parser) atTheoryPart() (found bool) {
	ahead := parser{scanner: p.scanner}
	ahead.pending, ahead.trailing = nil, nil
	defer ahead.catchSyntaxError()
	return !p.camilleX && (ahead.word() == "theory" || ahead.word() == "uses")
}

// readTheoryPart adds the next theory or uses line to the project, and returns the parser that has read it.
func (p *parser) readTheoryPart(project *eventb.Project, stem string) *parser {
	next := &parser{scanner: p.scanner, warnings: p.warnings}
	next.capitals, next.inTheory = false, true
	next.theoryPart(project)
	if next.inTheory = false; next.fault != nil {
		project.Diagnostics = append(project.Diagnostics, next.abandon(stem))
	}
	return next
}

// theoryPart = "uses" references, on one line | "theory" header theory
func (p *parser) theoryPart(project *eventb.Project) {
	defer p.catchSyntaxError()
	p.skip()
	start := p.position()
	if p.accept("uses") {
		for first := true; first || p.skip() != "" && p.position().Line == start.Line; first = false {
			p.reference(&project.Uses)
		}
	} else {
		t := &eventb.Theory{}
		p.accept("theory")
		p.header(&t.Component, start)
		project.Theories = append(project.Theories, t)
		p.theory(t)
	}
	if p.skip() == "" && p.previous != nil {
		p.begin(p.previous)
	}
	p.commentsAreAbout(nil)
}

// reference = [ PROJECT "/" ] NAME [ "," ]
func (p *parser) reference(list *[]eventb.TheoryReference) {
	r := add(p, list)
	p.theoryName(&r.Name, "a theory's name")
	if project, name, qualified := strings.Cut(r.Text, "/"); qualified {
		r.Project, r.Text = project, name
	}
}

// atTheoryName reports whether a name comes next, and not a keyword.
func (p *parser) atTheoryName() bool {
	return strings.HasPrefix(p.skip(), `"`) || p.word() != "" && !theoryWords[p.word()]
}

// theoryName reads a name, a label or a symbol, and any comma after it.
func (p *parser) theoryName(name *eventb.Name, what string) {
	if !p.atTheoryName() {
		p.expected(what + " (in quotes, if it is a keyword)")
	}
	enders := nameEnders + "()"
	if identifierLength(p.rest()) > 0 {
		enders += ":"
	}
	name.Pos = p.begin(&name.Comment)
	start := p.at
	if name.Text = p.spelling(enders); p.at == start {
		p.expected(what)
	}
	name.End = p.position()
	p.acceptMark(",")
}

func (p *parser) acceptMark(mark string) bool {
	found := strings.HasPrefix(p.skip(), mark)
	if found {
		p.at += len(mark)
	}
	return found
}

func (p *parser) theoryNames(list *[]eventb.Name, what string) {
	for p.atTheoryName() {
		p.theoryName(add(p, list), what)
	}
}

// parts reads what the readers know, each by its first word, until "end". A reader finds its word still there.
func (p *parser) parts(comment *string, choices string, readers map[string]func()) eventb.Position {
	for !p.accept("end") {
		read := readers[p.word()]
		if read == nil {
			p.unexpectedWord(choices+" or end", append(strings.Split(choices, ", "), "end"))
		}
		read()
	}
	return p.begin(comment)
}

// after returns a reader that first passes its keyword.
func (p *parser) after(read func()) func() {
	return func() {
		p.accept(p.word())
		read()
	}
}

func withOperators(readers map[string]func(), read func()) map[string]func() {
	for word := range strings.FieldsSeq("operator predicate infix associative commutative") {
		readers[word] = read
	}
	return readers
}

// theory = { "imports" references | "parameters" names | "datatype" datatype | operator |
// "axiomatic" block | "theorems" clauses | "rules" rules } "end"
func (p *parser) theory(t *eventb.Theory) {
	t.End = p.parts(&t.Comment, "imports, parameters, datatype, operator, predicate, axiomatic, theorems, rules", withOperators(map[string]func(){
		"imports": p.after(func() {
			for p.atTheoryName() {
				p.reference(&t.Imports)
			}
		}),
		"parameters": p.after(func() { p.theoryNames(&t.Parameters, "a type parameter") }),
		"datatype":   p.after(func() { t.Datatypes = append(t.Datatypes, p.datatype()) }),
		"axiomatic":  p.after(func() { t.Blocks = append(t.Blocks, p.axiomaticBlock()) }),
		"theorems":   p.after(func() { p.clauses(&t.Theorems, noTheorems) }),
		"rules":      p.after(func() { t.Rules = append(t.Rules, p.ruleBlock()) }),
	}, func() { t.Operators = append(t.Operators, p.operator(false)) }))
}

// datatype = NAME [ "(" names ")" ] { NAME signature } "end"
func (p *parser) datatype() *eventb.Datatype {
	d := &eventb.Datatype{}
	p.theoryName(&d.Name, "the datatype's name")
	if p.acceptMark("(") {
		for !p.acceptMark(")") {
			p.theoryName(add(p, &d.Arguments), "a type parameter or )")
		}
		p.commentsAreAbout(&d.Comment)
	}
	for !p.accept("end") {
		c := &eventb.Constructor{}
		p.theoryName(&c.Name, "a constructor or end")
		p.signature(&c.Fields, &c.Comment)
		d.Constructors = append(d.Constructors, c)
	}
	p.begin(&d.Comment)
	return d
}

// signature = [ "(" { NAME ":" FORMULA [ "," ] } ")" ]
func (p *parser) signature(list *[]eventb.Clause, comment *string) {
	if !p.acceptMark("(") {
		return
	}
	for !p.acceptMark(")") {
		c := add(p, list)
		var name eventb.Name
		p.theoryName(&name, "a name or )")
		if !p.acceptMark(":") && !p.acceptMark("∈") {
			p.expected("“:” and the set of " + name.Text)
		}
		p.commentsAreAbout(&c.Comment)
		c.Label, c.Comment, c.Pos, c.Start = name.Text, name.Comment, name.Pos, name.Pos
		c.Formula, c.End = p.listedFormula()
		p.acceptMark(",")
	}
	p.commentsAreAbout(comment)
}

// listedFormula reads a formula up to a comma, a closing bracket or a comment.
func (p *parser) listedFormula() (eventb.Source, eventb.Position) {
	if strings.HasPrefix(p.skip(), `"`) {
		return eventb.Source{Text: p.spelling("")}, p.position()
	}
	start, n := p.position(), listedLength(p.rest())
	if n == len(p.rest()) {
		p.fail("this bracket is never closed")
	}
	text := strings.TrimSpace(p.rest()[:n])
	p.at += len(text)
	return eventb.Source{Text: text, Locate: func(offset int) eventb.Position { return start.After(text[:offset]) }}, p.position()
}

func listedLength(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case depth == 0 && (r == ',' || r == ')'), startsComment(text[i:]):
			return i
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		}
	}
	return len(text)
}

// unlabelledClause reads a formula as a clause that has no label.
func (p *parser) unlabelledClause(c *eventb.Clause) {
	p.skip()
	c.Pos = p.begin(&c.Comment)
	c.Start = c.Pos
	c.Formula, c.End = p.formula(extent{})
}

// operator = { "infix" | "associative" | "commutative" } ("operator" | "predicate") SYMBOL signature
// [ ":" FORMULA ] { "when" FORMULA | "is" FORMULA | "case" NAME "=" FORMULA "is" FORMULA } "end"
func (p *parser) operator(axiomatic bool) *eventb.Operator {
	o := &eventb.Operator{}
	for flags := map[string]*bool{"infix": &o.Infix, "associative": &o.Associative, "commutative": &o.Commutative}; flags[p.word()] != nil; p.accept(p.word()) {
		*flags[p.word()] = true
	}
	if o.Predicate = p.accept("predicate"); !o.Predicate && !p.accept("operator") {
		p.expected("operator or predicate")
	}
	p.theoryName(&o.Name, "the operator's symbol")
	p.signature(&o.Arguments, &o.Comment)
	if strings.HasPrefix(p.skip(), ":") {
		if !axiomatic || o.Predicate {
			p.fail("only an operator in an axiomatic block is given a type, and a predicate has none")
		}
		p.at++
		result := add(p, &o.Result)
		p.commentsAreAbout(&o.Comment)
		p.skip()
		result.Pos = p.position()
		result.Formula, result.End = p.formula(extent{})
	}
	readers, choices := map[string]func(){"when": p.after(func() { p.unlabelledClause(add(p, &o.Conditions)) })}, "when"
	if !axiomatic {
		readers["is"] = p.after(func() { p.unlabelledClause(add(p, &o.Definitions)) })
		readers["case"], choices = p.after(func() { p.operatorCase(o) }), "when, is, case"
	}
	p.parts(&o.Comment, choices, readers)
	return o
}

func (p *parser) operatorCase(o *eventb.Operator) {
	c := add(p, &o.Cases)
	p.skip()
	argument := eventb.Name{Pos: p.position(), Text: p.rest()[:identifierLength(p.rest())]}
	if p.at += len(argument.Text); !formula.IsName(argument.Text) || !p.acceptMark("=") {
		p.fail("a case is written: case ARGUMENT = PATTERN is FORMULA")
	}
	if len(o.Inductive) == 0 || o.Inductive[len(o.Inductive)-1].Text != argument.Text {
		o.Inductive = append(o.Inductive, argument)
	}
	p.commentsAreAbout(&c.Value.Comment)
	p.skip()
	c.Pattern.Pos = p.position()
	if c.Pattern.Formula, c.Pattern.End = p.formula(extent{}); !p.accept("is") {
		p.expected("is")
	}
	p.unlabelledClause(&c.Value)
}

// block = LABEL { "sets" names | operator | "axioms" clauses } "end"
func (p *parser) axiomaticBlock() *eventb.AxiomaticBlock {
	b := &eventb.AxiomaticBlock{}
	p.theoryName(&b.Name, "the block's label")
	p.parts(&b.Comment, "sets, operator, predicate, axioms", withOperators(map[string]func(){
		"sets":   p.after(func() { p.theoryNames(&b.Types, "a type") }),
		"axioms": p.after(func() { p.clauses(&b.Axioms, noTheorems) }),
	}, func() { b.Operators = append(b.Operators, p.operator(true)) }))
	return b
}

// rules = LABEL signature { rule } "end"
func (p *parser) ruleBlock() *eventb.RuleBlock {
	b := &eventb.RuleBlock{}
	p.theoryName(&b.Name, "the block's label")
	p.signature(&b.Variables, &b.Comment)
	readers := map[string]func(){}
	for word := range strings.FieldsSeq("rewrite inference automatic interactive complete") {
		readers[word] = func() { p.rule(b) }
	}
	p.parts(&b.Comment, "rewrite, inference", readers)
	return b
}

// rule = [ "automatic" ] [ "interactive" ] ([ "complete" ] "rewrite" heading rewrite | "inference" heading inference)
// heading = LABEL [ "described" STRING ]
func (p *parser) rule(b *eventb.RuleBlock) {
	applicability := "interactive"
	if automatic, interactive := p.accept("automatic"), p.accept("interactive"); automatic && interactive {
		applicability = "both"
	} else if automatic {
		applicability = "automatic"
	}
	heading := func(r *eventb.Rule) {
		r.Applicability = applicability
		if p.theoryName(&r.Name, "the rule's label"); p.word() == "described" && strings.HasPrefix(p.afterWord(), `"`) {
			p.accept("described")
			p.skip()
			r.Description = p.spelling("")
		}
	}
	switch complete := p.accept("complete"); {
	case p.accept("rewrite"):
		r := &eventb.RewriteRule{Complete: complete}
		heading(&r.Rule)
		p.rewrite(r)
		b.Rewrites = append(b.Rewrites, r)
	case !complete && p.accept("inference"):
		r := &eventb.InferenceRule{}
		heading(&r.Rule)
		p.inference(r)
		b.Inferences = append(b.Inferences, r)
	default:
		p.expected("rewrite or inference")
	}
}

// rewrite = FORMULA { "@" LABEL FORMULA [ "when" FORMULA ] } "end"
func (p *parser) rewrite(r *eventb.RewriteRule) {
	p.skip()
	r.Left.Pos = p.position()
	r.Left.Formula, r.Left.End = p.formula(extent{})
	for p.acceptMark("@") {
		right := add(p, &r.Rights)
		v, c := &right.Value, &right.Condition
		v.Pos, v.Label = p.begin(&v.Comment), p.spelling("")
		v.Formula, v.End = p.formula(extent{})
		if c.Pos, c.Formula.Text = v.Pos, "⊤"; p.accept("when") {
			c.Formula, c.End = p.formula(extent{})
		}
	}
	p.parts(&r.Comment, "a @label", nil)
}

// inference = { ("given" | "hypothesis" | "infer") FORMULA } "end"
func (p *parser) inference(r *eventb.InferenceRule) {
	given := func(hypothesis bool) func() {
		return p.after(func() {
			g := add(p, &r.Givens)
			g.Hypothesis = hypothesis
			p.unlabelledClause(&g.Clause)
		})
	}
	p.parts(&r.Comment, "given, hypothesis, infer", map[string]func(){
		"given": given(false), "hypothesis": given(true),
		"infer": p.after(func() { p.unlabelledClause(add(p, &r.Conclusions)) }),
	})
}

// respellTheories is [Respell] for the formulas of theories.
func respellTheories(p *eventb.Project, isDeclared func(string) bool) {
	for _, t := range p.Theories {
		t.EachClause(func(c *eventb.Clause) {
			if c.Formula.Locate != nil && len(c.Formula.Text) <= formula.MaxLength {
				respell(&c.Formula, isDeclared)
			}
		})
	}
}

// theoryDeclarations returns the words that theories declare.
func theoryDeclarations(p *eventb.Project) (names []eventb.Name) {
	for _, t := range p.Theories {
		names = append(names, t.Parameters...)
		for _, d := range t.Datatypes {
			names = append(names, d.Name)
			for _, c := range d.Constructors {
				names = append(names, c.Name)
			}
		}
		for _, o := range t.AllOperators() {
			names = append(names, o.Name)
		}
		for _, b := range t.Blocks {
			names = append(names, b.Types...)
		}
	}
	return names
}
