package text

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

// reading returns what a file holds, and then the codes of its diagnostics.
func reading(file, source string) string {
	p := Read(file, []byte(source))
	Respell(p)
	lines := describe(p)
	for _, d := range p.Diagnostics {
		lines = append(lines, string(d.Code))
	}
	return strings.Join(lines, "|")
}

func expectReadings(t *testing.T, file string, wanted map[string]string) {
	t.Helper()
	for source, want := range wanted {
		if got := reading(file, source); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", source, got, want)
		}
	}
}

func TestRossisDialect(t *testing.T) {
	const inEvent = "machine m|variable x|variable y|ordinary e|"
	event := func(body string) string { return "MACHINE m VARIABLES x y EVENTS EVENT e " + body + " END END" }
	expectReadings(t, "f.eventb", map[string]string{
		"CONTEXT c AXIOMS @a theorem (1)>0 @b\n THEOREM ⊤ THEOREMS @c ⊥ END":   "context c|theorem axiom a: (1)>0|theorem axiom b: ⊤|theorem axiom c: ⊥",
		"Context c Sets S Events Constants k Axioms @a k:S Theorem @t ⊤ End":   "context c|set S|set Events|constant k|axiom a: k∈S|theorem axiom t: ⊤",
		"CONTEXT c SETS S constants k AXIOMS @a k:S END":                       "context c|set S|constant k|axiom a: k∈S",
		"MACHINE m sees c VARIABLES x invariants @i x>0 variant x END":         "machine m|sees c|variable x|invariant i: x>0|variant vrn: x",
		"MACHINE m SEES c variables x EVENTS EVENT e THEN @a x:=1 END END":     "machine m|sees c|variable x|ordinary e|action a: x≔1",
		"Machine m Events Event Initialisation Extends initialisation End End": "machine m|extended ordinary INITIALISATION",
		"context c axioms @a f = %x.x:S|x @b 1 + -k*2 = 2 - -k end":            "context c|axiom a: f = (λx·x∈S∣x)|axiom b: 1 + (−k∗2) = 2 − (−k)",

		"MACHINE m REFINES l EVENTS EVENT e REFINES a STATUS anticipated ANY p WITNESS @q q=p END END": "machine m|refines l|anticipated e|refines a|parameter p|witness q: q=p",

		event("WHERE @g x>0 WITH @p p=1 WITNESS @q q=2"): inEvent + "guard g: x>0|witness p: p=1|witness q: q=2",
		event("THEN skip"):                      strings.TrimSuffix(inEvent, "|"),
		event("THEN @a SKIP // idle\n @b x:=1"): "machine m|variable x|variable y|ordinary e «idle»|action b: x≔1",
		event("THEN x := y\n y :: {1}"):         inEvent + "action act_x: x ≔ y|action act_y: y :∈ {1}|unlabelled-action",
		event("THEN x := f;g; y(x) := 1 skip"):  inEvent + "action act_x: x ≔ f;g|action act_y: y(x) ≔ 1|unlabelled-action",
		event("THEN @act_x y := 1 x :| x'>0"):   inEvent + "action act_x: y ≔ 1|action act_x_: x :∣ x'>0|unlabelled-action",
		event("THEN x, y := y mod 2, x"):        inEvent + "action act_x_y: x, y ≔ y mod 2, x|unlabelled-action",
	})
}

// Each of these files is valid with the word as a name, so it must stay one.
func TestANameOfAValidModelIsNoKeyword(t *testing.T) {
	expectReadings(t, "f.eventb", map[string]string{
		"context c sets S Constants End end":                                         "context c|set S|set Constants|set End",
		"CONTEXT c CONSTANTS k sets AXIOMS @a k =\nsets+1 END":                       "context c|constant k|constant sets|axiom a: k =\nsets+1",
		"context c constants End axioms @a 1=1 or End = 5mod End end":                "context c|constant End|axiom a: 1=1 ∨ End = 5mod End",
		"CONTEXT c CONSTANTS Theorem AXIOMS @a Theorem (1) > 0 END":                  "context c|constant Theorem|axiom a: Theorem (1) > 0",
		`context c constants "theorem" axioms @a theorem - 1 > 0 end`:                "context c|constant theorem|axiom a: theorem − 1 > 0",
		"MACHINE m REFINES l SEES c includes variables VARIABLES records Events END": "machine m|refines l|sees c|sees includes|sees variables|variable records|variable Events",
		"machine m events event initialisation end end":                              "machine m|ordinary initialisation",
		"machine m refines l variables skip events event e refines a status any witness status then @a skip := status + witness end end": "machine m|refines l|variable skip|" +
			"ordinary e|refines a|refines status|parameter witness|parameter status|action a: skip ≔ status + witness",
	})
}

