package study

import (
	"errors"
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
)

// spans returns a closed span and an open one, for a quantity whose plain unit is so large in the base.
func (m *trialModel) spans(unit float64) []Span {
	from := float64(m.random.IntN(30) - 20)
	return []Span{
		{sensitivity.Some(from * unit), sensitivity.Some((from + float64(m.random.IntN(30))) * unit)},
		{From: sensitivity.Some(math.Inf(-1))},
	}
}

// checkCurve requires that each stretch is straight, that each inner point is a kink, and that nothing is left out.
func (m *trialModel) checkCurve(c *Curve, span Span, unit float64, change func(float64) *lp.Change) {
	m.Helper()
	from, to := span.ends()
	at := func(value float64) float64 { return m.fresh(change(value / unit)) }
	if len(c.Points) == 0 {
		for _, value := range []float64{max(from, -50*unit), min(to, 50*unit)} {
			if lp.Finite(at(value)) {
				m.Errorf("%+v has no points, but there is an optimum at %v", c, value)
			}
		}
		return
	}
	for k, p := range c.Points {
		if !near(p.Change/m.money, (p.Objective-c.BaseObjective)/m.money) || p.At < from || p.At > to {
			m.Errorf("point %+v is outside the span, or has the wrong change", p)
		}
		if k == 0 {
			continue
		}
		before := c.Points[k-1]
		if !near(at((before.At+p.At)/2), (before.Objective+p.Objective)/2/m.money) || (p.At-before.At)/unit < 1e-7 ||
			!near((before.Objective+before.Slope*(p.At-before.At))/m.money, p.Objective/m.money) {
			m.Errorf("wrong stretch from %+v to %+v", before, p)
		}
		if near(before.Slope*unit/m.money, p.Slope*unit/m.money) || k < len(c.Points)-1 && !near(p.Objective/m.money, at(p.At)) {
			m.Errorf("%+v is no kink", p)
		}
	}
	first, last := c.Points[0], c.Points[len(c.Points)-1]
	last.Slope = c.Points[max(0, len(c.Points)-2)].Slope
	for _, end := range []struct {
		Point
		limit, direction float64
		status           lp.Status
	}{{first, from, -1, c.Below}, {last, to, 1, c.Above}} {
		switch far := end.direction * 1e3 * unit; {
		case end.At == end.limit:
		case end.status != lp.Optimal:
			if at(end.At+end.direction*1e-4*unit) != m.objectiveOf(end.status) {
				m.Errorf("the model is not %s past %v", end.status, end.At)
			}
		case lp.Finite(end.limit) || !near(at(end.At+far), (end.Objective+end.Slope*far)/m.money):
			m.Errorf("the curve stops short at %v", end.At)
		}
	}
}

func TestCurvesOfTheBaseAgreeWithFreshSolves(t *testing.T) {
	points := 0
	forModels(t, 32, func(m *trialModel) {
		row, column := int32(m.random.IntN(m.plain.Rows())), int32(m.random.IntN(m.plain.Cols()))
		for _, span := range m.spans(m.row[row]) {
			c, err := RHSCurve(t.Context(), m.base, row, span)
			must(t, err)
			m.checkCurve(c, span, m.row[row], withRHS(row))
			points += len(c.Points)
		}
		unit := m.money / m.column[column]
		for _, span := range m.spans(unit) {
			c, err := CostCurve(t.Context(), m.base, column, span)
			must(t, err)
			m.checkCurve(c, span, unit, withCost(column))
			points += len(c.Points)
		}
	})
	if points < 250 {
		t.Errorf("only %d points", points)
	}
}

func TestCurvesOfCandidatesAgreeWithFreshSolves(t *testing.T) {
	forModels(t, 32, func(m *trialModel) {
		for _, kind := range []lptest.Kind{lptest.Column, lptest.Bundle, lptest.Mixed} {
			plain := lptest.Change(m.random, m.plain, kind)
			last := len(plain.Columns) - 1
			plain.Main = plain.Columns[last].Name
			edited := func(edit func(*lp.Column)) *lp.Change {
				c := *plain
				c.Columns = slices.Clone(c.Columns)
				edit(&c.Columns[last])
				return &c
			}
			for _, span := range m.spans(m.column[0]) {
				c, err := CandidateCurve(t.Context(), m.base, m.convert(plain), OverLevel, span)
				must(t, err)
				m.checkCurve(c, span, m.column[0], func(level float64) *lp.Change {
					return edited(func(column *lp.Column) { column.Lower, column.Upper = level, level })
				})
			}
			for _, span := range m.spans(m.money / m.column[0]) {
				c, err := CandidateCurve(t.Context(), m.base, m.convert(plain), OverCost, span)
				must(t, err)
				m.checkCurve(c, span, m.money/m.column[0], func(cost float64) *lp.Change {
					return edited(func(column *lp.Column) { column.Cost = cost })
				})
			}
		}
	})
}

func TestCurveOverALevelKeepsItsDigitsBesideAHugeObjective(t *testing.T) {
	rent := &lp.Change{Name: "rent", Columns: []lp.Column{{Cost: -1, Upper: 1, Entries: []lp.Entry{{Index: 0, Value: -1}}}}}
	c, err := CandidateCurve(t.Context(), twoLimits(t, 4.01), rent, OverLevel, Span{})
	must(t, err)
	if len(c.Points) != 3 {
		t.Fatalf("got %+v", c.Points)
	}
	first, kink := c.Points[0], c.Points[1]
	if first.At != 0 || first.WorthPaying != 3 || !near(kink.At, 0.01) || !near(kink.Change, 0.02) || kink.WorthPaying != 0 {
		t.Errorf("got %+v", c.Points)
	}
}

func TestCurveNeedsAMainColumn(t *testing.T) {
	for _, change := range []*lp.Change{{Name: "empty"}, {Name: "pair", Columns: make([]lp.Column, 2)}, {Name: "faulty", Invalid: "no cost"}} {
		_, err := CandidateCurve(t.Context(), twoLimits(t, 5), change, OverCost, Span{})
		if refused, ok := errors.AsType[*RefusedError](err); !ok || refused.Candidate != change.Name {
			t.Errorf("%s: got %v", change.Name, err)
		}
	}
}
