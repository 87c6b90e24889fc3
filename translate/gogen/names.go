package gogen

// This file turns the user's names and labels into distinct Go identifiers.

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
)

// libraryNames are declared in every generated package, or may be. The names of
// the types of sets of tuples come on top.
const libraryNames = `
	Constants DefaultConstants State Machine New Scope Element Set SetOf FirstN Distinct
	Cross Identity Compose DirectProduct ParallelProduct FirstProjection SecondProjection
	Arrow Relation TotalRelation SurjectiveRelation TotalSurjectiveRelation PartialFunction TotalFunction
	PartialInjection TotalInjection PartialSurjection TotalSurjection Bijection
	Pair Func Tabulate Least Greatest Bool FALSE TRUE BOOL Reason Error
	ErrAxiom ErrInvariant ErrGuard ErrChoice ErrType ErrUndefined ErrOverflow ErrNotFunction
	errors check catch boolOf choose provided add sub mul div mod pow forAllBetween existsBetween`

// listNames come on top of those where the machine needs lists.
const listNames = `
	List ListOf Between Elements Collect Lambda UnionOver Product Subsets Minimum Maximum
	DomainOf RangeOf ConverseOf ImageOf RestrictDomain SubtractDomain RestrictRange SubtractRange
	Override Put Update Composition IsFunction InDomain Apply Lookup ErrTooLarge ErrUnspecified when maxDepth`

// memberNames are those of Machine, and those of the methods that go vet or
// package fmt expect to have a certain signature.
const memberNames = `
	Constants State CheckAxioms CheckInvariants Initialise CheckInitialise
	Error Format GoString GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadFrom ReadRune Scan Seek
	String UnmarshalJSON UnmarshalXML UnreadByte UnreadRune WriteByte WriteTo`

// A namer hands out identifiers that differ from each other and from those of
// the scopes around it.
type namer struct {
	taken map[string]bool
	outer *namer
}

func (n *namer) inner(reserved string) *namer {
	inner := &namer{map[string]bool{}, n}
	for name := range strings.FieldsSeq(reserved) {
		inner.taken[name] = true
	}
	return inner
}

func packageNamer() *namer {
	n := (*namer)(nil).inner(libraryNames)
	for rank := 2; rank <= maxRank; rank++ {
		for _, suffix := range []string{"", "Of", "FromRows"} {
			n.taken[setName(rank)+suffix] = true
		}
	}
	return n
}

func (n *namer) isTaken(name string) bool {
	for ; n != nil; n = n.outer {
		if n.taken[name] {
			return true
		}
	}
	return token.IsKeyword(name) || types.Universe.Lookup(name) != nil
}

// take returns the stem, or the stem and a number, such that it is free both
// alone and after the prefix.
func (n *namer) take(stem, prefix string) string {
	name := stem
	if last := stem[len(stem)-1]; '0' <= last && last <= '9' {
		stem += "_"
	}
	for i := 2; n.isTaken(name) || n.isTaken(prefix+name); i++ {
		name = stem + strconv.Itoa(i)
	}
	n.taken[name], n.taken[prefix+name] = true, true
	return name
}

// takeOr is take, but tries a suffix that says what the name is before it tries numbers.
func (n *namer) takeOr(stem, prefix, suffix string) string {
	if n.isTaken(stem) || n.isTaken(prefix+stem) {
		stem += suffix
	}
	return n.take(stem, prefix)
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func capitalised(word string) string {
	runes := []rune(word)
	runes[0] = unicode.ToUpper(runes[0])
	return string(runes)
}

// exported spells create-account as CreateAccount.
func exported(text string) string {
	var name string
	for _, word := range words(text) {
		name += capitalised(word)
	}
	if !token.IsExported(name) {
		return "X" + name
	}
	return name
}

// typeName spells PHONE_NUMBER as PhoneNumber.
func typeName(carrier string) string {
	if carrier == strings.ToUpper(carrier) {
		carrier = strings.ToLower(carrier)
	}
	return exported(carrier)
}

// unexported spells max_speed as maxSpeed, and speed' as newSpeed.
func unexported(name string) string {
	if stem, primed := strings.CutSuffix(name, "'"); primed {
		return "new" + exported(stem)
	}
	if len(words(name)) == 0 || unicode.IsDigit([]rune(words(name)[0])[0]) {
		return "x" + strings.Join(words(name), "")
	}
	first, rest := words(name)[0], words(name)[1:]
	if runes := []rune(first); first == strings.ToUpper(first) {
		first = strings.ToLower(first)
	} else {
		first = string(unicode.ToLower(runes[0])) + string(runes[1:])
	}
	for _, word := range rest {
		first += capitalised(word)
	}
	return first
}
