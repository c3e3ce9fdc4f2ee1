package condense

const (
	// leastEntries is the size from which the rules cost less than they may save.
	leastEntries = 2000
	// leastGain is the share of the rows, columns and entries that must go for the result to be used.
	leastGain = 0.12
	// A round of the rules must remove one in roundShare of the rows, variables and entries for another to follow.
	roundShare = 100
	// rounding is the share of its terms within which a sum counts as zero.
	rounding = 4e-15
	// clearly is the share of its terms by which a reduced cost must be off zero to fix a variable.
	clearly = 1e-7
	// leastPivot is the least size of a pivot beside the largest entry of its row.
	leastPivot = 1e-2
	// maxFill is the number of entries by which a substitution may lengthen the matrix.
	maxFill = 2
	// marginShare is the least margin beside the limit that it keeps clear of. Along a chain of steps it compounds.
	marginShare = 0x1p-10
	// longestArc is the most entries that a column of a network is taken to have.
	longestArc = 32
)
