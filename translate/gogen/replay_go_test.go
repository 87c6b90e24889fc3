package gogen

// This file replays scenarios through the generated Go. Values go in and out as
// JSON, so that is tested too.

import (
	"bytes"
	"encoding/json"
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
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/lower"
)

func write(t testing.TB, dir string, files ...output.File) {
	t.Helper()
	if _, err := (output.Set{Dir: dir, Files: files}).Write(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func goCommand(t testing.TB, dir string, args ...string) string {
	t.Helper()
	return goCommandOn(t, dir, nil, args...)
}

func goCommandOn(t testing.TB, dir string, input []byte, args ...string) string {
	t.Helper()
	var errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env, cmd.Stdin, cmd.Stderr = dir, append(os.Environ(), "GOWORK=off"), bytes.NewReader(input), &errs
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%.4000s", args[0], err, &errs)
	}
	return string(out)
}

var goModule = output.File{Name: "go.mod", Data: []byte("module replay\n\ngo 1.24\n")}

func (s *scenario) goFiles() []output.File {
	files, err := s.code.Files()
	if err != nil {
		s.t.Fatal(err)
	}
	return files
}

// vet runs go vet on the generated package.
func (s *scenario) vet() *scenario {
	dir := s.t.TempDir()
	write(s.t, dir, append(s.goFiles(), goModule)...)
	goCommand(s.t, dir, "vet", ".")
	return s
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
		if last := len(keys) - 1; last >= 0 && eval.Compare(keys[last], key[0]) == 0 {
			values[last] = eval.NewSet(slices.Concat(values[last].(*eval.Set).Members(), value.(*eval.Set).Members())...)
		} else {
			keys, values = append(keys, key[0]), append(values, value)
		}
	}
	return keys, values
}

// number returns an integer, or the number of an element.
func number(v eval.Value) string {
	switch v := v.(type) {
	case eval.Int:
		return v.Big().String()
	case eval.Element:
		return fmt.Sprint(v.Index)
	default:
		return map[eval.Value]string{eval.Bool(false): "0", eval.Bool(true): "1"}[v]
	}
}

// asJSON writes a value as the manual says. The members of a set are in the order of their texts.
func asJSON(shapeOf func(*formula.Type) lower.Shape, v eval.Value, t *formula.Type, isMember bool) string {
	var members []string
	switch shapeOf(t) {
	case lower.Tuple:
		left, right := asJSON(shapeOf, v.(eval.Pair).Left, t.Left, isMember), asJSON(shapeOf, v.(eval.Pair).Right, t.Right, isMember)
		if isMember {
			return "[" + left + "," + right + "]"
		}
		return `{"Left":` + left + `,"Right":` + right + "}"
	case lower.Bits:
		for _, m := range v.(*eval.Set).Members() {
			if members = append(members, joined(parts(m), number)); t.IsRelation() {
				members[len(members)-1] = "[" + strings.ReplaceAll(members[len(members)-1], " ", "") + "]"
			}
		}
	case lower.Table:
		_, inner := lower.Entry(t)
		keys, values := entries(v)
		for i, key := range keys {
			members = append(members, "["+number(key)+","+asJSON(lower.ShapeOf, values[i], inner, true)+"]")
		}
	case lower.Listed:
		for _, m := range v.(*eval.Set).Members() {
			members = append(members, asJSON(shapeOf, m, t.Elem, true))
		}
	default:
		return number(v)
	}
	slices.Sort(members)
	return "[" + strings.Join(members, ",") + "]"
}

// reordered puts the members of each set within some JSON in the order of their texts.
func reordered(shapeOf func(*formula.Type) lower.Shape, text json.RawMessage, t *formula.Type) string {
	var items []json.RawMessage
	var pair struct{ Left, Right json.RawMessage }
	var members []string
	switch shape := shapeOf(t); {
	case shape == lower.Tuple && json.Unmarshal(text, &pair) == nil:
		return `{"Left":` + reordered(shapeOf, pair.Left, t.Left) + `,"Right":` + reordered(shapeOf, pair.Right, t.Right) + "}"
	case json.Unmarshal(text, &items) != nil:
		return string(text)
	case shape == lower.Tuple:
		return "[" + reordered(shapeOf, items[0], t.Left) + "," + reordered(shapeOf, items[1], t.Right) + "]"
	case shape == lower.Bits:
		for _, item := range items {
			members = append(members, string(item))
		}
	default:
		member := t.Elem
		if shape == lower.Table {
			member = formula.ProductType(lower.Entry(t))
			shapeOf = func(part *formula.Type) lower.Shape {
				if part.Kind == formula.Product {
					return lower.Tuple
				}
				return lower.ShapeOf(part)
			}
		}
		for _, item := range items {
			members = append(members, reordered(shapeOf, item, member))
		}
	}
	slices.Sort(members)
	return "[" + strings.Join(members, ",") + "]"
}

type goRequest struct {
	Package   int
	Method    string
	State     map[string]json.RawMessage `json:",omitzero"`
	Arguments []json.RawMessage
}

type goFailure struct{ In, Label, Reason string }

type goReply struct {
	goFailure
	Broken []goFailure
	State  map[string]json.RawMessage
}

