package translate

// This file explains names that are wrong in a way that people often get them wrong.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
)

// offer returns the end of a message about an unknown name: what was meant, and why the two differ if that cannot be seen.
func offer(name, meant string) string {
	if why := eventb.ExplainSpelling(name, meant); why != "" {
		return why
	}
	return didYouMean(meant)
}

// explainReference returns the end of a message about a reference that nothing answers to.
func explainReference(reference eventb.Name, meant string) string {
	if keyword := text.KeywordLike(reference.Text); keyword != "" && meant == "" {
		if strings.EqualFold(keyword, reference.Text) {
			return "; if it is meant as a keyword, write it in the case of the component's first word"
		}
		return "; did you mean the keyword " + keyword + "?"
	}
	return offer(reference.Text, meant)
}

// isCamilleX reports, with an error, whether an unknown reference is a keyword of one of
// CamilleX's extensions. What follows it in the list is then no reference either.
func (u *unit) isCamilleX(reference eventb.Name, p place) bool {
	message := text.Unsupported(reference.Text)
	if message != "" {
		u.errorf(eventb.CodeCamilleX, p, "%s", message)
		u.incomplete = true
	}
	return message != ""
}

// adviseOnDeclaration says what to write for a declaration that has a type or a value, or returns "".
func adviseOnDeclaration(kind symbolKind, declared string, tokens []formula.Token) string {
	if len(tokens) < 3 || tokens[0].Kind != formula.NameToken || !slices.Contains([]string{"=", ":", "∈", "⊆", "<", "⦂", "≔"}, tokens[1].Text) {
		return ""
	}
	name := tokens[0].Text
	if members := enumerated(tokens[1:]); kind == carrierSet && members != nil {
		return fmt.Sprintf("a carrier set is declared by its name alone: declare the set %s and the constants %s, and add the axiom partition(%[1]s, {%[3]s})",
			name, strings.Join(members, " "), strings.Join(members, "}, {"))
	}
	home := map[symbolKind]string{carrierSet: "an axiom", constant: "an axiom", variable: "an invariant", parameter: "a guard"}[kind]
	fact, _, _ := strings.Cut(declared, "\n")
	fact, _ = formula.FromASCII(fact, nil)
	if _, err := formula.ParsePredicate(fact); err != nil {
		fact = name + " ∈ …"
	}
	return fmt.Sprintf("a %s is declared by its name alone: declare %s, and state %s in %s", kind, name, strings.TrimSpace(fact), home)
}

// enumerated returns the members, if the tokens start with "= {a, b, …}".
func enumerated(tokens []formula.Token) (members []string) {
	if tokens[0].Text != "=" || tokens[1].Text != "{" {
		return nil
	}
	for rest := tokens[2:]; len(rest) >= 2 && rest[0].Kind == formula.NameToken; rest = rest[2:] {
		if members = append(members, rest[0].Text); rest[1].Text == "}" {
			return members
		}
	}
	return nil
}

// sameButInvisibly returns a name in scope that shows just as the given one does, or "".
func (u *unit) sameButInvisibly(name string) string {
	if u.suggestions > maxSuggestions {
		return ""
	}
	best, shown := "", asShown(name)
	for candidate := range u.usableNames() {
		if candidate != name && asShown(candidate) == shown && (best == "" || candidate < best) {
			best = candidate
		}
	}
	return best
}

// twinLetters maps the Cyrillic and Greek letters that are drawn as Latin ones to those.
var twinLetters = func() map[rune]rune {
	table, latin := map[rune]rune{}, []rune("aceopxyABCEHKMOPTXoABEHIKMNOPTXYZ")
	for i, r := range []rune("асеорхуАВСЕНКМОРТХοΑΒΕΗΙΚΜΝΟΡΤΧΥΖ") {
		table[r] = latin[i]
	}
	return table
}()

func asShown(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector) {
			return -1
		}
		return cmp.Or(twinLetters[r], r)
	}, norm.NFC.String(name))
}
