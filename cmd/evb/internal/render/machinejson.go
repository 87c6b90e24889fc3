package render

import (
	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/translate"
)

// MachineJSON is the JSON form of a flattened machine.
type MachineJSON struct {
	Project    string            `json:"project"`
	Name       string            `json:"name"`
	Refines    *string           `json:"refines"`
	Sees       []string          `json:"sees"`
	Contexts   []string          `json:"contexts"`
	Sets       []declarationJSON `json:"sets"`
	Constants  []declarationJSON `json:"constants"`
	Axioms     []predicateJSON   `json:"axioms"`
	Variables  []declarationJSON `json:"variables"`
	Invariants []predicateJSON   `json:"invariants"`
	Variants   []variantJSON     `json:"variants"`
	Events     []eventJSON       `json:"events"`
}

type eventJSON struct {
	Label       string            `json:"label"`
	Convergence string            `json:"convergence"`
	Extended    bool              `json:"extended"`
	Refines     []string          `json:"refines"`
	Parameters  []declarationJSON `json:"parameters"`
	Guards      []predicateJSON   `json:"guards"`
	Witnesses   []predicateJSON   `json:"witnesses"`
	Actions     []actionJSON      `json:"actions"`
}

type declarationJSON struct {
	Name string `json:"name"`
	Type string `json:"type"`
	From string `json:"from"`
}

type predicateJSON struct {
	Label     string `json:"label"`
	Predicate string `json:"predicate"`
	Theorem   bool   `json:"theorem"`
	From      string `json:"from"`
	Generated bool   `json:"generated,omitempty"`
}

type variantJSON struct {
	Label      string `json:"label"`
	Expression string `json:"expression"`
}

type actionJSON struct {
	Label      string `json:"label"`
	Assignment string `json:"assignment"`
	From       string `json:"from"`
	Generated  bool   `json:"generated,omitempty"`
}

// NewMachineJSON returns the JSON form of a machine of the named project.
func NewMachineJSON(project string, m *translate.Machine) MachineJSON {
	out := MachineJSON{
		Project:    project,
		Name:       m.Name,
		Sees:       contextNames(m.Sees),
		Contexts:   contextNames(m.Contexts),
		Sets:       jsondoc.Map(m.Sets(), newDeclarationJSON),
		Constants:  jsondoc.Map(m.Constants(), newDeclarationJSON),
		Axioms:     jsondoc.Map(m.Axioms(), newPredicateJSON),
		Variables:  jsondoc.Map(m.Variables, newDeclarationJSON),
		Invariants: jsondoc.Map(m.Invariants, newPredicateJSON),
		Variants:   jsondoc.Map(m.Variants, func(v *translate.Variant) variantJSON { return variantJSON{v.Label, v.Formula.String()} }),
		Events:     jsondoc.Map(m.Events, newEventJSON),
	}
	if m.Refines != nil {
		out.Refines = &m.Refines.Name
	}
	return out
}

func newEventJSON(e *translate.Event) eventJSON {
	return eventJSON{
		Label:       e.Label,
		Convergence: e.Convergence.String(),
		Extended:    e.Extended,
		Refines:     eventLabels(e.Refines),
		Parameters:  jsondoc.Map(e.Parameters, newDeclarationJSON),
		Guards:      jsondoc.Map(e.Guards, newPredicateJSON),
		Witnesses:   jsondoc.Map(e.Witnesses, newPredicateJSON),
		Actions: jsondoc.Map(e.Actions, func(a *translate.Action) actionJSON {
			return actionJSON{a.Label, a.Assignment.String(), a.From, a.Generated}
		}),
	}
}

func newDeclarationJSON(d *translate.Declaration) declarationJSON {
	return declarationJSON{d.Name, d.Type.String(), d.From}
}

func newPredicateJSON(p *translate.Predicate) predicateJSON {
	return predicateJSON{p.Label, p.Formula.String(), p.Theorem, p.From, p.Generated}
}
