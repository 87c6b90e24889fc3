package bitvec

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// Wishes returns what would make a model easy to read, most wanted first: small
// carrier sets, then sets with few members, then numbers near 0.
func (e *Encoder) Wishes(carriers []string, values []Value) []term.Term {
	var w wishes
	for _, name := range carriers {
		carrier := e.whole(formula.GivenType(name))
		if carrier.bits == nil {
			w.numbers = append(w.numbers, carrier.interval.high)
		}
		for _, present := range carrier.bits {
			w.absences = append(w.absences, present.Not())
		}
	}
	for _, v := range values {
		w.add(e, v.value)
	}
	all := w.absences
	for _, x := range w.numbers {
		for _, bound := range []int64{0, 1, 4, 16, 256, 65536} {
			all = append(all, e.g.And(e.g.Le(e.g.Int(-bound/4), x), e.g.Le(x, e.g.Int(bound))))
		}
	}
	return slices.DeleteFunc(all, func(t term.Term) bool { return t.Node() == term.True })
}

type wishes struct{ absences, numbers []term.Term }

func (w *wishes) add(e *Encoder, v value) {
	switch v := v.(type) {
	case number:
		w.numbers = append(w.numbers, v.term())
	case atom:
		if v.of == 2 && v.bits != nil {
			w.absences = append(w.absences, (*v.bits)[0])
		}
	case pair:
		w.add(e, v.left)
		w.add(e, v.right)
	case *set:
		if v.bits != nil {
			w.fewer(e, v.bits)
		} else if v.listing != nil {
			members := v.listing.result
			w.fewer(e, mapped(len(members), func(i int) term.Term { return members[i].present }))
			for _, m := range members {
				w.add(e, m.value)
			}
		}
		for _, part := range v.parts {
			w.add(e, part)
		}
	}
}

func (w *wishes) fewer(e *Encoder, present []term.Term) {
	w.absences = append(w.absences, e.ops.IsEmpty(present), e.ops.AtMostOne(present))
	for _, p := range slices.Backward(present) {
		w.absences = append(w.absences, p.Not())
	}
}
