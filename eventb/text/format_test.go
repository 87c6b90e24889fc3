package text

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func format(t *testing.T, source string, spelling Spelling) string {
	t.Helper()
	once, err := Format("f.eventb", []byte(source), Style{Spelling: spelling})
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	if twice, err := Format("f.eventb", once, Style{Spelling: spelling}); err != nil || string(twice) != string(once) {
		t.Fatalf("a second run (%v) changes\n%s\nto\n%s\nfrom\n%s", err, once, twice, source)
	}
	return string(once)
}

const tidy = `// Two components.

// The first.
context c extends b

sets S

constants
  k // a bound
  f

axioms
  @a k ∈ 1‥9

  // Heading
  theorem @b ∀x, y·x ↦ y ∈ f ⇒ // why
             ¬(x = −y) ∧
               f∼[{y}] ≠ ∅
end // of c

machine m // beside
  refines l
  sees c

variables x

variant k − x

events
  /* One
     block */
  convergent event e extends e
    any p q
    where
      @g p ∈ {z·z > 0 ∣ z ∗ 2} /* inside */ ∪ ℕ
    then
      @a f ≔ f <+ {p ↦ card(S)}
      // nothing more
  end

  event INITIALISATION extends INITIALISATION
  end
end
`

func TestFormatHasOneLayout(t *testing.T) {
	const untidy = `

// Two components.

// The first.
context   c
extends b sets S constants
k, // a bound
f axioms @a k:1 .. 9



		// Heading
theorem   @b ! x,y . x|->y:f=> // why
not (x=- y)&
  f~ [{ y }]/={} end   // of c
machine m // beside
refines l sees c variables
x
variant
k-x events
/* One
   block */
convergent event e
extends e any p, q where @g p:{z.z>0|z*2}/* inside */\/NAT then @a f:=f<+{p|->card (S)}
// nothing more
end event INITIALISATION extends INITIALISATION end end`
	if got := format(t, untidy, Unicode); got != tidy {
		t.Errorf("got\n%s\nwant\n%s", got, tidy)
	}
	ascii := format(t, tidy, ASCII)
	if want := "@b !x, y.x |-> y : f => // why\n             not(x = -y) &"; !strings.Contains(ascii, want) {
		t.Errorf("no %q in\n%s", want, ascii)
	}
	if back := format(t, ascii, Unicode); back != tidy {
		t.Errorf("by way of ASCII it is\n%s", back)
	}
}

func TestFormatKeepsWhatItDoesNotUnderstand(t *testing.T) {
	for source, want := range map[string]string{
		`context c axioms @a   x  ++y:S end`:                                        "  @a x  ++y:S\n",
		`context c axioms @"a b"   "x:{}" end`:                                      `  @"a b" "x:{}"` + "\n",
		`context c constants NAT axioms @a NAT<:ℕ & {  }={} end`:                    "  @a NAT <: ℕ & { } = {}\n",
		`MACHINE m INVARIANTS @t theorem 1∈ℕ END`:                                   "\nINVARIANTS\n  @t theorem 1 : NAT\nEND\n",
		`machine m events event e then x≔1; y≔λa·⊤∣a @s skip end end`:               "      x := 1\n      y := %a.true | a\n      @s skip\n",
		`machine m events event e status convergent begin skip end end`:             "    status convergent\n    begin\n      skip\n",
		"\uFEFFcontext c\r\nend":                                                    "\uFEFFcontext c\r\nend\r\n",
		"\xff\xfec\x00o\x00n\x00t\x00e\x00x\x00t\x00 \x00c\x00 \x00e\x00n\x00d\x00": "\xff\xfec\x00o\x00n\x00t\x00e\x00x\x00t\x00 \x00c\x00\n\x00e\x00n\x00d\x00\n\x00",
	} {
		if got := format(t, source, ASCII); !strings.Contains(got, want) {
			t.Errorf("%q became %q, which lacks %q", source, got, want)
		}
	}
}

func TestFormatRefusesWhatItCannotRead(t *testing.T) {
	for _, source := range []string{"context c axioms @ end", "context c constants x axioms @pos:¬ x = 0 end", "", "\xff"} {
		if got, err := Format("f.eventb", []byte(source), Style{}); err == nil {
			t.Errorf("%q became %q", source, got)
		}
	}
}

// Any white space and comments between the words of a file must survive, and settle at once.
func TestFormatKeepsCommentsWhereverTheyAre(t *testing.T) {
	words := strings.Fields(regexp.MustCompile(`//.*|(?s:/\*.*?\*/)`).ReplaceAllString(tidy, ""))
	gaps := []string{"\n", "\n\n", "\n\t  ", " // c\n", "\n// c\n", "\n\n  // c\n\n", " /* c */ ", "\n/* c\n */\n", "\n/* c */ /* c */ // c\n"}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var source strings.Builder
		for _, word := range words {
			if source.WriteString(word + " "); random.IntN(5) == 0 {
				source.WriteString(gaps[random.IntN(len(gaps))])
			}
		}
		got := format(t, source.String(), Spelling(seed%2))
		comments := regexp.MustCompile(`// c|/\* c`)
		if !slices.Equal(comments.FindAllString(got, -1), comments.FindAllString(source.String(), -1)) {
			t.Fatalf("seed %d: the comments of\n%s\nare not those of\n%s", seed, got, source.String())
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, test := range readings {
		f.Add(test.source)
	}
	f.Add(tidy)
	f.Add(`context c axioms @a "/*" end`)
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := Format("f.eventb", []byte(source), Style{}); err == nil {
			format(t, source, Unicode)
		}
	})
}
