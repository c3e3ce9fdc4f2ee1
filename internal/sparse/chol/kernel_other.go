//go:build !amd64

package chol

import "lpscreen/internal/vec"

func kernelsFor(vec.Set) kernelSet { return plainKernels() }
