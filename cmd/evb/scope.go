package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/obligations/search"
)

const maxScope = 1024

// A scopeFlag is the value of --scope: a size for all carrier sets, and exceptions.
type scopeFlag struct {
	size  int
	sized bool // the user gave the size
	sets  map[string]int
}

// addScope adds --scope, which takes N or SET=N and may be repeated.
func addScope(cmd *cobra.Command, usage string) *scopeFlag {
	s := &scopeFlag{size: search.DefaultSize, sets: map[string]int{}}
	cmd.Flags().Var(s, "scope", usage)
	return s
}

func (s *scopeFlag) String() string { return strconv.Itoa(s.size) }
func (s *scopeFlag) Type() string   { return "N|SET=N" }

func (s *scopeFlag) Set(value string) error {
	for item := range strings.SplitSeq(value, ",") {
		set, digits, named := strings.Cut(item, "=")
		if !named {
			digits = item
		}
		size, err := strconv.Atoi(strings.TrimSpace(digits))
		switch {
		case err != nil || set == "":
			return errors.New("expected N or SET=N")
		case size < 1 || size > maxScope:
			return fmt.Errorf("a size must be from 1 to %d", maxScope)
		case named:
			s.sets[strings.TrimSpace(set)] = size
		default:
			s.size, s.sized = size, true
		}
	}
	return nil
}

func (s *scopeFlag) scope() search.Scope { return search.Scope{Default: s.size, Sets: s.sets} }
