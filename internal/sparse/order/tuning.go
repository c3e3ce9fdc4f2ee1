package order

// Ordering.
const (
	// crowdedDegree: a node goes last if its degree is this many times both
	// the mean and the square root of the number of nodes.
	crowdedDegree = 10
	// Only sureIterations of the expected iterations are counted on for a search
	// of more than cheapSearch nanoseconds.
	sureIterations = 150
	cheapSearch    = 4e7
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

// MaxEntries bounds a factor to 8 GiB, and its indices to 32 bits.
const MaxEntries = 1 << 30

const (
	// pollNodes is how many nodes are ordered between looks at the context.
	pollNodes = 256
)
