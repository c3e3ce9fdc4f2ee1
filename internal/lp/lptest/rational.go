package lptest

import (
	"math"
	"math/big"
	"strconv"

	"lpscreen/internal/lp"
)

// Rational solves a small model with a dense tableau in rational arithmetic, by the two-phase
// method and Bland's rule. It is the reference of the tests, and shares no code with the solvers.
// Each number of the model is taken as its shortest decimal.
func Rational(m *lp.Model) (lp.Status, *big.Rat) {
	// Each column is x⁺ − x⁻, and each side and bound a row of  G x ≤ h.
	n := 2 * m.Cols()
	lines := make([][]float64, m.Cols()+m.Rows())
	for v := range lines {
		lines[v] = make([]float64, m.Cols())
	}
	for j := range m.Cols() {
		lines[j][j] = 1
		rows, values := m.A.Column(j)
		for k, i := range rows {
			lines[m.Cols()+int(i)][j] = values[k]
		}
	}
	t := dictionary{}
	for v, line := range lines {
		lower, upper := m.Bounds(v)
		for k, side := range [2]float64{upper, -lower} {
			if !math.IsInf(side, 0) {
				t.rows, t.basic = append(t.rows, expression(line, float64(2*k-1), side, 1)), append(t.basic, n+1+len(t.rows))
			}
		}
	}
	for v := range n + 1 {
		t.nonbasic = append(t.nonbasic, v)
	}
	// Phase one minimises the last variable, which is added to every row.
	t.goals = [][]*big.Rat{expression(make([]float64, m.Cols()), 0, 0, 1), expression(m.Cost, m.Sense(), 0, 0)}
	worst := -1
	for i, row := range t.rows {
		if row[n+1].Sign() < 0 && (worst < 0 || row[n+1].Cmp(t.rows[worst][n+1]) < 0) {
			worst = i
		}
	}
	if worst >= 0 {
		t.pivot(worst, n)
		if t.minimise(0, -1); t.goals[0][n+1].Sign() > 0 {
			return lp.Infeasible, nil
		}
		t.evict(n)
	}
	if !t.minimise(1, n) {
		return lp.Unbounded, nil
	}
	objective := new(big.Rat).Mul(t.goals[1][n+1], Decimal(m.Sense()))
	return lp.Optimal, objective.Add(objective, Decimal(m.Offset))
}

// Decimal returns the shortest decimal that reads back as a finite value.
func Decimal(value float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64))
	return r
}

// expression returns the coefficients of x⁺, of x⁻ and of the artificial variable, and then the constant.
func expression(line []float64, sign, constant, artificial float64) (row []*big.Rat) {
	for _, half := range [2]float64{sign, -sign} {
		for _, value := range line {
			row = append(row, Decimal(half*value))
		}
	}
	return append(row, Decimal(artificial), Decimal(constant))
}

// dictionary gives each basic variable and each objective as an affine function of the nonbasic variables.
type dictionary struct {
	rows, goals     [][]*big.Rat
	basic, nonbasic []int
}

func (t *dictionary) pivot(r, c int) {
	row := t.rows[r]
	factor := new(big.Rat).Inv(row[c])
	row[c].SetInt64(-1)
	for _, value := range row {
		value.Neg(value.Mul(value, factor))
	}
	var term big.Rat
	for _, group := range [2][][]*big.Rat{t.rows, t.goals} {
		for _, other := range group {
			if &other[0] == &row[0] || other[c].Sign() == 0 {
				continue
			}
			weight := other[c]
			other[c] = new(big.Rat)
			for k, value := range row {
				if value.Sign() != 0 {
					other[k].Add(other[k], term.Mul(weight, value))
				}
			}
		}
	}
	t.basic[r], t.nonbasic[c] = t.nonbasic[c], t.basic[r]
}

// minimise never lets the barred variable enter. It reports whether the objective is bounded.
func (t *dictionary) minimise(goal, barred int) bool {
	for {
		c, r, last := -1, -1, len(t.nonbasic)
		for k, v := range t.nonbasic {
			if v != barred && t.goals[goal][k].Sign() < 0 && (c < 0 || v < t.nonbasic[c]) {
				c = k
			}
		}
		if c < 0 {
			return true
		}
		var longest *big.Rat
		for i, row := range t.rows {
			if row[c].Sign() < 0 {
				step := new(big.Rat).Quo(row[last], row[c])
				if step.Neg(step); r < 0 || step.Cmp(longest) < 0 || step.Cmp(longest) == 0 && t.basic[i] < t.basic[r] {
					r, longest = i, step
				}
			}
		}
		if r < 0 {
			return false
		}
		t.pivot(r, c)
	}
}

// evict takes a variable that is zero out of the basis.
func (t *dictionary) evict(variable int) {
	for r, v := range t.basic {
		for c := 0; v == variable && c < len(t.nonbasic); c++ {
			if t.rows[r][c].Sign() != 0 {
				t.pivot(r, c)
				return
			}
		}
	}
}
