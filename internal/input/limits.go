package input

// The limits that docs/input.md states.
const (
	maxFileBytes     = 2 << 30 // after decompression
	maxWorkbookBytes = 256 << 20
	maxLineBytes     = 64 << 20
	maxNameBytes     = 1024
	maxFields        = 1 << 20
	maxCandidates    = 20_000_000
	maxEdits         = 2_000_000 // of one candidate
	maxTitleLines    = 100
	maxJSONDepth     = 64
	maxProblems      = 20
)
