package sparse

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

// widestSpan is the ratio to a line's largest entry beyond which an entry does not count in scaling.
const widestSpan = 1e8

// Ordering.
const (
	// crowdedDegree: a node goes last if its degree is this many times both
	// the mean and the square root of the number of nodes.
	crowdedDegree = 10
	// solveIterations is how many iterations one solve is expected to take, and
	// reuseIterations how many a screening is. Only sureIterations of them are
	// counted on for a search of more than cheapSearch nanoseconds.
	solveIterations = 40
	reuseIterations = 2000
	sureIterations  = 150
	cheapSearch     = 4e7
	// The share of an iteration that another pivot rule, or nested dissection,
	// is expected to save.
	ruleGain    = 0.04
	dissectGain = 0.3
	// Each is tried only if the first order's factor has so many times the entries
	// of A Aᵀ. With less fill there is little to save.
	ruleFill    = 1.1
	dissectFill = 2.2
	// maxSearchGain is how many times cheaper a search might make an iteration at best.
	maxSearchGain = 4
)

// Nested dissection.
const (
	// Cutting stops at about domainCount domains, but with between minDomain
	// and maxDomain nodes in each, and in any case at maxCutDepth.
	domainCount = 24
	minDomain   = 60
	maxDomain   = 1500
	maxCutDepth = 24
	// Above forkDepth, the two sides of a cut are dissected side by side.
	forkDepth = 2
	// coarsestNodes is the size at which a graph is cut directly, growTrials times.
	coarsestNodes = 100
	growTrials    = 4
	// A graph that has shrunk by retryShrinkage is cut bisectTrials times.
	retryShrinkage = 8
	bisectTrials   = 3
	// imbalancePenalty weighs the ratio of the two sides against the separator.
	imbalancePenalty = 0.08
	// A pass of refinement ends after maxIdleMoves that find nothing better, or
	// when the cost is hopelessCost times the best.
	maxIdleMoves    = 300
	hopelessCost    = 1.4
	maxRefinePasses = 10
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
	// maxFactorEntries bounds a factor to 8 GiB, and its indices to 32 bits.
	maxFactorEntries = 1 << 30
	// maxThinHeight bounds the flat lists to a multiple of the entries of A and L.
	maxThinHeight = 40
	// sliceWindow is how many lines are sorted by length together. More would
	// pad less, but scatter the results more widely.
	sliceWindow = 2048
	// pollNodes is how many nodes are ordered between looks at the context.
	pollNodes = 256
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
