// Package logic translates Event-B formulas to first-order logic, for sets of
// any size.
//
// A [Store] builds hash-consed terms and keeps them in a normal form. Membership
// in a compound set is unfolded by the table in rules.go, down to membership in
// sets that have no structure. A set used as a value is an uninterpreted
// function of its operands. What unfolding cannot say, about card, finite, min,
// max and arithmetic, is in the table of schemas in lemmas.go.
//
// Every operator is total here. r(x) is a fixed choice from r[{x}], inter(∅) is
// the whole type, and nothing is known of card, min, max, ÷, mod and ^ where
// Event-B leaves them undefined. A formula that is well defined has the same
// truth value in both readings.
package logic

import (
	"errors"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// The operators that terms have besides those of formulas.
const (
	Variable formula.Op = 200 + iota
	// Witness is variable Index of a counterexample to the ∀ in Origin, if
	// there is one.
	Witness
	Ite // if Args[0] then Args[1] else Args[2]
	Distinct
	boundedBelow // the set of integers has a lower bound
	boundedAbove
)

// A Term is a value or a predicate; a predicate is a value of type BOOL. Equal
// terms of one store are one pointer, whatever their bound variables were called.
//
// In normal form, ¬ applies to atoms and ∀ only; there is no ⇒, ⇔ or ∃; a term
// of a product type is a Pair; ℤ and BOOL are Carriers; Plus is
// Int + Σ Coefficients[i]·Args[i]; and LessEq says that its operand is at most 0.
type Term struct {
	Op formula.Op
	// ID numbers the terms of a store from 0.
	ID int32
	// Symbol is not 0 if the term applies an uninterpreted function to Leaves.
	// It then identifies that function.
	Symbol int32
	// Index tells apart the components of a constant or an application whose
	// value is a pair, and the variables of a binder.
	Index int32

	Type   *formula.Type
	Args   []*Term
	Leaves []*Term // Args, with pairs taken apart
	Free   []*Term // the free variables, in order of occurrence
	Origin *Term   // of a Witness

	Name         string   // of a constant
	Int          *big.Int // of a Literal or a Plus
	Coefficients []*big.Int

	bound []*Term // of a Forall or a Comprehension
	// height is the depth of binders within the term. A bound variable is named
	// by the height of its binder, so that no binder inside can capture it.
	height int32
	depth  int32 // of operators within the term
	// rank hashes the structure alone. Ordering by it, and never by ID, keeps a
	// proof independent of what the store was used for before.
	rank uint64

	next *Term // in the same hash bucket
	memo *memo
}

// A memo holds results about a term. Two goroutines that work one out get the same term.
type memo struct{ normal, negation, definition atomic.Pointer[Term] }

// ErrTooLarge is returned when a piece of work outgrows its allowance of terms.
var ErrTooLarge = errors.New("the formula is too large to unfold")

// A Store makes terms. It is for one goroutine at a time; see [Store.Fork].
type Store struct {
	True, False *Term

	table     *termTable
	symbols   map[symbolKey]int32 // those of the table that this store has met
	types     map[*formula.Type]uint64
	work      int
	allowance int          // of work, inside Guard
	stop      func() error // polled inside Guard
}

// The types of the operands follow from a function's result and its first and
// last operands.
type symbolKey struct {
	op                  formula.Op
	index, arity        int32
	result, first, last *formula.Type
}

// NewStore returns an empty store.
func NewStore() *Store {
	s := &Store{table: &termTable{}, symbols: map[symbolKey]int32{}, types: map[*formula.Type]uint64{}}
	s.True = s.intern(Term{Op: formula.True, Type: formula.BooleanType})
	s.False = s.intern(Term{Op: formula.False, Type: formula.BooleanType})
	s.True.memo.negation.Store(s.False)
	s.False.memo.negation.Store(s.True)
	return s
}

// Fork returns a store with the same terms, for another goroutine. Each sees the terms
// that the other makes, and what it has worked out about them.
func (s *Store) Fork() *Store {
	return &Store{True: s.True, False: s.False, table: s.table, symbols: map[symbolKey]int32{}, types: map[*formula.Type]uint64{}}
}

// Len returns the number of terms made so far, by this store and its forks.
func (s *Store) Len() int { return int(s.table.count.Load()) }

// A termTable is what forks share.
type termTable struct {
	count   atomic.Int32
	shards  [64]shard
	symbols sync.Map // from symbolKey to int32
	named   atomic.Int32
}

type shard struct {
	sync.Mutex
	buckets map[uint64]*Term
}

type abort struct{ err error }

// These limits keep recursion off the end of the stack, and the work between two
// polls short.
const (
	maxDepth     = 20_000
	maxVariables = 256 // of one binder, or free in one term
)

// limit ends the work inside [Store.Guard] if a size is above its maximum.
func limit(size, maximum int) {
	if size > maximum {
		panic(abort{ErrTooLarge})
	}
}

// Guard runs build, and cuts it short once it has handled about allowance terms
// or stop returns an error. The store stays usable.
func (s *Store) Guard(allowance int, stop func() error, build func()) (err error) {
	s.work, s.allowance, s.stop = 0, allowance, stop
	defer func() {
		s.stop = nil
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	build()
	return nil
}

func (s *Store) spend(amount int) {
	const pollEvery = 4096
	before := s.work
	if s.work += amount; s.stop == nil || before/pollEvery == s.work/pollEvery {
		return
	}
	limit(s.work, s.allowance)
	if err := s.stop(); err != nil {
		panic(abort{err})
	}
}

// Mix folds a value into a hash.
func Mix(hash, value uint64) uint64 {
	hash = (hash ^ value) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

func hashText(hash uint64, text string) uint64 {
	for i := range len(text) {
		hash = Mix(hash, uint64(text[i]))
	}
	return hash
}

func hashInt(hash uint64, n *big.Int) uint64 {
	for _, word := range n.Bits() {
		hash = Mix(hash, uint64(word))
	}
	return Mix(hash, uint64(n.Sign()+2))
}

func (s *Store) hashType(t *formula.Type) uint64 {
	hash, ok := s.types[t]
	if !ok {
		hash = hashText(1, t.String())
		s.types[t] = hash
	}
	return hash
}

// intern returns the one term of this structure, without normalising it.
func (s *Store) intern(t Term) *Term {
	s.spend(1 + len(t.Args)/4)
	t.rank = hashText(Mix(s.hashType(t.Type), uint64(t.Op)<<48^uint64(t.Index)<<24^uint64(t.height)), t.Name)
	if t.Int != nil {
		t.rank = hashInt(t.rank, t.Int)
	}
	for _, c := range t.Coefficients {
		t.rank = hashInt(t.rank, c)
	}
	if t.Origin != nil {
		t.rank = Mix(t.rank, t.Origin.rank)
	}
	key := t.rank
	for _, arg := range t.Args {
		t.rank, key = Mix(t.rank, arg.rank), Mix(key, uint64(arg.ID))
	}
	shard := &s.table.shards[key%uint64(len(s.table.shards))]
	shard.Lock()
	defer shard.Unlock()
	for old := shard.buckets[key]; old != nil; old = old.next {
		if old.sameStructure(&t) {
			return old
		}
	}
	if shard.buckets == nil {
		shard.buckets = map[uint64]*Term{}
	}
	made := s.complete(t)
	made.next, shard.buckets[key] = shard.buckets[key], made
	return made
}

func (t *Term) sameStructure(u *Term) bool {
	sameInt := func(a, b *big.Int) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }
	return t.Op == u.Op && t.Type == u.Type && t.Index == u.Index && t.Name == u.Name && t.Origin == u.Origin &&
		(t.Op != Variable || t.height == u.height) && slices.Equal(t.Args, u.Args) && slices.Equal(t.bound, u.bound) &&
		sameInt(t.Int, u.Int) && slices.EqualFunc(t.Coefficients, u.Coefficients, sameInt)
}

// complete allocates a new term and fills in its derived fields.
func (s *Store) complete(shape Term) *Term {
	both := &struct {
		Term
		memo
	}{Term: shape}
	t := &both.Term
	t.ID, t.memo = s.table.count.Add(1)-1, &both.memo
	t.Leaves = t.Args
	if slices.ContainsFunc(t.Args, func(arg *Term) bool { return arg.Op == formula.Pair }) {
		t.Leaves = nil
		for _, arg := range t.Args {
			t.Leaves = appendLeaves(t.Leaves, arg)
		}
	}
	for _, arg := range t.Args {
		t.height, t.depth = max(t.height, arg.height), max(t.depth, arg.depth+1)
		if t.Free == nil && t.bound == nil {
			t.Free = slices.Clip(arg.Free)
			continue
		}
		for _, v := range arg.Free {
			if !slices.Contains(t.Free, v) && !slices.Contains(t.bound, v) {
				t.Free = append(t.Free, v)
			}
		}
		limit(len(t.Free), maxVariables)
	}
	limit(int(t.depth), maxDepth)
	if t.Op == Variable {
		t.Free = []*Term{t}
	}
	if len(t.Args) > 0 && !t.isInterpreted() {
		t.Symbol = s.symbol(t)
	}
	return t
}

func appendLeaves(leaves []*Term, t *Term) []*Term {
	if t.Op == formula.Pair {
		return append(leaves, t.Leaves...)
	}
	return append(leaves, t)
}

func (s *Store) symbol(t *Term) int32 {
	key := symbolKey{t.Op, t.Index, int32(len(t.Args)), t.Type, t.Args[0].Type, t.Args[len(t.Args)-1].Type}
	if s.symbols[key] == 0 {
		symbol, _ := s.table.symbols.LoadOrStore(key, s.table.named.Add(1))
		s.symbols[key] = symbol.(int32)
	}
	return s.symbols[key]
}

// isInterpreted reports whether the meaning of t's operator is built in.
func (t *Term) isInterpreted() bool {
	switch t.Op {
	case formula.Not, formula.And, formula.Or, formula.Eq, formula.LessEq, formula.Plus, formula.Pair, Ite, Distinct:
		return true
	default:
		return t.IsBinder()
	}
}

// IsBinder reports whether t is a ∀ or a comprehension. To a solver without
// quantifiers it is a constant.
func (t *Term) IsBinder() bool { return len(t.bound) > 0 }

// IsGround reports whether t has no free variable.
func (t *Term) IsGround() bool { return len(t.Free) == 0 }

// IsOpaque reports whether t is a value whose structure says nothing about it,
// so that membership in it does not unfold.
func (t *Term) IsOpaque() bool {
	switch t.Op {
	case formula.Ident, formula.Apply, Variable, Witness:
		return true
	default:
		return false
	}
}

// Subject returns the position in Leaves of the set that t is about: the set of
// a membership, and otherwise the first operand.
func (t *Term) Subject() int {
	if t.Op == formula.In {
		return len(t.Leaves) - 1
	}
	return 0
}

// tuple builds a value of a type from its components, which are not pairs and
// are numbered from left to right.
func (s *Store) tuple(t *formula.Type, component func(index int32, t *formula.Type) *Term) *Term {
	next := int32(0)
	var build func(*formula.Type) *Term
	build = func(t *formula.Type) *Term {
		if t.Kind == formula.Product {
			return s.pair(build(t.Left), build(t.Right))
		}
		next++
		return component(next-1, t)
	}
	return build(t)
}

func (s *Store) pair(left, right *Term) *Term {
	return s.intern(Term{Op: formula.Pair, Type: formula.ProductType(left.Type, right.Type), Args: []*Term{left, right}})
}

// Constant returns the value of a name.
func (s *Store) Constant(name string, t *formula.Type) *Term {
	return s.tuple(t, func(index int32, t *formula.Type) *Term {
		return s.intern(Term{Op: formula.Ident, Name: name, Index: index, Type: t})
	})
}

// Extremes returns the empty set and the whole of a set type.
func (s *Store) Extremes(t *formula.Type) (empty, whole *Term) {
	return s.intern(Term{Op: formula.Empty, Type: t}), s.whole(t.Elem)
}

// whole returns the set of all values of a type.
func (s *Store) whole(t *formula.Type) *Term {
	set := Term{Op: formula.Carrier, Type: formula.PowerType(t)}
	switch t.Kind {
	case formula.Power:
		set.Op, set.Args = formula.PowerSet, []*Term{s.whole(t.Elem)}
	case formula.Product:
		set.Op, set.Args = formula.Cross, []*Term{s.whole(t.Left), s.whole(t.Right)}
	}
	return s.intern(set)
}

func (t *Term) isWhole() bool {
	switch t.Op {
	case formula.PowerSet:
		return t.Args[0].isWhole()
	case formula.Cross, formula.Relations:
		return t.Args[0].isWhole() && t.Args[1].isWhole()
	default:
		return t.Op == formula.Carrier
	}
}
