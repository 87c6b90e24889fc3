package store

// This file reads what Rodin's builder generates: the obligations, and the statuses of their proofs.

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Obligations is a .bpo file.
type Obligations struct {
	*document
	sets map[string]predicateSet // those read so far
}

// OpenObligations reads a .bpo file, which need not exist. Any error is a [*Fault].
func OpenObligations(path string) (Obligations, error) {
	d, err := open(path, "poFile")
	return Obligations{d, map[string]predicateSet{}}, err
}

// A Sequent is an obligation as Rodin last generated it.
type Sequent struct {
	Goal       string
	Hypotheses []string
	Types      map[string]string
}

type predicateSet struct {
	parent     string
	predicates []string
	types      map[string]string
}

// parentOf returns the name of the set that a set continues: the end of a handle, in which \ escapes.
func parentOf(set element) string {
	var name strings.Builder
	escaped := false
	for _, r := range set.get("parentSet") {
		switch {
		case !escaped && r == '\\':
			escaped = true
			continue
		case !escaped && r == '#':
			name.Reset()
		default:
			name.WriteRune(r)
		}
		escaped = false
	}
	return name.String()
}

func (s *predicateSet) add(e element) {
	switch e.tag() {
	case "poPredicate":
		s.predicates = append(s.predicates, e.get("predicate"))
	case "poIdentifier":
		s.types[e.get("name")] = e.get("type")
	}
}

func (f Obligations) set(name string) predicateSet {
	set, known := f.sets[name]
	if e, found := f.entries[entryKey{"poPredicateSet", name}]; found && !known {
		set = predicateSet{parent: parentOf(e.element), types: map[string]string{}}
		f.walk(e, func(e element, _ int) { set.add(e) }, nil)
		f.sets[name] = set
	}
	return set
}

// Sequent returns the named obligation, or nil.
func (f Obligations) Sequent(name string) *Sequent {
	e, found := f.entries[entryKey{"poSequent", name}]
	if !found {
		return nil
	}
	s := &Sequent{Types: map[string]string{}}
	set := predicateSet{types: s.Types}
	f.walk(e, func(e element, depth int) {
		switch {
		case depth > 1:
			set.add(e)
		case e.tag() == "poPredicate":
			s.Goal = e.get("predicate")
		case e.tag() == "poPredicateSet":
			set.parent = parentOf(e)
		}
	}, nil)
	s.Hypotheses = set.predicates
	for seen := map[string]bool{}; set.parent != "" && !seen[set.parent]; {
		seen[set.parent] = true
		set = f.set(set.parent)
		s.Hypotheses = slices.Concat(set.predicates, s.Hypotheses)
		maps.Copy(s.Types, set.types)
	}
	return s
}

// Statuses is a .bps file.
type Statuses struct{ *document }

// OpenStatuses reads a .bps file, which need not exist. Any error is a [*Fault].
func OpenStatuses(path string) (Statuses, error) {
	d, err := open(path, "psFile")
	return Statuses{d}, err
}

// Closed reports whether Rodin's last build found the obligation discharged or reviewed.
func (f Statuses) Closed(name string) bool {
	e := f.entries[entryKey{"psStatus", name}]
	confidence, _ := strconv.Atoi(e.get("confidence"))
	return confidence > Uncertain && e.get("psBroken") != "true"
}

// Forget removes an obligation's status, which makes Rodin's next build work it out again.
func (f Statuses) Forget(name string) { f.remove(entryKey{"psStatus", name}) }
