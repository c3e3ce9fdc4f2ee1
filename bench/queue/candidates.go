package main

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	spread = 0.2  // how far a coefficient strays from that of the model's column
	margin = 0.05 // how much too dear a candidate is, against the size of its charges
	digits = 6
	// scatterFactor is odd, so multiplying by it permutes the 32-bit numbers.
	scatterFactor = 2654435761
)

// writeCandidates writes a long CSV of variants of the model's columns that all price out,
// and returns its path and its number of lines.
func (b *bench) writeCandidates(ctx context.Context, count int) (path string, lines int, err error) {
	model, duals, err := b.solve(ctx)
	if err != nil {
		return "", 0, err
	}
	path = filepath.Join(b.scratch, fmt.Sprintf("%d.csv", count))
	file, err := os.Create(path)
	if err != nil {
		return "", 0, err
	}
	out, random := csv.NewWriter(bufio.NewWriterSize(file, 1<<16)), rand.New(rand.NewPCG(1, 2))
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', digits, 64) }
	_ = out.Write([]string{"candidate", "cost", "lower", "upper", "row", "value"}) // out.Error tells
	for k := 0; k < count; {
		rows, values := model.A.Column(random.IntN(model.Cols()))
		if len(rows) == 0 {
			continue
		}
		varied, charge, size := make([]float64, len(rows)), 0.0, 1.0
		for e, i := range rows {
			varied[e] = values[e] * (1 + spread*(2*random.Float64()-1))
			charge, size = charge+varied[e]*duals[i], size+math.Abs(varied[e]*duals[i])
		}
		name, cost := fmt.Sprintf("v%07d", k), number(charge+model.Sense()*margin*size)
		if b.scatter {
			name = fmt.Sprintf("%08x", uint32(k)*scatterFactor)
		}
		for e, i := range rows {
			_ = out.Write([]string{name, cost, "", "", model.RowNames[i], number(varied[e])})
		}
		k, lines = k+1, lines+len(rows)
	}
	out.Flush()
	return path, lines, errors.Join(out.Error(), file.Close())
}

func (b *bench) solve(ctx context.Context) (model *lp.Model, duals []float64, err error) {
	file, err := os.Open(b.model)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	if model, err = modelfile.Read(b.model, file); err != nil {
		return nil, nil, err
	}
	if len(model.A.Value) == 0 {
		return nil, nil, errors.New("the model has no coefficients to vary")
	}
	base, err := sensitivity.NewBase(ctx, model, sensitivity.BaseOptions{Threads: 1})
	if err != nil {
		return nil, nil, err
	}
	return model, base.Solution.Y, nil
}
