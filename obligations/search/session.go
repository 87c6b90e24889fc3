package search

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
	"github.com/evb-toolkit/evb/yicesgen"
)

// A lazySession is a solver session that starts when it is first needed.
type lazySession struct {
	graph   *term.Graph
	acquire func(context.Context, solver.Mode) (*solver.Session, error)
	session *solver.Session
	script  *yicesgen.TermScript
	pending []term.Term
	levels  int // pushed and not popped
}

func (l *lazySession) assert(t term.Term) { l.pending = append(l.pending, t) }

func (l *lazySession) release() {
	if l.session != nil {
		l.session.Release()
	}
}

// commands takes the pending assertions as text.
func (l *lazySession) commands(ctx context.Context) (text string, err error) {
	if l.session == nil {
		if l.session, err = l.acquire(ctx, solver.Linear); err != nil {
			return "", err
		}
		l.script = yicesgen.NewTermScript(l.graph, l.session.Prefix())
	}
	text, l.pending = l.script.Assert(l.graph.And(l.pending...)), nil
	if len(text) > maxQueryText {
		return "", errTooLarge
	}
	return text, nil
}

func (l *lazySession) check(ctx context.Context) (satisfiable bool, err error) {
	if all := l.graph.And(l.pending...); all == term.False || all == term.True && l.session == nil {
		return all == term.True, nil
	}
	text, err := l.commands(ctx)
	if err != nil {
		return false, err
	}
	status, err := l.session.Check(ctx, text)
	if err == nil && status == solver.Unknown {
		err = &bitvec.Error{Reason: "the solver gave no answer"}
	}
	return err == nil && status == solver.Sat, err
}

func (l *lazySession) push(ctx context.Context) error {
	text, err := l.commands(ctx)
	if err == nil {
		err = l.session.Send(ctx, text)
		l.session.Push()
		l.levels++
	}
	return err
}

func (l *lazySession) pop() {
	l.pending = nil
	l.session.Pop()
	l.levels--
}

func (l *lazySession) popAll() {
	for l.levels > 0 {
		l.pop()
	}
}

// model returns the model of the last check.
func (l *lazySession) model(ctx context.Context) (*term.Substitution, error) {
	if l.session == nil {
		return l.graph.Model(nil), nil
	}
	values, err := l.session.Values(ctx, l.script.Variables())
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = string(v)
	}
	model, err := l.script.Model(texts)
	if err != nil {
		return nil, fmt.Errorf("reading a model: %w", err)
	}
	return model, nil
}

// modelOf returns a model of one term, or nil if it has none.
func (l *lazySession) modelOf(ctx context.Context, t term.Term) (*term.Substitution, error) {
	if err := l.push(ctx); err != nil {
		return nil, err
	}
	defer l.pop()
	l.assert(t)
	if found, err := l.check(ctx); !found {
		return nil, err
	}
	return l.model(ctx)
}
