// Package closure compiles the operations of package lower to Go closures over machine words.
// It is that package's third back end, beside Go and Yices.
//
// A closure either gives the value that the evaluator would, or sets [Frame.Failed]: the
// formula is undefined, an integer overflows, or a set or a loop is too long. It never says
// which, so whoever calls it asks the evaluator then.
package closure

import (
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate/lower"
)

type (
	// A Test is a compiled predicate.
	Test func(*Frame) bool
	// A List is a compiled expression. It returns a set's rows, or the one row of any other
	// value. They must not be changed, and last until the frame is released.
	List func(*Frame) []int64
)

// A Word is a compiled expression of one word. The simplest need no call.
type Word struct {
	call func(*Frame) int64
	slot int   // in the frame; slot 0 is always zero
	plus int64 // added to that
	cell *cell // a short cut to what call gives, if there is one
}

// Of returns the word's value.
func (w *Word) Of(f *Frame) int64 {
	if w.call != nil {
		return w.call(f)
	}
	return f.Words[w.slot] + w.plus
}

func computed(call func(*Frame) int64) *Word { return &Word{call: call} }

// A Layout says where the values of names are. It must not change once it has a frame.
type Layout struct {
	Table     *words.Table
	Sizes     map[string]int     // of the carrier sets
	Constants map[string][]int64 // as [words.Codec.Encode] gives them
	slots     map[place]int
	words     int
	sets      int
}

// Events may have parameters of one name and different types.
type place struct {
	name string
	t    *formula.Type
}

// maxLocals is the room for the words of bound variables, which come first in a frame.
const maxLocals = 128

// Slot returns where a name is kept: in [Frame.Sets] for a set, and from there on in
// [Frame.Words] for any other value.
func (l *Layout) Slot(name string, t *formula.Type) int {
	slot, ok := l.slots[place{name, t}]
	if ok {
		return slot
	}
	if t.Kind == formula.Power {
		slot, l.sets = l.sets, l.sets+1
	} else {
		slot, l.words = maxLocals+l.words, l.words+words.Width(t)
	}
	if l.slots == nil {
		l.slots = map[place]int{}
	}
	l.slots[place{name, t}] = slot
	return slot
}

// A Program is a compiled formula. It has Test if that is a predicate, and otherwise List,
// and Word too if the value is one word and no set.
type Program struct {
	Test Test
	List List
	Word *Word
}

// Compile compiles a formula, or says why it cannot. If total is set, the formula is known
// to be defined wherever it will be run. It is safe for concurrent use.
func (l *Layout) Compile(f *formula.Formula, total bool) (p Program, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			p, err = Program{}, r
		default:
			panic(r)
		}
	}()
	f.Inspect(checkKinds)
	e, err := lower.Listing{Sizes: l.Sizes, Total: total}.Formula(f)
	if err != nil {
		return p, err
	}
	c := &compiler{Layout: l, total: total, locals: map[*lower.Expr]int{}, used: 1, needs: map[*lower.Expr][]*lower.Expr{}}
	switch {
	case e.Type == nil:
		p.Test = c.test(e)
	case e.Type.Kind == formula.Power:
		p.List = c.set(e)
	default:
		row := c.row(e)
		if p.List = gather(row); len(row) == 1 {
			p.Word = row[0]
		}
	}
	return p, nil
}

// checkKinds refuses the operators and types that are not of the core language.
func checkKinds(f *formula.Formula) bool {
	if f.Op > formula.QuantifiedInter {
		refuse("the operators of theories are not compiled")
	}
	for _, x := range append([]*formula.Formula{f}, f.Bound...) {
		if x.Type != nil && !words.CanHold(x.Type) {
			refuse("values of type %v are not compiled", x.Type)
		}
	}
	return true
}

type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) { panic(refusal(fmt.Sprintf(format, args...))) }

type compiler struct {
	*Layout
	total  bool                // nothing here can be undefined, so a loop may stop early
	locals map[*lower.Expr]int // the slots of the bound variables
	used   int                 // slots, by them
	needs  map[*lower.Expr][]*lower.Expr
	spare  *Frame // for what is worked out while compiling
}

// slotOf returns the slot of a name that is no constant.
func (c *compiler) slotOf(e *lower.Expr) int {
	slot, ok := c.slots[place{e.Name, e.Type}]
	if e.Op == lower.Local {
		slot, ok = c.locals[e]
	}
	if !ok {
		refuse("%s has no words", e.Name)
	}
	return slot
}

// inputs returns the variables that e reads, constants aside. Any one of the state stands for them all.
func (c *compiler) inputs(e *lower.Expr) []*lower.Expr {
	list, done := c.needs[e]
	if done {
		return list
	}
	if _, constant := c.Constants[e.Name]; e.Op == lower.Local || e.Op == lower.Variable && !constant {
		list = append(list, e)
	}
	for _, arg := range e.Args {
		for _, x := range c.inputs(arg) {
			alike := func(y *lower.Expr) bool { return y == x || x.Op == lower.Variable && y.Op == lower.Variable }
			if x != e.Bound && !slices.ContainsFunc(list, alike) {
				list = append(list, x)
			}
		}
	}
	c.needs[e] = list
	return list
}

// settle works out an expression that reads no variable, unless that fails.
func settle[T any](c *compiler, e *lower.Expr, run func(*Frame) T) (value T, ok bool) {
	if len(c.inputs(e)) > 0 {
		return value, false
	}
	if c.spare == nil {
		c.spare = &Frame{Words: make([]int64, maxLocals), table: c.Table}
	}
	c.spare.Start()
	value = run(c.spare)
	return value, !c.spare.Failed
}

// within compiles the body of a binder, with slots for its variable.
func (c *compiler) within(binder *lower.Expr, compile func(body *lower.Expr)) (slot int) {
	slot = c.used
	if c.used += words.Width(binder.Bound.Type); c.used > maxLocals {
		refuse("it binds too many variables")
	}
	outer, nested := c.locals[binder.Bound]
	c.locals[binder.Bound] = slot
	compile(binder.Args[len(binder.Args)-1])
	if delete(c.locals, binder.Bound); nested {
		c.locals[binder.Bound] = outer
	}
	c.used = slot
	return slot
}

// checked compiles the two operands of a Checked. The second cannot be undefined.
func checked[T any](c *compiler, e *lower.Expr, compile func(*lower.Expr) T) (Test, T) {
	outer := c.total
	defer func() { c.total = outer }()
	c.total = true
	return c.test(e.Args[0]), compile(e.Args[1])
}
