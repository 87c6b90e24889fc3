package rodin

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/text"
)

// expand writes out the core prefix, which the tests abbreviate to a tilde.
func expand(xml string) []byte { return []byte(strings.ReplaceAll(xml, "~", core)) }

// machineFile wraps a body, which starts on line 3, in a root of the given version.
func machineFile(version int, body string) []byte {
	return expand(fmt.Sprintf("<?xml version=\"1.0\"?>\n<~machineFile ~configuration=\"~fwd\" version=\"%d\">\n%s\n</~machineFile>\n", version, body))
}

// oneLine returns a machine as text, with single spaces for all white space.
func oneLine(m *eventb.Machine) string {
	return strings.Join(strings.Fields(string(text.WriteMachine(m, text.Unicode))), " ")
}

func mustRead(t *testing.T, data []byte) *eventb.Machine {
	t.Helper()
	m, diagnostics := ReadMachine("m", "m.bum", data)
	if len(diagnostics) > 0 || m.Condition != eventb.Intact {
		t.Fatalf("condition %d, diagnostics %v", m.Condition, diagnostics)
	}
	return m
}

const everyElement = `<~event name="a" ~label="go" ~extended="false" ~convergence="2">
  <~action name="a" ~label="act" ~assignment="n ≔ p"/>
  <~witness name="a" ~label="q" ~predicate="q = p"/>
  <~guard name="a" ~predicate="p &gt; 0" ~label="grd" ~theorem="true"/>
  <~parameter name="a" ~identifier="p"/><~refinesEvent name="a" ~target="run"/>
</~event>
<~variant name="a" ~expression="n"/>
<!-- <~variable name="b" ~identifier="gone"/> -->
<~invariant name="a" ~label="inv"
   ~predicate='n ∈ ℕ' ~comment="typing"></~invariant>
<~variable name="a" ~identifier="n"/><~seesContext name="a" ~target="c"/><~refinesMachine name="a" ~target="top"/>`

func TestEveryElementIsReadInAnyOrder(t *testing.T) {
	m := mustRead(t, machineFile(5, everyElement))
	want := "machine m refines top sees c variables n invariants @inv n ∈ ℕ // typing variant n events " +
		"anticipated event go refines run any p where theorem @grd p > 0 with @q q = p then @act n ≔ p end end"
	if got := oneLine(m); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	got := fmt.Sprint(m.Pos, m.Events[0].Pos, m.Events[0].Refines[0].Pos, m.Invariants[0].PositionAt(3), m.Variables[0].Pos)
	if want := "m.bum:2:1 m.bum:3:1 m.bum:7:71 m.bum:11:1 m.bum:13:1"; got != want {
		t.Errorf("positions are %s, want %s", got, want)
	}
}

func TestLabelsAreExact(t *testing.T) {
	for written, want := range map[string]string{
		" 1st − try ": " 1st − try ", "a&#10;": "a\n", "a&#9;": "a\t", "a&#13;": "a\r",
		"a\nb\tc\r\nd": "a b c d", "&lt;b&gt; &amp; '>": "<b> & '>",
	} {
		m := mustRead(t, machineFile(5, `<~invariant ~label="`+written+`" ~predicate="⊤"/>`))
		if got := m.Invariants[0].Label; got != want {
			t.Errorf("%q was read as %q, want %q", written, got, want)
		}
	}
}

func TestPluginDataIsSkippedAndListed(t *testing.T) {
	m := mustRead(t, machineFile(5, `<com.example.diagram name="d"><~variable ~identifier="inside"/></com.example.diagram>
		<~variable com.example.unit="m/s" ~identifier="v"/>`))
	if got := oneLine(m); got != "machine m variables v end" {
		t.Errorf("got %s", got)
	}
	if want := []string{"com.example.diagram", "com.example.unit"}; !slices.Equal(m.PluginData, want) {
		t.Errorf("plug-in data is %q, want %q", m.PluginData, want)
	}
}

func TestWhatRodinSkipsGetsAWarning(t *testing.T) {
	const first = `<~variable name="a" ~identifier="x"/>` + "\n"
	for _, skipped := range []string{
		`<~variable name="a" ~identifier="y"/>`,
		`<~guard ~label="g" ~predicate="⊥"/>`,
		`~variable name="b" ~identifier="y"/>`,
	} {
		m, diagnostics := ReadMachine("m", "m.bum", machineFile(5, first+skipped))
		if got := oneLine(m); got != "machine m variables x end" || m.Condition != eventb.Intact {
			t.Errorf("%s: got %s in condition %d", skipped, got, m.Condition)
		}
		if len(diagnostics) != 1 || diagnostics[0].Code != eventb.CodeIgnoredElement || diagnostics[0].Pos.Line != 4 {
			t.Errorf("%s: got %v", skipped, diagnostics)
		}
	}
}

