//go:build !amd64

package sparse

func luVectorKernels() []luKernelSet { return nil }
