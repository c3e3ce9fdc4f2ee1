//go:build !amd64

package lu

import "lpscreen/internal/vec"

func kernelsFor(vec.Set) kernelSet { return plainKernels() }
