package sensitivity

import "time"

// Tolerances. Those of the check itself are in package lp.
const (
	// priceTolerance is the share of its terms by which a reduced cost may have the wrong sign, as rounding.
	priceTolerance = 1e-12
	// claimTolerance bounds the residuals that a reused or shifted solution may add to the base's.
	claimTolerance = 1e-9
	// objectiveNoise is the relative change of the objective that is reported as none.
	objectiveNoise = 1e-12
	// levelNoise is the relative difference within which two levels are the same.
	levelNoise = 1e-9
)

// The procedure.
const (
	// coefficientRounds bounds the shifts that follow changed coefficients.
	coefficientRounds = 3
	// pivotPatience is the number of times that pivots may spend the estimated cost of another
	// branch. Giving up wastes them, and that branch has its shared parts to build as well.
	pivotPatience = 4
	// pivotRefinements bounds the attempts to mend an answer of the pivots that fails its check.
	pivotRefinements = 3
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
