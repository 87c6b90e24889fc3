package infer

// This file makes quantified candidates that say more than a failing goal does. The variables of a
// failure are taken as if they were the machine's own, so that a state and their values are one
// example. The implications that hold of such examples are then closed with ∀.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/guess"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
)

// A frame is some bound variables, and what is known of them in the reachable states.
type frame struct {
	variables []*node
	ranges    []*node // such as x ∈ S. They hold in all its examples, and make its words defined
	words     []*learn.Word
	pool      *learn.Pool
	offered   map[*learn.Candidate]bool
}

const (
	maxFrames         = 8
	maxFrameVariables = 3
	frameStates       = 100
	instancesPerState = 5
	frameWords        = 400
	offersPerFrame    = 30
)

// quantify offers quantified clauses that exclude an example, from the first of the failures that happens in it.
func (l *invariantLesson) quantify(failures []*failure, e *learn.Example) {
	for _, f := range slices.Backward(failures) { // The last are taken apart the furthest.
		variables := slices.DeleteFunc(normal.Mentioned(f.Variables, f.Literals...), func(x *node) bool {
			return x.Type.Kind != formula.Given && x.Type.Kind != formula.Integer
		})
		if len(variables) == 0 || l.pool.Admits(f.whole, e) {
			continue
		}
		instances := l.survey.Instances(l.ctx, e.Values, f.Variables, f.Literals, 1)
		if len(instances) == 0 {
			continue
		}
		if fr := l.frameOf(f, variables[max(len(variables)-maxFrameVariables, 0):]); fr != nil {
			l.offerFrom(fr, &learn.Example{Values: instances[0]})
			return
		}
	}
}

func (l *invariantLesson) offerFrom(fr *frame, e *learn.Example) {
	fr.pool.Add(e)
	fr.pool.OfferWords(fr.words, e)
	fr.pool.OfferImplications(fr.words, e, pairedConditions)
	fresh := 0
	for _, c := range fr.pool.Killers(e) {
		if fresh == offersPerFrame {
			return
		}
		used := normal.Mentioned(fr.variables, c.Formula)
		if fr.offered[c] || len(used) == 0 {
			continue
		}
		fr.offered[c] = true
		literals := []*node{normal.Negate(c.Formula)}
		if c.Formula.Op == formula.Implies {
			literals = append(formula.Conjuncts(c.Formula.Args[0]), normal.Negate(c.Formula.Args[1]))
		}
		ranges := slices.DeleteFunc(slices.Clone(fr.ranges), func(p *node) bool { return !normal.Contains(used, p.Args[0]) })
		for _, premises := range [][]*node{nil, ranges} {
			if offered := l.offerDenial(normal.Cube{Variables: used, Literals: slices.Concat(premises, literals)}, 1); offered != nil && l.pool.Plausible(offered) {
				fresh++
				break
			}
		}
	}
}

// frameOf returns the frame of some variables of a failure, or nil if there are too many frames or an integer has no range.
func (l *invariantLesson) frameOf(f *failure, variables []*node) *frame {
	fr := &frame{variables: variables, pool: learn.New(l.ctx), offered: map[*learn.Candidate]bool{}}
	for _, x := range variables {
		i := slices.IndexFunc(f.Literals, func(p *node) bool {
			return p.Op == formula.In && formula.Equal(p.Args[0], x) && l.vocabulary.Covers(p.Args[1]) && formula.WD(p).Op == formula.True
		})
		if i >= 0 {
			fr.ranges = append(fr.ranges, f.Literals[i])
		} else if x.Type.Kind == formula.Integer {
			return nil
		}
	}
	key := formula.Key(formula.Conjoin(fr.ranges...))
	for _, x := range variables {
		key += formula.Key(x)
	}
	if l.frames[key] != nil || len(l.frames) == maxFrames {
		return l.frames[key]
	}
	l.frames[key] = fr
	scope := l.vocabulary.Scope
	scope.Open, scope.Focus, scope.Goals = slices.Concat(variables, scope.Open), slices.Concat(f.Literals, scope.Focus), len(f.Literals)
	for _, w := range guess.New(scope).Words() {
		isBound := len(normal.Mentioned(variables, w.Formula)) > 0
		if len(fr.words) < frameWords && (w.Use == learn.Condition || isBound && w.Use == learn.Conclusion) {
			fr.words = append(fr.words, w)
		}
	}
	states := l.survey.States
	for i := 0; i < len(states); i += len(states)/frameStates + 1 {
		for _, values := range l.survey.Instances(l.ctx, states[i].Values, variables, fr.ranges, instancesPerState*len(variables)/2) {
			fr.pool.AddPositive(values)
		}
	}
	return fr
}
