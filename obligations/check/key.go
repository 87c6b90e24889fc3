package check

// This file says what each cached value depends on.

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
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

// A keyMaker makes the keys of one run. A nil one, for a run with no cache,
// does no work.
type keyMaker struct {
	// Neighbouring sequents differ only in their last few hypotheses, so the
	// key of each prefix of the latest list is kept: chain[i] covers the
	// settings and latest[:i].
	latest []*formula.Formula
	chain  []key
	hashes map[*formula.Formula]key

	settings key
	machines sync.Map // from *translate.Machine to key
}

func newKeyMaker(settings ...any) *keyMaker {
	k := &keyMaker{settings: digest(settings...), hashes: map[*formula.Formula]key{}}
	k.chain = []key{k.settings}
	return k
}

func link(a, b key) key { return sha256.Sum256(append(a[:], b[:]...)) }

func hashFormula(f *formula.Formula) key { return sha256.Sum256([]byte(formula.Key(f))) }

// sequent returns the key of a verdict. Unlike the other methods, it is for one goroutine.
func (k *keyMaker) sequent(hypotheses []*formula.Formula, goal *formula.Formula) key {
	if k == nil {
		return key{}
	}
	shared := 0
	for shared < min(len(hypotheses), len(k.latest)) && hypotheses[shared] == k.latest[shared] {
		shared++
	}
	k.latest, k.chain = hypotheses, k.chain[:shared+1]
	for i, h := range hypotheses[shared:] {
		hash, ok := k.hashes[h]
		if !ok {
			hash = hashFormula(h)
			k.hashes[h] = hash
		}
		k.chain = append(k.chain, link(k.chain[shared+i], hash))
	}
	// Hashing once more keeps this apart from the chain of a longer list.
	whole := link(k.chain[len(hypotheses)], hashFormula(goal))
	return sha256.Sum256(whole[:])
}

// counterexample returns the key of a counterexample as [describe] lays it out.
func (k *keyMaker) counterexample(sequentKey key, o *obligations.Obligation) key {
	if k == nil {
		return key{}
	}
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

// reach returns the key of a run to a counterexample, which may take any
// event of the machine and of its abstractions.
func (k *keyMaker) reach(o *obligations.Obligation, depth int) key {
	if k == nil {
		return key{}
	}
	machine, ok := k.machines.Load(o.Machine)
	if !ok {
		machine = hashMachine(o.Machine)
		k.machines.Store(o.Machine, machine)
	}
	return digest("reach", k.settings, machine, depth, o.Name, o.Goal.String())
}

func hashMachine(m *translate.Machine) key {
	parts := []any{declarationTexts(m.Sets()), declarationTexts(m.Constants()), predicateKeys(m.Axioms())}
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
