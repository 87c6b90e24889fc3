package policy

// This file says what it is to comply, and reads a breach out of a run.
//
// A policy complies with an old one if it ends with no permission that the old
// one does not end with, and never holds one that the old one never held.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A claim is one permission, for one holder and one object that may be any.
type claim struct {
	permission     definition
	object, holder *formula.Formula // the object is nil for a plain set
	compared       *formula.Formula // true of the objects that the check is about
	replacements   [][2]*formula.Formula
}

func (c *Check) claims() []claim {
	var claims []claim
	for _, p := range c.permissions {
		cl := claim{permission: p, holder: formula.NewIdent("holder of "+p.name, p.body.Type.Elem), compared: formula.Top}
		t := objectType(p)
		if t != nil {
			cl.object, cl.holder = formula.NewIdent("object of "+p.name, t), formula.NewIdent(cl.holder.Name, p.body.Type.Target())
		}
		named := slices.Clone(c.on)
		for _, pair := range c.replacements {
			if pair[0].Type == t {
				cl.replacements = append(cl.replacements, pair)
			}
			if slices.ContainsFunc(c.on, func(x *formula.Formula) bool { return x.Name == pair[1].Name }) {
				named = append(named, pair[0])
			}
		}
		if named = slices.DeleteFunc(named, func(x *formula.Formula) bool { return x.Type != t }); len(named) > 0 {
			cl.compared = formula.New(formula.In, cl.object, formula.New(formula.Enumeration, named...))
		} else if len(c.on) > 0 {
			continue
		}
		claims = append(claims, cl)
	}
	return claims
}

// witnesses returns the names whose values make the claim a particular one.
func (cl claim) witnesses() []*formula.Formula {
	if cl.object == nil {
		return []*formula.Formula{cl.holder}
	}
	return []*formula.Formula{cl.object, cl.holder}
}

func (cl claim) heldOn(object *formula.Formula) *formula.Formula {
	member := cl.holder
	if object != nil {
		member = formula.New(formula.Pair, object, cl.holder)
	}
	return formula.New(formula.In, member, cl.permission.body)
}

// held is true in the states where the holder has the permission on the object.
func (cl claim) held() *formula.Formula { return cl.heldOn(cl.object) }

// allowed is true in the states of the old policy that justify the claim.
func (cl claim) allowed() *formula.Formula {
	ways := []*formula.Formula{cl.held()}
	for _, pair := range cl.replacements {
		ways = append(ways, formula.Conjoin(formula.New(formula.Eq, cl.object, pair[0]), cl.heldOn(pair[1])))
	}
	return formula.Disjoin(ways...)
}

// across returns a predicate as it is in each of the states, without repeats.
func across(states []*state, p *formula.Formula) []*formula.Formula {
	var all []*formula.Formula
	for _, s := range states {
		all = append(all, s.value(p))
	}
	return slices.CompactFunc(all, formula.Equal)
}

// compliance returns the goal of a compliance check.
func (u *unfolding) compliance() *formula.Formula {
	old, run := u.oldEnd.path(), u.end.path()
	shared := 0
	for shared < min(len(old), len(run)) && old[shared] == run[shared] {
		shared++
	}
	var goals []*formula.Formula
	for _, cl := range u.claims() {
		each(cl.witnesses(), u.declare)
		implies := func(held, allowed *formula.Formula) *formula.Formula {
			return formula.New(formula.Implies, formula.Conjoin(cl.compared, held), allowed)
		}
		goals = append(goals, across(slices.Concat(old, run[shared:]), formula.Defined(cl.permission.body))...)
		goals = append(goals, implies(u.end.value(cl.held()), u.oldEnd.value(cl.allowed())))
		if onTheWay := run[min(shared, len(run)-1) : len(run)-1]; len(onTheWay) > 0 {
			goals = append(goals, implies(formula.Disjoin(across(onTheWay, cl.held())...), formula.Disjoin(across(old, cl.allowed())...)))
		}
	}
	return formula.Conjoin(goals...)
}

// breach replays both policies, and adds them and what the new one gains to the result.
func (t *teller) breach(r *Result) {
	old, run := t.replay(t.old.name, t.oldEnd), t.replay(t.run.name, t.end)
	for _, cl := range t.claims() {
		held, allowed := t.truths(run, cl.held()), t.truths(old, cl.allowed())
		lasts, everAllowed := held[len(held)-1], slices.Contains(allowed, true)
		excess := lasts && !allowed[len(allowed)-1] || slices.Contains(held, true) && !everAllowed
		if !excess || !t.holds(run[0], cl.compared) {
			continue
		}
		gain := Gain{Permission: cl.permission.name, Holder: t.show(run[0], cl.holder), Temporary: !lasts, Kept: everAllowed}
		if cl.object != nil {
			gain.Object = t.show(run[0], cl.object)
		}
		for step := 1; step < len(held); step++ {
			if held[step] && !held[step-1] {
				gain.Step, gain.Call = step, t.run.calls[step-1].text
			}
		}
		t.place(&gain, cl.holder, run[0])
		gain.Sentence, gain.Because = gain.sentence(t.old.name), gain.because()
		r.Gains = append(r.Gains, gain)
	}
	if len(r.Gains) == 0 {
		t.fail(errNotRepeated)
	}
}

// place finds out which of the named sets the holder is in.
func (t *teller) place(gain *Gain, holder *formula.Formula, start values) {
	for _, x := range t.used {
		set := t.meaningOf(x)
		switch {
		case set.Type != formula.PowerType(holder.Type):
		case t.holds(start, formula.New(formula.In, holder, set)):
			gain.In = append(gain.In, x.Name)
		default:
			gain.NotIn = append(gain.NotIn, x.Name)
		}
	}
}

func (g Gain) sentence(old string) string {
	what := g.Permission
	if g.Object != "" {
		what += " on " + g.Object
	}
	text := fmt.Sprintf("%s gains %s at step %d, %s", g.Holder, what, g.Step, g.Call)
	if g.Step == 0 {
		text = g.Holder + " keeps " + what
	}
	switch {
	case g.Temporary:
		text += ", and loses it later"
	case g.Kept:
		text += ", which " + old + " takes away"
	}
	return text
}

func (g Gain) because() string {
	var parts []string
	if len(g.In) > 0 {
		parts = append(parts, "in "+strings.Join(g.In, " and "))
	}
	if len(g.NotIn) > 0 {
		parts = append(parts, "not in "+strings.Join(g.NotIn, " or "))
	}
	if len(parts) == 0 {
		return ""
	}
	return g.Holder + " is " + strings.Join(parts, ", and ")
}
