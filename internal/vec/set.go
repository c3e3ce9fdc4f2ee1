// Package vec holds the loops over dense vectors that the solvers share, and the
// one choice of instruction set that all assembly kernels in the project follow.
package vec

// Set is an instruction set. Each includes those before it.
type Set int

// The instruction sets that have kernels.
const (
	Plain  Set = iota // Go without assembly
	AVX2              // with FMA and POPCNT
	AVX512            // the foundation instructions
)

func (s Set) String() string { return [...]string{"plain", "avx2", "avx512"}[s] }

// wide switches this package's assembly on.
var wide = Best() >= AVX2
