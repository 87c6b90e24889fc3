package store

// This file reads and writes the proofs of a .bpr file.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// The highest confidence of each of Rodin's ranges. Above them a proof is discharged.
const (
	Unattempted = -99
	Uncertain   = 100
	Reviewed    = 500
)

// ReviewReasoner is the step that takes a sequent on trust.
const ReviewReasoner = core + "seqprover.review"

// signature labels the rule of a review that evb wrote.
const signature = "evb"

// Proofs is a .bpr file.
type Proofs struct{ *document }

// OpenProofs reads a .bpr file, which need not exist. Any error is a [*Fault].
func OpenProofs(path string) (Proofs, error) {
	d, err := open(path, "prFile")
	switch {
	case err != nil:
		return Proofs{}, err
	case !d.Exists():
		return Proofs{d}, d.parse([]byte(`<?xml version="1.0" encoding="UTF-8"?>`+"\n<"+core+`prFile version="1"/>`+"\n"), "prFile")
	case d.root.get("version") != "1":
		return Proofs{}, d.fault(eventb.CodeFileVersion, d.root.line, "the file has version %q; evb knows version 1 of proof files", d.root.get("version"))
	}
	return Proofs{d}, nil
}

// A Predicate is the text of a predicate, with the types that the file gives its names.
type Predicate struct {
	Text  string
	Types map[string]string
}

// A Proof is what a stored proof claims, and what it needs of a sequent.
type Proof struct {
	Pos eventb.Position
	// Confidence is the least of the proof's own and those of its rules, and at most 0 if a branch is open.
	Confidence int
	Manual     bool // a person has worked on it
	Ours       bool // it is a review by evb, and nothing else

	// Goals holds each text that the proof takes the sequent's goal to be. There
	// is none if the proof would do for any goal, its hypotheses being contradictory.
	Goals      []Predicate
	Hypotheses []Predicate
	Types      map[string]string // of the sequent's names that the proof uses
	Fresh      []string          // the names that it introduces
	Reasoners  []string          // each as ID or ID:VERSION

	// Unreadable says why the rest cannot be relied on, if it cannot.
	Unreadable string
}

// Proof returns the proof of the named obligation, or nil.
func (f Proofs) Proof(name string) *Proof {
	e, found := f.entries[entryKey{"prProof", name}]
	if !found {
		return nil
	}
	r := proofReader{
		proof: &Proof{
			Pos: eventb.Position{File: f.Original.Path, Line: e.line}, Manual: e.get("psManual") == "true",
			Types: map[string]string{}, Fresh: list(e.get("prFresh")),
		},
		goals: map[string]bool{}, needed: map[string]bool{}, rules: map[string]bool{},
		introduced: map[string]int{}, predicates: map[string]Predicate{}, reasoners: map[string]string{},
		open: []frame{{branch: true, atGoal: true}},
	}
	r.proof.Confidence = r.confidence(e.element)
	r.need(e.element, true)
	for _, set := range list(e.get("prSets")) {
		r.proof.Types[set] = "ℙ(" + set + ")"
	}
	f.walk(e, r.start, r.end)
	r.end()
	return r.finish()
}

func list(commaSeparated string) []string {
	return strings.FieldsFunc(commaSeparated, func(r rune) bool { return r == ',' })
}

// A proofReader follows a proof's tree. The proof's attributes sum up what its rules need, and
// the reader adds whatever they leave out, so that a damaged summary cannot make a proof fit.
type proofReader struct {
	proof      *Proof
	open       []frame
	goals      map[string]bool // these three hold the names of entries
	needed     map[string]bool
	rules      map[string]bool
	introduced map[string]int // how many of the open branches add each hypothesis
	predicates map[string]Predicate
	reasoners  map[string]string
	ruleCount  int
}

// A frame is an element that has started and not ended.
type frame struct {
	branch     bool // the proof or an antecedent, which a rule must close
	closed     bool
	atGoal     bool     // the goal here is still the sequent's
	introduced []string // by this branch
	types      map[string]string
}

func (r *proofReader) confidence(e element) int {
	written, found := e.lookUp("confidence")
	if !found {
		return Unattempted
	}
	n, err := strconv.Atoi(written)
	if err != nil || n > 1000 {
		r.proof.Unreadable = "it has the confidence " + strconv.Quote(written)
	}
	return n
}

// need notes what a rule, or the whole proof, takes from the sequent.
func (r *proofReader) need(e element, atGoal bool) {
	if goal, found := e.lookUp("prGoal"); found && atGoal {
		r.goals[goal] = true
	}
	for _, hypothesis := range list(e.get("prHyps")) {
		if r.introduced[hypothesis] == 0 {
			r.needed[hypothesis] = true
		}
	}
}

