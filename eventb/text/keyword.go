package text

// This file decides which words are keywords.
//
// A reserved word is a keyword wherever a name could stand. The reserved words of a component are
// in the case of its first word. Every other keyword, and a reserved word in another case, may
// also be a name, and is a keyword only where no valid model could have a name.

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/evb-toolkit/evb/eventb/internal/glyph"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	reservedWords = wordSet(`context extends sets constants axioms theorems theorem end
		machine refines sees variables invariants variant variants events
		event ordinary convergent anticipated any where when with then begin`)
	// modifiers are the reserved words that may stay in lower case among capitals.
	modifiers   = wordSet("theorem extends ordinary convergent anticipated")
	allKeywords = append(slices.Sorted(maps.Keys(reservedWords)), "witness", "status")
)

// isKeyword reports whether word is a keyword, in any case.
func isKeyword(word string) bool { return slices.Contains(allKeywords, strings.ToLower(word)) }

// reserved returns the reserved word that word spells, in lower case, or "".
func (s *scanner) reserved(word string) string {
	if s.inTheory {
		if theoryWords[word] {
			return word
		}
		return ""
	}
	if s.camilleX && camilleXWords[word] {
		return word
	}
	if s.capitals && !modifiers[word] {
		if word != strings.ToUpper(word) {
			return ""
		}
		word = strings.ToLower(word)
	}
	if reservedWords[word] {
		return word
	}
	return ""
}

// keyword returns the next word in lower case, without reading it. It is for where no name can stand.
func (s *scanner) keyword() string { return strings.ToLower(s.word()) }

// accept reads the given keyword, in any case, if it comes next.
func (s *scanner) accept(keyword string) bool {
	found := s.keyword() == keyword
	if found {
		word := s.word()
		s.mixed = s.mixed || reservedWords[keyword] && s.reserved(word) == ""
		s.at += len(word)
	}
	return found
}

// atName reports whether a string, or a word that is not reserved, comes next.
func (s *scanner) atName() bool {
	return strings.HasPrefix(s.skip(), `"`) || s.word() != "" && s.reserved(s.word()) == ""
}

// afterWord returns what follows the next word and the white space and comments after it.
func (s *scanner) afterWord() string {
	word := s.word()
	ahead := scanner{text: s.text, at: s.at + len(word), pos: s.pos, posAt: s.posAt}
	return ahead.skip()
}

// spell returns a keyword in the case of the component's others.
func (s *scanner) spell(keyword string) string {
	if s.capitals {
		return strings.ToUpper(keyword)
	}
	return keyword
}

// nearestKeyword returns the candidate of which word is most likely a misspelling, or "".
func nearestKeyword(word string, candidates []string) string {
	const longest = 20
	word = strings.Map(func(r rune) rune {
		if glyph.IsInvisible(r) {
			return -1
		}
		return r
	}, strings.ToLower(word[:min(len(word), longest)]))
	best, allowed := "", 1
	length := utf8.RuneCountInString(word)
	if length > len("events") {
		allowed = 2
	}
	for _, candidate := range candidates {
		if gap := len(candidate) - length; max(gap, -gap) > allowed || !sharesAnEnd(word, candidate) {
			continue
		}
		distance := levenshtein.ComputeDistance(word, candidate)
		if distance == 2 && sameLetters(word, candidate) {
			distance = 1
		}
		if distance <= allowed {
			best, allowed = candidate, distance-1
		}
	}
	return best
}

// sharesAnEnd spares most names the measuring. A slip seldom changes both ends of a word.
func sharesAnEnd(a, b string) bool { return a != "" && (a[0] == b[0] || a[len(a)-1] == b[len(b)-1]) }

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b))))
}

// KeywordLike returns the keyword that a name in a list of references may be meant as, or "".
func KeywordLike(name string) string {
	return nearestKeyword(name, strings.Fields("extends sets constants refines sees variables variant events any"))
}
