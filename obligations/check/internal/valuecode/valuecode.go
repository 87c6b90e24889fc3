// Package valuecode stores the values of a counterexample as plain data, and reads them
// back for names whose types may have changed since.
package valuecode

import (
	"math/big"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// Values are listed values by name. They go through JSON.
type Values struct {
	Carriers map[string][]string // the names of the elements
	Names    map[string]Typed
}

// A Typed is a value, with the text of its type.
type Typed struct {
	Type string
	// Items has the integers, Booleans and elements of the value from left to right, with the
	// number of members before those of each set.
	Items []string
}

// Encode stores the carrier sets and identifiers among names. It reports whether each has a listed value.
func Encode(names []*formula.Formula, values map[string]eval.Value) (Values, bool) {
	v := Values{Carriers: map[string][]string{}, Names: map[string]Typed{}}
	for _, x := range names {
		if x.Op == formula.Carrier {
			set, listed := values[x.Name].(*eval.Set)
			if !listed {
				return Values{}, false
			}
			for _, element := range set.Members() {
				v.Carriers[x.Name] = append(v.Carriers[x.Name], element.String())
			}
			continue
		}
		items, listed := appendItems(nil, values[x.Name])
		if !listed {
			return Values{}, false
		}
		v.Names[x.Name] = Typed{x.Type.String(), items}
	}
	return v, true
}

func appendItems(items []string, v eval.Value) (_ []string, listed bool) {
	switch v := v.(type) {
	case eval.Int:
		return append(items, v.Big().String()), true
	case eval.Bool:
		return append(items, v.String()), true
	case eval.Element:
		return append(items, strconv.Itoa(v.Index)), true
	case eval.Pair:
		if items, listed = appendItems(items, v.Left); !listed {
			return nil, false
		}
		return appendItems(items, v.Right)
	case *eval.Set:
		items = append(items, strconv.Itoa(len(v.Members())))
		for _, m := range v.Members() {
			if items, listed = appendItems(items, m); !listed {
				return nil, false
			}
		}
		return items, true
	}
	return nil, false
}

// Decode returns a value for each of the names, which include the carrier sets in the others'
// types. It reports whether each was stored, with the type that it has now.
func (v Values) Decode(names []*formula.Formula) (map[string]eval.Value, bool) {
	values := map[string]eval.Value{}
	for _, x := range names {
		if x.Op == formula.Carrier {
			if len(v.Carriers[x.Name]) == 0 {
				return nil, false
			}
			values[x.Name] = eval.NewCarrier(v.Carriers[x.Name]...)
		}
	}
	for _, x := range names {
		if stored := v.Names[x.Name]; x.Op != formula.Carrier {
			d := &decoder{items: stored.Items, carriers: values}
			if values[x.Name] = d.value(x.Type); stored.Type != x.Type.String() || values[x.Name] == nil || len(d.items) > 0 {
				return nil, false
			}
		}
	}
	return values, true
}

type decoder struct {
	items    []string
	carriers map[string]eval.Value
}

// value returns nil if the items do not start with a value of the type.
func (d *decoder) value(t *formula.Type) eval.Value {
	if t.Kind == formula.Product {
		if left, right := d.value(t.Left), d.value(t.Right); left != nil && right != nil {
			return eval.Pair{Left: left, Right: right}
		}
		return nil
	}
	if len(d.items) == 0 {
		return nil
	}
	item := d.items[0]
	d.items = d.items[1:]
	switch t.Kind {
	case formula.Integer:
		if n, ok := new(big.Int).SetString(item, 10); ok {
			return eval.NewBigInt(n)
		}
	case formula.Boolean:
		return eval.Bool(item == eval.Bool(true).String())
	case formula.Given:
		carrier, _ := d.carriers[t.Name].(*eval.Set)
		if i, err := strconv.Atoi(item); err == nil && carrier != nil && i >= 0 && i < len(carrier.Members()) {
			return carrier.Members()[i]
		}
	case formula.Power:
		return d.set(item, t.Elem)
	}
	return nil
}

func (d *decoder) set(size string, elem *formula.Type) eval.Value {
	n, err := strconv.Atoi(size)
	if err != nil || n < 0 || n > len(d.items) {
		return nil
	}
	members := make([]eval.Value, n)
	for i := range members {
		if members[i] = d.value(elem); members[i] == nil {
			return nil
		}
	}
	return eval.NewSet(members...)
}
