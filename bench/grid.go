package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
)

const (
	hoursPerBlock = 6
	lineCapacity  = 120
	sheddingCost  = 500
	leastBuses    = 8 // or a chord would end where it starts
	// scenariosPerCount is the share of --count that each generated study gets.
	scenariosPerCount = 0.25
)

// grid is a generated power system: a ring of buses with chords, dispatched hour by hour. As in
// exported energy models, each capacity is a row of one entry. Its blocks of hours are independent.
type grid struct{ buses, blocks int }

func (g grid) name() string { return fmt.Sprintf("grid-%dx%d", g.buses, g.blocks*hoursPerBlock) }

func at(kind string, index, hour int) string { return fmt.Sprintf("%s%d_%d", kind, index, hour) }

// ends returns the buses that a line joins. Each bus has one line along the ring and one chord.
func (g grid) ends(line int) (from, to int) {
	from = line / 2
	return from, (from + 1 + line%2*6) % g.buses
}

// lp writes the model in the LP format. All blocks have the same data.
func (g grid) lp(random *rand.Rand) []byte {
	type bus struct {
		cost, capacity float64
		wind, demand   [hoursPerBlock]float64
	}
	buses := make([]bus, g.buses)
	for k := range buses {
		b := &buses[k]
		b.cost, b.capacity = float64(15+random.IntN(70)), float64(50*random.IntN(6))
		for t := range hoursPerBlock {
			b.wind[t], b.demand[t] = math.Round(150*random.Float64()*random.Float64()), float64(40+random.IntN(120))
		}
	}
	var objective, rows, bounds bytes.Buffer
	for hour := range g.blocks * hoursPerBlock {
		t := hour % hoursPerBlock
		flows := make([]string, g.buses)
		for line := range 2 * g.buses {
			flow := at("flow", line, hour)
			from, to := g.ends(line)
			flows[from], flows[to] = flows[from]+" - "+flow, flows[to]+" + "+flow
			fmt.Fprintf(&rows, " %s: %s <= %d\n %s: %s >= %d\n", at("forth", line, hour), flow, lineCapacity, at("back", line, hour), flow, -lineCapacity)
			fmt.Fprintf(&bounds, " %s free\n", flow)
		}
		for k, b := range buses {
			plant, wind, shed, store := at("plant", k, hour), at("wind", k, hour), at("shed", k, hour), at("store", k, hour)
			before := at("store", k, hour-t+(t+hoursPerBlock-1)%hoursPerBlock)
			fmt.Fprintf(&objective, " + %g %s + %d %s\n", b.cost, plant, sheddingCost, shed)
			fmt.Fprintf(&rows, " %s: %s + %s + %s - %s + 0.95 %s%s = %g\n", at("balance", k, hour), plant, wind, shed, store, before, flows[k], b.demand[t])
			fmt.Fprintf(&rows, " %s: %s <= %g\n", at("capacity", k, hour), plant, b.capacity)
			fmt.Fprintf(&bounds, " %s <= %g\n %s <= 20\n", wind, b.wind[t], store)
		}
	}
	return fmt.Appendf(nil, "Minimize\n cost:%sSubject To\n%sBounds\n%sEnd\n", &objective, &rows, &bounds)
}

// scenario and its parts are a line of a scenario file.
type (
	scenario struct {
		Name         string             `json:"name"`
		Columns      []addedColumn      `json:"add_columns,omitempty"`
		Rows         []addedRow         `json:"add_rows,omitempty"`
		Costs        weights            `json:"costs,omitempty"`
		RHS          weights            `json:"rhs,omitempty"`
		Bounds       map[string]weights `json:"bounds,omitempty"`
		Coefficients []coefficient      `json:"coefficients,omitempty"`
	}
	weights     = map[string]float64
	addedColumn struct {
		Name         string  `json:"name"`
		Cost         float64 `json:"cost"`
		Upper        float64 `json:"upper"`
		Coefficients weights `json:"coefficients,omitempty"`
	}
	addedRow struct {
		Name         string  `json:"name"`
		Lower        float64 `json:"lower"`
		Upper        float64 `json:"upper"`
		Coefficients weights `json:"coefficients"`
	}
	coefficient struct {
		Row    string  `json:"row"`
		Column string  `json:"column"`
		Value  float64 `json:"value"`
	}
)

// gridStudy is a kind of scenario. Its edit makes the change for one hour at one bus, with a size between 0 and 1.
type gridStudy struct {
	name string
	edit func(s *scenario, bus, hour int, size float64)
}

// gridStudies has one study for each kind of change.
func gridStudies() []gridStudy {
	return []gridStudy{
		{"plants", func(s *scenario, bus, hour int, size float64) {
			s.Columns = append(s.Columns, addedColumn{at("new", 0, hour), 20 + 40*size, 100, weights{at("balance", bus, hour): 1}})
		}},
		{"batteries", func(s *scenario, bus, hour int, size float64) {
			in, out, level, balance := at("in", 0, hour), at("out", 0, hour), at("level", 0, hour), at("balance", bus, hour)
			s.Columns = append(s.Columns, addedColumn{in, 0, 50, weights{balance: -1}}, addedColumn{out, 0.1, 50, weights{balance: 1}}, addedColumn{level, 0, 50 + 150*size, nil})
			s.Rows = append(s.Rows, addedRow{at("charge", 0, hour), 0, 0, weights{level: 1, at("level", 0, (hour+hoursPerBlock-1)%hoursPerBlock): -1, in: -0.98, out: 1}})
		}},
		{"quotas", func(s *scenario, bus, hour int, size float64) {
			if hour == 0 {
				s.Rows = []addedRow{{"quota", 0, 500 * size, weights{}}}
			}
			s.Rows[0].Coefficients[at("plant", bus, hour)] = 1
		}},
		{"prices", func(s *scenario, bus, hour int, size float64) { s.Costs[at("plant", bus, hour)] = 15 + 70*size }},
		{"outages", func(s *scenario, bus, hour int, _ float64) { s.RHS[at("capacity", bus, hour)] = 0 }},
		{"calms", func(s *scenario, bus, hour int, _ float64) { s.Bounds[at("wind", bus, hour)] = weights{"upper": 0} }},
		{"losses", func(s *scenario, bus, hour int, size float64) {
			s.Coefficients = append(s.Coefficients, coefficient{at("balance", bus, hour), at("plant", bus, hour), 1 - 0.3*size})
		}},
	}
}

// write saves the model, and count scenarios of each study, in a folder. They all change the first block only.
func (g grid) write(folder string, random func(purpose string) *rand.Rand, studies []gridStudy, count int) error {
	for _, study := range studies {
		var lines bytes.Buffer
		draws := random(study.name)
		for k := range count {
			s := scenario{Name: fmt.Sprint(study.name, k), Costs: weights{}, RHS: weights{}, Bounds: map[string]weights{}}
			bus, size := draws.IntN(g.buses), draws.Float64()
			for hour := range hoursPerBlock {
				study.edit(&s, bus, hour, size)
			}
			if err := json.NewEncoder(&lines).Encode(s); err != nil {
				return err
			}
		}
		if err := os.WriteFile(filepath.Join(folder, g.name()+"."+study.name+".jsonl"), lines.Bytes(), 0o600); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(folder, g.name()+".lp"), g.lp(random("grid")), 0o600)
}
