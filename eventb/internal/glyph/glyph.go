// Package glyph explains the characters that mislead a reader: those that cannot be seen, and
// those that look like a symbol of the notation and are not.
package glyph

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/runenames"
)

// Name returns a character's code and name, as in "U+00A0 (no-break space)".
func Name(r rune) string {
	name := strings.ToLower(runenames.Name(r))
	if name == "" || unicode.IsControl(r) {
		name = "control character"
	}
	return fmt.Sprintf("%U (%s)", r, strings.Trim(name, "<>"))
}

// IsInvisible reports whether r shows as nothing, or as a plain space without being one.
func IsInvisible(r rune) bool {
	if ' ' <= r && r <= '~' || r == '\t' || r == '\n' {
		return false
	}
	return unicode.In(r, unicode.Cc, unicode.Cf, unicode.Z, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// Invisible names the first invisible character in text and says what to do, or returns "".
func Invisible(text string) string {
	for _, r := range text {
		switch {
		case IsInvisible(r) && unicode.IsSpace(r):
			return "the invisible character " + Name(r) + ": delete it, or write a plain space"
		case IsInvisible(r):
			return "the invisible character " + Name(r) + ": delete it"
		}
	}
	return ""
}

// lookAlikes lists what slides, word processors and LaTeX have in place of the notation's symbols.
var lookAlikes = []struct{ pasted, advice string }{
	{"⟶➔➝➞⭢🡒⇾", "write “→” (-->) for total functions, or “⇒” (=>) for implication"},
	{"⟹⇨⟾", "write “⇒” (=>)"},
	{"⟺≡", "write “⇔” (<=>)"},
	{"⟷⭤", "write “↔” (<->)"},
	{"⟼⤇", "write “↦” (|->)"},
	{"↛⇻", "write “⇸” (+->)"},
	{"←⟵⇐⩴≕", "write “≔” (:=) to assign"},
	{"≜≝≙", "write “=”"},
	{"⋀Λ˄", "write “∧” (&)"},
	{"⋁˅", "write “∨” (or)"},
	{"⌐￢", "write “¬” (not)"},
	{"Ɐ", "write “∀” (!)"},
	{"Ǝ", "write “∃” (#)"},
	{"∄", "write “¬(∃…)”"},
	{"∊ϵεЄє", "write “∈” (:)"},
	{"∋", "write “∈” (:), with its operands swapped"},
	{"⊇⊃", "write “⊆” (<:) or “⊂” (<<:), with the operands swapped"},
	{"⊊", "write “⊂” (<<:)"},
	{"⫅⊑", "write “⊆” (<:)"},
	{"⩽≦", "write “≤” (<=)"},
	{"⩾≧", "write “≥” (>=)"},
	{"‐‑‒–—―﹣", "write “−” (-)"},
	{"⋅∙•⸱・", "write “·” (.) after bound names, or “∗” (*) to multiply"},
	{"⁎⋆✱", "write “∗” (*)"},
	{"⨯✕✖", "write “×” (**) for sets, or “∗” (*) to multiply"},
	{"∕⁄", "write “÷” (/)"},
	{"⧵╲", "write “∖” (\\)"},
	{"…⋯", "write “‥” (..)"},
	{"’‘′´`", "write the prime “'”"},
	{"│ǀ⏐¦", "write “∣” (|)"},
	{"‖", "write “∥” (||)"},
	{"∶", "write “∈” (:)"},
	{"Øø⌀ϕφ", "write “∅” ({})"},
	{"⊲◃◀⊴", "write “◁” (<|)"},
	{"⊳▹▶⊵", "write “▷” (|>)"},
	{"⊕⨁", "write “<+” for override, which is U+E103 in Rodin's files"},
	{"⨂", "write “⊗” (><)"},
	{"○◦", "write “∘” (circ)"},
	{"⨾⨟", "write “;”"},
	{"˜∽⁻", "write “∼” (~) for the converse"},
	{"²³", "write “^” and the exponent"},
	{"₁", "write “1”, as in ℕ1"},
	{"𝔹", "write “BOOL”"},
	{"𝒫℘𝐏", "write “ℙ” (POW)"},
	{"𝜆𝛌", "write “λ” (%)"},
	{"⟙", "write “⊤” (true)"},
	{"⟂⟘", "write “⊥” (false)"},
}

// LookAlike says what to write in place of a word that is one such character, or returns "".
func LookAlike(word string) string {
	runes := []rune(word)
	if len(runes) != 1 {
		return ""
	}
	for _, entry := range lookAlikes {
		if strings.ContainsRune(entry.pasted, runes[0]) {
			return entry.advice
		}
	}
	// The full-width forms of East Asian keyboards.
	if '！' <= runes[0] && runes[0] <= '～' {
		return "write “" + norm.NFKC.String(word) + "”"
	}
	return ""
}
