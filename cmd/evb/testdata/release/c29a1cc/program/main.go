// This program uses the Go package that evb generates from the machine loans.
package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"program/depot"
)

const (
	keeper, ann, bob depot.Worker = 0, 1, 2
	drill, saw       depot.Tool   = 0, 1
)

// show prints how a step ended.
func show(step string, err error) {
	var refusal depot.Error
	if errors.As(err, &refusal) {
		fmt.Printf("%s: in %q, label %q, reason %q: %v\n", step, refusal.In, refusal.Label, string(refusal.Reason), err)
	} else {
		fmt.Printf("%s: %v\n", step, err)
	}
}

func main() {
	constants := depot.DefaultConstants()
	fmt.Println(depot.Scope, constants.WORKER, constants.GRADE, constants.Novice, constants.Expert, constants.Limit, constants.Keeper)
	constants.TOOL = depot.SetOf(drill, saw)
	show("axioms", constants.CheckAxioms())

	wrong := constants
	wrong.Limit = 4
	_, err := depot.New(wrong, depot.TRUE)
	show("another limit", err)

	m, err := depot.New(constants, depot.TRUE)
	show("new", err)
	steps(m)
	values(m.State)

	// A state is a plain value.
	saved := m.State
	visited := map[depot.State]bool{saved: true}
	show("initialise", m.Initialise(depot.FALSE))
	fmt.Println(m.State == saved, visited[m.State], m.Open)
	m.State = saved
	fmt.Println(m.State == saved, visited[m.State], m.Open)

	m.Wear = m.Wear.Put(saw, 9)
	show("invariants", m.CheckInvariants())
}

func steps(m *depot.Machine) {
	show("hire", m.HireWorker(ann, m.Expert))
	show("hire again", m.CheckHireWorker(ann, m.Novice))
	show("lend to a stranger", m.Lend(drill, bob))
	show("lend no tool", m.Lend(7, ann))
	for range 4 {
		show("end", m.End(ann))
		show("lend", m.Lend(drill, ann))
	}
	fmt.Println(errors.Is(m.CheckLend(drill, ann), depot.ErrGuard))
	show("lend the saw", m.Lend(saw, keeper))

	show("charge", m.Charge(21, 2))
	before := m.State
	show("divide by zero", m.Charge(1, 0))
	show("overflow", m.Charge(math.MaxInt64, 1))
	show("keep too much", m.Spend(4, 7))
	fmt.Println(m.State == before)
	show("spend", m.Spend(4, 5))
	show("invariants", m.CheckInvariants())
}

func values(s depot.State) {
	var (
		staff   depot.Set[depot.Worker]              = s.Staff
		holder  depot.Rel[depot.Tool, depot.Worker]  = s.Holder
		wear    depot.Func[depot.Tool, int64]        = s.Wear
		last    depot.Pair[depot.Worker, depot.Bool] = s.Last
		takings int64                                = s.Takings
	)
	fmt.Println(staff, holder, wear, s.Grade, takings, last, last.Left, last.Right)
	fmt.Println(staff.Has(ann), staff.Card(), slices.Collect(staff.With(bob).Members()), staff.Minus(holder.Range()))
	fmt.Println(holder.Apply(saw), holder.Converse(), holder.With(drill, bob).Row(drill), depot.Compose(holder, s.Grade))
	fmt.Println(holder.IsA(depot.PartialFunction, wear.Domain(), staff), holder.IsA(depot.TotalFunction, wear.Domain(), staff))
	fmt.Println(wear.Apply(drill), depot.Greatest(wear), depot.Least(wear), depot.Set[depot.Tool]{}.IsEmpty())
}
