package moves

// This file follows the instructions of an event.

import (
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/explore/internal/closure"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
)

// The limits on one event in one state.
const (
	maxCandidates   = closure.MaxMembers // for one input
	maxTries        = 1 << 24            // of candidates, for all inputs together
	maxSteps        = 1 << 18
	maxSampledSteps = 64 // once some input has been sampled
)

// A walk is the work on one event in one state.
type walk struct {
	event *event
	index int

	progress
	covered []bool // by conjunct: the source of the current candidate makes it true
	passed  []bool // by instruction: it has been reached, if it ends an action
}

type progress struct {
	halt     halt
	tries    int
	guesses  int // tries from samples
	steps    int
	faults   int
	troubles int  // findings of any kind
	sampled  bool // some input was
	doubtful bool // a step may have been missed
	probing  bool // only faults are looked for, and no step is taken
	furthest obstacle
	unsolved []*source // that the evaluator has failed to solve, which takes long
}

// A halt says why a walk ends early.
type halt uint8

const (
	running halt = iota
	enough
	interrupted
)

// An obstacle is an instruction that failed, and the conjunct to blame. A later one is greater.
type obstacle uint64

func (o obstacle) conjunct() int { return int(uint32(o)) }

func (w *Worker) blame(at int, c *conjunct) {
	w.furthest = max(w.furthest, obstacle(at+1)<<32|obstacle(c.index))
}

func (w *Worker) start(index int) {
	w.event, w.index, w.progress = w.machine.events[index], index, progress{}
}

// from follows the instructions from one on.
func (w *Worker) from(at int) {
	for list := w.event.instructions; at < len(list); at++ {
		w.passed[at] = true
		switch i := &list[at]; {
		case i.test != nil:
			if w.covered[i.test.index] {
				continue
			}
			if t := w.decide(i.test.clause); t != yes {
				if w.blame(at, i.test); t != no {
					w.trouble(t, i.test.site, i.bound)
				}
				return
			}
		case i.choice != nil:
			w.choose(at, i.choice)
			return
		default:
			w.act(at, i.action)
			return
		}
	}
	w.passed[at] = true
	w.take()
}

func (w *Worker) trouble(t truth, site *Site, bound int) {
	if t == undefined {
		w.faults++
	} else {
		w.doubtful = true
	}
	w.noteFailure(t, site, bound)
}

// act follows a non-deterministic action, which is at fault if it has no outcome.
func (w *Worker) act(at int, a *action) {
	if w.probing {
		return
	}
	troubles := w.troubles
	w.passed[a.end] = false
	if w.from(at + 1); !w.passed[a.end] && w.troubles == troubles && w.halt == running && !w.fixesChoice() {
		w.note(Infeasible, a.site, w.event.instructions[at].bound)
	}
}

// fixesChoice reports whether a value that an action would choose is given.
func (w *Worker) fixesChoice() bool {
	return slices.ContainsFunc(w.event.inputs[len(w.event.source.Parameters):], func(r *register) bool { return w.Given[r.Name] != nil })
}

// try follows the instructions after a choice, for the candidate that its input has. It reports whether to try another.
func (w *Worker) try(at int) bool {
	const pollEvery = 1 << 10
	mark := w.frame.Mark()
	w.from(at + 1)
	w.frame.Release(mark)
	if w.tries++; w.tries%pollEvery == 0 {
		if w.ctx.Err() != nil {
			w.halt = interrupted
		} else if w.tries >= maxTries {
			w.truncate()
		}
	}
	return w.halt == running
}

func (w *Worker) truncate() {
	if w.halt == running {
		w.note(Truncated, w.event.whole, 0)
		w.halt = enough
	}
}

func (w *Worker) choose(at int, c *choice) {
	if w.Given != nil {
		if v := w.Given[c.input.Name]; v != nil {
			w.putValue(c.input, v)
			w.try(at)
			return
		}
	}
	for _, s := range c.sources {
		var list candidates
		if s.rank == rankSolved && (slices.Contains(w.unsolved, s) || w.Abandoned != nil && w.Abandoned(c.site)) {
			continue
		}
		if !w.list(s, &list) {
			if s.rank == rankSolved {
				w.unsolved = append(w.unsolved, s)
			}
			continue
		}
		if s.overtakes != nil && !w.probing && !w.isHarmless(s) {
			w.probe(at, c, s)
		}
		for _, met := range s.covers {
			w.covered[met.index] = true
		}
		if !w.each(at, c.input, &list) && s.last != nil {
			w.blame(at, s.last)
		}
		for _, met := range s.covers {
			w.covered[met.index] = false
		}
		return
	}
	if !w.probing {
		w.sampled, w.doubtful = true, true
		w.note(Narrowed, c.site, 0)
	}
	w.sample(at, c)
}

