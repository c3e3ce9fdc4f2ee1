// Package sensitivity screens changes to a solved linear program. Each branch of the
// procedure has a file, and calls no other branch; procedure.go puts them in order.
package sensitivity

// unsettled is what a branch returns when it has found no answer.
const unsettled Branch = ""

// stage is a branch at its place in a method.
type stage struct {
	try  func(*Screener) (Branch, error)
	when func(*Screener) bool // nil for always
}

var (
	// The paper's procedure. A plain column's first branch is its pricing, which has been done.
	paperOrder = []stage{
		{try: (*Screener).keepSolution},
		{try: (*Screener).shift},
		{try: (*Screener).warmStart},
		{try: (*Screener).coldStart},
		{try: (*Screener).pivotOn},
	}
	hybridOrder = []stage{
		{try: (*Screener).keepSolution},
		{try: (*Screener).pivotBriefly},
		{try: (*Screener).shift, when: (*Screener).stalled},
		{try: (*Screener).pivotOn},
		{try: (*Screener).shift, when: (*Screener).notShifted},
		{try: (*Screener).warmStart},
		{try: (*Screener).coldStart},
	}
	// The base's interior solution is no vertex, so it is not kept.
	stableOrder = []stage{
		{try: (*Screener).pivotOn},
		{try: (*Screener).shift},
		{try: (*Screener).warmStart},
		{try: (*Screener).coldStart},
	}
	coldOrder = []stage{{try: (*Screener).coldStart}}
)

func (s *Screener) order() []stage {
	switch {
	case s.options.StablePlan:
		return stableOrder
	case s.options.Method == Cold:
		return coldOrder
	case s.options.Method == Hybrid:
		return hybridOrder
	default:
		return paperOrder
	}
}

// settle tries the branches of the method in turn.
func (s *Screener) settle() error {
	if s.crossed() {
		return nil
	}
	for _, stage := range s.order() {
		if stage.when != nil && !stage.when(s) {
			continue
		}
		branch, err := stage.try(s)
		if err != nil {
			return err
		}
		if branch != unsettled {
			s.conclude(branch)
			return nil
		}
	}
	s.fail(s.trouble)
	return nil
}
