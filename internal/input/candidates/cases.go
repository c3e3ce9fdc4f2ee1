package candidates

import (
	"context"
	"io"
	"slices"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// ReadCases reads a file of scenarios, each with an optional weight, which is 1 if it is
// not given. A case may change nothing. The options that concern only the file of
// candidates are ignored, and any faulty case refuses the file.
func ReadCases(ctx context.Context, name string, r io.Reader, model *lp.Model, o Options) (all []*lp.Change, warnings []string, err error) {
	if all, warnings, err = readAll(ctx, name, r, cases, model, o); err != nil {
		return nil, nil, err
	}
	if !slices.ContainsFunc(all, func(c *lp.Change) bool { return c.Weight > 0 }) {
		return nil, nil, &text.Error{File: name, Problems: []text.Problem{{Cause: "all the weights are zero"}}}
	}
	return all, warnings, nil
}

// readAll reads a file that goes with the candidates, and so says in its warnings which file it is.
func readAll(ctx context.Context, name string, r io.Reader, what content, model *lp.Model, o Options) (all []*lp.Change, warnings []string, err error) {
	o.Sheet, o.SkipInvalid = "", false
	list, err := readFile(ctx, name, r, what, model, o)
	if err != nil {
		return nil, nil, err
	}
	defer list.Close()
	for change, err := range list.All() {
		if err != nil {
			return nil, nil, err
		}
		all = append(all, change)
	}
	for _, warning := range list.Warnings() {
		warnings = append(warnings, name+": "+warning)
	}
	return all, warnings, nil
}
