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
	// briefPivots is the number of interior-point iterations that pivots may cost before a shift is
	// considered. cheapPivots and patientPivots are their later budgets, in solves from scratch.
	// Giving up wastes them, and the next branch has its shared parts to build as well.
	briefPivots   = 4
	cheapPivots   = 2.5
	patientPivots = 4
	// leastPivotWork, in nanoseconds, is added to those budgets.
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
)
