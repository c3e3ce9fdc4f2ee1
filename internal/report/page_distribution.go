package report

import (
	"maps"
	"math"
	"slices"
)

const (
	// leastDistributed is the number of gains, or of losses, from which their distribution tells more than their list.
	leastDistributed = 10
	// distributionBars is the most bars that it has. The last takes all smaller sizes.
	distributionBars = 8
	stepsPerDecade   = 3
)

// distribution counts positive amounts by their step on the scale …, 0.5, 1, 2, 5, 10, 20, ….
// Step 0 runs from 1 to 2.
type distribution map[int]int

func (d *distribution) add(amount float64) {
	if *d == nil {
		*d = distribution{}
	}
	const rounding = 1e-7 // so that 19.9999999 counts as 20
	logarithm := math.Log10(amount) + rounding
	decade := math.Floor(logarithm)
	step := stepsPerDecade * int(decade)
	for _, digit := range [...]float64{2, 5} {
		if logarithm-decade >= math.Log10(digit) {
			step++
		}
	}
	(*d)[step]++
}

func floorTo(n, multiple int) int { return n - ((n%multiple)+multiple)%multiple }

// stepStart writes the least amount of a step.
func stepStart(step int) string {
	first := floorTo(step, stepsPerDecade)
	return readable([...]float64{1, 2, 5}[step-first] * math.Pow10(first/stepsPerDecade))
}

// fill gives a card a bar for each step or, if these are too many, for each decade.
func (d distribution) fill(c *card) {
	steps := slices.Sorted(maps.Keys(d))
	lowest, highest, width := steps[0], steps[len(steps)-1], 1
	total, near := 0, 0
	for step, count := range d {
		if total += count; highest-step < distributionBars {
			near += count
		}
	}
	if 3*near < 2*total { // the last bar would take more than a third
		width = stepsPerDecade
	}
	top := floorTo(highest, width)
	counts := make([]int, min(distributionBars, (top-floorTo(lowest, width))/width+1))
	for step, count := range d {
		counts[min(len(counts)-1, (top-floorTo(step, width))/width)] += count
	}
	for k, count := range counts {
		from := top - k*width
		label := stepStart(from) + " to " + stepStart(from+width)
		if k == len(counts)-1 && lowest < from {
			label = "under " + stepStart(from+width)
		}
		c.add(cardCell{label: "Size", text: label, class: "name"}, keyCell("Candidates", Count(count)), barCell(float64(count), float64(slices.Max(counts))))
	}
}

func (p *page) distributionCards() []*card {
	gains, losses := &card{title: "Gains by size", tone: "good"}, &card{title: "Losses by size", tone: "bad"}
	if p.counts[better] >= leastDistributed {
		p.gainSizes.fill(gains)
	}
	if p.counts[worse] >= leastDistributed {
		p.lossSizes.fill(losses)
	}
	return []*card{gains, losses}
}
