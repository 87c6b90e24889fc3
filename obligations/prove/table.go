package prove

import "github.com/evb-toolkit/evb/translate/logic"

// A table maps the terms of one store to values. It is indexed by their IDs, and
// is emptied in constant time. Only the pages that are written to take memory.
type table[V any] struct {
	pages []*[pageSize]slot[V]
	held  int // pages that are not nil
	epoch uint32
}

const (
	pageSize = 128
	// keptPages is how many pages an emptied table may hold on to.
	keptPages = 128
)

type slot[V any] struct {
	written uint32 // the table's epoch then, plus one
	value   V
}

func (t *table[V]) clear() {
	if t.epoch++; t.held > keptPages {
		clear(t.pages)
		t.held = 0
	}
}

func (t *table[V]) find(key *logic.Term) *slot[V] {
	if page := int(uint32(key.ID) / pageSize); page < len(t.pages) && t.pages[page] != nil {
		if s := &t.pages[page][uint32(key.ID)%pageSize]; s.written == t.epoch+1 {
			return s
		}
	}
	return nil
}

func (t *table[V]) get(key *logic.Term) (value V, ok bool) {
	if s := t.find(key); s != nil {
		return s.value, true
	}
	return value, false
}

func (t *table[V]) has(key *logic.Term) bool { return t.find(key) != nil }

func (t *table[V]) set(key *logic.Term, value V) {
	page := int(uint32(key.ID) / pageSize)
	if page >= len(t.pages) {
		t.pages = append(t.pages, make([]*[pageSize]slot[V], page+1-len(t.pages))...)
	}
	if t.pages[page] == nil {
		t.pages[page], t.held = new([pageSize]slot[V]), t.held+1
	}
	t.pages[page][uint32(key.ID)%pageSize] = slot[V]{t.epoch + 1, value}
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
