package lp

// The tolerances of the check. Each is a ratio of two numbers in the same units, so that
// the units of a row, a column or the objective change nothing. docs/method.md explains them.
const (
	// Limit bounds the residuals of every answer that is reported.
	Limit = 1e-9
	// Epsilon is the relative error of rounding one number.
	Epsilon = 0x1p-53

	// noiseShare is the share of its neighbours' size below which a sum is taken for rounding noise.
	noiseShare = 1e-11
	// noiseDepth is the number of sums through which such noise is followed.
	noiseDepth = 8
	// floorGrains bounds the floor under the size of a sum, in grains.
	floorGrains = 1e4
	// blurGrowth is how much the rounding of a sum may grow before a blur that its base already had counts again.
	blurGrowth = 32
	// editShare is the share of a very small edit that an answer may leave unmet without doubt.
	editShare = 1e-4
	// leastResidual is what the rounding of an exact answer may leave.
	leastResidual = 8 * Epsilon

	// changeDigits and objectiveDigits are the most significant digits that are reported.
	changeDigits    = 11
	objectiveDigits = 15
	// noiseMargin is how many times its estimated rounding error a number must be, to differ from zero.
	noiseMargin = 8
	// secondOrder is the share of the objective's terms that the product of two residuals may leave.
	secondOrder = 1e-22
	// changeShare and objectiveFloor are ten times stricter than what is promised for the change
	// of the objective. objectiveShare is the like for the objective itself.
	changeShare    = 1e-6
	objectiveFloor = 1e-13
	objectiveShare = 1e-9

	// rayRounding is the share of a sum's terms that the rounding of a ray may leave.
	rayRounding = 1e-14
	// rayMargin is how many times its relative violation the relative gain of a ray must be.
	rayMargin = 100
	// thinGain is the relative gain below which a ray may owe its existence to rounded data.
	thinGain = 1e-9
)

// rayNoise lists the shares of a ray's largest entry up to which entries are tried as zero.
var rayNoise = [...]float64{1e-12, 0, 1e-15, 1e-9}

// rigour sets when an answer within the Limit still leaves doubt.
type rigour struct {
	// residual bounds a violation over the size of its sum, and resolution over the
	// sum's grain, unless it is within the share rounding of the size. blur bounds the rounding of a sum over its grain.
	residual, resolution, rounding, blur float64
	// cancellation bounds the rounding error of the objective over its value.
	cancellation float64
}

// A small model can be finished in exact arithmetic, so there any doubt is worth resolving.
var (
	smallRigour = rigour{residual: 1e-14, resolution: 1e-9, rounding: leastResidual, blur: 1e-9, cancellation: objectiveFloor}
	largeRigour = rigour{residual: 1e-11, resolution: 1e-6, rounding: 1e-13, blur: 1e-3, cancellation: objectiveShare}
)

const (
	smallVariables  = 300
	smallEntries    = 3000
	modestVariables = 4000
)

// Small reports whether exact arithmetic on the model takes no more than milliseconds.
func (m *Model) Small() bool {
	return m.Rows()+m.Cols() <= smallVariables && len(m.A.Index) <= smallEntries
}

// Modest reports whether exact arithmetic on the model may well end within a second.
func (m *Model) Modest() bool { return m.Rows()+m.Cols() <= modestVariables }

func (m *Model) rigour() rigour {
	if m.Small() {
		return smallRigour
	}
	return largeRigour
}
