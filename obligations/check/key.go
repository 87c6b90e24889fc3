package check

// This file says what each cached value depends on.

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check/internal/store"
	"github.com/evb-toolkit/evb/translate"
)

type key = store.Key

// digest hashes plain values: no pointers, and nothing with a String method
// that leaves something out.
func digest(parts ...any) key { return sha256.Sum256(fmt.Appendf(nil, "%#v", parts)) }

// fingerprint tells one build of a program from another. Linkers put a hash of
// the whole program near its start, so the rest need not be read.
func fingerprint(path string) (key, error) {
	file, err := os.Open(path)
	if err != nil {
		return key{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return key{}, err
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, io.LimitReader(file, 64<<10)); err != nil {
		return key{}, err
	}
	return digest(hash.Sum(nil), info.Size()), nil
}

func link(a, b key) key { return sha256.Sum256(append(a[:], b[:]...)) }

func hashFormula(f *formula.Formula) key { return sha256.Sum256([]byte(formula.Key(f))) }

// digests are the keys of a background.
type digests struct {
	first  map[key]int // for a formula, the first position that has it
	prefix []key       // of the first so many clauses
	known  sync.Map    // from *translate.Predicate to key, for the clauses and their events' guards
}

func newDigests(clauses []*translate.Predicate) *digests {
	d := &digests{first: make(map[key]int, len(clauses)), prefix: make([]key, 1, len(clauses)+1)}
	for i, clause := range clauses {
		if _, repeated := d.first[d.of(clause)]; !repeated {
			d.first[d.of(clause)] = i
		}
		d.prefix = append(d.prefix, d.extend(d.prefix[i], clause))
	}
	return d
}

func (d *digests) of(h *translate.Predicate) key {
	// The others are made anew each time that obligations are generated.
	if h.Role != translate.RoleAxiom && h.Role != translate.RoleInvariant && h.Role != translate.RoleGuard && !isFact(h) {
		return hashFormula(h.Formula)
	}
	k, ok := d.known.Load(h)
	if !ok {
		hash := hashFormula(h.Formula)
		if isFact(h) {
			hash = link(hash, digest(h.Role, h.From, declarationTexts(h.Theory.Parameters))) // It holds at every type, unlike a clause that reads the same.
		}
		k, _ = d.known.LoadOrStore(h, hash)
	}
	return k.(key)
}

// extend returns the key of a list of hypotheses with one more.
func (d *digests) extend(list key, h *translate.Predicate) key {
	if h.Theorem {
		list = sha256.Sum256(list[:])
	}
	return link(list, d.of(h))
}

// keyOf returns the key of one kind of finding about a formula or a sequent.
func (c *Checker) keyOf(about key, kind string) key {
	return sha256.Sum256(slices.Concat(c.settings[:], about[:], []byte(kind)))
}

func (c *Checker) sequentKey(s *sequent) key {
	d := s.background.digests()
	list := d.prefix[s.visible]
	for _, h := range s.own {
		list = d.extend(list, h)
	}
	return c.keyOf(link(list, hashFormula(s.goal)), "sequent")
}

// proofKeys returns the key of an obligation's proof, and that of any proofs of its goal.
// The key of a formula has the types of its names in it.
func (c *Checker) proofKeys(o *obligations.Obligation) (named, unnamed key) {
	goal := hashFormula(o.Goal)
	if o.Kind.IsAboutRule() {
		goal = hashFormula(o.ExactGoal()) // which is what is proved
	}
	return c.keyOf(goal, "proof of "+o.Project+"/"+o.FullName()), c.keyOf(goal, "proofs")
}

// valuesKey returns the key of an obligation's last counterexample, whatever its sequent was.
func (c *Checker) valuesKey(o *obligations.Obligation) key {
	return c.keyOf(key{}, "values for "+o.Project+"/"+o.FullName())
}

// layerKey returns the key of what is known of some clauses, of which the last are a layer's own.
func (r *run) layerKey(clauses []*translate.Predicate, own int, thorough bool) (list key) {
	if r.options.Cache == nil {
		return list
	}
	for _, clause := range clauses {
		list = r.layerDigests.extend(list, clause)
	}
	return r.keyOf(list, fmt.Sprint("consistency ", own, thorough))
}

// layoutKey returns the key of a counterexample as [describe] lays it out.
func layoutKey(sequentKey key, o *obligations.Obligation) key {
	parts := []any{"counterexample", sequentKey, o.Kind, o.Goal.String()}
	if o.Subject != nil {
		parts = append(parts, o.Subject.String())
	}
	names := declarationsOf(o)
	parts = append(parts, declarationTexts(names.sets), declarationTexts(names.constants),
		declarationTexts(names.variables), declarationTexts(names.parameters))
	if o.Event != nil {
		parts = append(parts, predicateKeys(o.Event.Witnesses))
	}
	for _, action := range actionsOf(o) {
		parts = append(parts, action.String())
	}
	return digest(parts...)
}

// reachKey returns the key of a run to a counterexample, which may take any
// event of the machine and of its abstractions.
func (r *run) reachKey(o *obligations.Obligation) key {
	if r.options.Cache == nil {
		return key{}
	}
	machine, ok := r.machines.Load(o.Machine)
	if !ok {
		machine = hashMachine(o.Machine)
		r.machines.Store(o.Machine, machine)
	}
	return digest("reach", r.settings, machine, r.options.Depth, r.options.States, o.Name, o.Goal.String())
}

func hashMachine(m *translate.Machine) key {
	parts := []any{declarationTexts(m.Sets()), declarationTexts(m.Constants()), predicateKeys(m.Axioms())}
	if m.Language != nil {
		for _, t := range m.Language.Theories {
			parts = append(parts, declarationTexts(t.Parameters), predicateKeys(t.Facts()))
		}
	}
	for ; m != nil; m = m.Refines {
		parts = append(parts, m.Name, declarationTexts(m.Variables), predicateKeys(m.OwnInvariants()))
		for _, v := range m.Variants {
			parts = append(parts, []any{"variant", v.Label, hashFormula(v.Formula)})
		}
		for _, e := range m.Events {
			parts = append(parts, e.Label, e.Convergence, e.Extended, declarationTexts(e.Parameters), predicateKeys(e.Guards), predicateKeys(e.Witnesses))
			for _, abstract := range e.Refines {
				parts = append(parts, []any{"refines", abstract.Label})
			}
			for _, action := range e.Actions {
				parts = append(parts, []any{"action", action.Label, action.Assignment.String()})
			}
		}
	}
	return digest(parts...)
}

func declarationTexts(names []*translate.Declaration) []string {
	texts := make([]string, len(names))
	for i, d := range names {
		texts[i] = d.Name + " ⦂ " + d.Type.String()
	}
	return texts
}

func predicateKeys(predicates []*translate.Predicate) []string {
	keys := make([]string, len(predicates))
	for i, p := range predicates {
		keys[i] = fmt.Sprintf("%q %t %x", p.Label, p.Theorem, hashFormula(p.Formula))
	}
	return keys
}