func TestBadFiles(t *testing.T) {
	whole := string(machineFile(5, `<~variable ~identifier="x"/>`))
	for _, test := range []struct {
		data      []byte
		condition eventb.Condition
		want      string
	}{
		{nil, eventb.Unreadable, `^m.bum: .*\[empty-file]`},
		{[]byte(`<?xml version="1.0"?>`), eventb.Unreadable, `\[empty-file]`},
		{[]byte("machine m end"), eventb.Unreadable, `:1:1: .*outside the root`},
		{[]byte(whole[:len(whole)-31]), eventb.Unreadable, `:4: .*ends before its elements are closed`},
		{[]byte(whole[:len(whole)-35]), eventb.Unreadable, `:3:\d+: .*ends inside an attribute`},
		{[]byte(whole + whole), eventb.Unreadable, `:6:1: .*second root`},
		{machineFile(5, `<~event></~guard>`), eventb.Unreadable, `:3: .*closed by`},
		{machineFile(5, `<~invariant ~predicate="1 < 2"/>`), eventb.Unreadable, `:3:\d+: .*write &lt;`},
		{machineFile(5, "\n"+`<~invariant ~predicate="⊤ & ⊤"/>`), eventb.Unreadable, `:4: .*entity`},
		{machineFile(5, `<~invariant ~predicate="⊤" ~predicate="⊥"/>`), eventb.Unreadable, `:3:1: .*given twice`},
		{machineFile(5, `<~variable ~identifier="&secret;"/>`), eventb.Unreadable, `:3: .*&secret;`},
		{expand(`<!DOCTYPE m [<!ENTITY a "b">]><~machineFile/>`), eventb.Unreadable, `:1:1: .*DOCTYPE`},
		{machineFile(5, strings.Repeat("<a>", 1e6)), eventb.Unreadable, `100 levels.*\[file-too-large]`},
		{machineFile(5, strings.Repeat("<a/>", maxElements)), eventb.Unreadable, `500000 elements \[file-too-large]`},
		{machineFile(5, "<a"+strings.Repeat(` b=""`, 1e5)+"/>"), eventb.Unreadable, `100 attributes`},
		{machineFile(5, strings.Repeat("<a"+strings.Repeat(` b=""`, 50)+"/>", maxValues/50)), eventb.Unreadable, `2000000 attributes`},
		{expand(`<~contextFile version="3"/>`), eventb.Unreadable, `not org.eventb.core.machineFile`},
		{machineFile(6, ""), eventb.Unreadable, `:2:1: .*"6".*\[file-version]`},
		{expand(`<~machineFile version="five"/>`), eventb.Unreadable, `\[file-version]`},
		{expand(`<~machineFile version="5"/>`), eventb.Damaged, `\[configuration]`},
		{machineFile(5, `<~event ~label="e" ~extended="false"/>`), eventb.Damaged, `:3:1: error: e: .*convergence is missing`},
		{machineFile(5, `<~invariant ~label="i" ~theorem="yes"/>`), eventb.Damaged, `error: i: .*theorem is "yes"`},
	} {
		m, diagnostics := ReadMachine("m", "m.bum", test.data)
		if len(diagnostics) != 1 || !regexp.MustCompile(test.want).MatchString(diagnostics[0].String()) || m.Condition != test.condition {
			t.Errorf("%.200q: got %v in condition %d, want %s", test.data, diagnostics, m.Condition, test.want)
		}
	}
}

// FuzzReadMachine checks that any file is either refused with an error, or read
// as something that survives being written.
func FuzzReadMachine(f *testing.F) {
	f.Add(machineFile(5, everyElement))
	f.Add(machineFile(0, oldElements))
	f.Add(expand(`<!DOCTYPE a><~machineFile><![CDATA[<]]><?p ?><a b='"'/></~machineFile>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, diagnostics := ReadMachine("m", "m.bum", data)
		if eventb.HasErrors(diagnostics) != (m.Condition != eventb.Intact) {
			t.Fatalf("condition %d with %v", m.Condition, diagnostics)
		}
		written, err := WriteMachine(m)
		if err != nil {
			t.Fatal(err)
		}
		if again := mustRead(t, written); oneLine(again) != oneLine(m) {
			t.Errorf("read %s\nthen %s", oneLine(m), oneLine(again))
		}
	})
}

func TestAnElementEndsWithItsEndTag(t *testing.T) {
	m := mustRead(t, machineFile(5, everyElement))
	got := fmt.Sprint(m.Start, m.End, m.Events[0].Start, m.Events[0].End, m.Events[0].Parameters[0].End, m.Invariants[0].Start, m.Invariants[0].End)
	if got, want := strings.ReplaceAll(got, "m.bum:", ""), "2:1 14:31 3:1 8:25 7:71 11:1 12:99"; got != want {
		t.Errorf("positions are %s, want %s", got, want)
	}
}

func TestANoBreakSpaceInATagIsNamed(t *testing.T) {
	_, diagnostics := ReadMachine("m", "m.bum", machineFile(5, "<~variable\u00a0~identifier=\"x\"/>"))
	if len(diagnostics) != 1 || !regexp.MustCompile(`^m.bum:3:26: .*U\+00A0 \(no-break space\)`).MatchString(diagnostics[0].String()) {
		t.Errorf("got %v", diagnostics)
	}
}
