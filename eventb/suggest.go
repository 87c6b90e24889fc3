package eventb

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"github.com/evb-toolkit/evb/eventb/internal/glyph"
)

// DidYouMean returns the end of a message, "; did you mean NAME?", that offers
// the [Nearest] candidate, or "" if there is none.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	if near := Nearest(name, candidates); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}

// ExplainSpelling returns the end of a message about an unknown word, if the cause cannot be seen
// on the page: an invisible character in the word or in the name that was probably meant, a letter
// that passes for a symbol, or a letter from another alphabet. Otherwise it returns "". The
// meant name may be empty.
func ExplainSpelling(word, meant string) string {
	if hidden := glyph.Invisible(word); hidden != "" {
		return "; it holds " + hidden
	}
	if hidden := glyph.Invisible(meant); hidden != "" {
		return "; the declared name holds " + hidden
	}
	if advice := glyph.LookAlike(word); advice != "" {
		return "; if it stands for a symbol, " + advice
	}
	if meant != "" && word != meant && norm.NFC.String(word) == norm.NFC.String(meant) {
		return "; the declared name looks the same, but one of the two has its accents as separate characters"
	}
	written, declared := []rune(word), []rune(meant)
	for i := 0; len(written) == len(declared) && i < len(written); i++ {
		if a, b := written[i], declared[i]; unicode.IsLetter(a) && unicode.IsLetter(b) && unicode.Is(unicode.Latin, a) != unicode.Is(unicode.Latin, b) {
			return "; it has " + glyph.Name(a) + " where " + meant + " has " + glyph.Name(b)
		}
	}
	return ""
}

// Nearest returns the candidate of which name is most likely a misspelling, or
// "" if none is near. The order of the candidates makes no difference.
func Nearest(name string, candidates iter.Seq[string]) string {
	const longestName = 100
	length := utf8.RuneCountInString(name)
	if length > longestName {
		return ""
	}
	best, allowed := "", (length+1)/3
	for candidate := range candidates {
		if gap := utf8.RuneCountInString(candidate) - length; candidate == name || max(gap, -gap) > allowed {
			continue
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance < allowed || distance == allowed && (best == "" || candidate < best) {
			best, allowed = candidate, distance
		}
	}
	return best
}
