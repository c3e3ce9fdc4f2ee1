package ipm

import "lpscreen/internal/vec"

// Scaling and the standard form.
const (
	scalingPasses = 6
	largestScale  = 1e12
	// cancellation is the share of its terms below which a sum is rounding.
	cancellation = 1e-13
	// farOrigin is the size from which a bound is too far to measure a variable from.
	farOrigin = 1e8
	// unitPower places a unit between the typical (0) and the largest (1) of the data.
	unitPower = 0.5
	// farUnits is the size, in units of the right-hand side, from which a bound says nothing about levels.
	farUnits = 1e3
	// maxExtraColumns is how many added columns update the base's factorisation.
	maxExtraColumns = 16
)

// The cold start.
const (
	startRegularisation = 1e-10
	// startFloor is the least entry, in units, and startOvershoot how far past zero the most negative one is lifted.
	startFloor     = 1e-6
	startOvershoot = 1.5
	// startDual is the least that is added to each multiplier, in units. Where few columns
	// have a cost, Mehrotra's own shift leaves them far too small.
	startDual = 0.1
	// farBound is the multiple of the solution's size beyond which an upper bound is far.
	farBound = 10.0
)

// The step.
const (
	// The target is μ times (the share of it that the predictor leaves)^sigmaPower, within these limits.
	sigmaPower  = 4.0
	minCentring = 1e-8
	maxCentring = 0.9
	// trustedStep is the predictor step from which its second-order term counts in full.
	trustedStep = 0.1
	// There are minCorrectors, and one more for each doubling of a factorisation's cost over a solve's.
	minCorrectors = 3
	maxCorrectors = 6
	// goodStep needs no corrector, and correctorGain is the relative gain that earns another.
	goodStep      = 0.99
	correctorGain = 0.02
	// A corrector aims at aimFactor × step + aimMargin, and at products from lowProduct to highProduct targets.
	aimFactor   = 1.5
	aimMargin   = 0.1
	lowProduct  = 0.1
	highProduct = 10.0
	// longReach is the distance to the boundary, in full steps, beyond which more is no gain.
	longReach = 1.1
	// blockingShare is the share of the mean product that the blocking pair keeps, with
	// the step between these shares of the way to the boundary.
	blockingShare = 0.1
	minStepShare  = 0.9
	maxStepShare  = 0.999999
)

// correctorShares are tried for each corrector, in rising order.
var correctorShares = vec.Shares{0.15, 0.4, 0.7, 1}

// Regularisation.
const (
	// primalDrift and dualDrift are the sizes, in units, near which a variable stays when nothing holds it.
	primalDrift = 100.0
	dualDrift   = 100.0
	// primalRadius and dualRadius set the proximal terms, in sizes of the iterate.
	primalRadius = 1e3
	dualRadius   = 1e3
	// freeRadius is the distance of a free column's imagined bound, in sizes of its level.
	// The room added to that level falls with the error to the freePower, down to freeFloor.
	freeRadius = 1.0
	freePower  = 0.33
	freeFloor  = 1e-4
	// Θ is capped once the error of a direction passes both capShare of the residual and capFloor
	// of the iterate's size. The cap is thetaCap typical levels over a typical dual, and is
	// raised as by a proximal radius of stepRadius times the column's last step.
	capShare   = 1e-6
	capFloor   = 1e-11
	thetaCap   = 1e7
	stepRadius = 10.0
	// A direction whose error is lostShare of the residual that it aims at, which counts as at least
	// leastResidualShare of the present one, is dropped. The cap is then multiplied by capTightening,
	// down to leastCapScale. After any other direction it recovers by capRecovery.
	lostShare          = 0.3
	leastResidualShare = 0.1
	capTightening      = 1e-2
	leastCapScale      = 2e-6
	capRecovery        = 2.0
	// It is multiplied by capRelease, up to mostCapScale, while the dual residual is capHindrance times the primal one.
	capHindrance = 1000.0
	capRelease   = 30.0
	mostCapScale = 1e6
	// The lift of the diagonal starts at minLift when a direction would add more than noisyError to
	// the residual. If it would add ruinousError times that, the step is dropped and the lift grows.
	minLift      = 1e-15
	maxLift      = 1e-11
	liftGrowth   = 10.0
	noisyError   = 1e-10
	ruinousError = 100.0
)

