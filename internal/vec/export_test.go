package vec

// UseAssembly switches this package's assembly on or off, where the processor has it.
func UseAssembly(on bool) { wide = on && Best() >= AVX2 }
