package candidates

// The limits that docs/input.md states, beside those of package text.
const (
	maxWorkbookBytes    = 256 << 20
	maxFields           = 1 << 20
	maxCandidates       = 20_000_000
	maxEdits            = 2_000_000 // of one candidate
	maxCases            = 1000
	maxMeasures         = 100_000
	maxExpanded         = 100_000_000 // values that the patterns in a file of candidates stand for
	maxExpandedInMemory = 10_000_000  // the same for cases and measures, which are not spooled
	maxTitleLines       = 100
	maxJSONDepth        = 64
)
