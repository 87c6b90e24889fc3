package term

import "slices"

// A Substitution replaces the variables of terms, and folds the result.
type Substitution struct {
	g       *Graph
	replace func(variable Term) Term
	done    map[Term]Term
}

// Substitute returns the substitution that calls replace once for each variable it meets.
func (g *Graph) Substitute(replace func(variable Term) Term) *Substitution {
	return &Substitution{g: g, replace: replace, done: map[Term]Term{}}
}

// Model returns the substitution that gives every term its constant value.
// A variable that has no value is false, 0 or all zeros.
func (g *Graph) Model(values map[Term]Term) *Substitution {
	return g.Substitute(func(variable Term) Term {
		if value, ok := values[variable]; ok {
			return value
		}
		switch sort := g.Sort(variable); sort {
		case Bool:
			return False
		case Int:
			return g.Int(0)
		default:
			return g.Vector(slices.Repeat([]Term{False}, int(sort)))
		}
	})
}

// Apply returns t with its variables replaced.
func (s *Substitution) Apply(t Term) Term {
	result, ok := s.done[t.Node()]
	if !ok {
		result = s.rebuild(t.Node())
		s.done[t.Node()] = result
	}
	return result ^ t&1
}

func (s *Substitution) rebuild(t Term) Term {
	g := s.g
	args := slices.Clone(g.Args(t))
	for i, a := range args {
		if args[i] = s.Apply(a); args[i] == False && g.Op(t) == OpAnd {
			return False
		}
	}
	switch g.Op(t) {
	case OpVar:
		return s.replace(t)
	case OpAnd:
		return g.And(args...)
	case OpEq:
		return g.Eq(args[0], args[1])
	case OpIte:
		return g.Ite(args[0], args[1], args[2])
	case OpLe:
		return g.Le(args[0], args[1])
	case OpAdd:
		return g.Add(args...)
	case OpScale:
		return g.Scale(args[0], g.Number(args[1]))
	case OpDiv:
		return g.Div(args[0], g.Number(args[1]))
	case OpBit:
		return g.Bit(args[0], int(g.Number(args[1]).Int64()))
	case OpVector:
		return g.Vector(args)
	default:
		return t
	}
}
