package basefile

import (
	"encoding/gob"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
	"lpscreen/internal/sparse"
)

// These records are the format: gob matches fields by name, so a field may be added but
// never renamed or given another meaning. They hold only plain types, and are copied
// field by field, so that no change to a live type can alter what users have stored.

type outlineRecord struct {
	Model         modelRecord
	Solution      solutionRecord
	IterationWork float64
	ColdWork      float64 // from format 2
}

type modelRecord struct {
	Name     string
	Maximize bool
	Offset   float64
	A        matrixRecord

	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64
	RHSSide                  []uint8 // 0 both, 1 lower, 2 upper

	ObjectiveName      string
	RowNames, ColNames []string
	Warnings           []string
}

type matrixRecord struct {
	Rows         int
	Start, Index []int32
	Value        []float64
}

type solutionRecord struct {
	Answer     answerRecord
	Evidence   evidenceRecord
	Partition  partitionRecord
	Iterations int
	// From format 2.
	Optimum optimumRecord
	Exact   bool
}

type answerRecord struct{ X, Y []float64 }

type evidenceRecord struct{ Objective, PrimalResidual, DualResidual, Gap float64 }

type optimumRecord struct{ Hi, Lo, Noise float64 }

type partitionRecord struct {
	Cols, Rows []uint8 // 0 between, 1 at lower, 2 at upper, 3 fixed
	Confirmed  bool
}

// startsRecord is followed by its waypoints, since gob holds copies of a whole value at a time.
type startsRecord struct {
	Iterates  iteratesRecord
	Waypoints int
	Basis     []uint8 // 0 basic, 1 at lower, 2 at upper, 3 at zero
	// From format 2, all starts belong to the core that this version of presolve made, or to the model if it is zero.
	Presolve  int
	Reordered bool
	Partition partitionRecord
}

type iteratesRecord struct {
	RowScale, ColScale []float64
	Order              []int32
	Last               pointRecord
}

type pointRecord struct {
	X, Z, Y []float64
	Mu      float64
	G, H    [][8]float32
}

func convert[To, From ~uint8](from []From) []To {
	if from == nil {
		return nil
	}
	to := make([]To, len(from))
	for k, value := range from {
		to[k] = To(value)
	}
	return to
}

func newOutlineRecord(o *sensitivity.Outline) outlineRecord {
	m, s := o.Model, o.Solution
	return outlineRecord{
		Model: modelRecord{
			Name: m.Name, Maximize: m.Maximize, Offset: m.Offset, A: matrixRecord{m.A.Rows, m.A.Start, m.A.Index, m.A.Value},
			Cost: m.Cost, ColLower: m.ColLower, ColUpper: m.ColUpper,
			RowLower: m.RowLower, RowUpper: m.RowUpper, RHSSide: convert[uint8](m.RHSSide),
			ObjectiveName: m.ObjectiveName, RowNames: m.RowNames, ColNames: m.ColNames, Warnings: m.Warnings,
		},
		Solution: solutionRecord{
			Answer:     answerRecord{s.X, s.Y},
			Evidence:   evidenceRecord{s.Objective, s.PrimalResidual, s.DualResidual, s.Gap},
			Partition:  newPartitionRecord(&s.Partition),
			Iterations: s.Iterations,
			Optimum:    optimumRecord{s.Optimum.Hi, s.Optimum.Lo, s.Optimum.Noise}, Exact: s.Exact,
		},
		IterationWork: o.IterationWork, ColdWork: o.ColdWork,
	}
}

func (r *outlineRecord) outline(version uint32) *sensitivity.Outline {
	m, s := &r.Model, &r.Solution
	model := &lp.Model{
		Name: m.Name, Maximize: m.Maximize, Offset: m.Offset,
		A:    &sparse.Matrix{Rows: m.A.Rows, Start: m.A.Start, Index: m.A.Index, Value: m.A.Value},
		Cost: m.Cost, ColLower: m.ColLower, ColUpper: m.ColUpper,
		RowLower: m.RowLower, RowUpper: m.RowUpper, RHSSide: convert[lp.Side](m.RHSSide),
		ObjectiveName: m.ObjectiveName, RowNames: m.RowNames, ColNames: m.ColNames, Warnings: m.Warnings,
	}
	solution := &solve.Solution{
		Answer: lp.Answer{Status: lp.Optimal, X: s.Answer.X, Y: s.Answer.Y},
		Evidence: lp.Evidence{
			Objective: s.Evidence.Objective, PrimalResidual: s.Evidence.PrimalResidual, DualResidual: s.Evidence.DualResidual, Gap: s.Evidence.Gap,
		},
		Partition: s.Partition.partition(),
		Optimum:   lp.Optimum{Sum: lp.Sum{Hi: s.Optimum.Hi, Lo: s.Optimum.Lo}, Noise: s.Optimum.Noise}, Exact: s.Exact,
		Iterations: s.Iterations,
	}
	if version == 1 {
		solution.Optimum.Hi, r.ColdWork = solution.Objective, float64(max(1, s.Iterations))*r.IterationWork
	}
	return sensitivity.RestoreOutline(sensitivity.Outline{Model: model, Solution: solution, IterationWork: r.IterationWork, ColdWork: r.ColdWork})
}

func newPartitionRecord(p *lp.Partition) partitionRecord {
	return partitionRecord{convert[uint8](p.Cols), convert[uint8](p.Rows), p.Confirmed}
}

func (r *partitionRecord) partition() lp.Partition {
	return lp.Partition{Cols: convert[lp.Place](r.Cols), Rows: convert[lp.Place](r.Rows), Confirmed: r.Confirmed}
}

func newPointRecord(p ipm.StoredPoint) pointRecord {
	return pointRecord{X: p.X, Z: p.Z, Y: p.Y, Mu: p.Mu, G: p.G, H: p.H}
}

func (r *pointRecord) point() ipm.StoredPoint {
	return ipm.StoredPoint{X: r.X, Z: r.Z, Y: r.Y, Mu: r.Mu, G: r.G, H: r.H}
}

func writeStarts(e *gob.Encoder, starts *sensitivity.Starts) error {
	s := &starts.Iterates
	err := e.Encode(startsRecord{
		Iterates:  iteratesRecord{RowScale: s.RowScale, ColScale: s.ColScale, Order: s.Order, Last: newPointRecord(s.Last)},
		Waypoints: len(s.Waypoints), Basis: convert[uint8](starts.Basis),
		Presolve: starts.Presolve, Reordered: starts.Reordered, Partition: newPartitionRecord(&starts.Partition),
	})
	for k := 0; k < len(s.Waypoints) && err == nil; k++ {
		err = e.Encode(newPointRecord(s.Waypoints[k]))
	}
	return err
}

func readStarts(d *gob.Decoder, starts *sensitivity.Starts) error {
	var r startsRecord
	err := d.Decode(&r)
	starts.Basis, starts.Presolve, starts.Partition = convert[simplex.State](r.Basis), r.Presolve, r.Partition.partition()
	starts.Reordered = r.Reordered
	starts.Iterates = ipm.Snapshot{RowScale: r.Iterates.RowScale, ColScale: r.Iterates.ColScale, Order: r.Iterates.Order, Last: r.Iterates.Last.point()}
	for k := 0; k < r.Waypoints && err == nil; k++ {
		var waypoint pointRecord
		err = d.Decode(&waypoint)
		starts.Iterates.Waypoints = append(starts.Iterates.Waypoints, waypoint.point())
	}
	return err
}
