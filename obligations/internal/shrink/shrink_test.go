package shrink

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheResultIsEnoughAndHasNothingIdle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		// Either of two sets of items will do.
		n := 1 + random.IntN(40)
		ways := [][]int{random.Perm(n)[:random.IntN(min(n, 4)+1)], random.Perm(n)[:min(n, 3)]}
		enough := func(items []int) bool {
			return slices.ContainsFunc(ways, func(way []int) bool {
				return !slices.ContainsFunc(way, func(x int) bool { return !slices.Contains(items, x) })
			})
		}
		kept := List(Indexes(n), enough)
		if !enough(kept) || !slices.IsSorted(kept) {
			t.Fatalf("%v is not enough for %v", kept, ways)
		}
		for i := range kept {
			if enough(slices.Concat(kept[:i], kept[i+1:])) {
				t.Fatalf("%v has an idle item, for %v", kept, ways)
			}
		}
	}
}

func TestOneItemAmongManyTakesFewQuestions(t *testing.T) {
	questions := 0
	kept := List(Indexes(1024), func(items []int) bool { questions++; return slices.Contains(items, 700) })
	if !slices.Equal(kept, []int{700}) || questions > 21 {
		t.Errorf("got %v after %d questions", kept, questions)
	}
}
