package ipm

import (
	"context"
	"errors"

	"lpscreen/internal/lp"
)

// Snapshot is a form and its path in the shape in which they are stored. The vectors
// follow the layout that layOut makes from the model and these scale factors, so a
// change to that layout needs a new stored format.
type Snapshot struct {
	RowScale, ColScale []float64
	Order              []int32
	Last               StoredPoint
	Waypoints          []StoredPoint
}

// StoredPoint is an iterate. G and H are its sketch, or empty before the survey.
type StoredPoint struct {
	X, Z, Y []float64
	Mu      float64
	G, H    [][sketchSize]float32
}

// Snapshot shares the vectors of the path, which must not be under survey meanwhile.
func (p *Path) Snapshot() Snapshot {
	s := Snapshot{
		RowScale: p.form.rowScale, ColScale: p.form.colScale, Order: p.form.analysis.Order(),
		Last: StoredPoint{X: p.last.x, Z: p.last.z, Y: p.last.y},
	}
	for _, w := range p.waypoints {
		s.Waypoints = append(s.Waypoints, StoredPoint{w.x, w.z, w.y, w.mu, w.g, w.h})
	}
	return s
}

var errSnapshot = errors.New("the stored iterates do not fit the model")

// Restore rebuilds the form and the path of a model.
func (s *Snapshot) Restore(ctx context.Context, model *lp.Model) (*Form, *Path, error) {
	if len(s.RowScale) != model.Rows() || len(s.ColScale) != model.Cols() {
		return nil, nil, errSnapshot
	}
	f := layOut(model, scales{s.RowScale, s.ColScale})
	path := &Path{form: f}
	for k, p := range append([]StoredPoint{s.Last}, s.Waypoints...) {
		if len(p.X) != f.pairs() || len(p.Z) != f.pairs() || len(p.Y) != len(f.b) {
			return nil, nil, errSnapshot
		}
		w := waypoint{point: point{p.X, p.Z, p.Y}, mu: p.Mu}
		if len(p.G) == len(f.b) && len(p.H) == len(f.c) {
			w.g, w.h = p.G, p.H
		}
		if k == 0 {
			path.last = w.point
		} else {
			path.waypoints = append(path.waypoints, w)
		}
	}
	return f, path, f.analyze(ctx, s.Order)
}
