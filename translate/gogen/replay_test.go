package gogen

// This file replays scenarios through the generated Go and the generated Yices.

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/yicesgen"
)

func replay(t *testing.T, scenarios ...*scenario) {
	t.Helper()
	replayInGo(t, scenarios)
	for _, s := range scenarios {
		if !s.goOnly {
			s.replayInYices()
		}
	}
}

func write(t *testing.T, dir string, files ...output.File) {
	t.Helper()
	if _, err := (output.Set{Dir: dir, Files: files}).Write(t.Context()); err != nil {
		t.Fatal(err)
	}
}

// parts returns the elements and integers of nested pairs, and any sets among them.
func parts(v eval.Value) []eval.Value {
	if p, ok := v.(eval.Pair); ok {
		return append(parts(p.Left), parts(p.Right)...)
	}
	return []eval.Value{v}
}

// entries returns the first keys of a table, and its values there as [lower.Entry] has them.
func entries(table eval.Value) (keys, values []eval.Value) {
	for _, m := range table.(*eval.Set).Members() {
		key, value := parts(m.(eval.Pair).Left), m.(eval.Pair).Right
		if len(key) > 1 {
			rest := key[1]
			for _, next := range key[2:] {
				rest = eval.Pair{Left: rest, Right: next}
			}
			value = eval.NewSet(eval.Pair{Left: rest, Right: value})
		}
		if last := len(keys) - 1; last >= 0 && keys[last] == key[0] {
			values[last] = eval.NewSet(slices.Concat(values[last].(*eval.Set).Members(), value.(*eval.Set).Members())...)
		} else {
			keys, values = append(keys, key[0]), append(values, value)
		}
	}
	return keys, values
}

func plain(v eval.Value) string { return strings.Replace(v.String(), "−", "-", 1) }

// A notation writes values in one language.
type notation struct {
	pair  func(t *formula.Type, left, right string) string
	empty func(t *formula.Type) string
	with  func(t *formula.Type, set string, tuple []string) string
	put   func(t *formula.Type, table, key, value string) string
}

func (n notation) value(v eval.Value, t *formula.Type) string {
	switch lower.ShapeOf(t) {
	case lower.Tuple:
		return n.pair(t, n.value(v.(eval.Pair).Left, t.Left), n.value(v.(eval.Pair).Right, t.Right))
	case lower.Bits:
		text := n.empty(t)
		for _, m := range v.(*eval.Set).Members() {
			var tuple []string
			for _, x := range parts(m) {
				tuple = append(tuple, plain(x))
			}
			text = n.with(t, text, tuple)
		}
		return text
	case lower.Table:
		text := n.empty(t)
		_, inner := lower.Entry(t)
		keys, values := entries(v)
		for i, key := range keys {
			text = n.put(t, text, plain(key), n.value(values[i], inner))
		}
		return text
	default:
		return plain(v)
	}
}

func (n notation) arguments(s step) (texts []string) {
	names, _ := inputs(s.event)
	for i, x := range names {
		texts = append(texts, n.value(s.arguments[i], x.Type))
	}
	return texts
}

// printed is how the generated Go prints values.
var printed = notation{
	pair:  func(_ *formula.Type, left, right string) string { return "(" + left + " ↦ " + right + ")" },
	empty: func(*formula.Type) string { return "∅" },
	with: func(_ *formula.Type, set string, tuple []string) string {
		return appended(set, strings.Join(tuple, " ↦ "))
	},
	put: func(_ *formula.Type, table, key, value string) string { return appended(table, key+" ↦ "+value) },
}

func appended(set, member string) string {
	if set == "∅" {
		return "{" + member + "}"
	}
	return strings.TrimSuffix(set, "}") + ", " + member + "}"
}

// driver reports each step on a line, as wantFromGo does.
const driver = `
func report(m *Machine, err error) {
	var failure Error
	var broken []string
	errors.As(err, &failure)
	if all, ok := m.CheckInvariants().(interface{ Unwrap() []error }); ok {
		for _, e := range all.Unwrap() {
			broken = append(broken, e.(Error).Label)
		}
	}
	fmt.Printf("%q %s %q %v\n", failure.Label, string(failure.Reason), broken, m.State)
}
`

func (s *scenario) wantFromGo(next step) string {
	label, reason := "", ""
	var refusal *animate.Refusal
	switch {
	case errors.As(next.err, &refusal) && refusal.Role == translate.RoleGuard:
		label, reason = refusal.Clause.Label, "the guard is false"
	case refusal != nil:
		label, reason = refusal.Clause.Label, "the action does not allow the chosen value"
	case errors.Is(next.err, errNotFunction):
		label, reason = next.event.Actions[0].Label, "the action gives a relation that is not a function"
	case next.err != nil:
		reason = "a formula is not well defined"
	}
	var broken, values []string
	for _, invariant := range next.broken {
		broken = append(broken, invariant.Label)
	}
	for _, x := range s.machine.Variables {
		values = append(values, printed.value(next.after[x.Name], x.Type))
	}
	return fmt.Sprintf("%q %s %q {%s}", label, reason, broken, strings.Join(values, " "))
}

