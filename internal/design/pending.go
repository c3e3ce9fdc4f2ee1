package design

import (
	"context"
	"io"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// readCases reads cases as scenarios of equal weight.
func readCases(ctx context.Context, name string, r io.Reader, model *lp.Model, o candidates.Options) (all []*lp.Change, warnings []string, err error) {
	list, err := candidates.Read(ctx, name, r, model, o)
	if err != nil {
		return nil, nil, err
	}
	defer list.Close()
	for change, err := range list.All() {
		if err != nil {
			return nil, nil, err
		}
		change.Weight = 1
		all = append(all, change)
	}
	return all, list.Warnings(), nil
}

func readMeasures(_ context.Context, name string, _ io.Reader, _ *lp.Model, _ candidates.Options) ([]lp.Row, []string, error) {
	return nil, nil, &text.Error{File: name, Problems: []text.Problem{{Cause: "measures cannot be read yet"}}}
}
