package translate_test

import (
	"regexp"
	"testing"
)

func TestACommonMistakeGetsOneMessageThatSaysWhatToWrite(t *testing.T) {
	axiom := func(text string) string { return "context c constants k axioms @k k ∈ ℕ @a " + text + " end" }
	for source, want := range map[string]string{
		"context c sets LAMP = {on, off} axioms @a on ≠ off end": `constants on off, and add the axiom partition\(LAMP, \{on\}, \{off\}\)`,
		"context c constants k=3 axioms @a k > 0 end":            `declare k, and state k=3 in an axiom`,
		"machine m variables x : NAT invariants @i x > 0 end":    `state x ∈ ℕ in an invariant`,

		axiom("k > 0 ∧ k := 1"):          `“≔” makes an assignment.*write “=”`,
		axiom("k ∈ {x·x > 0}"):           `no bar: write \{x·P ∣ x\}`,
		axiom("k ∈ {x : x > 0}"):         `needs a bar: write \{x ∣ P\}`,
		axiom("k ∈ {x ∈ ℕ ∣ x > 0}"):     `write \{x ∣ x ∈ S ∧ P\}`,
		axiom("∅ = {x, y ∣ x > y}"):      `write \{x ↦ y ∣ P\}`,
		axiom("succ ∈ ℤ ⟶ ℤ"):            `U\+27F6.*write “→”`,
		axiom("k – 1 > 0"):               `write “−”`,
		axiom("k ϵ ℕ"):                   `write “∈”`,
		axiom("{k} ≠ Ø"):                 `write “∅”`,
		axiom("（k） = 1"):                 `write “\(”`,
		axiom("k\u200b > 0"):             `U\+200B \(zero width space\): delete it`,
		axiom("k >\u2060 0"):             `U\+2060 \(word joiner\)`,
		axiom("k > 1\u00a0000"):          `U\+00A0 \(no-break space\)`,
		"context c sets \"S\u00a0\" end": `U\+00A0 \(no-break space\)`,

		"context c constants x axioms @a x ∈ ℕ @b х > 0 end":          `cyrillic small letter ha\) where x has U\+0078`,
		"context c constants x\u00ad axioms @a x > 0 end":             `the declared name holds .*U\+00AD`,
		"context c end machine n end machine m sees c includes n end": `CamilleX's notation for machine inclusion`,
		"context c end machine m sees c varibles end":                 `did you mean the keyword variables\?`,

		// What is there already is not suggested.
		"machine pot1 refines pot0 end":                                                                    `no such machine \[`,
		"machine pot1 refines pot0 end machine pot2 refines pot1 end":                                      `no such machine \[`,
		"context size1 end machine m sees size1 size2 end":                                                 `no such context \[`,
		"machine a events event run1 end end machine m refines a events event e refines run1 run2 end end": `to refine \[`,
	} {
		if got := messages(t, oneFile("m.eventb", source), ""); !regexp.MustCompile(`^[^\n]*` + want + `[^\n]*$`).MatchString(got) {
			t.Errorf("%s\ngot  %s\nwant %s", source, got, want)
		}
	}
}
