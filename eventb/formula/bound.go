package formula

// A Bound is the statement ∃b·∀x·x∈Set ⇒ b Comparison x, where Set mentions
// neither name. With ≤ and ≥ it is what [WD] asks of min and max.
type Bound struct {
	Set *Formula
	// Comparison is <, ≤, > or ≥.
	Comparison Op
	// Mirrored says that it is written x Comparison b.
	Mirrored bool
}

// AsBound reports whether f says that a set of integers has a bound.
func AsBound(f *Formula) (Bound, bool) {
	if f.Op != Exists || len(f.Bound) != 1 || f.Args[0].Op != Forall || len(f.Args[0].Bound) != 1 || f.Args[0].Args[0].Op != Implies {
		return Bound{}, false
	}
	b, x, body := f.Bound[0].Name, f.Args[0].Bound[0].Name, f.Args[0].Args[0]
	member, order := body.Args[0], body.Args[1]
	is := func(f *Formula, name string) bool { return f.Op == Ident && f.Name == name }
	if b == x || member.Op != In || !is(member.Args[0], x) || Mentions(member.Args[1], b) || Mentions(member.Args[1], x) {
		return Bound{}, false
	}
	switch order.Op {
	case Less, LessEq, Greater, GreaterEq:
		mirrored := is(order.Args[0], x) && is(order.Args[1], b)
		if mirrored || is(order.Args[0], b) && is(order.Args[1], x) {
			return Bound{member.Args[1], order.Op, mirrored}, true
		}
	}
	return Bound{}, false
}