// goFiles returns the generated package, with a function Replay that takes the steps.
func (s *scenario) goFiles() []output.File {
	files, err := Generate(s.machine, lower.Scope{Size: s.scope}, "generated")
	if err != nil {
		s.t.Fatal(err)
	}
	lowered, _ := lower.New(s.machine, lower.Scope{Size: s.scope}, lower.Target{Accept: accept}) // as Generate just did
	g := newGenerator(lowered, "generated")
	source := notation{
		pair:  func(t *formula.Type, left, right string) string { return g.goType(t) + "{" + left + ", " + right + "}" },
		empty: func(t *formula.Type) string { return g.goType(t) + "{}" },
		with: func(_ *formula.Type, set string, tuple []string) string {
			return set + ".With(" + strings.Join(tuple, ", ") + ")"
		},
		put: func(_ *formula.Type, table, key, value string) string {
			return table + ".Put(" + key + ", " + value + ")"
		},
	}
	g.line("package generated\nimport (\"errors\"; \"fmt\")\n%s\nfunc Replay() {", driver)
	g.line("m, err := New(%s)\nif err != nil { panic(err) }\nreport(m, nil)", strings.Join(append([]string{"DefaultConstants()"}, source.arguments(s.steps[0])...), ", "))
	for _, next := range s.steps[1:] {
		g.line("func() { report(m, m.%s(%s)) }()", g.steps[next.event], strings.Join(source.arguments(next), ", "))
	}
	g.line("}")
	return append(files, output.File{Name: "replay.go", Data: []byte(g.out.String())})
}

func goCommand(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%.4000s", args[0], err, out)
	}
	return string(out)
}

// vet runs go vet on the generated package.
func (s *scenario) vet() *scenario {
	dir, files := s.t.TempDir(), s.goFiles()
	files[len(files)-1] = goModule
	write(s.t, dir, files...)
	goCommand(s.t, dir, "vet", ".")
	return s
}

var goModule = output.File{Name: "go.mod", Data: []byte("module replay\n\ngo 1.24\n")}

func replayInGo(t *testing.T, scenarios []*scenario) {
	t.Helper()
	dir := t.TempDir()
	var imports, calls string
	for i, s := range scenarios {
		name := fmt.Sprint("p", i)
		write(t, filepath.Join(dir, name), s.goFiles()...)
		imports, calls = imports+"import "+name+" \"replay/"+name+"\"\n", calls+name+".Replay()\n"
	}
	write(t, dir, goModule, output.File{Name: "main.go", Data: []byte("package main\n" + imports + "func main() {\n" + calls + "}\n")})
	lines := strings.Split(goCommand(t, dir, "run", "-gcflags=replay/...=-N -l", "."), "\n")
	for _, s := range scenarios {
		for i, next := range s.steps {
			if want := s.wantFromGo(next); lines[i] != want {
				t.Errorf("Go, %s:\n got %s\nwant %s", s.describe(i), lines[i], want)
				break
			}
		}
		lines = lines[len(s.steps):]
	}
}

func (s *scenario) describe(i int) string {
	next := s.steps[i]
	text := fmt.Sprintf("%s at scope %d, step %d, %q%v", s.machine.Name, s.scope, i, next.event.Label, next.arguments)
	for _, action := range next.event.Actions {
		text += "; " + action.Assignment.String()
	}
	return text
}

func (s *scenario) replayInYices() {
	t, dir := s.t, s.t.TempDir()
	code, err := yicesgen.Generate([]*translate.Machine{s.machine}, lower.Scope{Size: s.scope})
	if err != nil {
		t.Fatal(err)
	}
	m := code.Machines[0]
	sort := func(typ *formula.Type) string { name, _ := m.Sort(typ); return name } // Yices would reject an empty name
	source := notation{
		pair:  func(_ *formula.Type, left, right string) string { return "(mk-tuple " + left + " " + right + ")" },
		empty: func(t *formula.Type) string { return sort(t) + "-empty" },
		with: func(t *formula.Type, set string, tuple []string) string {
			return fmt.Sprintf("(%[1]s-union %s (%[1]s-singleton %[3]s))", sort(t), set, strings.Join(tuple, " "))
		},
		put: func(t *formula.Type, table, key, value string) string {
			return fmt.Sprintf("(%s-put %s %s %s)", sort(t), table, key, value)
		},
	}
	script := []string{fmt.Sprintf("(include %q)", m.File)}
	for _, x := range slices.Concat(s.machine.Sets(), s.machine.Constants()) {
		if m.Name(x.Name) != "" {
			script = append(script, fmt.Sprintf("(assert (= %s %s))", m.Name(x.Name), source.value(s.constants[x.Name], x.Type)))
		}
	}
	script = append(script, "(check) (eval axioms)")
	wants, asked := []string{"sat", "true"}, []int{0, 0}
	ask := func(i int, want bool, question string) {
		script, wants, asked = append(script, "(eval "+question+")"), append(wants, fmt.Sprint(want)), append(asked, i)
	}
	state := ""
	for i, next := range s.steps {
		if errors.Is(next.err, eval.ErrUndefined) {
			continue // Yices gives it some value
		}
		ask(i, next.err == nil, m.Precondition(next.event, state, source.arguments(next)...))
		if next.err != nil {
			continue
		}
		before := state
		var values []string
		for _, x := range s.machine.Variables {
			if i > 0 && next.after[x.Name] == s.steps[i-1].after[x.Name] {
				values = append(values, "("+m.Name(x.Name)+" "+before+")")
			} else {
				values = append(values, source.value(next.after[x.Name], x.Type))
			}
		}
		state = m.Fresh(fmt.Sprint("after", i))
		script = append(script, fmt.Sprintf("(define %s::state (mk-tuple %s))", state, strings.Join(values, " ")))
		ask(i, true, "(= "+state+" "+m.Step(next.event, before, source.arguments(next)...)+")")
		ask(i, len(next.broken) == 0, "(invariant "+state+")")
	}
	write(t, dir, code.Files()...)
	answers := strings.Fields(solvertest.Run(t, dir, strings.Join(script, "\n")))
	for j, want := range wants {
		if j >= len(answers) || answers[j] != want {
			t.Errorf("Yices, %s: answer %d is not %s", s.describe(asked[j]), j, want)
			return
		}
	}
}
