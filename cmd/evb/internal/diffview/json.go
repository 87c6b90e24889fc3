package diffview

import (
	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/translate/diff"
)

type componentJSON struct {
	Project string       `json:"project"`
	Kind    diff.Kind    `json:"kind"`
	Status  diff.Status  `json:"status"`
	Name    string       `json:"name"`
	OldName string       `json:"oldName,omitempty"`
	Changes []changeJSON `json:"changes"`
	Events  []eventJSON  `json:"events"`
}

type eventJSON struct {
	Status    diff.Status     `json:"status"`
	Label     string          `json:"label"`
	OldLabel  string          `json:"oldLabel,omitempty"`
	Relations []diff.Relation `json:"relations,omitempty"`
	Changes   []changeJSON    `json:"changes"`
}

type changeJSON struct {
	Kind    diff.Kind   `json:"kind"`
	Status  diff.Status `json:"status"`
	Name    string      `json:"name"`
	OldName string      `json:"oldName,omitempty"`
	From    string      `json:"from,omitempty"`
	Old     string      `json:"old,omitempty"`
	New     string      `json:"new,omitempty"`
	Edits   []editJSON  `json:"edits,omitempty"`
}

type editJSON struct {
	Status diff.Status `json:"status"`
	Text   string      `json:"text"`
}

type obligationJSON struct {
	Project   string      `json:"project"`
	Component string      `json:"component"`
	Name      string      `json:"name"`
	Status    diff.Status `json:"status"`
	Parts     []string    `json:"parts,omitempty"`
}

// Fields returns the reports as the fields of a JSON document.
func Fields(projects []Project) []jsondoc.Field {
	var components []componentJSON
	var obligations []obligationJSON
	for _, p := range projects {
		for _, c := range p.Components {
			components = append(components, componentJSON{
				p.Name, c.Kind, c.Status, c.Name, c.OldName, jsondoc.Map(c.Changes, newChange), jsondoc.Map(c.Events, newEvent),
			})
		}
		for _, o := range p.Obligations {
			obligations = append(obligations, obligationJSON{p.Name, o.Component, o.Name, o.Status, changedParts(o)})
		}
	}
	return []jsondoc.Field{jsondoc.List("components", components, same), jsondoc.List("obligations", obligations, same)}
}

func same[T any](x T) T { return x }

func newEvent(e diff.Event) eventJSON {
	return eventJSON{e.Status, e.Label, e.OldLabel, e.Relations, jsondoc.Map(e.Changes, newChange)}
}

func newChange(c diff.Change) changeJSON {
	edits := jsondoc.Map(c.Edits, func(e diff.Edit) editJSON { return editJSON(e) })
	return changeJSON{c.Kind, c.Status, c.Name, c.OldName, c.From, c.Old, c.New, edits}
}
