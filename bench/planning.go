package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

const (
	resourcesPerProduct = 3
	holdingCost         = 0.3
	shortageCost        = 60
	overtimeCost        = 4
)

// plan is the size of a generated model.
type plan struct{ products, resources, periods int }

// writePlanningModels gives the benchmark something to run on where there is no folder of models.
func (s *session) writePlanningModels() error {
	for _, p := range []plan{{12, 5, 6}, {30, 10, 12}, {80, 20, 18}} {
		name := fmt.Sprintf("plan-%dx%d", p.products, p.periods)
		if err := os.WriteFile(filepath.Join(s.scratch, name+".mps"), p.mps(name, s.random(name)), 0o600); err != nil {
			return err
		}
	}
	return nil
}

// mps writes a production plan over several periods. Demand is met by making, from
// stock, or not at all at a penalty; resources are limited, with some overtime.
// Small whole numbers make it degenerate, as real plans are.
func (p plan) mps(name string, random *rand.Rand) []byte {
	var rows, columns, rhs, bounds bytes.Buffer
	entry := func(section *bytes.Buffer, code, first, second string, value float64) {
		fmt.Fprintf(section, " %-2s %-8s  %-8s  %12g\n", code, first, second, value)
	}

	load := make([]float64, p.resources)
	for product := range p.products {
		uses, cost, demand := random.Perm(p.resources)[:resourcesPerProduct], float64(5+random.IntN(10)), float64(10+random.IntN(20))
		var amounts [resourcesPerProduct]float64
		for k, resource := range uses {
			amounts[k] = float64(1 + random.IntN(4))
			load[resource] += amounts[k] * demand
		}
		for t := range p.periods {
			balance := at("B", product, t)
			fmt.Fprintf(&rows, " E  %s\n", balance)
			entry(&rhs, "", "RHS", balance, demand*float64(random.IntN(3)))
			entry(&columns, "", at("M", product, t), "COST", cost)
			entry(&columns, "", at("M", product, t), balance, 1)
			for k, resource := range uses {
				entry(&columns, "", at("M", product, t), at("R", resource, t), amounts[k])
			}
			entry(&columns, "", at("U", product, t), "COST", shortageCost)
			entry(&columns, "", at("U", product, t), balance, 1)
			entry(&columns, "", at("S", product, t), "COST", holdingCost)
			entry(&columns, "", at("S", product, t), balance, -1)
			if t+1 < p.periods {
				entry(&columns, "", at("S", product, t), at("B", product, t+1), 1)
			}
		}
	}
	for resource, capacity := range load {
		for t := range p.periods {
			fmt.Fprintf(&rows, " L  %s\n", at("R", resource, t))
			entry(&rhs, "", "RHS", at("R", resource, t), capacity)
			entry(&columns, "", at("O", resource, t), "COST", overtimeCost)
			entry(&columns, "", at("O", resource, t), at("R", resource, t), -1)
			entry(&bounds, "UP", "BOUND", at("O", resource, t), capacity/4)
		}
	}
	return fmt.Appendf(nil, "NAME          %s\nROWS\n N  COST\n%sCOLUMNS\n%sRHS\n%sBOUNDS\n%sENDATA\n", name, &rows, &columns, &rhs, &bounds)
}
