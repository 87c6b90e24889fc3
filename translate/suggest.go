package translate

import (
	"iter"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
)

// maxSuggestions bounds the searches for a near name, each of which reads every name in scope.
const maxSuggestions = 200

// nearest returns the candidate that name is most likely a misspelling of, or "".
func (c *checker) nearest(name string, candidates iter.Seq[string]) string {
	if c.suggestions++; c.suggestions > maxSuggestions {
		return ""
	}
	meant := eventb.Nearest(name, candidates)
	c.misspelt[name] = c.misspelt[name] || meant != ""
	return meant
}

// didYouMean returns the end of a message that offers a name, if there is one.
func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "; did you mean " + name + "?"
}

// contextDeclaring returns the name of some context that declares a name, or "".
func (c *checker) contextDeclaring(name string) string {
	if c.declarers == nil {
		c.declarers = map[string]string{}
		for _, context := range c.project.Contexts {
			for _, declared := range slices.Concat(context.Sets, context.Constants) {
				if c.declarers[declared.Text] == "" {
					c.declarers[declared.Text] = context.Name
				}
			}
		}
	}
	return c.declarers[name]
}

// othersThan yields the components that u could refer to: not itself, nor one that it names
// already, nor one that is known to need it.
func othersThan[T any](u *unit, components map[string]T, unitOf func(T) *unit, named []eventb.Name) iter.Seq[string] {
	return func(yield func(string) bool) {
		for name, component := range components {
			if unitOf(component).visiting || isNamed(named, name) || u.isAbstractionOf(name) {
				continue
			}
			if !yield(name) {
				return
			}
		}
	}
}

func isNamed(references []eventb.Name, name string) bool {
	return slices.ContainsFunc(references, func(reference eventb.Name) bool { return reference.Text == name })
}

// isAbstractionOf reports whether the named component refines or extends u directly.
func (u *unit) isAbstractionOf(name string) bool {
	if m := u.machines[name]; m != nil && isNamed(m.source.Refines, u.component.Name) {
		return true
	}
	c := u.contexts[name]
	return c != nil && isNamed(c.source.Extends, u.component.Name)
}
