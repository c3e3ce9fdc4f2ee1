package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// Solved is one model with the outcome of its solve.
type Solved struct {
	Model    *lp.Model
	Solution *solve.Solution
	Seconds  float64
	// Values also lists each column and row of an optimal solution.
	Values bool

	diagnosis *diagnose.Diagnosis
}

// Diagnose finds out why a model is infeasible or unbounded, and gives the solution that message.
func (s *Solved) Diagnose(ctx context.Context) (err error) {
	switch none := new(lp.Change); s.Solution.Status {
	case lp.Infeasible:
		if s.diagnosis, err = diagnose.Diagnose(ctx, s.Model, none, s.Model, s.Solution.Y); err == nil {
			s.Solution.Message = s.diagnosis.String()
		}
	case lp.Unbounded:
		s.Solution.Message = diagnose.Describe(s.Model, none, s.Model, &s.Solution.Answer)
	case lp.Optimal, lp.Failed, lp.Invalid:
	}
	return err
}

// valueRounding is the relative error within which a level or a price is written as the partition says it is.
const valueRounding = 1e-9

// valueList is the columns or the rows of an optimal solution.
type valueList struct {
	key            string
	fields         []string
	names          []string
	levels, prices []float64
	places         []lp.Place
}

func (s *Solved) valueLists() []valueList {
	if !s.Values || s.Solution.Status != lp.Optimal {
		return nil
	}
	m, x, y, partition := s.Model, s.Solution.X, s.Solution.Y, s.Solution.Partition
	levels, prices := slices.Concat(x, m.Activities(x)), slices.Concat(m.ReducedCosts(y), y)
	largestCost := 0.0
	for _, cost := range m.Cost {
		largestCost = max(largestCost, math.Abs(cost))
	}
	for v, place := range slices.Concat(partition.Cols, partition.Rows) {
		lower, upper := m.Bounds(v)
		bound := lower
		if place == lp.AtUpper {
			bound = upper
		}
		// A variable between its bounds has no price, and any other lies on a bound.
		if place == lp.Between && math.Abs(prices[v]) <= valueRounding*largestCost {
			prices[v] = 0
		} else if place != lp.Between && math.Abs(levels[v]-bound) <= valueRounding*(1+math.Abs(bound)) {
			levels[v] = bound
		}
	}
	n := m.Cols()
	return []valueList{
		{"column_values", []string{"column", "value", "reduced_cost", "place"}, m.ColNames, levels[:n], prices[:n], partition.Cols},
		{"row_values", []string{"row", "activity", "dual", "place"}, m.RowNames, levels[n:], prices[n:], partition.Rows},
	}
}

// WriteText writes the outcome for people.
func (s *Solved) WriteText(w io.Writer) error {
	var text strings.Builder
	line := func(label, value string) { fmt.Fprintf(&text, "%-11s %s\n", label, Printable(value)) }
	m, solution := s.Model, s.Solution
	line("model", strings.TrimSpace(fmt.Sprintf("%s (%s; %s, %s, %s)", m.Name, senseName(m.Maximize),
		counted(m.Rows(), "row"), counted(m.Cols(), "column"), counted(len(m.A.Value), "coefficient"))))
	line("status", string(solution.Status))
	if solution.Status == lp.Optimal {
		line("objective", fmt.Sprintf("%.12g", solution.Objective))
		line("residuals", fmt.Sprintf("primal %.1e, dual %.1e, gap %.1e", solution.PrimalResidual, solution.DualResidual, solution.Gap))
	}
	line("iterations", Count(solution.Iterations))
	line("seconds", fmt.Sprintf("%.3f", s.Seconds))
	if s.diagnosis != nil {
		sections := prose{}
		sections.diagnosis(s.diagnosis)
		text.WriteString(sections.out.String())
	} else if solution.Message != "" {
		line("message", solution.Message)
	}
	for _, list := range s.valueLists() {
		grid := NewGrid(list.fields[0], ">"+list.fields[1], ">"+list.fields[2], list.fields[3])
		for k, name := range list.names {
			grid.Add(name, Number(list.levels[k]), Number(list.prices[k]), list.places[k].String())
		}
		text.WriteString("\n" + grid.String())
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// WriteJSON writes the outcome as one JSON object.
func (s *Solved) WriteJSON(w io.Writer) error {
	m, solution := s.Model, s.Solution
	optimal, answered := solution.Status == lp.Optimal, solution.Status != lp.Failed
	line := appendObject(nil, []string{
		"status", "objective", "iterations", "primal_residual", "dual_residual", "gap", "partition_confirmed",
		"seconds", "message", "model", "maximize", "rows", "columns", "nonzeros",
	}, []cell{
		words(string(solution.Status)), number(solution.Objective).when(optimal), whole(solution.Iterations),
		number(solution.PrimalResidual).when(answered), number(solution.DualResidual).when(answered),
		number(solution.Gap).when(optimal), truth(solution.Partition.Confirmed).when(optimal),
		number(s.Seconds), words(solution.Message), words(m.Name), truth(m.Maximize),
		whole(m.Rows()), whole(m.Cols()), whole(len(m.A.Value)),
	})
	if line = appendTexts(line, "warnings", m.Warnings); s.diagnosis != nil {
		line = appendDiagnosis(line, s.diagnosis)
	}
	for _, list := range s.valueLists() {
		line = appendArray(line, list.key, len(list.names), func(line []byte, k int) []byte {
			return appendObject(line, list.fields, []cell{
				words(list.names[k]), number(list.levels[k]), number(list.prices[k]), words(list.places[k].String()),
			})
		})
	}
	_, err := w.Write(append(line, '\n'))
	return err
}
