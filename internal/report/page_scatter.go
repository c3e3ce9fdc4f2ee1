package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

const (
	leastPlotted = 2
	maxDots      = 1200
	finestCell   = 1.0 / 4096 // in decades
	markedDots   = 5          // the best candidates carry their rank
	alarmLine    = chartBottom - 14
	alarmDivider = chartBottom - 28
	lowestGain   = chartBottom - 36
	noGainRow    = math.MinInt
)

// dot stands for the candidates in one cell of a grid, at the place of the first.
type dot struct {
	x, y           float64 // log₁₀ of the size of the reduced cost, and of the gain
	count, arrival int
	name           string
}

// cloud thins out a scatter plot as it grows: whenever there are more than maxDots,
// the cells double in size. An outlier keeps a dot of its own, as it would not in a sample.
type cloud struct {
	dots                 map[[2]int]*dot
	cell                 float64
	plotted, falseAlarms int
}

func place(v *verdict) (x, y float64, ok bool) {
	x, y = math.Log10(math.Abs(v.lead.ReducedCost.Value)), math.Log10(v.Mean)
	return x, y, math.Abs(x) < math.Inf(1) && y < math.Inf(1)
}

func (c *cloud) add(v *verdict) {
	x, y, ok := place(v)
	if !ok {
		return
	}
	if c.dots == nil {
		c.dots, c.cell = map[[2]int]*dot{}, finestCell
	}
	if c.plotted++; v.Mean == 0 {
		c.falseAlarms++
	}
	c.merge(dot{x, y, 1, c.plotted, v.lead.Candidate})
	for len(c.dots) > maxDots {
		old := c.inOrder()
		clear(c.dots)
		c.cell *= 2
		for _, d := range old {
			c.merge(*d)
		}
	}
}

func (c *cloud) merge(d dot) {
	key := [2]int{int(math.Floor(d.x / c.cell)), noGainRow}
	if !d.falseAlarm() {
		key[1] = int(math.Floor(d.y / c.cell))
	}
	if known := c.dots[key]; known != nil {
		known.count += d.count
	} else {
		c.dots[key] = new(d)
	}
}

func (d *dot) falseAlarm() bool { return math.IsInf(d.y, -1) }

func (c *cloud) inOrder() []*dot {
	return slices.SortedFunc(maps.Values(c.dots), func(a, b *dot) int { return cmp.Compare(a.arrival, b.arrival) })
}

type scatterView struct {
	XTicks, YTicks       []tick
	Gains, Alarms, Marks []dotView
	Gaining, FalseAlarms int
	Merged               bool
}

type dotView struct {
	X, Y, Radius float64
	Title        string
	Rank         int
}

// view is nil unless there are gains to compare.
func (c *cloud) view(best []tierRow) *scatterView {
	if c.plotted-c.falseAlarms < leastPlotted {
		return nil
	}
	dots, marks, fullest := c.inOrder(), []*dot{}, 1
	for _, row := range best[:min(len(best), markedDots)] {
		if x, y, ok := place(row.verdict); ok {
			marks = append(marks, &dot{x: x, y: y, arrival: row.rank, name: row.lead.Candidate})
		}
	}
	left, right, low, high := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, d := range slices.Concat(dots, marks) {
		left, right, fullest = min(left, d.x), max(right, d.x), max(fullest, d.count)
		if !d.falseAlarm() {
			low, high = min(low, d.y), max(high, d.y)
		}
	}
	across := decades(left, right, chartLeft, chartRight)
	view := &scatterView{
		XTicks: across.decadeTicks(), Gaining: c.plotted - c.falseAlarms, FalseAlarms: c.falseAlarms, Merged: len(dots) < c.plotted,
	}
	up := decades(low, high, lowestGain, chartTop)
	view.YTicks = up.decadeTicks()
	for _, d := range dots {
		v := dotView{X: across.at(d.x), Y: alarmLine, Radius: dotRadius(d.count, fullest, len(dots)), Title: d.name}
		if d.count > 1 {
			v.Title = counted(d.count, "candidate")
		}
		if d.falseAlarm() {
			view.Alarms = append(view.Alarms, v)
		} else {
			v.Y = up.at(d.y)
			view.Gains = append(view.Gains, v)
		}
	}
	for _, d := range slices.Backward(marks) { // the best is drawn last, on top
		view.Marks = append(view.Marks, dotView{X: across.at(d.x), Y: up.at(d.y), Title: d.name, Rank: d.arrival})
	}
	return view
}

// dotRadius shrinks as the plot fills, and grows with the candidates that a dot stands for.
func dotRadius(count, fullest, dots int) float64 {
	const sparse, crowded, growth = 4.5, 2.0, 4.0
	radius := sparse - (sparse-crowded)*math.Sqrt(float64(dots)/maxDots)
	return radius + growth*math.Sqrt(float64(count-1)/float64(max(fullest, 20)))
}
