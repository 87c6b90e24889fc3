package m5_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/models/generated/m5"
)

func TestAMachineGoesThroughJSONAndBack(t *testing.T) {
	m := start(t)
	for _, s := range story[:8] {
		if err := s.generated(m); err != nil {
			t.Fatal(err)
		}
	}
	text, err := json.Marshal(m)
	if err != nil || !strings.Contains(string(text), `"Persons":[0,1,2,3]`) || !strings.Contains(string(text), `"Owner":[[0,0],[1,1],[2,2],[3,3],[4,0],[5,1]]`) {
		t.Fatalf("got %s, %v", text, err)
	}
	var back m5.Machine
	if err := json.Unmarshal(text, &back); err != nil || back != *m {
		t.Errorf("got %v, %v", back, err)
	}
}

func TestDecodingRejectsAValueOutsideItsType(t *testing.T) {
	for _, text := range []string{
		`{"Persons":[8]}`, `{"Persons":[-1]}`, `{"Persons":[65536]}`, `{"Persons":[0.5]}`, `{"Persons":["0"]}`, `{"Persons":[null]}`, `{"Persons":null}`,
		`{"Persons":{}}`, `{"Owner":[0]}`, `{"Owner":[[0]]}`, `{"Owner":[[0,1,2]]}`, `{"Owner":[[8,0]]}`, `{"Owner":[[0,0],[0,8]]}`,
	} {
		var state m5.State
		if err := json.Unmarshal([]byte(text), &state); err == nil || state != (m5.State{}) {
			t.Errorf("%s: got %v, %v", text, state, err)
		}
	}
}

func TestAnElementOutOfRangeIsAnError(t *testing.T) {
	if s, err := m5.TrySetOf[m5.Person](1, 7); err != nil || s != people(1, 7) {
		t.Errorf("got %v, %v", s, err)
	}
	_, ofSet := m5.TrySetOf[m5.Person](1, 8)
	_, ofRelation := m5.Rel[m5.Contents, m5.Person]{}.TryWith(8, 0)
	m := start(t)
	for i, err := range []error{ofSet, ofRelation, m.CreateAccount(8, 0), m.CreateAccount(0, 65535), m.Hide(64, 64)} {
		if !errors.Is(err, m5.ErrType) {
			t.Errorf("%d: got %v", i, err)
		}
	}
}