func (s *scenario) goRequest(g *generator, next step) goRequest {
	r := goRequest{State: map[string]json.RawMessage{}}
	if !next.event.IsInitialisation() {
		r.Method = g.steps[next.event]
		for _, x := range s.machine.Variables {
			r.State[g.fields[x.Name]] = json.RawMessage(asJSON(g.ShapeOf, next.before[x.Name], x.Type, false))
		}
	}
	for i, x := range animate.Inputs(next.event) {
		r.Arguments = append(r.Arguments, json.RawMessage(asJSON(g.ShapeOf, next.arguments[i], x.Type, false)))
	}
	return r
}

func replayInGo(t testing.TB, scenarios []*scenario) {
	t.Helper()
	driver, err := os.ReadFile("testdata/driver.go")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	var imports, packages string
	var input bytes.Buffer
	var checks []func(goReply)
	send := func(i int, r goRequest, check func(goReply)) {
		r.Package, checks = i, append(checks, check)
		if err := json.NewEncoder(&input).Encode(r); err != nil {
			t.Fatal(err)
		}
	}
	for i, s := range scenarios {
		name, g := fmt.Sprint("p", i), newGenerator(s.code.Lowered, "")
		write(t, filepath.Join(dir, name), s.goFiles()...)
		imports, packages = imports+"import "+name+" \"replay/"+name+"\"\n", packages+"{"+name+".DefaultConstants, "+name+".New},\n"
		if start := s.machine.Event("INITIALISATION"); len(s.steps) == 0 && s.start != nil { // the evaluator could not follow
			r := s.goRequest(g, step{event: start, arguments: s.start})
			r.State = nil
			send(i, r, func(got goReply) { s.started = got.Reason == "" })
		}
		faults := 0
		for _, next := range s.steps {
			send(i, s.goRequest(g, next), func(got goReply) {
				s.started = s.started || next.event.IsInitialisation() && got.Reason == ""
				if fault := s.compareWithGo(g, next, got); fault != "" {
					if faults++; faults <= maxFaults {
						t.Errorf("Go, %s:\n%s", s.describe(next), fault)
					}
				}
			})
		}
	}
	main := "package main\n" + imports + "func main() {\nserve([]entry{\n" + packages + "})\n}\n"
	write(t, dir, goModule, output.File{Name: "driver.go", Data: driver}, output.File{Name: "main.go", Data: []byte(main)})
	replies := json.NewDecoder(strings.NewReader(goCommandOn(t, dir, input.Bytes(), "run", "-trimpath", "-gcflags=replay/...=-N -l", ".")))
	for _, check := range checks {
		var got goReply
		if err := replies.Decode(&got); err != nil {
			t.Fatal(err)
		}
		check(got)
	}
}

const (
	undefinedInGo = "a formula is not well defined"
	tooBigInGo    = "an integer does not fit in 64 bits"
)

// compareWithGo says how the generated code differs from the evaluator on one step, if it does.
func (s *scenario) compareWithGo(g *generator, next step, got goReply) string {
	if got.Reason == tooBigInGo {
		s.tooLong++
		return ""
	}
	s.inGo++
	want, after := goFailure{In: next.event.Label}, next.after
	switch refusal := new(animate.Refusal); {
	case errors.As(next.err, &refusal) && refusal.Role == translate.RoleGuard:
		want.Label, want.Reason = refusal.Clause.Label, "the guard is false"
	case errors.As(next.err, &refusal):
		want.Label, want.Reason = refusal.Clause.Label, "the action does not allow the chosen value"
	case next.err != nil:
		want.Reason = undefinedInGo
	case !holdsTables(g.Machine, after):
		want.Label, want.Reason, after = got.Label, "the action gives a relation that is not a function", next.before
	default:
		want.In = ""
	}
	want.In, want.Label = string([]rune(want.In)), string([]rune(want.Label)) // as JSON has only valid UTF-8
	if got.goFailure != want {
		return fmt.Sprintf(" got %v\nwant %v (%v)", got.goFailure, want, next.err)
	}
	for _, x := range s.machine.Variables {
		if after == nil {
			return ""
		}
		if value, wanted := reordered(g.ShapeOf, got.State[g.fields[x.Name]], x.Type), asJSON(g.ShapeOf, after[x.Name], x.Type, false); value != wanted {
			return fmt.Sprintf(" got %s = %s\nwant %s", x.Name, value, wanted)
		}
	}
	if want.Reason != "" && next.err == nil {
		return "" // the invariants are those of a state that Go refused
	}
	for i, c := range g.Invariants[1:] {
		reason := ""
		for _, broken := range got.Broken {
			if broken.Label == "" {
				return "the state is outside its types"
			} else if broken.In == c.From && broken.Label == string([]rune(c.Label)) {
				reason = broken.Reason
			}
		}
		wanted := map[bool]string{true: "the invariant is false"}[errors.Is(next.invariants[i], errFalse)]
		if errors.Is(next.invariants[i], eval.ErrUndefined) {
			wanted = undefinedInGo
		}
		if c.Test != nil && !errors.Is(next.invariants[i], eval.ErrUndecided) && reason != wanted && reason != tooBigInGo {
			return fmt.Sprintf("invariant %s: got %q, want %q", c.Text, reason, wanted)
		}
	}
	return ""
}
