// Package infer finds the axioms, invariants or guards with which some obligations are proved.
//
// All three are found by one loop (lesson.go). The learner picks the cheapest candidates that agree
// with the examples so far. The obligations are then tried with those as hypotheses, and so are the
// candidates' own. A counterexample becomes an example, and gives rise to more candidates.
// The kinds differ in their own obligations, and in where positive examples and candidates come from.
package infer

import (
	"cmp"
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/translate"
)

type node = formula.Formula

// A Target is an obligation that is not proved. One that is not refuted is mended if it can be.
type Target struct {
	*obligations.Obligation
	Refuted bool
}

// A Repair is some clauses, which have no labels yet, and the targets that are proved with them.
type Repair struct {
	Clauses []amend.Clause
	Mends   []Target
	Exact   bool // it is of guards that forbid only what makes a target fail
}

// A slot is a place for clauses, just before a clause that has a failing obligation or else last.
type slot struct {
	clause  amend.Clause // without a formula
	place   amend.Place
	earlier []*translate.Predicate
}

// A goal is a target, and where among its hypotheses the clauses go.
type goal struct {
	Target
	sequent
	at, slot  int
	abandoned bool
	examples  []*learn.Example
}

// A question is a sequent that must be proved, and what is learnt if it is refuted.
type question struct {
	sequent
	goal    *goal            // if it is a target
	culprit *learn.Candidate // otherwise
	refuted func(sample.Values)
}

// A lesson is the search for one set of clauses.
type lesson struct {
	*Engine
	ctx   context.Context
	pool  *learn.Pool
	slots []slot
	goals []*goal

	// own returns the obligations of a chosen candidate, well-definedness aside.
	own func(c *learn.Candidate, chosen []*learn.Candidate) []question
	// propose offers candidates that exclude an example, which is of a goal or else of a culprit.
	propose func(e *learn.Example, g *goal)

	// accepts, if set, can turn a set of candidates down before any is proved.
	accepts func(chosen []*learn.Candidate) bool

	fallback *Repair // mends all the targets but some that were never refuted
	setbacks int     // sets of candidates that could be neither proved nor refuted
}

// maxSetbacks is small because each takes as long as an obligation may.
const maxSetbacks = 4

