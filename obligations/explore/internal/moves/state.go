package moves

// This file holds values in registers, and packs the variables into the bytes of a state.
//
// A state is its variables in order, as variable-length integers. Each starts with a tag:
//
//	0       a handle follows, of a value that has no words
//	1       a handle follows, of a long set
//	n + 2   n words follow; but for a variable of one word, n is that word
//
// Equal values have equal bytes, apart from infinite sets, which are compared by their text.

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/explore/internal/closure"
	"github.com/evb-toolkit/evb/translate/animate"
)

const (
	tagBoxed = iota
	tagShared
	tagWords

	longSet     = 96      // words, beyond which states share one copy of a set
	longestText = 1 << 20 // of a value that has no words
)

func zigzag(w int64) uint64   { return uint64(w<<1) ^ uint64(w>>63) }
func unzigzag(u uint64) int64 { return int64(u>>1) ^ -int64(u&1) }

func (r *register) isWord() bool { return !r.isSet && r.width == 1 }

func (w *Worker) appendWords(state []byte, r *register, list []int64) []byte {
	switch {
	case r.isWord():
		return binary.AppendUvarint(state, zigzag(list[0])+tagWords)
	case r.isSet && len(list) > longSet:
		return binary.AppendUvarint(append(state, tagShared), uint64(w.machine.codec.Handle(list)))
	}
	state = binary.AppendUvarint(state, uint64(len(list))+tagWords)
	for _, word := range list {
		if u := zigzag(word); u < 0x80 {
			state = append(state, byte(u))
		} else {
			state = binary.AppendUvarint(state, u)
		}
	}
	return state
}

// appendValue fails if a value without words is too large to keep.
func (w *Worker) appendValue(state []byte, r *register, v eval.Value) (_ []byte, ok bool) {
	if list, ok := w.machine.codec.Encode(v, r.Type); ok {
		return w.appendWords(state, r, list), true
	}
	text := v.String()
	if len(text) > longestText {
		return state, false
	}
	if strings.Contains(text, "…") { // The text of a recursive function is only its start.
		text = fmt.Sprintf("%s %p", text, v)
	}
	return binary.AppendUvarint(append(state, tagBoxed), uint64(w.machine.codec.Box(v, text))), true
}

func uvarint(state []byte, at int) (u uint64, next int) {
	if state[at] < 0x80 {
		return uint64(state[at]), at + 1
	}
	u, n := binary.Uvarint(state[at:])
	return u, at + n
}

// Load makes a state the current one. It must not change while it is.
func (w *Worker) Load(state []byte) {
	at, before := 0, 0
	for i, r := range w.machine.variables() {
		// A state mostly resembles the one before, and what is known of the variables that they share still holds.
		old := w.state[before:w.ends[i]]
		if before = w.ends[i]; len(old) > 0 && bytes.HasPrefix(state[at:], old) {
			at += len(old)
		} else {
			at = w.unpack(r, state, at)
			for _, inv := range r.invariants {
				w.holding[inv] = false
			}
		}
		w.ends[i] = at
	}
	w.state, w.consistent = state, false
}

func (w *Worker) unpack(r *register, state []byte, at int) (next int) {
	tag, at := uvarint(state, at)
	list := w.buffers[r.index][:0]
	switch {
	case tag < tagWords:
		handle, at := uvarint(state, at)
		if tag == tagBoxed {
			w.box(r, w.machine.codec.Unbox(int64(handle)))
		} else {
			w.put(r, w.machine.codec.Set(int64(handle)))
		}
		return at
	case r.isWord():
		list = append(list, unzigzag(tag-tagWords))
	default:
		for range tag - tagWords {
			u := uint64(state[at])
			if u < 0x80 {
				at++
			} else {
				u, at = uvarint(state, at)
			}
			list = append(list, unzigzag(u))
		}
	}
	w.buffers[r.index] = list
	w.put(r, list)
	return at
}

// Pack returns the state in which the variables have some values, unless one is missing or too large.
func (w *Worker) Pack(values animate.Values) (state []byte, ok bool) {
	for _, r := range w.machine.variables() {
		if values[r.Name] == nil {
			return nil, false
		}
		if state, ok = w.appendValue(state, r, values[r.Name]); !ok {
			return nil, false
		}
	}
	return state, true
}

// Prefix returns the part of the current state that has its first so many variables.
func (w *Worker) Prefix(variables int) []byte {
	if variables == 0 {
		return nil
	}
	return w.state[:w.ends[variables-1]]
}

// Variables returns their values in the current state.
func (w *Worker) Variables() animate.Values {
	values := animate.Values{}
	for _, r := range w.machine.variables() {
		values[r.Name] = w.value(r)
	}
	return values
}

func (w *Worker) unbox(r *register) {
	if w.boxes > 0 && w.boxed[r.index] != nil {
		w.boxed[r.index] = nil
		w.boxes--
	}
}

func (w *Worker) box(r *register, v eval.Value) {
	w.unbox(r)
	w.boxed[r.index] = v
	w.boxes++
}

// put gives a register a set's rows, which it keeps, or else one row.
func (w *Worker) put(r *register, list []int64) {
	if w.unbox(r); r.isSet {
		w.frame.Sets[r.slot], w.decoded[r.index] = closure.Held{Rows: list}, nil
		return
	}
	for i, word := range list {
		w.frame.Words[r.slot+i] = word
	}
}

func (w *Worker) putValue(r *register, v eval.Value) {
	if list, ok := w.machine.codec.Encode(v, r.Type); ok {
		w.put(r, list)
	} else {
		w.box(r, v)
	}
}

func (w *Worker) value(r *register) eval.Value {
	switch {
	case w.boxed[r.index] != nil:
		return w.boxed[r.index]
	case !r.isSet:
		return w.machine.codec.Decode(w.frame.Words[r.slot:], r.Type)
	case w.decoded[r.index] == nil:
		w.decoded[r.index] = w.machine.codec.Decode(w.frame.Sets[r.slot].Rows, r.Type)
	}
	return w.decoded[r.index]
}
