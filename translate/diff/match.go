package diff

import "sort"

// unmatched stands for the index of something that has no counterpart.
const unmatched = -1

// A matching pairs old things with new ones.
type matching struct {
	oldOf []int  // for each new thing, the index of its old one
	taken []bool // for each old thing, whether it has a new one
}

// match pairs things that have the same identity, trying each notion of
// identity in turn on what is left.
func match[T any](olds, news []T, identities ...func(T) [3]string) matching {
	m := matching{oldOf: make([]int, len(news)), taken: make([]bool, len(olds))}
	for i := range m.oldOf {
		m.oldOf[i] = unmatched
	}
	for _, identity := range identities {
		waiting := map[[3]string][]int{}
		for i, old := range olds {
			if !m.taken[i] {
				waiting[identity(old)] = append(waiting[identity(old)], i)
			}
		}
		for i := 0; i < len(news) && len(waiting) > 0; i++ {
			if m.oldOf[i] != unmatched {
				continue
			}
			if id := identity(news[i]); len(waiting[id]) > 0 {
				m.oldOf[i], waiting[id] = waiting[id][0], waiting[id][1:]
				m.taken[m.oldOf[i]] = true
			}
		}
	}
	return m
}

// moved marks the fewest new things that must have moved for the order to be as
// it is: those outside a longest increasing run of old indices. It looks only at
// those whose place matters.
func (m matching) moved(matters func(i int) bool) []bool {
	moved := make([]bool, len(m.oldOf))
	before := make([]int, len(m.oldOf))
	var ends []int // ends[n] is the last thing of the best run of length n+1
	for i, old := range m.oldOf {
		if old == unmatched || !matters(i) {
			continue
		}
		n := sort.Search(len(ends), func(n int) bool { return m.oldOf[ends[n]] > old })
		if moved[i], before[i] = true, unmatched; n > 0 {
			before[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		}
		ends[n] = i
	}
	if len(ends) > 0 {
		for i := ends[len(ends)-1]; i != unmatched; i = before[i] {
			moved[i] = false
		}
	}
	return moved
}
