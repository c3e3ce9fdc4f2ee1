//go:build !amd64

package sparse

import "lpscreen/internal/vec"

func kernelsFor(vec.Set) kernelSet { return plainKernels() }
