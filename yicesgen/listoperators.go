package yicesgen

// This file defines each operator on lists. See lists.go for what a list is.

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/translate/lower"
)

var listOperators map[string]func(l lister, from ...*sort) definition

func init() { // not an initialiser, as the entries look each other up
	listOperators = map[string]func(lister, ...*sort) definition{
		"card": func(l lister, _ ...*sort) definition { return l.define("", "s::$T", "int", "(select s 1)") },
		"overflows": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T", "bool", "(> (select s 1) %d)", l.sort.capacity)
		},
		"is-empty": func(l lister, _ ...*sort) definition { return l.define("", "s::$T", "bool", "(= (select s 1) 0)") },
		"is-equal": func(l lister, _ ...*sort) definition { return l.define("", "s::$T t::$T", "bool", "(= s t)") },
		"precedes": func(l lister, _ ...*sort) definition {
			return l.define("The order of members", "x::$M y::$M", "bool", "%s", l.less(l.member, "x", "y"))
		},
		"is-less": func(l lister, _ ...*sort) definition {
			other := func(x string) string { return strings.Replace(x, "select s", "select t", 1) }
			first := l.nest(l.sort, func(_, x string) string {
				return fmt.Sprintf("(if (/= %s %s) (%s %[1]s %[2]s)", x, other(x), l.op("precedes"))
			}, "(< (select s 1) (select t 1))")
			return l.define("The order of these sets, as members of another", "s::$T t::$T", "bool", "%s", first)
		},
		"is-valid": func(l lister, _ ...*sort) definition {
			head := fmt.Sprintf("and (<= 0 (select s 1)) (<= (select s 1) %d)", l.sort.capacity)
			return l.define("", "s::$T", "bool", "%s", l.over(head, func(i int) string {
				tests := l.validity(l.member, l.slot(i))
				if i > 0 {
					tests = append(tests, fmt.Sprintf("(%s %s %s)", l.op("precedes"), l.slot(i-1), l.slot(i)))
				}
				return fmt.Sprintf("(if %s %s (= %s %s))", isUsed(i), conjoined(tests), l.slot(i), l.member.zero)
			}))
		},
		"forall": func(l lister, _ ...*sort) definition {
			return l.define("∀x·x ∈ s ⇒ p(x)", "s::$T p::(-> $M bool)", "bool", "%s",
				l.over("and", func(i int) string { return fmt.Sprintf("(=> %s (p %s))", isUsed(i), l.slot(i)) }))
		},
		"exists": func(l lister, _ ...*sort) definition {
			return l.define("∃x·x ∈ s ∧ p(x)", "s::$T p::(-> $M bool)", "bool", "%s",
				l.over("or", func(i int) string { return fmt.Sprintf("(and %s (p %s))", isUsed(i), l.slot(i)) }))
		},
		"find": func(l lister, _ ...*sort) definition {
			return l.define("The first member for which p holds", "s::$T p::(-> $M bool)", "$M", "%s",
				l.nest(l.sort, func(present, x string) string { return fmt.Sprintf("(if (and %s (p %s)) %[2]s", present, x) }, l.member.zero))
		},
		"is-member": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T x::$M", "bool", "(%s s (lambda (y::$M) (= x y)))", l.op("exists"))
		},
		"is-subset": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T t::$T", "bool", "(%s s (lambda (x::$M) (%s t x)))", l.op("forall"), l.op("is-member"))
		},
		"is-proper-subset": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T t::$T", "bool", "(and (%s s t) (/= s t))", l.op("is-subset"))
		},
		"add-if": func(l lister, _ ...*sort) definition {
			stays := func(i int) string { return fmt.Sprintf("(stays %d %s)", i, l.slot(i)) }
			slots := l.over("mk-tuple (+ (select s 1) (if same 0 1))", func(i int) string {
				if i == 0 {
					return fmt.Sprintf("(if %s %s x)", stays(0), l.slot(0))
				}
				return fmt.Sprintf("(if %s %s (if %s x %s))", stays(i), l.slot(i), stays(i-1), l.slot(i-1))
			})
			return l.define("s ∪ {x} if c holds, and otherwise s", "c::bool x::$M s::$T", "$T", `(let ((same (or (not c) (%s s x))))
    (let ((stays (lambda (i::int y::$M) (or same (and (< i (select s 1)) (%s y x))))))
    %s))`, l.op("is-member"), l.op("precedes"), slots)
		},
		"with": func(l lister, _ ...*sort) definition {
			return l.define("s ∪ {x}", "s::$T x::$M", "$T", "(%s true x s)", l.op("add-if"))
		},
		"without": func(l lister, _ ...*sort) definition {
			slots := l.over("mk-tuple (- (select s 1) (if found 1 0))", func(i int) string {
				return fmt.Sprintf("(if (and found (not (%[1]s %[2]s x))) %[3]s %[2]s)", l.op("precedes"), l.slot(i), l.slot(i+1))
			})
			return l.define("s ∖ {x}", "s::$T x::$M", "$T", "(let ((found (%s s x)))\n    %s)", l.op("is-member"), slots)
		},
		"union": func(l lister, _ ...*sort) definition {
			return l.define("", "t::$T s::$T", "$T", "%s",
				l.nest(l.sort, func(present, x string) string { return fmt.Sprintf("(%s %s %s", l.op("add-if"), present, x) }, "t"))
		},
		"filter": func(l lister, _ ...*sort) definition {
			return l.define("{x ∣ x ∈ s ∧ p(x)}", "s::$T p::(-> $M bool)", "$T", "%s", l.nest(l.sort, func(present, x string) string {
				return fmt.Sprintf("(%s (and %s (p %s)) %[3]s", l.op("prepend-if"), present, x)
			}, l.zero))
		},
		"prepend-if": func(l lister, _ ...*sort) definition {
			return l.define("Like add-if, for an x that precedes all of s", "c::bool x::$M s::$T", "$T", "%s",
				l.over("mk-tuple (+ (select s 1) (if c 1 0))", func(i int) string {
					if i == 0 {
						return "(if c x " + l.slot(0) + ")"
					}
					return "(if c " + l.slot(i-1) + " " + l.slot(i) + ")"
				}))
		},
		"intersection": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T t::$T", "$T", "(%s s (lambda (x::$M) (%s t x)))", l.op("filter"), l.op("is-member"))
		},
		"difference": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T t::$T", "$T", "(%s s (lambda (x::$M) (not (%s t x))))", l.op("filter"), l.op("is-member"))
		},
		"collect-from": func(l lister, from ...*sort) definition {
			return l.define("{x·x ∈ s ∣ value(x)}", fmt.Sprintf("s::%s value::(-> %s $M)", from[0].text, memberOf(from[0]).text), "$T", "%s",
				l.nest(from[0], func(present, x string) string { return fmt.Sprintf("(%s %s (value %s)", l.op("add-if"), present, x) }, l.zero))
		},
		"union-over": func(l lister, from ...*sort) definition {
			return l.define("⋃x·x ∈ s ∣ part(x)", fmt.Sprintf("s::%s part::(-> %s $T)", from[0].text, memberOf(from[0]).text), "$T", "%s",
				l.nest(from[0], func(present, x string) string { return fmt.Sprintf("(%s %s (part %s)", l.op("union-if"), present, x) }, l.zero))
		},
		"union-if": func(l lister, _ ...*sort) definition {
			return l.define("s ∪ t if c holds, and otherwise t", "c::bool s::$T t::$T", "$T", "%s", l.nest(l.sort, func(present, x string) string {
				return fmt.Sprintf("(%s (and c %s) %s", l.op("add-if"), present, x)
			}, "t"))
		},
		"tabulate-from": func(l lister, from ...*sort) definition {
			source := from[0]
			parameters := fmt.Sprintf("s::%s value::(-> %s %s)", source.text, l.member.left.text, l.member.right.text)
			if source.shape != lower.Listed {
				return l.define("λx·x ∈ s ∣ value(x)", parameters, "$T", "(%s s (lambda (x::int) (mk-tuple x (value x))))", l.op("collect-from", source))
			}
			return l.define("λx·x ∈ s ∣ value(x)", parameters, "$T", "%s", l.over("mk-tuple (select s 1)", func(i int) string {
				if i >= source.capacity {
					return l.member.zero
				}
				return fmt.Sprintf("(if %s (mk-tuple %[2]s (value %[2]s)) %[3]s)", isUsed(i), l.slot(i), l.member.zero)
			}))
		},
		"subsets-of": func(l lister, from ...*sort) definition {
			return l.define("ℙ(s)", "s::$M", "$T", "%s", l.nest(from[0], func(present, x string) string {
				return fmt.Sprintf("(%s %s %s", l.op("extend-if"), present, x)
			}, fmt.Sprintf("(%s %s %s)", l.op("with"), l.zero, l.member.zero)))
		},
		"extend-if": func(l lister, _ ...*sort) definition {
			with := "(bset-union t (bset-singleton x))"
			if l.member.shape == lower.Listed {
				with = "(" + l.operator(l.member, "with") + " t x)"
			}
			return l.define("If c holds, s and each of its members with x added", "c::bool x::"+memberOf(l.member).text+" s::$T", "$T",
				"(%s c (%s s (lambda (t::$M) %s)) s)", l.op("union-if"), l.op("collect-from", l.sort), with)
		},

		// Sets of integers
		"interval": func(l lister, _ ...*sort) definition {
			return l.define("low‥high", "low::int high::int", "$T", "%s", l.over("mk-tuple (int-max 0 (+ (- high low) 1))", func(i int) string {
				return fmt.Sprintf("(if (<= (+ low %d) high) (+ low %[1]d) 0)", i)
			}))
		},
		"min": func(l lister, _ ...*sort) definition { return l.define("", "s::$T", "int", "(select s 2)") },
		"max": func(l lister, _ ...*sort) definition {
			return l.define("", "s::$T", "int", "%s",
				l.over("+", func(i int) string { return fmt.Sprintf("(if (= (select s 1) %d) %s 0)", i+1, l.slot(i)) }))
		},

		// Relations
		"has-key": func(l lister, _ ...*sort) definition {
			return l.define("x ∈ dom(r)", "r::$T x::"+l.member.left.text, "bool", "(%s r (lambda (p::$M) (= (select p 1) x)))", l.op("exists"))
		},
		"value": func(l lister, _ ...*sort) definition {
			return l.define("s(x)", "s::$T x::"+l.member.left.text, l.member.right.text, "%s", l.nest(l.sort, func(present, p string) string {
				return fmt.Sprintf("(if (and %s (= (select %s 1) x)) (select %[2]s 2)", present, p)
			}, l.member.right.zero))
		},
		"is-functional": func(l lister, _ ...*sort) definition {
			return l.define("Pairs with the same left side would be neighbours.", "s::$T", "bool", "%s", l.over("and", func(i int) string {
				if i == 0 {
					return "true"
				}
				return fmt.Sprintf("(=> %s (/= (select %s 1) (select %s 1)))", isUsed(i), l.slot(i-1), l.slot(i))
			}))
		},
		"put": func(l lister, _ ...*sort) definition {
			return l.define("f <+ {x ↦ y}, for a function f", "f::$T x::"+l.member.left.text+" y::"+l.member.right.text, "$T",
				"(%s (%s f x) (mk-tuple x y))", l.op("with"), l.op("without-key"))
		},
		"without-key": func(l lister, _ ...*sort) definition {
			return l.define("{x} ⩤ f, for a function f", "f::$T x::"+l.member.left.text, "$T", "(%s f (mk-tuple x (%s f x)))", l.op("without"), l.op("value"))
		},
		"override": func(l lister, _ ...*sort) definition {
			return l.define("r <+ q", "r::$T q::$T", "$T", "(%s (%s r (lambda (p::$M) (not (%s q (select p 1))))) q)", l.op("union"), l.op("filter"), l.op("has-key"))
		},
		"get-domain": func(l lister, _ ...*sort) definition { return l.mapping("dom(r)", l.keys(), "(select p 1)") },
		"get-range":  func(l lister, _ ...*sort) definition { return l.mapping("ran(r)", l.values(), "(select p 2)") },
		"inverse": func(l lister, _ ...*sort) definition {
			return l.mapping("r∼", l.pairs(l.member.right, l.member.left), "(mk-tuple (select p 2) (select p 1))")
		},
		"image": func(l lister, _ ...*sort) definition {
			return l.define("r[s]", "r::$T s::"+l.keys().text, l.values().text, "(%s (%s r s))", l.op("get-range"), l.op("dom-restriction"))
		},
		"dom-restriction": func(l lister, _ ...*sort) definition { return l.restriction("s ◁ r", 1, "%s") },
		"dom-subtraction": func(l lister, _ ...*sort) definition { return l.restriction("s ⩤ r", 1, "(not %s)") },
		"ran-restriction": func(l lister, _ ...*sort) definition { return l.restriction("r ▷ s", 2, "%s") },
		"ran-subtraction": func(l lister, _ ...*sort) definition { return l.restriction("r ⩥ s", 2, "(not %s)") },
		"product": func(l lister, _ ...*sort) definition {
			return l.define("s × t", "s::"+l.keys().text+" t::"+l.values().text, "$T", "%s",
				l.nest(l.keys(), func(present, x string) string { return fmt.Sprintf("(%s %s %s t", l.op("add-row-if"), present, x) }, l.zero))
		},
		"add-row-if": func(l lister, _ ...*sort) definition {
			return l.define("r ∪ ({x} × s) if c holds", "c::bool x::"+l.member.left.text+" s::"+l.values().text+" r::$T", "$T", "%s",
				l.nest(l.values(), func(present, y string) string {
					return fmt.Sprintf("(%s (and c %s) (mk-tuple x %s)", l.op("add-if"), present, y)
				}, "r"))
		},
		"composition-of": func(l lister, from ...*sort) definition {
			return l.define("s ; q", "s::"+from[0].text+" q::"+from[1].text, "$T", "%s", l.nest(from[0], func(present, p string) string {
				return fmt.Sprintf("(%s %s %s q", l.op("add-links-if", from...), present, p)
			}, l.zero))
		},
		"add-links-if": func(l lister, from ...*sort) definition {
			return l.define("r ∪ ({p} ; s) if c holds", "c::bool p::"+from[0].member.text+" s::"+from[1].text+" r::$T", "$T", "%s",
				l.nest(from[1], func(present, q string) string {
					return fmt.Sprintf("(%s (and c %s (= (select p 2) (select %s 1))) (mk-tuple (select p 1) (select %[3]s 2))", l.op("add-if"), present, q)
				}, "r"))
		},
	}
}