// Refinement.
const (
	// A direction may leave refineShare of the residual, or refineFloor of the iterate's
	// size. The floor falls with refineGapScale × gap, by at most refineGapFloor.
	refineShare        = 0.005
	refineFloor        = 1e-10
	refineGapScale     = 1e4
	refineGapFloor     = 1e-4
	maxRefinements     = 10
	maxIdleRefinements = 3
	// A projection repeats up to maxFitRounds times, while a round leaves less than fitGain of the residual.
	maxFitRounds = 6
	fitGain      = 0.3
	// Polishing aims at polishedError of each sum's terms, and ignores residuals below roundingError of them.
	// Below fairError it stops as soon as a round gains little.
	maxPolishRounds = 4
	fairError       = 1e-12
	polishedError   = 4e-15
	roundingError   = 1e-15
	// An entry becomes zero if it is below both noiseShare of the largest and moveError of the last move.
	noiseShare      = 1e-13
	moveError       = 0.1
	moveErrorGrowth = 10.0
)

// The end of a run. Errors are relative to the size of the iterate.
const (
	// From convergedGap and convergedInfeasibility on, the iterate itself is put to the check.
	convergedGap           = 1e-9
	convergedInfeasibility = 1e-8
	// From projectionGap on, a projection is tried once one member of each pair shrinks 1/clearRatio times faster.
	projectionGap = 1e-3
	clearRatio    = 0.5
	// narrowBox is the share of the iterate's size below which a column's reduced cost tells its bound.
	narrowBox = 1e-7
	// A projection aims at exactError, and has failed above projectionError.
	exactError      = 1e-14
	projectionError = 1e-10
	// strictShare is what each member of a pair must keep through the projection to confirm the partition.
	strictShare = 1e-3
	// flatWeight is the least weight in a projection with its own factorisation.
	flatWeight               = 1e-6
	projectionRegularisation = 1e-10
	// partitionIterations is how long a base goes on past its optimum to confirm the partition.
	partitionIterations = 6
	// endIterations is how long the solve of a base goes on once it has converged. A crossover then does better.
	endIterations = 10

	maxIterations = 300
	// A run has stalled after so many iterations without one that leaves only progressShare
	// of the gap or a residual. Those below settledError do not count.
	coldPatience  = 20
	warmPatience  = 6
	progressShare = 0.7
	settledError  = 1e-13
	exhaustedGap  = 1e-22
	// nearOptimum is the error below which a failed run is taken to have an optimum.
	nearOptimum = 1e-5
)

// The termination test.
const (
	residualTolerance = 1e-8
	gapTolerance      = 2e-8
	// dualRounding is the relative size of a reduced cost that counts as rounding.
	dualRounding = 1e-12
	// rayTolerance bounds each violation of a ray, relative to its terms plus rayFloor of the largest entry.
	rayTolerance = 1e-9
	rayFloor     = 1e-3
	// rayNoise is the share of a ray's largest entry below which an entry is zero, and
	// rayRounding the share of a sum's terms that rounding alone may leave.
	rayNoise    = 1e-12
	rayRounding = 1e-14
	// A ray's gain must keep rayMargin of its terms, and outweigh its violations rayReach times.
	rayMargin = 1e-11
	rayReach  = 1e8
)

