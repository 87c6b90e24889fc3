package fit

// This file prepares sequents, evb's and Rodin's, to be compared.

import (
	"maps"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/store"
)

// A Sequent is a typed sequent, ready to be compared.
type Sequent struct {
	Goal     *formula.Formula
	GoalText string // Rodin's own, if that is known
	types    map[string]*formula.Type
	// texts holds the hypotheses by key, each with Rodin's own text if that is known.
	texts map[string]string
}

// A Builder makes sequents. It remembers their hypotheses, most of which a component's sequents share.
type Builder struct {
	byFormula map[*formula.Formula]hypothesis
	byText    map[string]hypothesis
	types     map[string]*formula.Type
}

type hypothesis struct {
	key   string
	names map[string]*formula.Type
}

func describe(f *formula.Formula) hypothesis {
	return hypothesis{formula.Key(f), Names([]*formula.Formula{f})}
}

// NewBuilder returns a builder that remembers nothing yet.
func NewBuilder() *Builder {
	return &Builder{map[*formula.Formula]hypothesis{}, map[string]hypothesis{}, map[string]*formula.Type{}}
}

// New returns the sequent with these hypotheses and this goal.
func (b *Builder) New(hypotheses []*formula.Formula, goal *formula.Formula) *Sequent {
	s := &Sequent{Goal: goal, types: describe(goal).names, texts: make(map[string]string, len(hypotheses))}
	for _, f := range hypotheses {
		h, known := b.byFormula[f]
		if !known {
			h = describe(f)
			b.byFormula[f] = h
		}
		s.texts[h.key] = ""
		maps.Copy(s.types, h.names)
	}
	return s
}

// Names returns the types of the names that are free in the formulas, and of the carrier sets in their types.
func Names(formulas []*formula.Formula) map[string]*formula.Type {
	types := map[string]*formula.Type{}
	noteSets := func(f *formula.Formula) {
		if f.Type != nil {
			f.Type.Leaves(func(leaf *formula.Type) {
				if leaf.Kind == formula.Given {
					types[leaf.Name] = formula.PowerType(leaf)
				}
			})
		}
	}
	for _, f := range formulas {
		for _, x := range formula.FreeNames(f) {
			types[x.Name] = x.Type
		}
		f.Inspect(func(node *formula.Formula) bool {
			for _, x := range node.Bound {
				noteSets(x)
			}
			if len(node.Args) == 0 {
				noteSets(node)
			}
			return true
		})
	}
	return types
}

// Parse returns an obligation of a .bpo file, or nil if it is not in the core notation.
func (b *Builder) Parse(stored *store.Sequent) *Sequent {
	s := &Sequent{GoalText: stored.Goal, types: map[string]*formula.Type{}, texts: make(map[string]string, len(stored.Hypotheses))}
	for name, text := range stored.Types {
		if b.types[text] == nil {
			b.types[text] = parseType(text)
		}
		if s.types[name] = b.types[text]; s.types[name] == nil {
			return nil
		}
	}
	var err error
	if s.Goal, err = s.parse(stored.Goal); err != nil {
		return nil
	}
	for _, text := range stored.Hypotheses {
		h, known := b.byText[text]
		if !known || !s.declares(h.names) {
			f, err := s.parse(text)
			if err != nil {
				return nil
			}
			h = describe(f)
			b.byText[text] = h
		}
		s.texts[h.key] = text
	}
	return s
}

func (s *Sequent) declares(names map[string]*formula.Type) bool {
	for name, t := range names {
		if s.types[name] != t {
			return false
		}
	}
	return true
}

// parseType returns the type that text denotes, or nil.
func parseType(text string) *formula.Type {
	f, err := formula.ParsePredicate("∀x⦂" + text + "·⊤")
	if err != nil || len(f.Bound) != 1 {
		return nil
	}
	return f.Bound[0].Type
}

func (s *Sequent) parse(text string) (*formula.Formula, error) {
	f, err := formula.ParsePredicate(text)
	if err != nil {
		return nil, err
	}
	f, _, err = formula.Check(f, func(name string) (*formula.Type, bool) { return s.types[name], s.types[name] != nil })
	return f, err
}

// Text returns a hypothesis as Rodin wrote it, or else as evb prints it, and whether the sequent has it.
func (s *Sequent) Text(hypothesis *formula.Formula) (string, bool) {
	text, found := s.texts[formula.Key(hypothesis)]
	if text == "" {
		text = hypothesis.TypedString()
	}
	return text, found
}
