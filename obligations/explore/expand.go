package explore

// This file expands a few states, on one worker.

import (
	"context"

	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
)

// A unit is what came of expanding some consecutive states. The state None stands for what precedes initialisation.
type unit struct {
	from, to   int
	steps      []step
	packed     []byte // the states of the steps that were not known, end to end
	found      []sighting
	deadlock   int  // the first state that is one, or None
	cutOff     bool // a state broke an invariant, and was not expanded
	overflowed bool // memory ran out
}

type step struct {
	from, to int32 // to is None if the state was not known
	event    int32
	length   uint32 // and then these describe it
	hash     uint32
}

const stepBytes = 20

func (u *unit) bytes() int64 { return int64(stepBytes*len(u.steps) + len(u.packed)) }

// shrink lets go of buffers that have grown too large to keep for the next batch.
func (u *unit) shrink(most int64) {
	if int64(stepBytes*cap(u.steps)+cap(u.packed)) > 2*most {
		u.steps, u.packed = nil, nil
	}
}

type worker struct {
	*moves.Worker
	search *search
	ctx    context.Context
	unit   *unit
	state  int

	looked, kept int // the unit's steps that have been looked up, and the bytes of their states
	touched      uint64
}

func (s *search) newWorker(ctx context.Context) *worker {
	w := &worker{Worker: s.moves.NewWorker(ctx), search: s, ctx: ctx}
	w.Visit = w.visit
	return w
}

func (w *worker) visit(event int, state []byte) bool {
	u := w.unit
	u.steps = append(u.steps, step{int32(w.state), visited.None, int32(event), uint32(len(state)), visited.Hash(state)})
	if u.packed = append(u.packed, state...); len(u.packed)-w.kept > 1<<16 {
		w.lookUp()
	}
	return w.hasRoom()
}

// hasRoom also counts the sets that states share, which are kept as soon as they are made.
func (w *worker) hasRoom() bool {
	u, s := w.unit, w.search
	u.overflowed = u.overflowed || u.bytes() > s.Memory/8 || s.moves.Bytes() > s.Memory
	return !u.overflowed
}

// lookUp finds the latest steps' states among those known, and keeps the bytes only of the others.
func (w *worker) lookUp() {
	u, seen := w.unit, w.search.seen
	latest, rest := u.steps[min(w.looked, len(u.steps)):], u.packed[w.kept:]
	for _, step := range latest {
		w.touched += seen.Touch(step.hash)
	}
	for i, step := range latest {
		if to, known := seen.Find(rest[:step.length], step.hash); known {
			latest[i].to = int32(to)
		} else {
			w.kept += copy(u.packed[w.kept:], rest[:step.length])
		}
		rest = rest[step.length:]
	}
	u.packed, w.looked = u.packed[:w.kept], len(u.steps)
}

// expand fills a unit. It may end before the last state, if the unit grows large or the context ends.
func (w *worker) expand(u *unit, from, to int) {
	*u = unit{from: from, to: from, steps: u.steps[:0], packed: u.packed[:0], found: u.found[:0], deadlock: visited.None}
	w.unit, w.Found, w.looked, w.kept = u, w.Found[:0], 0, 0
	defer w.lookUp()
	for w.state = from; w.state < to && u.bytes() < w.search.batchBytes() && w.hasRoom() && w.ctx.Err() == nil; w.state++ {
		steps := len(u.steps)
		w.expandState()
		if w.Interrupted() && w.state != visited.None {
			u.steps = u.steps[:steps]
			return
		}
		for _, detail := range w.Found[len(u.found):] {
			u.found = append(u.found, sighting{detail, w.state})
		}
		u.to++
	}
}

// enter readies a worker to expand a state, in the same way each time.
func (s *search) enter(w *moves.Worker, state int) {
	if w.Solved = nil; state < solverStates {
		w.Solved = s.solved[state+1]
	}
	if len(s.abandoned) > 0 {
		w.Abandoned = func(site *moves.Site) bool {
			from, abandoned := s.abandoned[site]
			return abandoned && state >= from
		}
	}
	if state != visited.None {
		w.Load(s.seen.State(state))
	}
}

func (w *worker) expandState() {
	s := w.search
	if s.enter(w.Worker, w.state); w.state == visited.None {
		w.Fire(s.first)
		return
	}
	if !w.Check() {
		w.unit.cutOff = true
		return
	}
	stuck := true
	for event := range s.Machine.Events {
		if event != s.first {
			steps, certain := w.Fire(event)
			stuck = stuck && certain && steps == 0
		}
	}
	if stuck && w.unit.deadlock == visited.None {
		w.unit.deadlock = w.state
	}
}
