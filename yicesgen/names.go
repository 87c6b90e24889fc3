package yicesgen

// This file turns the user's names and labels into distinct Yices names.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var reservedWords = strings.Fields(`
	bool int real bitvector scalar tuple true false if ite distinct or and not xor mk-tuple select
	tuple-update update forall exists lambda mk-bv bool-to-bv bit floor ceil abs div mod divides
	is-int let define define-type assert check check-assuming echo push pop reset include exit eval
	help ef-solve dump-context export-to-dimacs reset-stats set-param set-timeout show-implicant
	show-model show-param show-params show-reduced-model show-stats show-timeout
	show-unsat-assumptions show-unsat-core
	BOOL TRUE FALSE int-div int-min int-max int-power state axioms invariant`)

// reservedFamilies start the names of Yices's bit-vector operators, and those of
// the prelude, with a hyphen and perhaps a digit after them.
var reservedFamilies = []string{"bv", "bset", "brel", "bfun"}

// A namer hands out names that differ from each other and from reserved ones.
type namer struct {
	taken map[string]bool
	outer *namer
}

func (n *namer) inner() *namer { return &namer{map[string]bool{}, n} }

func (n *namer) isTaken(name string) bool {
	for ; n != nil; n = n.outer {
		if n.taken[name] {
			return true
		}
	}
	return slices.Contains(reservedWords, name)
}

// take returns a name close to the given text, such that it is also free with
// each of the suffixes.
func (n *namer) take(text string, suffixes ...string) string {
	stem := spelled(text)
	suffixes = append(suffixes, "")
	name := stem
	for i := 2; slices.ContainsFunc(suffixes, func(suffix string) bool { return n.isTaken(name + suffix) }); i++ {
		name = stem + "-" + strconv.Itoa(i)
	}
	for _, suffix := range suffixes {
		n.taken[name+suffix] = true
	}
	return name
}

// spelled keeps the words of a text, with hyphens between them.
func spelled(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\'' })
	if len(words) == 0 {
		return "unnamed"
	}
	if first := []rune(words[0])[0]; unicode.IsDigit(first) || first == '\'' || slices.Contains(reservedFamilies, strings.TrimRight(words[0], "0123456789")) {
		words[0] = "_" + words[0]
	}
	return strings.Join(words, "-")
}

// fileStem replaces what some file system, or an include, would not take as it is.
func fileStem(machine string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == unicode.ReplacementChar || strings.ContainsRune(`<>:"|?*/\`, r) {
			return '_'
		}
		return r
	}, machine)
}
