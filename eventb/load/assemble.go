package load

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
)

// assemble joins what the files of one folder hold.
func assemble(parts []*eventb.Project) *eventb.Project {
	p := &eventb.Project{}
	contexts, machines := map[string]*eventb.Component{}, map[string]*eventb.Component{}
	for _, part := range parts {
		p.Diagnostics = append(p.Diagnostics, part.Diagnostics...)
		for _, c := range part.Contexts {
			if admit(p, &c.Component, contexts) {
				compose(c.Extends, itself)
				p.Contexts = append(p.Contexts, c)
			}
		}
		for _, m := range part.Machines {
			if admit(p, &m.Component, machines) {
				compose(m.Refines, itself)
				compose(m.Sees, itself)
				p.Machines = append(p.Machines, m)
			}
		}
	}
	assembleTheories(p, parts)
	standIn(p)
	text.Respell(p)
	for _, m := range p.Machines {
		if contexts[m.Name] != nil {
			separateNamesakes(p, p.Context(m.Name), m)
		}
	}
	slices.SortFunc(p.Contexts, func(a, b *eventb.Context) int { return cmp.Compare(a.Name, b.Name) })
	slices.SortFunc(p.Machines, func(a, b *eventb.Machine) int { return cmp.Compare(a.Name, b.Name) })
	warnOfConfigurations(p)
	return p
}

// compose spells accents as single characters. macOS splits them in file names,
// and a reference must find its component all the same.
func compose[T any](references []T, nameOf func(*T) *eventb.Name) {
	for i := range references {
		name := nameOf(&references[i])
		name.Text = norm.NFC.String(name.Text)
	}
}

func itself(name *eventb.Name) *eventb.Name { return name }

// admit checks a component's name against those of its own kind
// so far, and reports whether it joins the project.
func admit(p *eventb.Project, c *eventb.Component, own map[string]*eventb.Component) bool {
	c.Name = norm.NFC.String(c.Name)
	refuse := func(code eventb.Code, message string) {
		c.Condition = max(c.Condition, eventb.Damaged)
		p.Diagnostics = append(p.Diagnostics, eventb.Diagnostic{Code: code, Pos: c.Pos, Component: c.Name, Message: message})
	}
	if strings.TrimSpace(c.Name) == "" || c.Name[0] == '.' || strings.ContainsAny(c.Name, "/\\\x00") {
		refuse(eventb.CodeComponentName, fmt.Sprintf(
			"%q cannot name a component: a name is a file's name, so it has no slash and does not start with a dot", c.Name))
		return false
	}
	if first := own[c.Name]; first != nil {
		first.Condition = max(first.Condition, eventb.Damaged)
		refuse(eventb.CodeDuplicateComponent, fmt.Sprintf("there is already a component named %s, at %s", c.Name, first.Pos))
		return false
	}
	own[c.Name] = c
	return true
}

// separateNamesakes refuses a label with which a context and a machine of one name could each
// have an obligation of the same name, since no report or baseline could tell those apart.
func separateNamesakes(p *eventb.Project, c *eventb.Context, m *eventb.Machine) {
	axioms := map[string]eventb.Clause{}
	for _, axiom := range c.Axioms {
		axioms[axiom.Label] = axiom
	}
	for _, invariant := range m.Invariants {
		axiom, shared := axioms[invariant.Label]
		if shared && (axiom.Theorem && invariant.Theorem || mayBePartial(axiom) && mayBePartial(invariant)) {
			m.Condition = max(m.Condition, eventb.Damaged)
			p.Diagnostics = append(p.Diagnostics, eventb.Diagnostic{
				Code: eventb.CodeDuplicateComponent, Pos: invariant.Pos, Component: m.Name, Element: invariant.Label,
				Message: fmt.Sprintf("the context %s has this label too, at %s, so their obligations would have one name; change a label", c.Name, axiom.Pos),
			})
		}
	}
}

// mayBePartial reports whether a predicate has an operator with a WD condition.
func mayBePartial(c eventb.Clause) (partial bool) {
	if f, err := formula.ParsePredicate(c.Formula.Text); err == nil {
		f.Inspect(func(node *formula.Formula) bool {
			switch node.Op {
			case formula.Apply, formula.Card, formula.Min, formula.Max, formula.Divide, formula.Modulo, formula.Exponent,
				formula.GeneralInter, formula.QuantifiedInter:
				partial = true
			}
			return !partial
		})
	}
	return partial
}

// standIn adds an Unreadable component for each text file that yielded none but
// is referred to by its name, so that those references are not errors too.
func standIn(p *eventb.Project) {
	lost := map[string]eventb.Position{}
	for _, d := range p.Diagnostics {
		lost[d.Component] = eventb.Position{File: d.Pos.File}
	}
	for _, c := range p.Components() {
		delete(lost, c.Name)
	}
	claim := func(references []eventb.Name, add func(eventb.Component)) {
		for _, reference := range references {
			if pos, found := lost[reference.Text]; found {
				delete(lost, reference.Text)
				add(eventb.Component{Name: reference.Text, Pos: pos, Condition: eventb.Unreadable})
			}
		}
	}
	addContext := func(c eventb.Component) { p.Contexts = append(p.Contexts, &eventb.Context{Component: c}) }
	for _, c := range p.Contexts {
		claim(c.Extends, addContext)
	}
	for _, m := range p.Machines {
		claim(m.Sees, addContext)
		claim(m.Refines, func(c eventb.Component) { p.Machines = append(p.Machines, &eventb.Machine{Component: c}) })
	}
}

// warnOfConfigurations says once which plug-ins' checking rules the project asks for.
func warnOfConfigurations(p *eventb.Project) {
	var first *eventb.Component
	unknown := map[string]bool{}
	for _, c := range p.Components() {
		for _, entry := range c.PluginConfigurations {
			unknown[entry], first = true, cmp.Or(first, c)
			if plugin := generatingPlugin(c, entry); plugin != "" {
				p.Diagnostics = append(p.Diagnostics, eventb.Diagnostic{
					Severity: eventb.Warning, Code: eventb.CodePluginData, Pos: c.Pos, Component: c.Name,
					Message: "the plug-in " + plugin + " has both elements and checking rules here; any clause that it generates from them is missing from what evb checks",
				})
			}
		}
	}
	if first != nil {
		p.Diagnostics = append(p.Diagnostics, eventb.Diagnostic{
			Severity: eventb.Warning, Code: eventb.CodeConfiguration, Pos: first.Pos, Component: first.Name,
			Message: "only the standard rules are applied, not those of the plug-in configuration " +
				strings.Join(slices.Sorted(maps.Keys(unknown)), ", "),
		})
	}
}

// generatingPlugin returns the plug-in of a configuration, if it has data in the component from which it may
// make clauses. ProB's plug-ins and the code generator are known to make none.
func generatingPlugin(c *eventb.Component, configuration string) string {
	plugin := configuration[:max(strings.LastIndexByte(configuration, '.'), 0)]
	if plugin == "" || strings.HasPrefix(plugin, "de.prob.") || strings.HasPrefix(plugin, "org.eventb.codegen") ||
		!slices.ContainsFunc(c.PluginData, func(name string) bool { return strings.HasPrefix(name, plugin+".") }) {
		return ""
	}
	return plugin
}
