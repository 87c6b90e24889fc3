package m5_test

import (
	"fmt"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/models/generated/m5"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

type set []int

// A step is one event, as the generated code and the evaluator take it.
type step struct {
	generated func(*m5.Machine) error
	label     string
	arguments []any // int or set
}

func people(members ...m5.Person) m5.Set[m5.Person]    { return m5.SetOf(members...) }
func items(members ...m5.Contents) m5.Set[m5.Contents] { return m5.SetOf(members...) }

// story fills a network and empties it again, so it can be repeated.
var story = []step{
	{func(m *m5.Machine) error { return m.CreateAccount(0, 0) }, "create-account", []any{0, 0}},
	{func(m *m5.Machine) error { return m.CreateAccount(1, 1) }, "create-account", []any{1, 1}},
	{func(m *m5.Machine) error { return m.CreateAccount(2, 2) }, "create-account", []any{2, 2}},
	{func(m *m5.Machine) error { return m.CreateAccount(3, 3) }, "create-account", []any{3, 3}},
	{func(m *m5.Machine) error { return m.Upload(4, 0) }, "upload", []any{4, 0}},
	{func(m *m5.Machine) error { return m.CreateList(0, 0, people(1, 2)) }, "create-list", []any{0, 0, set{1, 2}}},
	{func(m *m5.Machine) error { return m.TransmitToList(4, people(1, 2), 0) }, "transmit-to-list", []any{4, set{1, 2}, 0}},
	{func(m *m5.Machine) error { return m.Comment(4, 5, people(3), 1) }, "comment", []any{4, 5, set{3}, 1}},
	{func(m *m5.Machine) error { return m.Hide(4, 2) }, "hide", []any{4, 2}},
	{func(m *m5.Machine) error { return m.GrantEditPermission(4, 1) }, "grant-edit-permission", []any{4, 1}},
	{func(m *m5.Machine) error { return m.EditNotOwned(4, 6, 1) }, "edit-not-owned", []any{4, 6, 1}},
	{func(m *m5.Machine) error { return m.EditOwned(4, 7) }, "edit-owned", []any{4, 7}},
	{func(m *m5.Machine) error { return m.GrantWallAccess(2, 1) }, "grant-wall-access", []any{2, 1}},
	{func(m *m5.Machine) error { return m.PostToWall(6, people(2), 2) }, "post-to-wall", []any{6, set{2}, 2}},
	{func(m *m5.Machine) error { return m.Delete(7, items(5)) }, "delete", []any{7, set{5}}},
	{func(m *m5.Machine) error { return m.DeleteAccount(0, items(0)) }, "delete-account", []any{0, set{0}}},
	{func(m *m5.Machine) error { return m.DeleteAccount(1, items(1, 6)) }, "delete-account", []any{1, set{1, 6}}},
	{func(m *m5.Machine) error { return m.DeleteAccount(2, items(2)) }, "delete-account", []any{2, set{2}}},
	{func(m *m5.Machine) error { return m.DeleteAccount(3, items(3)) }, "delete-account", []any{3, set{3}}},
}

func start(t testing.TB) *m5.Machine {
	t.Helper()
	m, err := m5.New(m5.DefaultConstants())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestStepsAllocateNothing(t *testing.T) {
	m := start(t)
	allocations := testing.AllocsPerRun(10, func() {
		for _, s := range story {
			if err := s.generated(m); err != nil {
				t.Fatal(err)
			}
		}
		if m.Upload(0, 0) == nil {
			t.Fatal("someone without an account has uploaded")
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// BenchmarkStep takes one step of the story in each iteration.
func BenchmarkStep(b *testing.B) {
	b.Run("generated", func(b *testing.B) {
		m, next := start(b), 0
		b.ReportAllocs()
		for b.Loop() {
			if err := story[next].generated(m); err != nil {
				b.Fatal(err)
			}
			if next++; next == len(story) {
				next = 0
			}
		}
	})
	b.Run("evaluator", func(b *testing.B) {
		machine := translatetest.Path(b, "../../socialnet").Machine("m5")
		state, events, arguments := prepare(b, machine)
		b.ReportAllocs()
		for next := 0; b.Loop(); next = (next + 1) % len(story) {
			var err error
			if state, err = animate.Step(b.Context(), events[next], state, arguments[next]); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// prepare returns the initial state and the story, for the evaluator.
func prepare(b *testing.B, machine *translate.Machine) (state animate.Values, events []*translate.Event, arguments []animate.Values) {
	b.Helper()
	var names []string
	for i := range m5.Scope {
		names = append(names, fmt.Sprint(i))
	}
	carrier := eval.NewCarrier(names...)
	state = animate.Values{}
	for _, s := range machine.Sets() {
		state[s.Name] = carrier
	}
	state, err := animate.Step(b.Context(), machine.Events[0], state, nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, s := range story {
		event, values := machine.Event(s.label), animate.Values{}
		for i, p := range event.Parameters {
			switch argument := s.arguments[i].(type) {
			case int:
				values[p.Name] = carrier.Members()[argument]
			case set:
				var members []eval.Value
				for _, index := range argument {
					members = append(members, carrier.Members()[index])
				}
				values[p.Name] = eval.NewSet(members...)
			}
		}
		events, arguments = append(events, event), append(arguments, values)
	}
	return state, events, arguments
}
