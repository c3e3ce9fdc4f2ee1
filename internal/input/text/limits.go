package text

// The limits on any file, which docs/input.md states.
const (
	MaxFileBytes = 2 << 30 // after decompression
	MaxLineBytes = 64 << 20
	MaxNameBytes = 1024
	MaxProblems  = 20
)
