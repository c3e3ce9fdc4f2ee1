// Package sensitivity screens changes to a solved linear program. Each branch of the
// procedure has a file, and calls no other branch; procedure.go puts them in order.
package sensitivity

import "cmp"

// unsettled is what a branch returns when it has found no answer.
const unsettled Branch = ""

// stage is a branch at its place in a method.
type stage struct {
	try  func(*Screener) (Branch, error)
	when func(*Screener) bool // nil for always
	// interior tells that the branch needs the base's interior solution and iterates.
	interior bool
}

// stages returns the branches of a method, in the order in which they are tried. A plain
// column has already been priced, which is its first branch.
func (o *Outline) stages(options Options) []stage {
	var (
		keep  = stage{try: (*Screener).keepSolution}
		shift = stage{try: (*Screener).shift, when: (*Screener).notShifted, interior: true}
		warm  = stage{try: (*Screener).warmStart, interior: true}
		cold  = stage{try: (*Screener).coldStart, interior: true}

		brief        = stage{try: (*Screener).pivotBriefly}
		shiftIfStuck = stage{try: (*Screener).shift, when: (*Screener).stalled, interior: true}
		pivotIfLocal = stage{try: (*Screener).pivotOn, when: (*Screener).local}
		pivotOn      = stage{try: (*Screener).pivotOn}
	)
	switch {
	case options.StablePlan:
		return []stage{{try: (*Screener).keepVertex}, pivotOn, shift, warm, cold}
	case options.Method == Cold:
		return []stage{cold}
	case !o.pivotsFirst(options):
		return []stage{keep, shift, warm, cold} // the paper's procedure
	case options.Method == Hybrid:
		return []stage{keep, brief, shiftIfStuck, pivotOn, shift, warm, cold}
	default:
		return []stage{keep, brief, shiftIfStuck, pivotIfLocal, shift, warm, pivotOn, cold}
	}
}

// pivotsFirst reports whether pivots come before the paper's second and third branches. Auto
// keeps to the paper where a warm start costs next to nothing, or too few candidates would repay the crossover.
func (o *Outline) pivotsFirst(options Options) bool {
	switch cmp.Or(options.Method, Auto) {
	case Auto:
		m := o.Model
		return m.Rows()+m.Cols()+len(m.A.Index) > trivialSize && (options.BatchSize == 0 || options.BatchSize >= leastBatchForCrossover)
	case Hybrid:
		return true
	default:
		return false
	}
}

// settle tries the branches in turn, and has the first claim finished if it leaves doubt.
func (s *Screener) settle() error {
	if s.crossed() {
		return nil
	}
	branch, err := s.firstClaim()
	if err != nil {
		return err
	}
	found, err := s.finish(branch)
	switch {
	case err != nil:
	case found:
		s.conclude(cmp.Or(branch, ColdStart))
	default:
		s.fail(s.trouble)
	}
	return err
}

func (s *Screener) firstClaim() (Branch, error) {
	for _, stage := range s.order {
		if stage.when != nil && !stage.when(s) {
			continue
		}
		if stage.interior {
			if _, err := use(&s.candidate, &s.base.centre); err != nil {
				return unsettled, err
			}
		}
		if branch, err := stage.try(s); branch != unsettled || err != nil {
			return branch, err
		}
	}
	return unsettled, nil
}

// finish climbs from a claim that leaves doubt: to a vertex near the base's, to exact arithmetic, to a solve of its own.
func (s *Screener) finish(branch Branch) (found bool, err error) {
	if branch != unsettled && s.final() {
		return true, nil
	}
	// Pivots from the base's vertex move few levels, so they keep digits that a whole solve loses.
	if !s.pivoting && s.options.Method != Cold {
		if branch, err = s.pivotOn(); err != nil || branch != unsettled && s.final() {
			return err == nil, err
		}
	}
	if found, err = s.finishExactly(); found || err != nil {
		return found, err
	}
	return s.finishAfresh()
}
