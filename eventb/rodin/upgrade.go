package rodin

import (
	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
)

// A format is one of Rodin's two kinds of source file.
type format struct {
	root      string
	statement string // the tag of which a theorem is a kind
	// upgrades[v] takes a document from version v to v+1, so the current version
	// is the length of the list.
	upgrades []func(*reader, format)
}

var (
	contextFormat = format{"contextFile", "axiom", []func(*reader, format){
		(*reader).addConfiguration,
		(*reader).upgradeFormulas,
		(*reader).mergeTheorems,
	}}
	machineFormat = format{"machineFile", "invariant", []func(*reader, format){
		(*reader).addConfiguration,
		(*reader).renameParameters,
		(*reader).replaceInherited,
		(*reader).upgradeFormulas,
		(*reader).mergeTheorems,
	}}
)

// upgrade brings the document from the given version to the current one.
func (r *reader) upgrade(f format, version int) {
	for _, step := range f.upgrades[version:] {
		step(r, f)
	}
	// Rodin would skip these, and their obligations would vanish unseen.
	for _, e := range r.root.SelectElements(core + "theorem") {
		r.report(eventb.Warning, eventb.CodeFileVersion, r.spans[e].start, attribute(e, "label"),
			"a theorem element belongs to older file versions; evb checks it as a theorem, but Rodin skips it")
	}
	r.mergeTheorems(f)
}

func (r *reader) addConfiguration(format) {
	r.root.CreateAttr(core+"configuration", standardConfiguration)
}

func (r *reader) renameParameters(format) {
	for _, event := range r.root.SelectElements(core + "event") {
		for _, e := range event.SelectElements(core + "variable") {
			e.Tag = core + "parameter"
		}
	}
}

// replaceInherited turns an inherited event into one that extends its namesake
// and adds nothing.
func (r *reader) replaceInherited(format) {
	for _, event := range r.root.SelectElements(core + "event") {
		inherited := event.SelectAttrValue(core+"inherited", event.SelectAttrValue(core+"extended", "false"))
		event.CreateAttr(core+"extended", inherited)
		if inherited != "true" {
			continue
		}
		event.Child = nil
		if label := attribute(event, "label"); label != eventb.Initialisation {
			refines := event.CreateElement(core + "refinesEvent")
			refines.CreateAttr(core+"target", label)
			r.spans[refines] = r.spans[event]
		}
	}
}

// upgradeFormulas rewrites every formula from language version 1.
func (r *reader) upgradeFormulas(format) {
	for e := range r.spans {
		for i, a := range e.Attr {
			switch a.Key {
			case core + "predicate", core + "expression", core + "assignment":
				e.Attr[i].Value = upgradeFormula(a.Value)
			}
		}
	}
}

// mergeTheorems makes each theorem element a marked axiom or invariant, after
// all the others.
func (r *reader) mergeTheorems(f format) {
	var others, theorems []etree.Token
	for _, e := range r.root.ChildElements() {
		if e.Tag != core+"theorem" {
			others = append(others, e)
			continue
		}
		e.Tag = core + f.statement
		e.CreateAttr(core+"theorem", "true")
		if name := e.SelectAttr("name"); name != nil {
			name.Value += "\x00" // no name in a file can clash with this one
		}
		theorems = append(theorems, e)
	}
	r.root.Child = append(others, theorems...)
}
