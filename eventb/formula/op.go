package formula

import (
	"slices"
	"strconv"
)

// An Op is the operator at the root of a formula.
type Op uint8

// The predicates.
const (
	True            Op = iota + 1 // ⊤
	False                         // ⊥
	Not                           // ¬P
	And                           // P ∧ Q ∧ …
	Or                            // P ∨ Q ∨ …
	Implies                       // P ⇒ Q
	Iff                           // P ⇔ Q
	Forall                        // ∀x·P
	Exists                        // ∃x·P
	Eq                            // a = b
	NotEq                         // a ≠ b
	Less                          // a < b
	LessEq                        // a ≤ b
	Greater                       // a > b
	GreaterEq                     // a ≥ b
	In                            // a ∈ s
	NotIn                         // a ∉ s
	ProperSubset                  // s ⊂ t
	NotProperSubset               // s ⊄ t
	Subset                        // s ⊆ t
	NotSubset                     // s ⊈ t
	Finite                        // finite(s)
	Partition                     // partition(s, a, b, …)
)

// The expressions.
const (
	Ident      Op = iota + Partition + 1 // a variable, constant or parameter
	Carrier                              // a carrier set; an Ident until checked
	Literal                              // an integer
	Integers                             // ℤ
	Naturals                             // ℕ
	Naturals1                            // ℕ1
	Booleans                             // BOOL
	TrueValue                            // TRUE
	FalseValue                           // FALSE
	Empty                                // ∅
	Identity                             // id
	Prj1                                 // prj1
	Prj2                                 // prj2
	Pred                                 // pred
	Succ                                 // succ

	Bool        // bool(P)
	Pair        // a ↦ b
	Enumeration // {a, b, …}, possibly {}

	Relations                // s ↔ t
	TotalRelations           // s <<-> t
	SurjectiveRelations      // s <->> t
	TotalSurjectiveRelations // s <<->> t
	PartialFunctions         // s ⇸ t
	TotalFunctions           // s → t
	PartialInjections        // s ⤔ t
	TotalInjections          // s ↣ t
	PartialSurjections       // s ⤀ t
	TotalSurjections         // s ↠ t
	Bijections               // s ⤖ t

	Union           // s ∪ t ∪ …
	Inter           // s ∩ t ∩ …
	Difference      // s ∖ t
	Cross           // s × t
	DomRestriction  // s ◁ r
	DomSubtraction  // s ⩤ r
	RanRestriction  // r ▷ s
	RanSubtraction  // r ⩥ s
	Override        // p <+ q <+ …
	Compose         // p ; q ; …
	BackCompose     // q ∘ p ∘ …
	DirectProduct   // p ⊗ q
	ParallelProduct // p ∥ q

	Interval // a ‥ b
	Plus     // a + b + …
	Minus    // a − b
	Negate   // −a
	Times    // a ∗ b ∗ …
	Divide   // a ÷ b
	Modulo   // a mod b
	Exponent // a ^ b

	Apply    // f(a)
	Image    // r[s]
	Converse // r∼

	Card         // card(s)
	PowerSet     // ℙ(s)
	PowerSet1    // ℙ1(s)
	GeneralUnion // union(s)
	GeneralInter // inter(s)
	Dom          // dom(r)
	Ran          // ran(r)
	Min          // min(s)
	Max          // max(s)

	Comprehension   // {x·P∣E}, {E∣P} and λx·P∣E
	QuantifiedUnion // ⋃x·P∣E
	QuantifiedInter // ⋂x·P∣E

	Extension          // the application of a theory's operator that gives a value
	ExtensionPredicate // and of one that gives a predicate
)

// Tokens have these two, for the infix forms of Extension and ExtensionPredicate.
const (
	infixExpression Op = 198 + iota
	infixPredicate
)

// opCount is the size of the tables. Other packages number operators of their own from 200.
const opCount = 256

// A group is a precedence level. A higher one binds more tightly.
type group uint8

const (
	groupLoosest group = iota
	groupQuantifier
	groupImplication
	groupConnective
	groupNegation
	groupQuantifiedExpression
	groupComparison
	groupPair
	groupAnnotation
	groupExtension
	groupArrow
	groupSet
	groupInterval
	groupSum
	groupProduct
	groupExponent
	groupPostfix
	groupClosed
)

// A shape is where an operator stands among its operands.
type shape uint8

