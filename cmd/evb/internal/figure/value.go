package figure

// This file compares values in the form in which results hold them: as text in Rodin's notation.

import "strings"

// A Change is what became of a part of a value.
type Change string

// The changes.
const (
	Kept    Change = "kept"
	Removed Change = "removed"
	Added   Change = "added"
)

// A Piece is a stretch of a value's text.
type Piece struct {
	Text   string
	Change Change
}

// Compare cuts two values into pieces, and marks the members that only one has. Unless both are
// listed sets, a value that differs is marked as a whole.
func Compare(before, after string) (old, changed []Piece) {
	if before == after {
		return []Piece{{before, Kept}}, []Piece{{after, Kept}}
	}
	was, listed := members(before)
	is, alsoListed := members(after)
	if !listed || !alsoListed {
		return []Piece{{before, Removed}}, []Piece{{after, Added}}
	}
	return enclose(mark(was, is, Removed)), enclose(mark(is, was, Added))
}

// mark gives the change to each of the members that the others lack.
func mark(members, others []string, change Change) []Piece {
	shared := make(map[string]bool, len(others))
	for _, m := range others {
		shared[m] = true
	}
	pieces := make([]Piece, len(members))
	for i, m := range members {
		pieces[i] = Piece{m, change}
		if shared[m] {
			pieces[i].Change = Kept
		}
	}
	return pieces
}

func enclose(members []Piece) []Piece {
	if len(members) == 0 {
		return []Piece{{"∅", Kept}}
	}
	var pieces []Piece
	separator := "{"
	for _, m := range members {
		pieces = append(pieces, Piece{separator, Kept}, m)
		separator = ", "
	}
	return append(pieces, Piece{"}", Kept})
}

// members returns the members of a value, if it is a set that lists them.
func members(value string) (_ []string, listed bool) {
	if value == "∅" {
		return nil, true
	}
	inside, opened := strings.CutPrefix(value, "{")
	inside, closed := strings.CutSuffix(inside, "}")
	// A bar belongs to a comprehension, and the braces of {1} × {2} are no pair.
	if !opened || !closed || len(split(inside, "∣")) != 1 {
		return nil, false
	}
	return split(inside, ", "), true
}

// split cuts text at each separator that is outside all brackets. It returns nil if a bracket closes too many.
func split(text, separator string) []string {
	var parts []string
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("{([", r):
			depth++
		case strings.ContainsRune("})]", r):
			if depth--; depth < 0 {
				return nil
			}
		case depth == 0 && i >= start && strings.HasPrefix(text[i:], separator):
			parts = append(parts, text[start:i])
			start = i + len(separator)
		}
	}
	return append(parts, text[start:])
}
