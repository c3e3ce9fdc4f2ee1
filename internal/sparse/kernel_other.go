//go:build !amd64

package sparse

func vectorKernels() []kernelSet { return nil }
