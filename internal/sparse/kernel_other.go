package sparse

func vectorKernels() []kernelSet { return nil }
