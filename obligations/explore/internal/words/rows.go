// Package words holds finite values as machine words.
//
// An integer, a Boolean and an element of a carrier set are one word each, and a pair is the
// words of its two sides. That is a row. A set is its members' rows, end to end, in order and
// without repeats, so that equal sets have equal words. A set inside another value is one
// word: its handle in a [Table].
package words

import (
	"slices"
	"sort"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// Limit bounds the integers that are held, so that a sum of two never overflows.
const Limit = 1 << 61

// Fits reports whether an integer is within the limit.
func Fits(n int64) bool { return uint64(n+Limit) <= 2*Limit }

// Width returns the number of words in a row of the type.
func Width(t *formula.Type) int {
	if t.Kind == formula.Product {
		return Width(t.Left) + Width(t.Right)
	}
	return 1
}

// CanHold reports whether the finite values of a type have words.
func CanHold(t *formula.Type) bool {
	switch t.Kind {
	case formula.Integer, formula.Boolean, formula.Given:
		return true
	case formula.Power:
		return CanHold(t.Elem)
	case formula.Product:
		return CanHold(t.Left) && CanHold(t.Right)
	default:
		return false
	}
}

// Order compares a row with a key, which may be shorter: only as many words count.
func Order(row, key []int64) int {
	for i, k := range key {
		if row[i] != k {
			if row[i] < k {
				return -1
			}
			return 1
		}
	}
	return 0
}

// Seek returns the offset of the first row of a set that starts with the key, or else of
// where it would be.
func Seek(set []int64, width int, key []int64) (at int, found bool) {
	if len(key) == 1 {
		return SeekWord(set, width, key[0])
	}
	low, high := 0, len(set)/width
	for low < high {
		if middle := (low + high) / 2; Order(set[middle*width:], key) < 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	at = low * width
	return at, at < len(set) && Order(set[at:], key) == 0
}

// SeekWord is [Seek] for a key of one word.
func SeekWord(set []int64, width int, key int64) (at int, found bool) {
	if len(set) == 0 || key <= set[0] {
		return 0, len(set) > 0 && key == set[0]
	}
	// In an array or a total function, the key says where its row is.
	if steps := uint64(key - set[0]); steps < uint64(len(set)) {
		if at = int(steps) * width; at < len(set) && set[at] == key && set[at-width] != key {
			return at, true
		}
	}
	const short = 16 // words, which are quicker to run through than to halve
	if len(set) <= short {
		for at = width; at < len(set) && set[at] < key; {
			at += width
		}
	} else {
		at = width * sort.Search(len(set)/width, func(i int) bool { return set[i*width] >= key })
	}
	return at, at < len(set) && set[at] == key
}

// IsFunction reports whether no two rows of a set start with the same so many words.
func IsFunction(set []int64, width, keyWidth int) bool {
	for at := width; at < len(set); at += width {
		if set[at] == set[at-width] && Order(set[at:], set[at-width:at-width+keyWidth]) == 0 {
			return false
		}
	}
	return true
}

// Normalize makes a set of some rows, in place.
func Normalize(rows []int64, width int) []int64 {
	if width == 1 {
		slices.Sort(rows)
		return slices.Compact(rows)
	}
	const short = 12 // rows, up to which insertion is quickest, and allocates nothing
	if list := (rowList{rows, width}); len(rows) > short*width {
		sort.Sort(rowList{rows, width})
	} else {
		for i := 1; i*width < len(rows); i++ {
			for j := i; j > 0 && list.Less(j, j-1); j-- {
				list.Swap(j, j-1)
			}
		}
	}
	end := min(width, len(rows))
	for at := width; at < len(rows); at += width {
		if row := rows[at : at+width]; Order(rows[end-width:], row) != 0 {
			end += copy(rows[end:], row)
		}
	}
	return rows[:end]
}

type rowList struct {
	words []int64
	width int
}

func (l rowList) row(i int) []int64  { return l.words[i*l.width : (i+1)*l.width] }
func (l rowList) Len() int           { return len(l.words) / l.width }
func (l rowList) Less(i, j int) bool { return Order(l.row(i), l.row(j)) < 0 }

func (l rowList) Swap(i, j int) {
	a, b := l.row(i), l.row(j)
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
}
