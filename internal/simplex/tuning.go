package simplex

// Tolerances apply to the scaled problem, in which entries and costs are near one.
const (
	// firstTolerance bounds a violated bound and a reduced cost of the wrong sign. Each
	// time that an answer fails its check it shrinks by tightening, at most refinements times.
	firstTolerance = 1e-9
	tightening     = 0.01
	refinements    = 3
	leastTolerance = 1e-15
	// harrisShare is the share of the tolerance that a ratio test may spend on a larger pivot.
	harrisShare = 0.5
	// negligibleShift is the share of the tolerance up to which a shift needs no undoing.
	negligibleShift = 1e-2
	// tidyShare is the share of the tolerance within which a level is reported as its bound.
	tidyShare = 1e-4
	// roundingShare is the share of a sum's terms that rounding may leave as a violation.
	roundingShare = 1e-13

	// smallPivot is the size below which a pivot is taken only from fresh factors.
	smallPivot = 1e-6
	// pivotAgreement bounds the relative difference of a pivot's values by row and by column.
	pivotAgreement = 1e-7
	// singularPivot is the least pivot in the factors of a basis.
	singularPivot = 1e-11
	// crashPivot is the least pivot when the crossover picks independent columns.
	crashPivot = 1e-3
	// pushPivot is the size below which an entry does not stop a push of the crossover.
	pushPivot = 1e-7
	// farBound is the distance from which a variable is not put on a bound just for its cost.
	farBound = 1e7
	// flipPivotShare is the least size of a pivot beside those of the variables that flip before it.
	flipPivotShare = 0.1
	// flipReach is the longest flip that starts the dual method, in typical levels of the vertex.
	flipReach = 64
	// replacedPivot is the least pivot, beside the length of its column, with which a changed column updates the factors.
	replacedPivot = 1e-5
	// leastLevel and largestLevel bound the typical right-hand side of the scaled problem.
	leastLevel, largestLevel = 0x1p-4, 0x1p14
	// storedTolerance bounds the residuals of a basis that is said to be optimal.
	storedTolerance = 1e-6
)

// Against stalling and cycling.
const (
	// stallLimit is the number of pivots in a row without progress that sets off a perturbation.
	stallLimit = 40
	// stallStep is the longest step that a perturbation alone may account for.
	stallStep = 1e-4
	// perturbation is its size in the first round. Each further round multiplies it by calming.
	perturbation = 1e-6
	calming      = 0.3
	// jitterGrowth makes it larger for large numbers, whose rounding would swallow it.
	jitterGrowth = 1e-3
	// maxRounds bounds the alternations of the dual and the primal method.
	maxRounds = 20
	// leastDualWeight keeps an updated dual steepest-edge weight positive.
	leastDualWeight = 1e-4
)

// Effort.
const (
	scalingPasses = 2
	// unitRounds bounds how far units are passed on among added rows and columns.
	unitRounds = 50
	// maxReplaced is the number of changed basic columns beyond which new factors cost less than updates.
	maxReplaced = 30
	// spareVariables is the room that is kept for added rows and columns.
	spareVariables = 64
	// unsortedGroups is the number of groups of breakpoints that are found by scans, before the rest are sorted.
	unsortedGroups = 4
	// maxUpdates bounds the pivots between factorisations, for the sake of accuracy.
	maxUpdates = 1000
	// Solve gives a start up after pivotsAtLeast + pivotsPerVariable × (rows + columns) steps.
	pivotsAtLeast     = 10000
	pivotsPerVariable = 20
	// confirmations bounds the runs from freshly computed values at one tolerance.
	confirmations = 3
	// maxRepairs bounds the attempts to mend a singular basis before the logical one replaces it.
	maxRepairs = 4
	// journalShare: a journal gives way to a full copy once it has noted one in so many variables.
	journalShare = 4
	// queueStretch is the most violations that the dual method compares for one pivot.
	queueStretch = 4096
	// exactShare: a pivot that changes the weights of more than one variable in so many rows updates them exactly.
	exactShare = 64
	// fewAttractive is the number of attractive variables up to which the primal method is taken to be near its end.
	fewAttractive = 10
	// Work is counted in multiplications. entryWork is the cost of one entry of a
	// pivot row or column in the ratio test and the updates.
	entryWork          = 8
	nanosecondsPerWork = 0.7
)
