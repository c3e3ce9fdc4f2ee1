package store

// Layout tells how a batch numbers its results, all from 1. With n candidates and k cases:
//
//	in tasks, case by case:             (case - 1) * n + candidate
//	in results, candidate by candidate: (candidate - 1) * k + case
//
// So a task needs one solved case at a time, and the output has the results of a candidate
// together. Without cases, both are the position of the candidate.
type Layout struct {
	// PerCase counts the candidates, and Cases the cases that have an optimum; 0 without cases.
	PerCase, Cases int
}

// layoutColumns lists the fields of Layout, from the table batch as b.
const layoutColumns = `b.candidates / greatest(b.cases, 1), b.cases`

// Results returns the number of results that the batch expects.
func (l Layout) Results() int { return l.PerCase * l.stride() }

// stride is the distance between the results of two consecutive candidates under one case.
func (l Layout) stride() int { return max(1, l.Cases) }

// locate takes a position in tasks. The case is 0 in a batch without cases.
func (l Layout) locate(position int) (candidate, caseNumber int) {
	if l.Cases == 0 {
		return position, 0
	}
	return (position-1)%l.PerCase + 1, (position-1)/l.PerCase + 1
}

// resultPosition turns a position in tasks into one in results.
func (l Layout) resultPosition(position int) int {
	candidate, caseNumber := l.locate(position)
	return (candidate-1)*l.stride() + max(1, caseNumber)
}
