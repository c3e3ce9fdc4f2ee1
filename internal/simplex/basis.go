package simplex

import (
	"errors"
	"fmt"

	"lpscreen/internal/lp"
)

// State is the part that a column or row plays in a basis.
type State uint8

// These values are stored with bases, and must not change.
const (
	Basic   State = 0
	AtLower State = 1
	AtUpper State = 2
	AtZero  State = 3 // nonbasic at zero, for want of a bound that is near
)

// Basis holds the states of the columns of a model, followed by those of its rows.
type Basis []State

func (e *engine) states() Basis {
	basis := make(Basis, len(e.x))
	for v, level := range e.x {
		switch {
		case e.free[v] == basic:
			basis[v] = Basic
		case level == e.lower[v]:
			basis[v] = AtLower
		case level == e.upper[v]:
			basis[v] = AtUpper
		default:
			basis[v] = AtZero
		}
	}
	return basis
}

// load factorises a basis that may be damaged, or may belong to another model.
func (e *engine) load(basis Basis) error {
	if len(basis) != len(e.x) {
		return fmt.Errorf("the basis has %d entries for %d columns and rows", len(basis), len(e.x))
	}
	e.head = make([]int32, 0, e.rows)
	for v := range int32(len(basis)) {
		lower, upper := e.lower[v], e.upper[v]
		switch state := basis[v]; {
		case state == Basic:
			e.head, e.free[v] = append(e.head, v), basic
		case state == AtLower && lp.Finite(lower):
			e.rest(v, lower)
		case state == AtUpper && lp.Finite(upper):
			e.rest(v, upper)
		case state == AtZero && lower < 0 && upper > 0:
			e.rest(v, 0)
		default:
			return fmt.Errorf("entry %d of the basis has the state %d, which its bounds do not allow", v, state)
		}
	}
	if len(e.head) != e.rows {
		return fmt.Errorf("the basis has %d basic variables for %d rows", len(e.head), e.rows)
	}
	if !e.factorise() {
		return errors.New("the basis is singular")
	}
	return nil
}
