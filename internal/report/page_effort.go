package report

import (
	"fmt"
	"slices"

	"lpscreen/internal/sensitivity"
)

const (
	mostIterations = 99_999 // higher counts are drawn as this one
	maxBars        = 40
	leastCharted   = 20 // results, unless a comparison was asked for
)

// histogram counts candidates by their iterations or pivots.
type histogram struct {
	counts     map[int]int
	total, sum int
	highest    int
}

func (h *histogram) add(iterations int) {
	bin := min(max(iterations, 0), mostIterations)
	if h.counts == nil {
		h.counts = map[int]int{}
	}
	h.counts[bin]++
	h.total, h.sum, h.highest = h.total+1, h.sum+iterations, max(h.highest, bin)
}

// grouped returns the counts of so many groups of neighbouring bins.
func (h *histogram) grouped(groups, span int) []int {
	counts := make([]int, groups)
	for bin, count := range h.counts {
		counts[bin/span] += count
	}
	return counts
}

// effort compares the iterations spent on the candidates that needed the
// interior-point method with what the same candidates take from scratch. If
// pivots settled more, and no comparison was asked for, it shows the pivots.
type effort struct{ spent, cold, pivots histogram }

func (e *effort) add(r *sensitivity.Result) {
	if r.Branch == sensitivity.Pivot {
		e.pivots.add(r.Pivots.Value)
	}
	if r.Branch != sensitivity.WarmStart && r.Branch != sensitivity.ColdStart {
		return
	}
	e.spent.add(r.Iterations)
	if r.ColdIterations.Valid {
		e.cold.add(r.ColdIterations.Value)
	}
}

type effortView struct {
	XTicks, YTicks []tick
	Series         []seriesView
	Candidates     int
	Unit           string
	Share          string // of the cold iterations; empty if they were not counted
}

type seriesView struct {
	Name, Mean string
	Bars       []barView
}

type barView struct {
	X, Y, Width, Height float64
	Title               string
}

func (e *effort) view(method sensitivity.Method) *effortView {
	switch {
	case e.cold.total == 0 && max(e.spent.total, e.pivots.total) < leastCharted:
		return nil
	case e.cold.total == 0 && e.pivots.total > e.spent.total:
		return drawHistograms("pivots", []string{"pivots"}, &e.pivots)
	case method == sensitivity.Cold:
		return drawHistograms("iterations", []string{"cold"}, &e.spent)
	case e.cold.total == 0:
		return drawHistograms("iterations", []string{"warm"}, &e.spent)
	}
	view := drawHistograms("iterations", []string{"warm", "cold"}, &e.spent, &e.cold)
	if e.cold.sum > 0 {
		view.Share = fmt.Sprintf("%.0f%%", 100*float64(e.spent.sum)/float64(e.spent.total)/(float64(e.cold.sum)/float64(e.cold.total)))
	}
	return view
}

func drawHistograms(unit string, names []string, histograms ...*histogram) *effortView {
	view, highest, tallest := &effortView{Unit: unit, Candidates: histograms[0].total}, 0, 0
	for _, h := range histograms {
		highest = max(highest, h.highest)
	}
	span := highest/maxBars + 1
	groups := highest/span + 1
	for _, h := range histograms {
		tallest = max(tallest, slices.Max(h.grouped(groups, span)))
	}
	across := axis{-0.5, float64(groups*span) - 0.5, chartLeft, chartRight}
	up := axis{0, 1.05 * float64(tallest), chartBottom, chartTop}
	view.XTicks, view.YTicks = across.ticks(Count), up.ticks(Count)

	// The bars of a group stand side by side, and leave a fifth of its width free.
	slot := (chartRight - chartLeft) / float64(groups)
	width := 0.8 * slot / float64(len(histograms))
	for k, h := range histograms {
		series := seriesView{Name: names[k], Mean: mean(h.sum, h.total)}
		for group, count := range h.grouped(groups, span) {
			if count == 0 {
				continue
			}
			height := max(1, chartBottom-up.at(float64(count)))
			series.Bars = append(series.Bars, barView{
				X: chartLeft + slot*(float64(group)+0.1) + width*float64(k), Y: chartBottom - height, Width: width, Height: height,
				Title: counted(count, "result"),
			})
		}
		view.Series = append(view.Series, series)
	}
	return view
}
