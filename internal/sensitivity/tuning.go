package sensitivity

import "time"

// Tolerances. Those of the check itself are in package lp.
const (
	// interiorResidual is the largest residual that leaves no doubt about a claim of a shift or of the interior-point method.
	interiorResidual = 1e-12
	// sharpShare is the share of a change of the objective that its rounding may be, where that change is divided by a level.
	sharpShare = 1e-6
	// levelNoise is the relative difference within which two levels are the same.
	levelNoise = 1e-9
)

// The procedure.
const (
	// coefficientRounds bounds the shifts that follow changed coefficients.
	coefficientRounds = 3
	// briefPivots is the number of interior-point iterations that pivots may cost before another branch
	// is considered, and patientPivots their whole budget, in solves from scratch. Giving up wastes
	// them, and the next branch has its shared parts to build as well.
	briefPivots   = 4
	patientPivots = 6
	// A change that reaches up to localReach entries is always left to pivots. Beyond that, reachWork weighs
	// the root of its reach, times the size of the core, against the estimate of a solve from scratch.
	localReach = 200
	reachWork  = 10
	// leastPivotWork, in nanoseconds, is added to the whole budget.
	leastPivotWork = 1e5
	// pivotRefinements bounds the attempts to mend an answer of the pivots that fails its
	// check, and roughRefinements those for one that passes it but is rough.
	pivotRefinements = 4
	roughRefinements = 3
	// smallBudget and modestBudget bound exact arithmetic on such models, in nanoseconds.
	smallBudget, modestBudget = 1e10, 2e8
	// trivialSize is the number of rows, columns and entries up to which a warm start costs next to nothing.
	trivialSize = 120
	// leastBatchForCrossover is the number of candidates whose pivots repay a crossover.
	leastBatchForCrossover = 2
)

// Estimates of work and memory. They steer scheduling only.
const (
	pricingWork = time.Microsecond
	// warmShare and pivotShare are the usual costs of those branches, as shares of a cold start.
	warmShare  = 0.5
	pivotShare = 0.05
	// parcelWork is the work that goes to a goroutine at a time, and parcelsPerThread how far it may run ahead.
	parcelWork       = 200 * time.Microsecond
	parcelsPerThread = 32

	bytesPerVariable = 80 // bounds, cost, name and solution
	modelCopies      = 4  // the model, and its size again for the vertex and the cone
	sharedFactors    = 3
	unsolvedGrowth   = 3 // once a base is ready for restarts
)
