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
	return eventb.Nearest(name, candidates)
}

const suggestionLead = "; did you mean "

// didYouMean returns the end of a message that offers a name, if there is one.
func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return suggestionLead + name + "?"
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
