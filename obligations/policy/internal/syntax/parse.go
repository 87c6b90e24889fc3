package syntax

// This file parses one file. Each function's comment is its grammar rule.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// keywords start the declarations other than policies.
var keywords = strings.Fields("import machine unknown meaning permission observe performer operation assume check")

type parser struct {
	*scanner
	file *File
}

// Parse reads the text of one file. It stops at the first error, and returns no file then.
//
//	file = { declaration [";"] } .
func Parse(path, text string) (file *File, diagnostics []eventb.Diagnostic) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case eventb.Diagnostic:
			file, diagnostics = nil, []eventb.Diagnostic{r}
		default:
			panic(r)
		}
	}()
	p := parser{newScanner(path, text), &File{Path: path}}
	for p.token() != "" {
		p.declaration()
		p.accept(";")
	}
	return p.file, nil
}

// declaration = "import" quoted | "machine" name | "unknown" predicate | "assume" predicate
//
//	| ("meaning" | "observe") name "(" name ")" "=" expression
//	| ("permission" | "performer") name "=" expression
//	| "operation" operation | "check" check | policy .
func (p parser) declaration() {
	f := p.file
	switch {
	case p.accept("import"):
		f.Imports = append(f.Imports, p.quoted("a file name"))
	case p.accept("machine"):
		f.Machines = append(f.Machines, p.name("the name of a machine"))
	case p.accept("unknown"):
		ahead := *p.scanner
		f.Unknowns = append(f.Unknowns, Definition{Name: ahead.name("a name"), Body: p.body()})
	case p.accept("assume"):
		f.Assumptions = append(f.Assumptions, p.body())
	case p.accept("meaning"):
		f.Meanings = append(f.Meanings, p.function("a carrier set"))
	case p.accept("observe"):
		f.Observations = append(f.Observations, p.function("a name for the observation"))
	case p.accept("permission"):
		f.Permissions = append(f.Permissions, p.definition("a name for the permission", p.body))
	case p.accept("performer"):
		f.Performers = append(f.Performers, p.definition("an event", p.body))
	case p.accept("operation"):
		f.Operations = append(f.Operations, p.operation())
	case p.accept("check"):
		f.Checks = append(f.Checks, p.check())
	default:
		f.Policies = append(f.Policies, p.policy())
	}
}

// definition = name "=" formula .
func (p parser) definition(what string, formula func() Text) Definition {
	name := p.name(what)
	p.expect("=")
	return Definition{Name: name, Body: formula()}
}

// function = name "(" name ")" "=" formula .
func (p parser) function(what string) Definition {
	name := p.name(what)
	p.expect("(")
	parameter := p.name("a parameter")
	p.expect(") =")
	return Definition{Name: name, Parameter: parameter, Body: p.body()}
}

// list = "(" [ item { "," item } ] ")" .
func list[T any](p parser, item func() T) []T {
	var items []T
	p.expect("(")
	for !p.accept(")") {
		if len(items) > 0 && !p.accept(",") {
			p.unexpected("“,” or “)”")
		}
		items = append(items, item())
	}
	return items
}

// operation = name list(name) "=" name list(definition) [ "when" predicate ] .
func (p parser) operation() Operation {
	op := Operation{Name: p.name("a name for the operation")}
	op.Parameters = list(p, func() Text { return p.name("a parameter") })
	p.expect("=")
	op.Event = p.name("an event")
	op.Bindings = list(p, func() Definition { return p.definition("a parameter of the event", p.argument) })
	if p.accept("when") {
		when := p.body()
		op.When = &when
	}
	return op
}

// policy = name "(" ")" "{" { name list(expression) [";"] } "}" .
func (p parser) policy() Policy {
	policy := Policy{Name: p.name("a policy or a declaration")}
	if p.token() != "(" {
		hint := eventb.DidYouMean(policy.Name.Text, slices.Values(keywords))
		if hint == "" {
			hint = "; write a policy as Name() { … }, or start with one of: " + strings.Join(keywords, ", ")
		}
		fail(policy.Name.Pos, "“%s” does not start a declaration%s", policy.Name.Text, hint)
	}
	p.expect("( ) {")
	for !p.accept("}") {
		if slices.Contains(keywords, p.token()) && !strings.HasPrefix(p.rest()[len(p.token()):], "(") {
			p.unexpected("“}” to end " + policy.Name.Text)
		}
		policy.Calls = append(policy.Calls, Call{Operation: p.name("an operation or “}”"), Arguments: list(p, p.argument)})
		p.accept(";")
	}
	return policy
}

// check = ( "executable" run
//
//	| name "does" "not" "interfere" "with" name "in" run
//	| run "complies" "with" run comparison
//	) [ "from" "initialisation" ] [ "assuming" predicate ] .
func (p parser) check() Check {
	start, ahead := *p.scanner, *p.scanner
	first := ahead.name("“executable”, a policy or an actor")
	var c Check
	switch {
	case p.accept("executable"):
		c = Check{Kind: Executable, Run: p.run()}
	case ahead.token() == "does":
		c = Check{Kind: NonInterference, Actor: p.name("an actor")}
		p.expect("does not interfere with")
		c.Observer = p.name("an observer")
		p.expect("in")
		c.Run = p.run()
	case ahead.token() == "after" || ahead.token() == "complies":
		c = Check{Kind: Compliance, Run: p.run()}
		p.expect("complies with")
		c.Old = p.run()
		p.comparison(&c)
	default:
		fail(first.Pos, "this is not a check; write “executable P”, “P complies with Q” or “t does not interfere with u in P”")
	}
	if c.FromInitialisation = p.accept("from"); c.FromInitialisation && !p.accept("initialization") {
		p.expect("initialisation")
	}
	if p.accept("assuming") {
		assuming := p.body()
		c.Assuming = &assuming
	}
	if p.token() != ";" && p.token() != "" {
		p.unexpected("“;” (the clauses of a check go in this order: on, where, from, assuming)")
	}
	c.Text = Text{start.text[start.at:p.at], start.pos}
	return c
}

// run = name { "after" name } .
func (p parser) run() []Text {
	policies := []Text{p.name("a policy")}
	for p.accept("after") {
		policies = append(policies, p.name("a policy"))
	}
	slices.Reverse(policies)
	return policies
}

// comparison = [ "on" name { "," name } ]
//
//	[ "where" name "replaces" name { "," name "replaces" name } ] .
func (p parser) comparison(c *Check) {
	for more := p.accept("on"); more; more = p.accept(",") {
		c.On = append(c.On, p.name("a name"))
	}
	for more := p.accept("where"); more; more = p.accept(",") {
		replacement := Replacement{New: p.name("a name")}
		p.expect("replaces")
		replacement.Old = p.name("a name")
		c.Replacements = append(c.Replacements, replacement)
	}
}
