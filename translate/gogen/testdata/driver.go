package main

// This file is the part of a test program that drives any generated package. It
// reads each step as JSON, and writes what came of it.

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"reflect"
)

type request struct {
	Package   int
	Method    string          // or empty, for New
	State     json.RawMessage // before the step
	Arguments []json.RawMessage
}

type failure struct{ In, Label, Reason string }

type reply struct {
	failure
	Broken []failure
	State  any
}

type entry struct{ defaults, construct any }

func serve(packages []entry) {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	var machine reflect.Value
	for in.More() {
		var r request
		must(in.Decode(&r))
		var results []reflect.Value
		if r.Method == "" {
			constants := reflect.ValueOf(packages[r.Package].defaults).Call(nil)[0]
			results = call(reflect.ValueOf(packages[r.Package].construct), r.Arguments, roundTrip(constants))
			machine = results[0]
		} else if !machine.IsNil() {
			must(json.Unmarshal(r.State, machine.Elem().FieldByName("State").Addr().Interface()))
			results = call(machine.MethodByName(r.Method), r.Arguments)
		}
		var answer reply
		if results != nil {
			if all := failures(results[len(results)-1]); len(all) > 0 {
				answer.failure = all[0]
			}
		}
		if !machine.IsNil() && r.State != nil {
			answer.Broken = failures(machine.MethodByName("CheckInvariants").Call(nil)[0])
			answer.State = roundTrip(machine.Elem().FieldByName("State")).Interface()
		}
		must(out.Encode(answer))
	}
}

func call(function reflect.Value, texts []json.RawMessage, arguments ...reflect.Value) []reflect.Value {
	for _, text := range texts {
		x := reflect.New(function.Type().In(len(arguments)))
		must(json.Unmarshal(text, x.Interface()))
		arguments = append(arguments, x.Elem())
	}
	return function.Call(arguments)
}

// roundTrip takes a value through JSON, and insists that it comes back the same.
func roundTrip(v reflect.Value) reflect.Value {
	text, err := json.Marshal(v.Interface())
	must(err)
	back := reflect.New(v.Type())
	must(json.Unmarshal(text, back.Interface()))
	if back.Elem().Interface() != v.Interface() {
		must(fmt.Errorf("%v came back from %s as %v", v, text, back.Elem()))
	}
	return back.Elem()
}

func failures(result reflect.Value) (all []failure) {
	err, _ := result.Interface().(error)
	if err == nil {
		return nil
	}
	list := []error{err}
	if joined := interface{ Unwrap() []error }(nil); errors.As(err, &joined) {
		list = joined.Unwrap()
	}
	for _, err := range list {
		v := reflect.ValueOf(err)
		all = append(all, failure{v.Field(0).String(), v.Field(1).String(), v.Field(2).String()})
	}
	return all
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
