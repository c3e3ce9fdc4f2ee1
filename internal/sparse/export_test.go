package sparse

import "lpscreen/internal/vec"

// UseKernel switches to the kernel of an instruction set, until restore is called.
func UseKernel(set vec.Set) (restore func()) {
	chosen := dots
	dots = dotsFor(set)
	return func() { dots = chosen }
}