// candidates are the integers from low up to end, then some rows, and then some values.
type candidates struct {
	low, end int64
	rows     []int64
	isOne    bool // rows is one value as a register holds it, and not a set of them
	values   []eval.Value
}

// list reports whether a source can be listed in the current state.
func (w *Worker) list(s *source, list *candidates) (ok bool) {
	switch {
	case s.one != nil:
		if list.rows, list.isOne = w.words(s.one); list.isOne {
			return true
		}
		v, err := w.evaluate(s.one, canonical)
		list.rows, list.values = nil, []eval.Value{v}
		return err == nil
	case s.set != nil:
		if list.rows, ok = w.words(s.set); ok {
			return true
		}
		v, err := w.evaluate(s.set, listed)
		if list.rows = nil; err == nil {
			list.values = v.(*eval.Set).Members()
		}
		return err == nil
	default:
		low, high, exact := w.between(s)
		list.low, list.end = low, high+1
		return exact && high-low < maxCandidates
	}
}

// between returns the tightest of the bounds that have values, and whether they all have.
func (w *Worker) between(s *source) (low, high int64, exact bool) {
	low, high, exact = -words.Limit, words.Limit, true
	for _, c := range s.lows {
		if n, ok := w.integer(c); ok {
			low = max(low, n)
		} else {
			exact = false
		}
	}
	for _, c := range s.highs {
		if n, ok := w.integer(c); ok {
			high = min(high, n)
		} else {
			exact = false
		}
	}
	return low, high, exact
}

// each tries the candidates, and reports whether there was any.
func (w *Worker) each(at int, r *register, list *candidates) (some bool) {
	if w.halt != running {
		return true
	}
	if w.unbox(r); list.isOne {
		w.put(r, list.rows)
		w.try(at)
		return true
	}
	for n := list.low; n < list.end; n++ {
		if w.frame.Words[r.slot] = n; !w.try(at) {
			return true
		}
	}
	for rows := list.rows; len(rows) > 0; rows = rows[r.width:] {
		switch {
		case r.isSet:
			w.put(r, w.machine.codec.Set(rows[0]))
		case r.width == 1:
			w.frame.Words[r.slot] = rows[0]
		default:
			w.put(r, rows[:r.width])
		}
		if !w.try(at) {
			return true
		}
	}
	for _, v := range list.values {
		if w.putValue(r, v); !w.try(at) {
			return true
		}
	}
	return list.low < list.end || len(list.rows)+len(list.values) > 0
}

func (w *Worker) isHarmless(s *source) bool {
	proved := w.consistent && !slices.ContainsFunc(s.overtakes, func(c *conjunct) bool { return c.trusting.Load() == nil })
	return proved || slices.ContainsFunc(s.harmless, func(c *clause) bool { return w.decide(c) == yes })
}

// probe looks in a sample for a value that is no candidate, and for which a conjunct is undefined.
func (w *Worker) probe(at int, c *choice, s *source) {
	faults := w.faults
	w.probing = true
	w.sample(at, &choice{input: c.input, bounds: &source{}, within: c.within})
	if w.faults == faults && c.bounds.last != nil {
		w.sample(at, c)
	}
	if w.probing = false; w.faults == faults {
		w.note(Unprobed, s.overtakes[0].site, 0)
	}
}

var errTooLarge = errors.New("its value is too large to keep")

// take makes the state after the event, now that every input has its value.
func (w *Worker) take() {
	if w.probing {
		return
	}
	next, copied := w.next[:0], 0
	for i := range w.event.writes {
		write := &w.event.writes[i]
		if v := write.variable.index; v > 0 {
			next = append(next, w.state[copied:w.ends[v-1]]...)
		}
		copied = w.ends[write.variable.index]
		if list, ok := w.words(write.clause); ok {
			next = w.appendWords(next, write.variable, list)
			continue
		}
		v, err := w.evaluate(write.clause, canonical)
		if err == nil {
			var ok bool
			if next, ok = w.appendValue(next, write.variable, v); !ok {
				err, w.lastError = errTooLarge, errTooLarge
			}
		}
		if err != nil {
			w.trouble(failure(err), write.site, len(w.event.inputs))
			return
		}
	}
	w.next = append(next, w.state[copied:]...)
	if w.halt != running {
		return
	}
	if w.steps == maxSteps {
		w.truncate()
		return
	}
	if w.steps++; !w.Visit(w.index, w.next) || w.sampled && w.steps >= maxSampledSteps {
		w.halt = enough
	}
}
