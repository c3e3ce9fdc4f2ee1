// Package vectest runs a test of kernels once for each instruction set.
package vectest

import (
	"testing"

	"lpscreen/internal/vec"
)

// EachSet runs a subtest for each instruction set. One that this processor lacks
// is reported as skipped, with the reason.
func EachSet(t *testing.T, test func(t *testing.T, set vec.Set)) {
	t.Helper()
	for set := vec.Plain; set <= vec.AVX512; set++ {
		t.Run(set.String(), func(t *testing.T) {
			if set > vec.Best() {
				t.Skipf("the %s kernels are NOT tested: this processor stops at %s", set, vec.Best())
			}
			test(t, set)
		})
	}
}
