package store

import (
	"reflect"
	"strings"
	"testing"
)

var sample = strings.ReplaceAll(`<~prProof name="b" ~confidence="1000" ~prGoal="p0" ~prHyps="p1">
<~prRule name="r0" ~confidence="1000" ~prHyps=""><~prAnte name="'" ~prHyps="p1">
<~prRule name="r0" ~confidence="1000" ~prGoal="p0" ~prHyps="p1"/></~prAnte></~prRule>
<~prPred name="p0" ~predicate="x≥0"/><~prPred name="p1" ~predicate="x∈ℕ"><~prIdent name="x" ~type="ℤ"/></~prPred>
<~prReas name="r0" ~prRID="~seqprover.cut"/></~prProof>
`, "~", core)

func proofFile(entries string) []byte {
	return []byte("<" + core + `prFile version="1">` + entries + "</" + core + "prFile>")
}

// FuzzRecord checks that any file is refused, or takes a review and keeps its other proof.
func FuzzRecord(f *testing.F) {
	f.Add(proofFile(sample))
	f.Add(proofFile(strings.Replace(sample, `"b"`, `"a"`, 1) + sample))
	f.Add([]byte("\ufeff<" + core + "prFile\r/>"))
	f.Fuzz(func(t *testing.T, data []byte) {
		before, after := Proofs{&document{}}, Proofs{&document{}}
		if before.parse(data, "prFile") != nil {
			return
		}
		before.Record("a", Review{Goal: "1<2", Hypotheses: []string{"⊤"}})
		edits, err := before.Edits()
		if err != nil {
			return
		}
		if err := after.parse(edits[0].Data, "prFile"); err != nil {
			t.Fatal(err)
		}
		if p := after.Proof("a"); p == nil || !p.Ours || p.Confidence != Reviewed || p.Goals[0].Text != "1<2" {
			t.Errorf("the review is read back as %+v", p)
		}
		old, kept := before.Proof("b"), after.Proof("b")
		if old != nil && kept != nil {
			old.Pos = kept.Pos
		}
		if !reflect.DeepEqual(old, kept) {
			t.Errorf("the other proof was %+v, and is %+v", old, kept)
		}
	})
}

func BenchmarkOpen(b *testing.B) {
	data := proofFile(strings.Repeat(sample, 10_000))
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if err := (&document{}).parse(data, "prFile"); err != nil {
			b.Fatal(err)
		}
	}
}
