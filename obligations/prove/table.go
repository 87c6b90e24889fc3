package prove

import "github.com/evb-toolkit/evb/translate/logic"

// A table maps the terms of one store to values. It is indexed by their IDs,
// and is emptied in constant time.
type table[V any] struct {
	slots []slot[V]
	epoch uint32
}

type slot[V any] struct {
	written uint32 // the table's epoch then, plus one
	value   V
}

func (t *table[V]) clear() { t.epoch++ }

func (t *table[V]) get(key *logic.Term) (value V, ok bool) {
	if int(key.ID) < len(t.slots) && t.slots[key.ID].written == t.epoch+1 {
		return t.slots[key.ID].value, true
	}
	return value, false
}

func (t *table[V]) has(key *logic.Term) bool {
	return int(key.ID) < len(t.slots) && t.slots[key.ID].written == t.epoch+1
}

func (t *table[V]) set(key *logic.Term, value V) {
	if int(key.ID) >= len(t.slots) {
		t.slots = append(t.slots, make([]slot[V], int(key.ID)+1-len(t.slots))...)
	}
	t.slots[key.ID] = slot[V]{t.epoch + 1, value}
}

// A termSet is a table without values.
type termSet struct{ table[struct{}] }

// add reports whether the term is new to the set.
func (s *termSet) add(t *logic.Term) bool {
	if s.has(t) {
		return false
	}
	s.set(t, struct{}{})
	return true
}
