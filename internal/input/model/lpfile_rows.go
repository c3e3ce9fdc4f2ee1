package model

import (
	"bytes"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// rowSides are the sides of a row, and the one that is its right-hand side.
type rowSides struct {
	lower, upper float64
	side         lp.Side
}

// newRowSides moves the constant of a sum across its comparison.
func newRowSides(side lp.Side, rhs, constant float64) rowSides {
	lower, upper := sidesOf(side, text.AsBound(text.AsBound(rhs)-constant))
	return rowSides{lower, upper, side}
}

// readRow reads "sum ≶ value", "value ≶ sum" or "value ≶ sum ≶ value", with or without a label.
func (r *lpReader) readRow() error {
	label, err := r.readLabel()
	if err != nil {
		return err
	}
	line := r.lines.Number
	r.label = append(r.label[:0], label...)
	if err = r.readExpression(); err != nil {
		return err
	}
	side, ok := r.comparison()
	if !ok {
		return r.unexpected("a sign, <=, >= or =")
	}
	var sides rowSides
	if len(r.terms) == 0 {
		sides, err = r.readAfterConstant(side)
	} else {
		sides, err = r.readRHS(side)
	}
	switch {
	case err != nil:
		return err
	case !text.Reachable(sides.lower, sides.upper):
		return text.Refuse(line, "the row has an infinite side that it can never meet")
	case r.section == lpCuts:
		r.found.Warn(cutsIgnored)
		return nil
	}
	i := r.addSides(sides)
	r.labels.Add(r.label)
	for _, term := range r.terms {
		r.addEntry(i, term.Index, term.Value)
	}
	return nil
}

func (r *lpReader) readRHS(side lp.Side) (rowSides, error) {
	rhs, err := r.readValue()
	if err != nil {
		return rowSides{}, err
	}
	// Anything else on this line must be a statement of its own, or "x >= 2 y" would lose its y to the next row.
	if r.atArrow() || !r.onNewLine() && !bytes.ContainsAny(r.rest, ":<>=") && r.peekHeader().section == lpNone {
		return rowSides{}, r.unexpected("the row to end after one number (columns belong on the left)")
	}
	return newRowSides(side, rhs, r.constant), nil
}

// readAfterConstant goes on after a comparison that has no column on its left:
// the row is either empty or starts with one of its sides.
func (r *lpReader) readAfterConstant(side lp.Side) (rowSides, error) {
	left := r.constant
	r.constant = 0
	sign, signed := r.signs()
	factor, numbered := r.number(!r.atColumn())
	if !numbered {
		factor = 1
	}
	if _, labelled := r.peekLabel(); numbered && (r.onNewLine() || labelled > 0) {
		return newRowSides(side, sign*factor+0, left), nil
	}
	if err := r.readTerm(sign*factor+0, signed || !numbered, numbered); err != nil {
		return rowSides{}, err
	}
	if err := r.readTerms(false); err != nil {
		return rowSides{}, err
	}
	first := newRowSides(opposite(side), left, r.constant)
	second, ok := r.comparison()
	if !ok {
		return first, nil
	}
	if second != side || side == lp.BothSides {
		return rowSides{}, text.Refuse(r.lastLine, "the two comparisons of a ranged row must both be <= or both be >=")
	}
	sides, err := r.readRHS(second)
	sides.lower, sides.upper = max(sides.lower, first.lower), min(sides.upper, first.upper)
	if lower, upper := lp.Finite(sides.lower), lp.Finite(sides.upper); lower != upper && lower == (first.side == lp.LowerSide) {
		sides.side = first.side // the side on the right is infinite
	}
	return sides, err
}
