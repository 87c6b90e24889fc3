package words

// This file gives one word to each set that is inside another value, and to each value that has no words.

import (
	"hash/fnv"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/evb-toolkit/evb/eventb/eval"
)

// A Table keeps values under handles. It is safe for concurrent use.
//
// A handle is a hash of its value, and not a serial number, so that the order of the members
// of a set of sets does not depend on which goroutine came first. The empty set has handle 0.
type Table struct {
	shards [64]shard
	bytes  atomic.Int64
}

type shard struct {
	sync.RWMutex
	entries map[int64]*entry
}

type entry struct {
	set   []int64
	text  string // of a value that has no words
	value eval.Value
}

// Bytes estimates the memory that the table holds.
func (t *Table) Bytes() int64 { return t.bytes.Load() }

func (t *Table) shard(handle int64) *shard { return &t.shards[uint64(handle)%uint64(len(t.shards))] }

func (t *Table) find(handle int64) *entry {
	s := t.shard(handle)
	s.RLock()
	defer s.RUnlock()
	return s.entries[handle]
}

// keep returns the handle of an entry, which it copies if it is new. After a collision it tries the next.
func (t *Table) keep(hash uint64, e entry) int64 {
	const overhead, perCharacter = 112, 16 // bytes
	for handle := int64(hash%(Limit/2)) + 1; ; handle++ {
		found := t.find(handle)
		if found == nil {
			s := t.shard(handle)
			s.Lock()
			if found = s.entries[handle]; found == nil {
				if s.entries == nil {
					s.entries = map[int64]*entry{}
				}
				found = &entry{slices.Clone(e.set), e.text, e.value}
				s.entries[handle] = found
				t.bytes.Add(int64(overhead + 8*len(e.set) + perCharacter*len(e.text)))
			}
			s.Unlock()
		}
		if found.text == e.text && slices.Equal(found.set, e.set) {
			return handle
		}
	}
}

// Handle returns the word that stands for a set.
func (t *Table) Handle(set []int64) int64 {
	if len(set) == 0 {
		return 0
	}
	hash := uint64(len(set))
	for _, w := range set {
		high, low := bits.Mul64(hash^uint64(w)^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	return t.keep(hash, entry{set: set})
}

// Set returns the set that has a handle. It must not be changed.
func (t *Table) Set(handle int64) []int64 {
	if handle == 0 {
		return nil
	}
	if e := t.find(handle); e != nil {
		return e.set
	}
	return nil
}

// Box returns the word that stands for a value without words. Values that have the same text count as equal.
func (t *Table) Box(v eval.Value, text string) int64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // which cannot fail
	return t.keep(hash.Sum64(), entry{text: text, value: v})
}

// Unbox returns the value that [Table.Box] gave a handle to.
func (t *Table) Unbox(handle int64) eval.Value { return t.find(handle).value }