const (
	shapeOther  shape = iota // has a rule of its own in the parser and printer
	shapeAtom                // no operands
	shapeCall                // op(a)
	shapeBinary              // a op b
	shapeChain               // a op b op c, one node
)

type opInfo struct {
	unicode, ascii string
	group          group
	shape          shape
	// signature gives the types of the operands and, after the arrow, of the
	// result. See signature.go. For a chain it is that of one link.
	signature string
}

const (
	arrowSignature      = "Pa Pb>PRab"
	comparisonSignature = "Z Z>"
	inclusionSignature  = "Pa Pa>"
	arithmeticSignature = "Z Z>Z"
	setSignature        = "Pa Pa>Pa"
)

var ops = [opCount]opInfo{
	True:            {"⊤", "true", groupClosed, shapeAtom, ""},
	False:           {"⊥", "false", groupClosed, shapeAtom, ""},
	Not:             {"¬", "not", groupNegation, shapeOther, ""},
	And:             {"∧", "&", groupConnective, shapeChain, ""},
	Or:              {"∨", "or", groupConnective, shapeChain, ""},
	Implies:         {"⇒", "=>", groupImplication, shapeBinary, ""},
	Iff:             {"⇔", "<=>", groupImplication, shapeBinary, ""},
	Forall:          {"∀", "!", groupQuantifier, shapeOther, ""},
	Exists:          {"∃", "#", groupQuantifier, shapeOther, ""},
	Eq:              {"=", "=", groupComparison, shapeBinary, "a a>"},
	NotEq:           {"≠", "/=", groupComparison, shapeBinary, "a a>"},
	Less:            {"<", "<", groupComparison, shapeBinary, comparisonSignature},
	LessEq:          {"≤", "<=", groupComparison, shapeBinary, comparisonSignature},
	Greater:         {">", ">", groupComparison, shapeBinary, comparisonSignature},
	GreaterEq:       {"≥", ">=", groupComparison, shapeBinary, comparisonSignature},
	In:              {"∈", ":", groupComparison, shapeBinary, "a Pa>"},
	NotIn:           {"∉", "/:", groupComparison, shapeBinary, "a Pa>"},
	ProperSubset:    {"⊂", "<<:", groupComparison, shapeBinary, inclusionSignature},
	NotProperSubset: {"⊄", "/<<:", groupComparison, shapeBinary, inclusionSignature},
	Subset:          {"⊆", "<:", groupComparison, shapeBinary, inclusionSignature},
	NotSubset:       {"⊈", "/<:", groupComparison, shapeBinary, inclusionSignature},
	Finite:          {"finite", "finite", groupClosed, shapeCall, "Pa>"},
	Partition:       {"partition", "partition", groupClosed, shapeCall, "Pa>"},

	Ident:      {"", "", groupClosed, shapeOther, ""},
	Carrier:    {"", "", groupClosed, shapeOther, ""},
	Literal:    {"", "", groupClosed, shapeOther, ">Z"},
	Integers:   {"ℤ", "INT", groupClosed, shapeAtom, ">PZ"},
	Naturals:   {"ℕ", "NAT", groupClosed, shapeAtom, ">PZ"},
	Naturals1:  {"ℕ1", "NAT1", groupClosed, shapeAtom, ">PZ"},
	Booleans:   {"BOOL", "BOOL", groupClosed, shapeAtom, ">PB"},
	TrueValue:  {"TRUE", "TRUE", groupClosed, shapeAtom, ">B"},
	FalseValue: {"FALSE", "FALSE", groupClosed, shapeAtom, ">B"},
	Empty:      {"∅", "{}", groupClosed, shapeAtom, ">Pa"},
	Identity:   {"id", "id", groupClosed, shapeAtom, ">Raa"},
	Prj1:       {"prj1", "prj1", groupClosed, shapeAtom, ">RXaba"},
	Prj2:       {"prj2", "prj2", groupClosed, shapeAtom, ">RXabb"},
	Pred:       {"pred", "pred", groupClosed, shapeAtom, ">RZZ"},
	Succ:       {"succ", "succ", groupClosed, shapeAtom, ">RZZ"},

	Bool:        {"bool", "bool", groupClosed, shapeCall, ">B"},
	Pair:        {"↦", "|->", groupPair, shapeBinary, "a b>Xab"},
	Enumeration: {"", "", groupClosed, shapeOther, "a>Pa"},

	Relations:                {"↔", "<->", groupArrow, shapeBinary, arrowSignature},
	TotalRelations:           {"\ue100", "<<->", groupArrow, shapeBinary, arrowSignature},
	SurjectiveRelations:      {"\ue101", "<->>", groupArrow, shapeBinary, arrowSignature},
	TotalSurjectiveRelations: {"\ue102", "<<->>", groupArrow, shapeBinary, arrowSignature},
	PartialFunctions:         {"⇸", "+->", groupArrow, shapeBinary, arrowSignature},
	TotalFunctions:           {"→", "-->", groupArrow, shapeBinary, arrowSignature},
	PartialInjections:        {"⤔", ">+>", groupArrow, shapeBinary, arrowSignature},
	TotalInjections:          {"↣", ">->", groupArrow, shapeBinary, arrowSignature},
	PartialSurjections:       {"⤀", "+>>", groupArrow, shapeBinary, arrowSignature},
	TotalSurjections:         {"↠", "->>", groupArrow, shapeBinary, arrowSignature},
	Bijections:               {"⤖", ">->>", groupArrow, shapeBinary, arrowSignature},

	Union:           {"∪", `\/`, groupSet, shapeChain, setSignature},
	Inter:           {"∩", `/\`, groupSet, shapeChain, setSignature},
	Difference:      {"∖", `\`, groupSet, shapeBinary, setSignature},
	Cross:           {"×", "**", groupSet, shapeBinary, "Pa Pb>Rab"},
	DomRestriction:  {"◁", "<|", groupSet, shapeBinary, "Pa Rab>Rab"},
	DomSubtraction:  {"⩤", "<<|", groupSet, shapeBinary, "Pa Rab>Rab"},
	RanRestriction:  {"▷", "|>", groupSet, shapeBinary, "Rab Pb>Rab"},
	RanSubtraction:  {"⩥", "|>>", groupSet, shapeBinary, "Rab Pb>Rab"},
	Override:        {"\ue103", "<+", groupSet, shapeChain, "Rab Rab>Rab"},
	Compose:         {";", ";", groupSet, shapeChain, "Rab Rbc>Rac"},
	BackCompose:     {"∘", "circ", groupSet, shapeChain, "Rbc Rab>Rac"},
	DirectProduct:   {"⊗", "><", groupSet, shapeBinary, "Rab Rac>RaXbc"},
	ParallelProduct: {"∥", "||", groupSet, shapeBinary, "Rac Rbd>RXabXcd"},

	Interval: {"‥", "..", groupInterval, shapeBinary, "Z Z>PZ"},
	Plus:     {"+", "+", groupSum, shapeChain, arithmeticSignature},
	Minus:    {"−", "-", groupSum, shapeBinary, arithmeticSignature},
	Negate:   {"−", "-", groupSum, shapeOther, "Z>Z"},
	Times:    {"∗", "*", groupProduct, shapeChain, arithmeticSignature},
	Divide:   {"÷", "/", groupProduct, shapeBinary, arithmeticSignature},
	Modulo:   {"mod", "mod", groupProduct, shapeBinary, arithmeticSignature},
	Exponent: {"^", "^", groupExponent, shapeBinary, arithmeticSignature},

	Apply:    {"", "", groupPostfix, shapeOther, "Rab a>b"},
	Image:    {"", "", groupPostfix, shapeOther, "Rab Pa>Pb"},
	Converse: {"∼", "~", groupPostfix, shapeOther, "Rab>Rba"},

	Card:         {"card", "card", groupClosed, shapeCall, "Pa>Z"},
	PowerSet:     {"ℙ", "POW", groupClosed, shapeCall, "Pa>PPa"},
	PowerSet1:    {"ℙ1", "POW1", groupClosed, shapeCall, "Pa>PPa"},
	GeneralUnion: {"union", "union", groupClosed, shapeCall, "PPa>Pa"},
	GeneralInter: {"inter", "inter", groupClosed, shapeCall, "PPa>Pa"},
	Dom:          {"dom", "dom", groupClosed, shapeCall, "Rab>Pa"},
	Ran:          {"ran", "ran", groupClosed, shapeCall, "Rab>Pb"},
	Min:          {"min", "min", groupClosed, shapeCall, "PZ>Z"},
	Max:          {"max", "max", groupClosed, shapeCall, "PZ>Z"},

	Comprehension:   {"", "", groupClosed, shapeOther, "a>Pa"},
	QuantifiedUnion: {"⋃", "UNION", groupQuantifiedExpression, shapeOther, "Pa>Pa"},
	QuantifiedInter: {"⋂", "INTER", groupQuantifiedExpression, shapeOther, "Pa>Pa"},

	Extension:          {"", "", groupClosed, shapeOther, ""},
	ExtensionPredicate: {"", "", groupClosed, shapeOther, ""},
	infixExpression:    {"", "", groupExtension, shapeBinary, ""},
	infixPredicate:     {"", "", groupComparison, shapeBinary, ""},
}

// A class is what an operator makes, and of what.
type class uint8

const (
	expressionOfValues class = iota
	expressionOfPredicate
	predicateOfValues
	predicateOfPredicates
)

var classes = func() (all [opCount]class) {
	for c, members := range map[class][]Op{
		expressionOfPredicate: {Bool},
		predicateOfPredicates: {True, False, Not, And, Or, Implies, Iff, Forall, Exists},
		predicateOfValues: {Eq, NotEq, Less, LessEq, Greater, GreaterEq, In, NotIn,
			ProperSubset, NotProperSubset, Subset, NotSubset, Finite, Partition, ExtensionPredicate},
	} {
		for _, op := range members {
			all[op] = c
		}
	}
	return all
}()

// setFollowers lists, for a set operator, those that may follow it without
// parentheses.
var setFollowers = map[Op][]Op{
	Union:          {Union},
	Inter:          {Inter, Difference, RanRestriction, RanSubtraction},
	Compose:        {Compose, RanRestriction, RanSubtraction},
	BackCompose:    {BackCompose},
	Override:       {Override},
	Cross:          {Cross},
	DomRestriction: {Inter, Difference, Compose, DirectProduct, RanRestriction, RanSubtraction},
	DomSubtraction: {Inter, Difference, Compose, DirectProduct, RanRestriction, RanSubtraction},
}

// mayFollow reports whether a first b second c is legal, for two infix
// operators of one group. It then means (a first b) second c.
func mayFollow(first, second Op) bool {
	switch ops[first].group {
	case groupConnective:
		return first == second
	case groupPair, groupSum, groupProduct:
		return true
	default:
		return slices.Contains(setFollowers[first], second)
	}
}

// unspelled describes the operators that have no symbol of their own.
var unspelled = map[Op]string{
	Ident: "identifier", Carrier: "carrier set", Literal: "integer", Enumeration: "set enumeration",
	Apply: "function application", Image: "relational image", Comprehension: "set comprehension",
	Extension: "operator of a theory", ExtensionPredicate: "predicate of a theory",
	infixExpression: "operator of a theory", infixPredicate: "predicate of a theory",
}

// String returns the operator's symbol, or a description if it has none.
func (op Op) String() string {
	if name, ok := unspelled[op]; ok {
		return name
	}
	if ops[op].unicode == "" {
		return "operator" + strconv.Itoa(int(op))
	}
	return ops[op].unicode
}

// IsPredicate reports whether op makes a predicate.
func (op Op) IsPredicate() bool {
	return classes[op] == predicateOfValues || classes[op] == predicateOfPredicates
}

// IsArrow reports whether op is ↔ or one of the ten other sets of relations.
func (op Op) IsArrow() bool { return ops[op].group == groupArrow }

// An Arrow is what a set of relations asks of its members.
type Arrow struct {
	Total      bool // the domain is the whole left set
	Surjective bool // the range is the whole right set
	Functional bool
	Injective  bool
}

var arrows = [opCount]Arrow{
	TotalRelations:           {Total: true},
	SurjectiveRelations:      {Surjective: true},
	TotalSurjectiveRelations: {Total: true, Surjective: true},
	PartialFunctions:         {Functional: true},
	TotalFunctions:           {Functional: true, Total: true},
	PartialInjections:        {Functional: true, Injective: true},
	TotalInjections:          {Functional: true, Injective: true, Total: true},
	PartialSurjections:       {Functional: true, Surjective: true},
	TotalSurjections:         {Functional: true, Surjective: true, Total: true},
	Bijections:               {Functional: true, Injective: true, Surjective: true, Total: true},
}

// Arrow returns the properties of a set of relations. ↔ has none.
func (op Op) Arrow() Arrow { return arrows[op] }

// takesPredicates reports whether the operands of an operator that is not a
// binder are predicates.
func (op Op) takesPredicates() bool {
	return classes[op] == predicateOfPredicates || classes[op] == expressionOfPredicate
}
