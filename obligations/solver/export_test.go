package solver

import (
	"crypto/sha256"
	"fmt"
	"testing"
)

// InstallDir lets tests put a program where Find looks last.
var InstallDir = installDir

// Pin makes a wheel and a program the only ones that Install accepts, until the test ends.
func Pin(t *testing.T, wheel, program []byte) {
	released := builds
	t.Cleanup(func() { builds = released })
	builds = []build{{"any", fmt.Sprintf("%x", sha256.Sum256(wheel)), fmt.Sprintf("%x", sha256.Sum256(program))}}
}
