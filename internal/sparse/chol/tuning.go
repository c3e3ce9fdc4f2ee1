package chol

// Pivots of the Cholesky factorisation. Rounding leaves an error of a few ulps
// of the original diagonal entry in a pivot, and as much in the rest of its
// column.
const (
	// pivotNoise is the share of its diagonal entry below which a pivot says nothing.
	pivotNoise = 2e-15
	// pivotLift is the share that such a pivot is raised to. The noise in its
	// column, squared and divided by this, is far below an ulp of later pivots.
	pivotLift = 1e-13
	// pivotOfEmptyRow stands in for the pivot of a row that has nothing in it.
	pivotOfEmptyRow = 1e-40
)

// How many iterations one solve, and a whole screening, are expected to take.
// They decide how long a search for an order may be.
const (
	solveIterations = 40
	reuseIterations = 2000
)

// Dense columns.
const (
	// A column may count as dense if it has minDenseLength entries, and
	// denseLengthRatio times the mean.
	minDenseLength   = 40
	denseLengthRatio = 5
	// productFormPenalty and borderPenalty are how many times cheaper each way
	// must be to be chosen. The border is the less accurate.
	productFormPenalty = 1.5
	borderPenalty      = 8
	// minBorderSaving, in nanoseconds an iteration, keeps small models off the border.
	minBorderSaving = 2e7
	// Another way is tried only if it might be trialMargin times cheaper than
	// the best so far, and not if finding out takes far more memory than that
	// one needs and more than maxTrialPairs entries.
	trialMargin   = 1.5
	maxTrialPairs = 5e7
)

// Sizes.
const (
	// maxThinHeight bounds the flat lists to a multiple of the entries of A and L.
	maxThinHeight = 40
	// A factor of more than cachedEntries sums up to maxAbreast panels at once,
	// from windowEntries of their sources at a time.
	cachedEntries = 1 << 21
	maxAbreast    = 4
	windowEntries = 1 << 13
)

// Threads.
const (
	// spinsBeforeSleep is how often a thread looks for a panel before it sleeps.
	spinsBeforeSleep = 1 << 17
	// taskWork is the nanoseconds of small panels that make one task, between
	// looks at the context.
	taskWork = 1e5
	// minParallelWork is the least nanoseconds of panels worth sharing out.
	minParallelWork = 1e6
)