func TestCamilleX(t *testing.T) {
	expectReadings(t, "f.bumx", map[string]string{
		`machine m refines l variables x "the level" ^end invariants @no more:x<3 theorem @t:¬x=4 variant @v: x events
			convergent event e "fill" extends a any p where @g: p:NAT then @a: x:=p with @q: q=p end end`: "machine m|refines l|variable x «the level»|variable end|" +
			"invariant no more: x<3|theorem invariant t: ¬x=4|variant v: x|extended convergent e «fill»|refines a|parameter p|guard g: p∈ℕ|witness q: q=p|action a: x≔p",
		"machine m\nvar x\nvariable y\ninvariant @i: x=y\ntheorem @t: ⊤\nevent e end\nevent f end": "machine m|variable x|variable y|invariant i: x=y|theorem invariant t: ⊤|ordinary e|ordinary f",
		"machine m invariants @t: \"⊤\" theorem\n @u: \"⊥\"\n theorem @v: ⊤ events event e extended anticipated refines a end end": "machine m|" +
			"theorem invariant t: ⊤|invariant u: ⊥|theorem invariant v: ⊤|extended anticipated e|refines a",
	})
	expectReadings(t, "f.BUCX", map[string]string{
		"context c\nset S\nconstants\n set\n k\naxiom @a: k∈set\nend": "context c|set S|constant set|constant k|axiom a: k∈set",
	})
}

func TestAMistakeIsNamedOnce(t *testing.T) {
	for _, test := range []struct{ file, source, want string }{
		{"f.eventb", "mashine m end", `1:1: .*keyword machine\?`},
		{"f.eventb", "MACHINE m VARIBLES x END", `1:11: .*keyword VARIABLES\?`},
		{"f.eventb", "machine m variables x invarients @i ⊤ end", `1:23: .*keyword invariants\?`},
		{"f.eventb", "machine m invariants @i ⊤\nevnts event e end end", `2:1: .*keyword events\?`},
		{"f.eventb", "machine m invariants @i ⊤ theorm @t ⊤ end", `1:27: .*keyword theorem\?`},
		{"f.eventb", "machine m events event a end evnt e end end", `1:30: .*keyword event\?`},
		{"f.eventb", "machine m events event e where @g x>0 thn @a x:=1 end end", `1:39: .*keyword then\?`},
		{"f.eventb", "machine m events event e then @a x:=1 edn end", `1:39: .*keyword end\?`},
		{"f.eventb", "machine m events convergent event e status ordinary end end", `marked as convergent already`},
		{"f.eventb", "context c ax\u200bioms @a ⊤ end", `1:11: .*U\+200B \(zero width space\)`},
		{"f.eventb", "machine m includes n end", `1:11: .*CamilleX's notation for machine inclusion`},
		{"f.eventb", "machine m refines l includes n end", `1:21: .*CamilleX's notation for machine inclusion`},
		{"f.eventb", "context c sets S records record R f: S end", `1:18: .*CamilleX's notation for records`},
		{"f.bumx", "machine m sees c includes n end", `1:18: .*machine inclusion`},
		{"f.bumx", "machine m events event e synchronises n.e end end", `1:26: .*machine inclusion`},
		{"f.bucx", "context c\nconstant k : ℕ\nend", `2:10: .*a declaration with a type`},
		{"f.bumx", "machine m events event e then @a x := 1 end end", `ends with a colon .* @a:`},
		{"f.eventb", "\ufeffpackage(load_event_b_project([],[],[],_Error)).", `1:1: .*export for ProB`},
	} {
		p := Read(test.file, []byte(test.source))
		if len(p.Diagnostics) != 1 || !eventb.HasErrors(p.Diagnostics) || !regexp.MustCompile(test.want).MatchString(p.Diagnostics[0].String()) {
			t.Errorf("%q: got %v, want %s", test.source, p.Diagnostics, test.want)
		}
	}
}

func TestPositionsSurviveTheMarkOfATheoremAndAddedParentheses(t *testing.T) {
	axiom := mustRead(t, "context c axioms @a theorem one + -two = three end").Contexts[0].Axioms[0]
	var columns []int
	for _, word := range []string{"one", "−", "two", "three"} {
		columns = append(columns, axiom.PositionAt(strings.Index(axiom.Formula.Text, word)).Column)
	}
	if got, want := fmt.Sprint(columns), "[29 35 36 42]"; got != want {
		t.Errorf("columns are %s, want %s", got, want)
	}
}
