package candidates

// The limits that docs/input.md states, beside those of package text.
const (
	maxWorkbookBytes = 256 << 20
	maxFields        = 1 << 20
	maxCandidates    = 20_000_000
	maxEdits         = 2_000_000 // of one candidate
	maxTitleLines    = 100
	maxJSONDepth     = 64
)