func (r *proofReader) introduce(branch *frame, hypotheses string) {
	for _, hypothesis := range list(hypotheses) {
		r.introduced[hypothesis]++
		branch.introduced = append(branch.introduced, hypothesis)
	}
}

func (r *proofReader) start(e element, depth int) {
	parent, name := &r.open[len(r.open)-1], e.get("name")
	here := frame{atGoal: parent.atGoal}
	switch tag := e.tag(); {
	case tag == "prRule":
		parent.closed, r.rules[name] = true, true
		r.ruleCount++
		r.proof.Ours = r.ruleCount == 1 && e.get("prDisplay") == signature
		r.proof.Confidence = min(r.proof.Confidence, r.confidence(e))
		r.need(e, here.atGoal)
	case tag == "prAnte":
		_, changesGoal := e.lookUp("prGoal")
		here.branch, here.atGoal = true, parent.atGoal && !changesGoal
		r.introduce(&here, e.get("prHyps"))
	case tag == "prHypAction":
		r.introduce(parent, e.get("prInfHyps"))
	case tag == "prPred" && depth == 1:
		here.types = map[string]string{}
		r.predicates[name] = Predicate{e.get("predicate"), here.types}
	case tag == "prIdent" && depth == 1:
		r.proof.Types[name] = e.get("type")
	case tag == "prIdent" && parent.types != nil:
		parent.types[name] = e.get("type")
	case tag == "prReas":
		r.reasoners[name] = e.get("prRID")
	}
	r.open = append(r.open, here)
}

func (r *proofReader) end() {
	last := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	if last.branch && !last.closed {
		r.proof.Confidence = min(r.proof.Confidence, 0)
	}
	for _, hypothesis := range last.introduced {
		r.introduced[hypothesis]--
	}
}

func (r *proofReader) finish() *Proof {
	p := r.proof
	resolve := func(names map[string]bool) (predicates []Predicate) {
		for _, name := range slices.Sorted(maps.Keys(names)) {
			predicate, found := r.predicates[name]
			if !found {
				p.Unreadable = "it lacks its predicate " + strconv.Quote(name)
			}
			predicates = append(predicates, predicate)
		}
		return predicates
	}
	p.Goals, p.Hypotheses = resolve(r.goals), resolve(r.needed)
	for _, rule := range slices.Sorted(maps.Keys(r.rules)) {
		id, interned := r.reasoners[rule]
		if !interned {
			id = rule // as older releases write it
		}
		p.Reasoners = append(p.Reasoners, id)
		if bare, _, _ := strings.Cut(id, ":"); bare == ReviewReasoner {
			p.Confidence = min(p.Confidence, Reviewed)
		} else {
			p.Ours = false
		}
	}
	if r.ruleCount == 0 {
		p.Confidence = Unattempted
	}
	return p
}

// A Review is a sequent to record as reviewed, in Rodin's notation.
type Review struct {
	Goal       string
	Hypotheses []string
	Sets       []string          // the carrier sets that it mentions
	Types      map[string]string // of its other names
	Comment    string
}

// Record makes a review the proof of the named obligation.
func (f Proofs) Record(name string, r Review) {
	var hypotheses []string
	for i := range r.Hypotheses {
		hypotheses = append(hypotheses, "p"+strconv.Itoa(i+1))
	}
	// Rodin's builder reads the proof's attributes, and its editor the rule's.
	shared := []string{"confidence", strconv.Itoa(Reviewed), "prGoal", "p0", "prHyps", strings.Join(hypotheses, ",")}
	own := []string{"comment", r.Comment, "prFresh", "", "psManual", "true"}
	if len(r.Sets) > 0 {
		own = append(own, "prSets", strings.Join(r.Sets, ","))
	}
	lines := []string{
		startTag("prProof", name, slices.Concat(shared, own)...) + ">",
		indent + startTag("prRule", "r0", append(shared, "prDisplay", signature)...) + "/>",
	}
	for _, x := range slices.Sorted(maps.Keys(r.Types)) {
		lines = append(lines, indent+startTag("prIdent", x, "type", r.Types[x])+"/>")
	}
	for i, predicate := range append([]string{r.Goal}, r.Hypotheses...) {
		lines = append(lines, indent+startTag("prPred", "p"+strconv.Itoa(i), "predicate", predicate)+"/>")
	}
	// Rodin also writes an empty lang element, which breaks the proof if the Theory plug-in is installed.
	lines = append(lines, indent+startTag("prReas", "r0", "prRID", ReviewReasoner)+"/>", "</"+core+"prProof>")
	f.put(entryKey{"prProof", name}, lines)
}
