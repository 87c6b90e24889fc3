package bitvec

// This file names the ways in which an encoding leaves out states.

import (
	"fmt"
	"math/big"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A CutKind says what a [Cut] limits.
type CutKind int

// The kinds of cut.
const (
	CutMembers  CutKind = iota // an unknown set has at most High members
	CutFunction                // an unknown function is regular but for High arguments
	CutInterval                // an interval has at most High members
	CutOperand                 // a factor or a divisor is from Low to High
	CutExponent                // an exponent is at most High
	CutExtreme                 // a set that has members has a least or a greatest one
)

// A Cut is a limit that leaves out some states within the sizes of the carrier sets.
type Cut struct {
	Kind      CutKind
	In        *formula.Formula // the unknown or the expression concerned
	Low, High *big.Int
}

// String says what holds in the states that are left.
func (c Cut) String() string {
	in := describe(c.In)
	switch c.Kind {
	case CutMembers:
		return fmt.Sprintf("%s has at most %v members", in, c.High)
	case CutFunction:
		return fmt.Sprintf("%s is constant or a shift, but for %v arguments", in, c.High)
	case CutInterval:
		return fmt.Sprintf("%s ranges over at most %v integers", in, c.High)
	case CutOperand:
		return fmt.Sprintf("an operand of %s is in %v‥%v", in, eval.NewBigInt(c.Low), eval.NewBigInt(c.High))
	case CutExponent:
		return fmt.Sprintf("the exponent in %s is at most %v", in, c.High)
	default:
		return in + " is bounded"
	}
}