// newLesson prepares to add clauses to a list. All of them are the hypotheses that end with that list.
func (e *Engine) newLesson(ctx context.Context, model *translate.Model, last amend.Clause, all []*translate.Predicate, targets []Target) *lesson {
	l := &lesson{Engine: e, ctx: ctx, own: func(*learn.Candidate, []*learn.Candidate) []question { return nil }}
	ends := []int{len(all)}
	for _, t := range targets {
		g := &goal{Target: t, sequent: sequentOf(t.Obligation)}
		for g.at < min(len(all), len(g.hypotheses)) && g.hypotheses[g.at] == all[g.at] {
			g.at++
		}
		l.goals, ends = append(l.goals, g), append(ends, g.at)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	for _, end := range ends {
		s := slot{clause: last, earlier: all[:end:end]}
		if end < len(all) {
			s.clause.Before = all[end].Label
		}
		s.place = amend.PlaceOf(model, s.clause)
		l.slots = append(l.slots, s)
	}
	for _, g := range l.goals {
		g.slot = slices.Index(ends, g.at)
	}
	l.startOver()
	return l
}

// startOver forgets all candidates and examples.
func (l *lesson) startOver() {
	l.pool, l.setbacks = learn.New(l.ctx), 0
	l.pool.Admit = func(c *learn.Candidate) bool {
		c.Slot = slices.IndexFunc(l.slots, func(s slot) bool { _, ok := s.place.Spell(c.Formula); return ok })
		return c.Slot >= 0
	}
	for _, g := range l.goals {
		g.examples, g.abandoned = nil, false
	}
}

// teach returns the cheapest repair below a bound that it finds in so many rounds, or nil.
func (l *lesson) teach(bound, rounds int) *Repair {
	for ; rounds > 0 && l.setbacks < maxSetbacks && l.ctx.Err() == nil; rounds-- {
		if !slices.ContainsFunc(l.active(), func(g *goal) bool { return g.Refuted }) {
			return nil
		}
		chosen, found := l.pool.Best(bound)
		if !found {
			return nil
		}
		if arrange(chosen); l.accepts != nil && len(chosen) > 0 && !l.accepts(chosen) {
			l.pool.Ban(chosen, true)
		} else if l.passes(chosen) {
			return l.repair(chosen, l.active())
		}
	}
	return nil
}

// arrange puts candidates in the order of their slots, and there first those that are always defined.
func arrange(chosen []*learn.Candidate) {
	conditions := func(c *learn.Candidate) int { return len(formula.WD(c.Formula).String()) }
	slices.SortStableFunc(chosen, func(a, b *learn.Candidate) int { return cmp.Or(a.Slot-b.Slot, conditions(a)-conditions(b)) })
}

func (l *lesson) active() []*goal {
	return slices.DeleteFunc(slices.Clone(l.goals), func(g *goal) bool { return g.abandoned })
}

// abandonHopeless gives up the goals with a counterexample that no candidate excludes. It reports
// whether there were any, and others are left.
func (l *lesson) abandonHopeless() bool {
	hopeless, before := l.pool.Unexcluded(), len(l.active())
	for _, g := range l.goals {
		if slices.ContainsFunc(g.examples, func(e *learn.Example) bool { return slices.Contains(hopeless, e) }) {
			l.abandon(g)
		}
	}
	return len(l.active()) < before && slices.ContainsFunc(l.active(), func(g *goal) bool { return g.Refuted })
}

func (l *lesson) abandon(g *goal) {
	g.abandoned = true
	for _, e := range g.examples {
		l.pool.Forget(e)
	}
}

func upTo(slot int, chosen []*learn.Candidate) (hypotheses []*translate.Predicate) {
	for _, c := range chosen {
		if c.Slot <= slot {
			hypotheses = append(hypotheses, assume(c.Formula)...)
		}
	}
	return hypotheses
}

func (l *lesson) last() int { return len(l.slots) - 1 }

func (g *goal) under(chosen []*learn.Candidate) sequent {
	return sequent{slices.Concat(g.hypotheses[:g.at], upTo(g.slot, chosen), g.hypotheses[g.at:]), g.goal, g.exact}
}

// definedness returns the sequent that one of the chosen candidates is defined in a slot.
func (l *lesson) definedness(chosen []*learn.Candidate, i, slot int) sequent {
	earlier := slices.Concat(chosen[:i], slices.DeleteFunc(slices.Clone(chosen[i+1:]), func(c *learn.Candidate) bool { return c.Slot >= slot }))
	return sequent{slices.Concat(l.slots[slot].earlier, upTo(slot, earlier)), formula.WD(chosen[i].Formula), formula.Defined(chosen[i].Formula)}
}

func (l *lesson) questions(chosen []*learn.Candidate) (questions []question) {
	for i, c := range chosen {
		questions = append(questions, question{sequent: l.definedness(chosen, i, c.Slot), culprit: c, refuted: func(values sample.Values) {
			for slot := c.Slot + 1; slot < len(l.slots); slot++ {
				a := l.glance(l.ctx, l.definedness(chosen, i, slot), false)
				if a.proved {
					c.Slot = slot
					return
				} else if a.values != nil {
					values = a.values
				}
			}
			l.add(&learn.Example{Values: values, Slot: l.last(), Culprit: c}, nil)
			if l.pool.Agrees(chosen) {
				l.pool.Ban(chosen, true) // What makes it defined comes after it.
			}
		}})
	}
	for _, g := range l.active() {
		questions = append(questions, question{sequent: g.under(chosen), goal: g, refuted: func(values sample.Values) {
			// The goal that failed last is the likeliest to fail next.
			l.goals = slices.Insert(slices.DeleteFunc(l.goals, func(other *goal) bool { return other == g }), 0, g)
			e := &learn.Example{Values: values, Slot: g.slot}
			g.examples = append(g.examples, e)
			if l.add(e, g); l.pool.Agrees(chosen) {
				l.pool.Ban(chosen, true) // The learner cannot evaluate what the search could.
				l.setbacks++
			}
		}})
	}
	for _, c := range chosen {
		questions = append(questions, l.own(c, chosen)...)
	}
	return questions
}

func (l *lesson) add(e *learn.Example, g *goal) {
	l.pool.Add(e)
	l.propose(e, g)
}

// passes reports whether every question is proved of some candidates. If not, the pool has learnt why.
func (l *lesson) passes(chosen []*learn.Candidate) bool {
	var hard []question
	for _, q := range l.questions(chosen) {
		isFalse := len(chosen) == 0 && q.goal.Refuted
		a := l.glance(l.ctx, q.sequent, isFalse)
		if isFalse && !a.isDecided() {
			a = l.persist(l.ctx, q.sequent, true)
		}
		if a.values != nil {
			q.refuted(a.values)
			return false
		} else if !a.proved {
			hard = append(hard, q)
		}
	}
	mended := l.active()
	for _, q := range hard {
		a := l.persist(l.ctx, q.sequent, false)
		switch {
		case a.proved:
			continue
		case a.values != nil:
			q.refuted(a.values)
		case q.culprit != nil:
			l.pool.Drop(q.culprit)
			l.setbacks++
		case !q.goal.Refuted:
			mended = slices.DeleteFunc(mended, func(g *goal) bool { return g == q.goal })
			continue
		default:
			l.pool.Ban(chosen, false)
			l.setbacks++
		}
		return false
	}
	if len(mended) == len(l.active()) {
		return true
	}
	if len(chosen) > 0 && (l.fallback == nil || len(mended) > len(l.fallback.Mends)) {
		l.fallback = l.repair(chosen, mended)
	}
	l.pool.Ban(chosen, false)
	l.setbacks += maxSetbacks / 2 // Nothing says that a clause is what they lack.
	return false
}

// repair puts each candidate as late as it can go.
func (l *lesson) repair(chosen []*learn.Candidate, mended []*goal) *Repair {
	r := &Repair{}
	stillProved := func() bool {
		moved := slices.Clone(chosen)
		arrange(moved)
		return l.pool.Agrees(moved) && !slices.ContainsFunc(l.questions(moved), func(q question) bool {
			return (q.goal == nil || slices.Contains(mended, q.goal)) && !l.glance(l.ctx, q.sequent, false).proved
		})
	}
	for _, c := range slices.Backward(chosen) {
		earliest := c.Slot
		for c.Slot = l.last(); c.Slot > earliest && !stillProved(); {
			c.Slot--
		}
	}
	chosen = slices.Clone(chosen)
	arrange(chosen)
	for _, c := range chosen {
		clause := l.slots[c.Slot].clause
		clause.Formula = normal.Renamed(c.Formula, l.slots[c.Slot].place.Declares)
		if i := slices.IndexFunc(r.Clauses, func(other amend.Clause) bool {
			return other.Before == clause.Before && normal.Between(other.Formula, c.Formula) != nil
		}); i >= 0 && formula.WD(c.Formula).Op == formula.True {
			r.Clauses[i].Formula = normal.Between(r.Clauses[i].Formula, c.Formula)
			continue
		}
		r.Clauses = append(r.Clauses, clause)
	}
	for _, g := range mended {
		r.Mends = append(r.Mends, g.Target)
	}
	return r
}
