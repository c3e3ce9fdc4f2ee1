package presolve

import "lpscreen/internal/lp"

// If moving a column one way improves the objective and can violate no row, it lies on that
// bound in every optimum, and is removed as a fixed column is. Any edit of it brings it back, and
// so does a row of it that gains a side.

func (p *reducer) removeDominated(j int32) {
	model, c := p.Original, &p.cols[j]
	cost := model.Sense() * model.Cost[j]
	level := lp.Weighed(cost, c.lower, c.upper)
	if cost == 0 || !lp.Finite(level) {
		return
	}
	index, value := model.A.Column(int(j))
	for k, i := range index {
		step := value[k]
		if cost > 0 {
			step = -step
		}
		if p.rows[i].role == kept && lp.Blocks(step, model.RowLower[i], model.RowUpper[i]) {
			return
		}
	}
	p.removeColumn(j, dominated, level)
}

// returnDominated brings back the dominated columns of a row.
func (m *Mapper) returnDominated(i int32) {
	index, _ := m.byRow.Column(int(i))
	for _, j := range index {
		if m.cols[j].role == dominated {
			m.returnColumn(j)
		}
	}
}
