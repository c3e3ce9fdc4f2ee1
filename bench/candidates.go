package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	variantSpread = 0.2  // how far a variant's coefficients stray from those of its activity
	variantMargin = 0.1  // the largest reduced cost of a variant, against the size of its charges
	pricingIn     = 0.25 // the share of variants that price in
)

// priced makes a candidate with the given reduced cost, counted as in a minimisation.
func priced(base *sensitivity.Base, name string, entries []lp.Entry, reducedCost float64) *lp.Change {
	cost := base.Model.Sense() * reducedCost
	for _, entry := range entries {
		cost += entry.Value * base.Solution.Y[entry.Index]
	}
	return &lp.Change{Name: name, Columns: []lp.Column{{Name: name, Cost: cost, Upper: math.Inf(1), Entries: entries}}}
}

// variants makes candidates as a planner would: each is an activity of the model,
// with other coefficients and a cost near that at which it would enter.
func variants(base *sensitivity.Base, random *rand.Rand, count int) (changes []*lp.Change) {
	for len(changes) < count {
		rows, values := base.Model.A.Column(random.IntN(base.Model.Cols()))
		if len(rows) == 0 {
			continue
		}
		entries, charges := make([]lp.Entry, len(rows)), 0.0
		for k, i := range rows {
			entries[k] = lp.Entry{Index: i, Value: values[k] * (1 + variantSpread*(2*random.Float64()-1))}
			charges += math.Abs(entries[k].Value * base.Solution.Y[i])
		}
		reducedCost := variantMargin * (1 - random.Float64()) * max(charges, variantMargin)
		if random.Float64() < pricingIn {
			reducedCost = -reducedCost
		}
		changes = append(changes, priced(base, fmt.Sprintf("variant-%d", len(changes)), entries, reducedCost))
	}
	return changes
}

// paperColumns makes the paper's random columns, with γ − aᵀy* = −ξ‖a‖₂. The paper
// does not say how it drew a. Here it is as dense as the model's mean column, in
// random rows, with entries uniform between −1 and 1.
func paperColumns(base *sensitivity.Base, random *rand.Rand, xi float64, count int) (changes []*lp.Change) {
	model := base.Model
	length := min(model.Rows(), max(2, int(math.Round(float64(len(model.A.Value))/float64(model.Cols())))))
	for k := range count {
		entries, norm := make([]lp.Entry, length), 0.0
		for p, i := range random.Perm(model.Rows())[:length] {
			entries[p] = lp.Entry{Index: int32(i), Value: 2*random.Float64() - 1}
			norm = math.Hypot(norm, entries[p].Value)
		}
		changes = append(changes, priced(base, fmt.Sprintf("random-%d", k), entries, -xi*norm))
	}
	return changes
}

// writeColumns writes plain candidates as long CSV, with the columns in the order that the Clp loop reads.
func writeColumns(path string, model *lp.Model, changes []*lp.Change) error {
	exact := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	records := [][]string{{"candidate", "cost", "lower", "upper", "row", "value"}}
	for _, change := range changes {
		column, lower, upper := change.Plain(), "", ""
		if column.Lower != 0 {
			lower = exact(column.Lower)
		}
		if lp.Finite(column.Upper) {
			upper = exact(column.Upper)
		}
		entries := column.Entries
		if len(entries) == 0 {
			entries = []lp.Entry{{}} // a candidate needs a line
		}
		for _, entry := range entries {
			records = append(records, []string{change.Name, exact(column.Cost), lower, upper, model.RowNames[entry.Index], exact(entry.Value)})
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o600)
}
