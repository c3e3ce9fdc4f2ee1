package presolve

// A column whose bounds are equal moves to the sides of its rows. Other bounds or other entries
// bring it back, measured from its old level, and with it the rows that went because it had.

func (p *reducer) removeFixed(j int32) bool {
	c := &p.cols[j]
	if c.lower == c.upper {
		p.removeColumn(j, fixed, c.lower)
	}
	return c.role == fixed
}

func (p *reducer) removeColumn(j int32, why role, level float64) {
	p.cols[j].role, p.cols[j].value = why, level
	p.fixedOrder = append(p.fixedOrder, j)
	p.removed++
	index, value := p.Original.A.Column(int(j))
	for k, i := range index {
		if w := &p.rows[i]; w.role == kept {
			w.shift.add(value[k] * level)
			if p.entries[i]--; p.entries[i] <= 1 {
				p.rowQueue = append(p.rowQueue, i)
			}
		}
	}
}

// returnedLevel is the level of a column that has come back and has the given level in the core.
func returnedLevel(c *column, b bounds, level float64) float64 {
	switch level {
	case b.lower - c.value:
		return b.lower
	case b.upper - c.value:
		return b.upper
	default:
		return c.value + level
	}
}