// Rays.
const (
	// blockedStep is the step below which the direction may be turning into a ray.
	blockedStep = 0.8
	// A direction is worth cleaning if at most rayImpurity of it has the wrong sign, and
	// its gain is rayGainShare times what that part could explain.
	rayImpurity  = 1e-3
	rayGainShare = 1.0
	// Cleaning takes up to rayRounds projections, and drops what is within rayCut times the impurity.
	rayRounds         = 2
	rayCut            = 10.0
	rayRegularisation = 1e-14
)

// The stored path and restarts.
const (
	// strainLimit is the largest strain, in Dikin radii, at which a warm start uses a waypoint.
	strainLimit = 1.2
	// If there is none, it takes the last with at most strainSlack times the least strain.
	strainSlack = 1.5
	// The search ends where the strain is strainRise times those.
	strainRise = 4.0
	// blendedStrain is the strain that the blend with the last iterate aims at; the waypoint keeps at least leastShare.
	blendedStrain = 10.0
	leastShare    = 0.01
	// A start with inflated multipliers leaves the costs inflatedStrain, and blends in inflatedShare of its waypoint.
	inflatedStrain = 10.0
	inflatedShare  = 0.1
	// At a strain of one, a start keeps leastMuShare of the first μ. Below that its directions would be noise.
	leastMuShare = 1e-7
	// hopelessStrain, at the first waypoint, makes a cold start the better one.
	hopelessStrain = 50.0
	// A path has up to maxWaypoints, fewer if they would pass pathBytes, and none past lastWaypointGap.
	maxWaypoints    = 20
	minWaypoints    = 6
	pathBytes       = 128 << 20
	lastWaypointGap = 1e-8
	// In a blend the radii of the waypoint shrink by its share to the radiusPower. The
	// power is 1 where the partition is clear already, and a half where it is not.
	radiusPower = 0.75
	// maxSurveyors bounds the goroutines of a survey, since each holds a factorisation.
	maxSurveyors = 4
	// sketchSize is part of the stored format. Eight samples give a radius to about a quarter.
	sketchSize = 8
	sketchSeed = 1
	// A variable is near a bound within nearBound of its radii. A bound that moves in on
	// any other leaves it at least leastGap of its old distance, or one radius.
	nearBound = 3.0
	leastGap  = 0.5
	// equationSweeps is the number of sweeps that estimate the duals of added equations.
	equationSweeps = 12
	// smallestRadius keeps divisions finite, and minStartValue keeps a new pair off zero.
	smallestRadius = 1e-100
	minStartValue  = 1e-10
	// feasibleStart is the relative residual up to which a start counts as feasible.
	feasibleStart = 1e-8
	// paperStepShare is the paper's r: how much of the way to the boundary its start goes.
	paperStepShare = 0.95
)

// Shifts within an optimal face.
const (
	// A shift adds up to shiftRounds inequalities, which cost about as much as a warm
	// start, and holds up to maxCuts of them at once.
	shiftRounds = 120
	maxCuts     = 64
	// cutRidge keeps the Gram matrix regular. primalRidge is the share of a normal that
	// must survive the projection on the primal face to be more than its rounding.
	cutRidge    = 1e-12
	primalRidge = 1e-9
	// faceWeight is the weight of N beside B in the dual metric. The weights within a
	// metric lie within its spread of the typical one, so that all fit in a float.
	faceWeight   = 1e-12
	dualSpread   = 1e5
	primalSpread = 1e3
	// The δ of each face's factorisation.
	dualFaceRegularisation   = 1e-17
	primalFaceRegularisation = 1e-13
	paperFaceRegularisation  = 1e-11
	// A shift has left the face, and fails, once penaltyShare of its squared length lies in the penalty term.
	penaltyShare = 0.5
	// shiftMargin is how far a shift overshoots, so that cleaning it breaks nothing.
	shiftMargin    = 1e-3
	shiftTolerance = 1e-11
)

// Estimates of work, in nanoseconds.
const (
	typicalDirections = 5.0
	entryWork         = 1.0
	pairWork          = 2.0
)
