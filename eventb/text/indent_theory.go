package text

// This file indents the lines of theories as [WriteTheory] does. It keeps the author's line breaks.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// formulasOf returns the clauses of a theory whose formulas stand in its file, in order.
func formulasOf(t *eventb.Theory) (clauses []*eventb.Clause) {
	t.EachClause(func(c *eventb.Clause) {
		if c.Formula.Locate != nil && c.Formula.Text != "" {
			clauses = append(clauses, c)
		}
	})
	slices.SortFunc(clauses, func(a, b *eventb.Clause) int { return comparePositions(a.PositionAt(0), b.PositionAt(0)) })
	return clauses
}

// An indenter copies a file, word by word within a theory.
type indenter struct {
	*splitter
	out      strings.Builder
	open     []string // the first keyword of each block around, within the theory
	comments []string // those that wait for the indentation of what follows, each after its gap
}

func indentTheories(source string, p *eventb.Project) string {
	n := &indenter{splitter: newSplitter(source)}
	for _, t := range p.Theories {
		start := n.offset(t.Start)
		n.out.WriteString(source[n.at:start])
		n.at, n.open = start, nil
		for _, c := range formulasOf(t) {
			n.copyWords(n.offset(c.PositionAt(0)))
			n.copy(n.offset(c.PositionAt(len(c.Formula.Text))), "")
		}
		n.copyWords(n.offset(t.End))
	}
	return n.out.String() + source[n.at:]
}

func (n *indenter) copyWords(end int) {
	for rest := trimSpace(n.text[n.at:end]); rest != ""; rest = trimSpace(n.text[n.at:end]) {
		start := end - len(rest)
		if startsComment(rest) {
			end := start + commentLength(rest)
			n.comments, n.at = append(n.comments, n.text[n.at:end]), end
			continue
		}
		length := max(wordLength(rest, `"(),:`), 1)
		switch rest[0] {
		case '@':
			length = 1 + spellingLength(rest[1:], "")
		case '"':
			length = spellingLength(rest, "")
		}
		n.copy(start+length, rest[:length])
	}
}

// copy writes the text up to end, which is a word or else a formula.
func (n *indenter) copy(end int, word string) {
	block := ""
	if len(n.open) > 0 {
		block = n.open[len(n.open)-1]
	}
	inRules := block == "rules" && slices.Contains([]string{"automatic", "interactive", "complete", "rewrite", "inference"}, word)
	depth := len(n.open)
	if !theoryWords[word] && !inRules && word != "theory" && !slices.Contains([]string{"datatype", "rewrite"}, block) {
		depth++ // It goes on from the keyword before.
	}
	for _, comment := range n.comments {
		n.put(comment, depth)
	}
	switch {
	case word == "end" && block != "":
		n.open, depth = n.open[:depth-1], depth-1
	case slices.Contains([]string{"datatype", "operator", "predicate", "axiomatic", "rules"}, word), inRules && (word == "rewrite" || word == "inference"):
		n.open = append(n.open, word)
	}
	n.put(n.text[n.at:end], depth)
	n.at, n.comments = end, nil
}

// put writes a text, with at most one space or one blank line for the gap that it starts with.
func (n *indenter) put(spaced string, depth int) {
	text := trimSpace(spaced)
	gap := spaced[:len(spaced)-len(text)]
	if breaks := strings.Count(gap, "\n"); breaks > 0 {
		indent := strings.Repeat(step, depth)
		if startsComment(text) {
			text = shift(text, columns(gap[strings.LastIndexByte(gap, '\n')+1:]), len(indent))
		}
		gap = strings.Repeat("\n", min(breaks, 2)) + indent
	} else if gap != "" {
		gap = " "
	}
	n.out.WriteString(gap + text)
}
