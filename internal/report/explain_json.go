package report

import (
	"io"

	"lpscreen/internal/sensitivity"
)

// WriteJSON writes the result fields and all lists as one JSON object.
func (x *Explained) WriteJSON(w io.Writer) error {
	fields := newLayout(&x.Heading)
	line := fields.appendObject(nil, &x.Result)
	line = appendMember(appendMember(line, "maximize", truth(x.Maximize)), "base_objective", number(x.BaseObjective))
	line = appendArray(line, "steps", len(x.Steps), func(line []byte, k int) []byte { return appendJSONText(line, stepSentence(x.Steps[k])) })
	line = appendArray(line, "changes", len(x.Edits), func(line []byte, k int) []byte {
		e := x.Edits[k]
		return appendObject(line, []string{"kind", "row", "column", "before", "after"},
			[]cell{words(string(e.Kind)), words(e.Row), words(e.Column), number(e.Before), number(e.After)})
	})
	line = appendArray(line, "prices", len(x.Prices), func(line []byte, k int) []byte { return appendPrices(line, &x.Prices[k]) })
	line = appendArray(line, "added_rows", len(x.AddedRows), func(line []byte, k int) []byte {
		r := x.AddedRows[k]
		return appendObject(line, []string{"row", "lower", "upper", "activity", "new_price"},
			[]cell{words(r.Row), number(r.Lower), number(r.Upper), optional(r.Activity), optional(r.Price)})
	})
	line = appendArray(line, "moves", len(x.Moves), func(line []byte, k int) []byte {
		m := x.Moves[k]
		return appendObject(line, []string{"column", "before", "after", "added"}, []cell{words(m.Column), number(m.Before), number(m.After), truth(m.Added)})
	})
	line = appendDiagnosis(line, x.Diagnosis)
	if v := x.acrossCases(); v != nil {
		line = appendMember(appendMember(appendMember(line, "worst_gain", number(v.Worst)), "mean_gain", number(v.Mean)), "best_gain", number(v.Best))
		line = appendArray(line, "cases", len(x.Cases), func(line []byte, k int) []byte { return fields.appendObject(line, &x.Cases[k]) })
	}
	line = appendMember(appendTexts(line, "warnings", x.Heading.allWarnings()), "text", words(x.text(nil)))
	_, err := w.Write(append(line, '\n'))
	return err
}

func appendPrices(line []byte, p *sensitivity.ColumnPrices) []byte {
	line = appendObject(line, []string{"column", "cost", "reduced_cost", "level"},
		[]cell{words(p.Column), number(p.Cost), number(p.ReducedCost), optional(p.Level)})
	return appendArray(line, "rows", len(p.Rows), func(line []byte, k int) []byte {
		r := p.Rows[k]
		return appendObject(line, []string{"row", "coefficient", "price", "charge", "new_price", "added"},
			[]cell{words(r.Row), number(r.Coefficient), number(r.Price), number(r.Charge), optional(r.NewPrice), truth(r.Added)})
	})
}
