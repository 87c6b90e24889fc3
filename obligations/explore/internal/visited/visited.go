// Package visited keeps a set of packed states, numbered in the order that they were added.
package visited

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math"
)

// MaxStates is the most that a set can hold.
const MaxStates = math.MaxInt32

// None is the parent of an initial state.
const None = -1

const (
	blockBits  = 18 // of an offset in a block of states
	entryBits  = 12 // of an index in a block of entries
	entryBytes = 12
)

// A Set holds states and their parents. It may be read from several goroutines while none adds to it.
//
// It grows by blocks, so that nothing but the hash table is ever copied, and holds no pointer per state.
type Set struct {
	// table is open-addressed. A slot has the hash in its high half, and one more than the state's number in the other.
	table   []uint64
	blocks  [][]byte // of states, each after its length
	entries []*[1 << entryBits]entry
	count   int
	bytes   int64
}

type entry struct {
	block, offset uint32
	parent        int32
}

var seed = maphash.MakeSeed()

// Hash returns what [Set.Find] and [Set.Add] need to know of a state.
func Hash(state []byte) uint32 { return uint32(maphash.Bytes(seed, state)) }

// Len returns the number of states.
func (s *Set) Len() int { return s.count }

func (s *Set) entry(i int) *entry { return &s.entries[i>>entryBits][i&(1<<entryBits-1)] }

// State returns a state by its number. It must not be changed.
func (s *Set) State(i int) []byte {
	e := s.entry(i)
	record := s.blocks[e.block][e.offset:]
	length, n := binary.Uvarint(record)
	return record[n : n+int(length)]
}

// Parent returns the state from which another was first reached, or [None].
func (s *Set) Parent(i int) int { return int(s.entry(i).parent) }

// Find returns the number of a state, if the set has it.
func (s *Set) Find(state []byte, hash uint32) (i int, found bool) {
	if s.table == nil {
		return 0, false
	}
	mask := uint32(len(s.table) - 1)
	for at := hash & mask; s.table[at] != 0; at = (at + 1) & mask {
		if slot := s.table[at]; uint32(slot>>32) == hash && bytes.Equal(s.State(int(uint32(slot))-1), state) {
			return int(uint32(slot)) - 1, true
		}
	}
	return 0, false
}

// Touch reads where [Set.Find] will first look, and returns something for the caller to keep. Many
// such reads in a row wait for memory together, where the searches would each wait alone.
func (s *Set) Touch(hash uint32) uint64 {
	if s.table == nil {
		return 0
	}
	return s.table[hash&uint32(len(s.table)-1)]
}

func (s *Set) isFull() bool { return 4*s.count >= 3*len(s.table) }

// Bytes returns the most memory that the set holds while one more state is added.
func (s *Set) Bytes() int64 {
	if s.isFull() {
		return s.bytes + 3*8*int64(len(s.table))
	}
	return s.bytes + 8*int64(len(s.table))
}

// Add copies a state that the set does not have, and returns its number.
func (s *Set) Add(state []byte, hash uint32, parent int) int {
	if s.isFull() {
		old := s.table
		s.table = make([]uint64, max(2*len(old), 1<<8))
		for _, slot := range old {
			if slot != 0 {
				s.insert(slot)
			}
		}
	}
	last, size := len(s.blocks)-1, len(state)+binary.MaxVarintLen32
	if last < 0 || len(s.blocks[last])+size > cap(s.blocks[last]) {
		size = max(size, 1<<min(blockBits, 12+len(s.blocks)))
		s.blocks, last, s.bytes = append(s.blocks, make([]byte, 0, size)), last+1, s.bytes+int64(size)
	}
	if s.count>>entryBits == len(s.entries) {
		s.entries, s.bytes = append(s.entries, new([1 << entryBits]entry)), s.bytes+entryBytes<<entryBits
	}
	*s.entry(s.count) = entry{uint32(last), uint32(len(s.blocks[last])), int32(parent)}
	s.blocks[last] = append(binary.AppendUvarint(s.blocks[last], uint64(len(state))), state...)
	s.count++
	s.insert(uint64(hash)<<32 | uint64(s.count))
	return s.count - 1
}

func (s *Set) insert(slot uint64) {
	mask := uint32(len(s.table) - 1)
	at := uint32(slot>>32) & mask
	for s.table[at] != 0 {
		at = (at + 1) & mask
	}
	s.table[at] = slot
}
