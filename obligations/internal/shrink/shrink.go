// Package shrink finds a small part of a list that still has some property.
package shrink

import "slices"

// List returns a part of the items that is enough, given that all of them together are.
// If more items never stop being enough, no single one of the result can be left out.
// Earlier items are the first to go. For k items kept out of n, it asks about
// 2·k·log(n/k) questions.
func List[T any](items []T, enough func([]T) bool) []T {
	var kept []T
	// drop leaves out what it can of items[from:to].
	var drop func(from, to int, needed bool)
	drop = func(from, to int, needed bool) {
		switch {
		case from == to, !needed && enough(slices.Concat(kept, items[to:])):
		case to-from == 1:
			kept = append(kept, items[from])
		default:
			middle, before := (from+to)/2, len(kept)
			drop(from, middle, false)
			// If all of the first half went, something in the second is needed.
			drop(middle, to, len(kept) == before)
		}
	}
	drop(0, len(items), false)
	return kept
}

// Indexes returns 0 to n − 1.
func Indexes(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Pick returns the items at some indexes.
func Pick[T any](items []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = items[index]
	}
	return picked
}
