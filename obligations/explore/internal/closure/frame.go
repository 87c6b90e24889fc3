package closure

// This file has the memory that closures work in.

import "github.com/evb-toolkit/evb/obligations/explore/internal/words"

const (
	// MaxMembers bounds a set that a closure makes.
	MaxMembers = 1 << 18
	maxWork    = 10_000_000 // turns of loops and words made, for one formula
)

// A Frame holds the values of names, and of the expressions being worked out. It is for one goroutine.
type Frame struct {
	Words  []int64
	Sets   []Held
	Failed bool

	table *words.Table
	arena []int64
	top   int // of the arena
	work  int
}

// NewFrame returns a frame with room for the layout's names.
func (l *Layout) NewFrame() *Frame {
	return &Frame{Words: make([]int64, maxLocals+l.words), Sets: make([]Held, l.sets), table: l.Table}
}

// Start readies the frame for one formula.
func (f *Frame) Start() { f.Failed, f.work = false, 0 }

// Mark returns how much of the frame's memory is in use.
func (f *Frame) Mark() int { return f.top }

// Release frees the lists that were made since a mark.
func (f *Frame) Release(mark int) { f.top = mark }

// spend counts work, and fails if there has been too much.
func (f *Frame) spend(work int) bool {
	if f.work += work; f.work > maxWork {
		f.Failed = true
	}
	return !f.Failed
}

// room returns an empty list that can take so many words.
func (f *Frame) room(n int) []int64 {
	if f.top+n > len(f.arena) {
		// The lists so far stay in the old arena, and the marks stay right for the new one.
		f.arena = make([]int64, 2*(f.top+n)+256)
	}
	f.top, f.work = f.top+n, f.work+n
	return f.arena[f.top-n : f.top-n : f.top]
}

// extend returns a list that can take so many more words.
func (f *Frame) extend(list []int64, more int) []int64 {
	if len(list)+more <= cap(list) {
		return list
	}
	return append(f.room(2*(len(list)+more)), list...)
}

func (f *Frame) fail() int64 {
	f.Failed = true
	return 0
}

// fitted returns an integer, or fails if it is beyond the limit.
func (f *Frame) fitted(n int64) int64 {
	if words.Fits(n) {
		return n
	}
	return f.fail()
}

// gather returns the list of some words.
func gather(row []*Word) List {
	return func(f *Frame) []int64 {
		list := f.room(len(row))[:len(row)]
		for i, w := range row {
			list[i] = w.Of(f)
		}
		return list
	}
}
