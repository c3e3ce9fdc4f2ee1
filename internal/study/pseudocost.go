package study

import (
	"math"

	"lpscreen/internal/lp"
)

// branch is a decision on an option, which had a share in the relaxation.
type branch struct {
	option   *option
	share    float64
	decision decision
}

// distance is how far a decision moves the share. An option in use is never taken to be without one.
func (b branch) distance(d decision) float64 {
	if d == taken {
		return max(0, 1-b.share)
	}
	return max(b.share, leastShare)
}

// pseudocosts remember by how much decisions on each option have lowered the bound, per unit of distance.
type pseudocosts struct {
	own map[*option]*[leftOut + 1]mean
	all [leftOut + 1]mean
}

type mean struct{ sum, count float64 }

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

func (p *pseudocosts) learn(b branch, fall float64) {
	if b.option == nil || !lp.Finite(fall) || b.distance(b.decision) == 0 {
		return
	}
	if p.own == nil {
		p.own = map[*option]*[leftOut + 1]mean{}
	}
	if p.own[b.option] == nil {
		p.own[b.option] = new([leftOut + 1]mean)
	}
	rate := max(0, fall) / b.distance(b.decision)
	p.own[b.option][b.decision].add(rate)
	p.all[b.decision].add(rate)
}

// score is the product of the expected falls of the bound on the two sides.
func (p *pseudocosts) score(b branch) float64 {
	expect := func(d decision) float64 {
		m := p.all[d]
		if own := p.own[b.option]; own != nil && own[d].count > 0 {
			m = own[d]
		}
		if m.count == 0 {
			return b.distance(d)
		}
		return b.distance(d) * m.sum / m.count
	}
	up, down := expect(taken), expect(leftOut)
	return math.Max(up, leastShare*down) * math.Max(down, leastShare*up)
}
