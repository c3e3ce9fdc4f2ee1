package main

import (
	"bytes"
	"cmp"
	"image/color"
	"math"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"lpscreen/internal/lp"
)

const (
	plotWidth  = 18 * vg.Centimeter
	plotMargin = 2.5 * vg.Centimeter
	rowHeight  = 0.65 * vg.Centimeter
	padding    = 0.3 * vg.Centimeter
	glyphSize  = 4
)

// drawSpeed plots the time for a candidate that prices in, with a line for each model.
func drawSpeed(path string, rows []speedRow) error {
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b speedRow) int { return cmp.Compare(b.each[cold], a.each[cold]) })
	p := plot.New()
	p.Title.Text = "Milliseconds for each candidate that prices in"
	p.Title.Padding = padding
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)

	glyphs := [contestants]draw.GlyphStyle{
		interior: {Color: color.RGBA{R: 37, G: 99, B: 201, A: 255}, Shape: draw.CircleGlyph{}},
		auto:     {Color: color.RGBA{R: 11, G: 140, B: 100, A: 255}, Shape: draw.BoxGlyph{}},
		cold:     {Color: color.Gray{Y: 110}, Shape: draw.RingGlyph{}},
		clp:      {Color: color.RGBA{R: 214, G: 110, A: 255}, Shape: draw.PyramidGlyph{}},
	}
	for who, glyph := range glyphs {
		var points plotter.XYs
		for k, row := range rows {
			if seconds := row.each[who]; lp.Finite(seconds) && seconds > 0 {
				points = append(points, plotter.XY{X: 1000 * seconds, Y: float64(k)})
			}
		}
		if len(points) == 0 {
			continue
		}
		scatter, err := plotter.NewScatter(points)
		if err != nil {
			return err
		}
		glyph.Radius = glyphSize
		scatter.GlyphStyle = glyph
		p.Add(scatter)
		p.Legend.Add(contestantNames[who], scatter)
	}
	names := make([]string, len(rows))
	for k, row := range rows {
		names[k] = row.name
	}
	p.NominalY(names...)
	// The quickest models are at the top, which leaves the top right corner to the legend.
	p.Legend.Top = true
	p.X.Min, p.X.Max = math.Pow10(int(math.Floor(math.Log10(p.X.Min)))), math.Pow10(int(math.Ceil(math.Log10(p.X.Max)+0.5)))
	p.Y.Min, p.Y.Max = -0.5, float64(len(rows))-0.5
	return savePadded(p, plotMargin+rowHeight*vg.Length(max(len(rows), contestants)), path)
}

func savePadded(p *plot.Plot, height vg.Length, path string) error {
	drawing := vgsvg.New(plotWidth, height)
	canvas := draw.New(drawing)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	p.Draw(draw.Crop(canvas, padding, -padding, padding, -padding))
	var text bytes.Buffer
	if _, err := drawing.WriteTo(&text); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}

func decadeTicks(low, high float64) (ticks []plot.Tick) {
	for exponent := int(math.Round(math.Log10(low))); exponent <= int(math.Round(math.Log10(high))); exponent++ {
		value := math.Pow10(exponent)
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 64)})
	}
	return ticks
}
