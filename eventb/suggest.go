package eventb

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// DidYouMean returns the end of a message, "; did you mean NAME?", that offers
// the [Nearest] candidate, or "" if there is none.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	if near := Nearest(name, candidates); near != "" {
		return "; did you mean " + near + "?"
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
