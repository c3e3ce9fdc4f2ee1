package candidates

import "lpscreen/internal/input/text"

// profitSign returns the factor that makes a profit a coefficient of the objective.
func (c *collector) profitSign(line int) (float64, error) {
	switch {
	case c.model.Maximize || c.options.Profit == "as-cost":
		return 1, nil
	case c.options.Profit == "negate":
		return -1, nil
	default:
		return 0, text.Refuse(line, `"profit" is ambiguous, since the model is a minimisation: `+
			"give --profit negate to count a profit as a negative cost, or --profit as-cost to take the numbers as they stand")
	}
}

// costSign returns the factor that makes a cost a coefficient of the objective.
func (c *collector) costSign() float64 {
	if c.model.Maximize && c.options.Cost == "negate" {
		return -1
	}
	return 1
}

// costInDoubt reports whether a table's costs may be meant as expenses, but would count as income.
func (c *collector) costInDoubt() bool { return c.model.Maximize && c.options.Cost == "" }

func (c *collector) warnOfCost(header string) {
	c.found.Warn("the model is a maximisation, so the numbers under %s count as profit: give --cost negate if they are expenses, "+
		`or --cost as-profit (or call the column "profit") if they are income`, text.Quote(header))
}

// settleSense decides how the column of costs or profits goes into the objective.
func (t *table) settleSense(header [][]byte) {
	switch l := &t.layout; {
	case l.has(fieldCost) && l.has(fieldProfit):
		t.err = text.Refuse(t.headerLine, `the header has both "cost" and "profit": keep the one that belongs in the objective`)
	case l.has(fieldProfit):
		t.sign, t.err = t.profitSign(t.headerLine)
		l[fieldCost] = l[fieldProfit]
	case l.has(fieldCost):
		if name := fieldForm(header[l[fieldCost]]); name == "cost" || isPrice(name) { // not the objective's own name
			t.sign, t.doubtful = t.costSign(), t.costInDoubt()
		}
	}
}
