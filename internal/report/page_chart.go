package report

import (
	"fmt"
	"math"
)

// The drawing area of a chart, in the units of its viewBox in page_html.go.
const (
	chartLeft, chartRight = 62.0, 506.0
	chartTop, chartBottom = 14.0, 276.0
	maxTicks              = 6
)

type tick struct {
	At    float64
	Label string
}

// axis maps the values from low to high on the positions from start to end.
type axis struct{ low, high, start, end float64 }

func (a axis) at(value float64) float64 {
	return a.start + (a.end-a.start)*(value-a.low)/(a.high-a.low)
}

// ticks marks the round whole numbers on the axis.
func (a axis) ticks(label func(int) string) (ticks []tick) {
	step := roundStep((a.high - a.low) / maxTicks)
	for value := step * int(math.Ceil(a.low/float64(step))); float64(value) <= a.high; value += step {
		ticks = append(ticks, tick{a.at(float64(value)), label(value)})
	}
	return ticks
}

// roundStep returns the first of 1, 2, 5, 10, 20, 50, … that is at least the given size.
func roundStep(size float64) int {
	for decade := 1; ; decade *= 10 {
		for _, step := range [...]int{decade, 2 * decade, 5 * decade} {
			if float64(step) >= size {
				return step
			}
		}
	}
}

// decades returns an axis of logarithms that runs between whole powers of ten.
func decades(low, high, start, end float64) axis {
	low = math.Floor(low)
	return axis{low, max(math.Ceil(high), low+1), start, end}
}

// decadeTicks marks an axis of logarithms. A short one also gets the twos and fives.
func (a axis) decadeTicks() []tick {
	ticks := a.ticks(func(exponent int) string { return scaled(1, exponent) })
	if a.high-a.low <= 2 {
		for exponent := int(a.low); exponent < int(a.high); exponent++ {
			for _, digit := range [...]float64{2, 5} {
				ticks = append(ticks, tick{a.at(float64(exponent) + math.Log10(digit)), scaled(digit, exponent)})
			}
		}
	}
	return ticks
}

func scaled(digit float64, exponent int) string {
	if exponent < -4 || exponent > 4 {
		return fmt.Sprintf("%ge%d", digit, exponent)
	}
	return readable(digit * math.Pow10(exponent))
}
