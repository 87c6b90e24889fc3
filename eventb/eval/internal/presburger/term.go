package presburger

import "math/big"

var (
	zero = new(big.Int)
	one  = big.NewInt(1)
)

// A Var is a variable. Variables are numbered from 1, and small numbers are
// cheaper than large ones.
type Var int

// A Term is linear: a constant, followed by the coefficient of each variable.
// The last coefficient is never zero.
type Term []*big.Int

// Const returns a constant term.
func Const(n *big.Int) Term { return Term{n} }

// Term returns the variable as a term.
func (x Var) Term() Term {
	t := make(Term, x+1)
	for i := range t {
		t[i] = zero
	}
	t[x] = one
	return t
}

// Constant returns the value of a term that has no variable.
func (t Term) Constant() (*big.Int, bool) { return t[0], len(t) == 1 }

func (t Term) coefficient(x Var) *big.Int {
	if int(x) >= len(t) {
		return zero
	}
	return t[x]
}

// Plus returns t + k∗u.
func (t Term) Plus(k *big.Int, u Term) Term {
	sum := make(Term, max(len(t), len(u)))
	for i := range sum {
		sum[i] = t.coefficient(Var(i))
		if c := u.coefficient(Var(i)); c.Sign() != 0 {
			product := new(big.Int).Mul(k, c)
			sum[i] = product.Add(product, sum[i])
		}
	}
	for len(sum) > 1 && sum[len(sum)-1].Sign() == 0 {
		sum = sum[:len(sum)-1]
	}
	return sum
}

// Times returns k∗t.
func (t Term) Times(k *big.Int) Term { return Const(zero).Plus(k, t) }

// Minus returns t − u.
func (t Term) Minus(u Term) Term { return t.Plus(big.NewInt(-1), u) }

// replace substitutes u for x.
func (t Term) replace(x Var, u Term) Term { return t.Plus(t.coefficient(x), u.Minus(x.Term())) }

// parallel reports whether two terms differ by a constant.
func (t Term) parallel(u Term) bool {
	if len(t) != len(u) {
		return false
	}
	for i := 1; i < len(t); i++ {
		if t[i].Cmp(u[i]) != 0 {
			return false
		}
	}
	return true
}

func lcm(a, b *big.Int) *big.Int {
	n := new(big.Int).GCD(nil, nil, a, b)
	n.Mul(a, n.Quo(b, n))
	return n.Abs(n)
}
