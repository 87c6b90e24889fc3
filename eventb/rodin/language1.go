package rodin

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// upgradeFormula rewrites a formula of language version 1 in version 2. It works
// on tokens, since the parser knows only version 2, and so keeps the layout.
// A formula that cannot be upgraded keeps its text, for the checker to refuse.
func upgradeFormula(text string) string {
	if len(text) > formula.MaxLength {
		return text
	}
	tokens := formula.Tokens(text)
	pieces := make([]string, len(tokens)) // what each token becomes
	for i, token := range tokens {
		pieces[i] = token.Text
	}
	renamed := renamePartition(text, pieces)
	if !restrictGenerics(tokens, pieces) {
		return text
	}
	nestArrows(tokens, pieces)
	var out strings.Builder
	end := 0
	for i, token := range tokens {
		out.WriteString(text[end:token.Offset] + pieces[i])
		end = token.Offset + len(token.Text)
	}
	if renamed != "" && !bindsEverywhere(out.String(), renamed) {
		return text
	}
	return out.String() + text[end:]
}

// renamePartition gives the identifier partition, now a reserved word, a fresh
// name, which it returns if it was needed.
func renamePartition(text string, pieces []string) (renamed string) {
	for i := range pieces {
		if pieces[i] == "partition" {
			if renamed == "" {
				renamed = formula.FreshName("partition1", func(name string) bool { return strings.Contains(text, name) })
			}
			pieces[i] = renamed
		}
	}
	return renamed
}

// bindsEverywhere reports whether text is a formula in which name is never free.
func bindsEverywhere(text, name string) bool {
	var parts []*formula.Formula
	if f, err := formula.ParsePredicate(text); err == nil {
		parts = append(parts, f)
	} else if f, err := formula.ParseExpression(text); err == nil {
		parts = append(parts, f)
	} else if a, err := formula.ParseAssignment(text); err == nil {
		parts = slices.Concat(a.Targets, a.Values)
	}
	return parts != nil && !slices.ContainsFunc(parts, func(f *formula.Formula) bool { return formula.Mentions(f, name) })
}

var (
	generics   = []string{"id", "prj1", "prj2"}
	typeTokens = []string{"ℤ", "BOOL", "ℙ", "×", "↔", "(", ")"}
)

// restrictGenerics turns id(S) into ((S) ◁ id), or into id when S is a type, and
// likewise the projections. It reports whether the parentheses match.
func restrictGenerics(tokens []formula.Token, pieces []string) bool {
	var open []int
	lastValue := -1 // the last token that cannot be part of a type
	for i, token := range tokens {
		switch {
		case token.Text == "(":
			open = append(open, i)
		case token.Text == ")" && len(open) == 0:
			return false
		case token.Text == ")":
			start := open[len(open)-1]
			open = open[:len(open)-1]
			if start == 0 || !slices.Contains(generics, tokens[start-1].Text) {
				continue
			}
			if lastValue < start {
				clear(pieces[start : i+1])
				pieces[i] = " " // lest the name run into a word that follows
			} else {
				pieces[start-1], pieces[i] = "(", ") ◁ "+tokens[start-1].Text+")"
			}
		case !slices.Contains(typeTokens, token.Text):
			lastValue = i
		}
	}
	return len(open) == 0
}

const (
	arrows          = "↔\ue100\ue101\ue102⇸→⤔↣⤀↠⤖"
	weakerThanArrow = "∀∃⇒⇔∧∨¬λ⋃⋂=≠<≤>≥∈∉⊂⊄⊆⊈↦⦂,·∣≔"
)

// nestArrows turns A → B → C into (A → B) → C.
func nestArrows(tokens []formula.Token, pieces []string) {
	type chain struct {
		start int // the first token of the leftmost operand
		arrow string
	}
	parentheses := make([]int, len(tokens)) // to open before each token
	chains := []chain{{}}                   // one for each open bracket
	for i, token := range tokens {
		top := &chains[len(chains)-1]
		switch {
		case pieces[i] == "":
			// Part of a type that restrictGenerics dropped, with the bracket that opened it.
		case strings.Contains("([{", token.Text):
			chains = append(chains, chain{start: i + 1})
		case strings.Contains(")]}", token.Text) && pieces[i] != " " && len(chains) > 1:
			chains = chains[:len(chains)-1]
		case strings.Contains(weakerThanArrow, strings.TrimPrefix(token.Text, ":")):
			*top = chain{start: i + 1}
		case token.Text == top.arrow:
			parentheses[top.start]++
			pieces[i] = ") " + pieces[i]
		case strings.Contains(arrows, token.Text):
			top.arrow = token.Text
		}
	}
	for i, n := range parentheses {
		pieces[i] = strings.Repeat("(", n) + pieces[i]
	}
}
