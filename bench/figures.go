package main

import (
	"fmt"
	"math"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// agreement is how far two objectives may differ, relative to one plus their size.
const agreement = 1e-6

// absent is a figure that could not be measured. It spreads through arithmetic.
var absent = math.NaN()

const dash = "–"

// figure writes three significant digits.
func figure(x float64) string {
	const roundsUp = 1.0005 // 0.9996 has the decimals of 1
	if !lp.Finite(x) {
		return dash
	}
	if x <= 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x*roundsUp)))), 64)
}

func share(part, whole int) string {
	if whole == 0 {
		return dash
	}
	return fmt.Sprintf("%d/%d (%.1f%%)", part, whole, 100*float64(part)/float64(whole))
}

// average adds up counts.
type average struct{ sum, count int }

func (a *average) add(n int) { a.sum, a.count = a.sum+n, a.count+1 }

func (a *average) merge(b average) { a.sum, a.count = a.sum+b.sum, a.count+b.count }

func (a *average) mean() string {
	if a.count == 0 {
		return dash
	}
	return fmt.Sprintf("%.1f", float64(a.sum)/float64(a.count))
}

// geometricMean is over the rows that have the figure.
func geometricMean[Row any](rows []Row, of func(Row) float64) float64 {
	sum, count := 0.0, 0.0
	for _, row := range rows {
		if x := of(row); lp.Finite(x) && x > 0 {
			sum, count = sum+math.Log(x), count+1
		}
	}
	return math.Exp(sum / count)
}

// verdict is what all methods must agree on.
type verdict struct {
	status    lp.Status
	objective float64
}

func verdictOf(r *sensitivity.Result) verdict { return verdict{r.Status, r.Objective.Value} }

func (v verdict) agrees(other verdict) bool {
	return v.status == other.status &&
		(v.status != lp.Optimal || math.Abs(v.objective-other.objective) <= agreement*(1+math.Abs(v.objective)))
}

// iterated reports whether the interior-point method settled a candidate.
func iterated(r *sensitivity.Result) bool {
	return r.Branch == sensitivity.WarmStart || r.Branch == sensitivity.ColdStart
}
