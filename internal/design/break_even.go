package design

import (
	"fmt"
	"iter"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// BreakEvenWarnings tells why break-even costs that were asked for will be missing: from all
// results, or from those of scenarios that add columns but name none as their main one.
func BreakEvenWarnings(changes iter.Seq2[*lp.Change, error]) ([]string, error) {
	var (
		filled, bundles, others int
		first, column           string
	)
	for change, err := range changes {
		switch {
		case err != nil:
			return nil, err
		case change.Invalid != "":
		case change.MainColumn() >= 0:
			filled++
		case len(change.Columns) == 0:
			others++
		default:
			if bundles++; bundles == 1 {
				first, column = change.Name, change.Columns[0].Name
			}
		}
	}
	switch {
	case bundles > 0:
		scope := "can fill nothing"
		if filled > 0 {
			scope = "leaves " + text.Count(bundles, "scenario") + " empty"
		}
		return []string{fmt.Sprintf(`--break-even %s: a scenario has a break-even cost only if it names one of its added columns as main, as in "main": %s for %s`,
			scope, text.Quote(column), text.Quote(first))}, nil
	case filled == 0 && others > 0:
		return []string{"--break-even can fill nothing: only an added column has a break-even cost, and no candidate adds one"}, nil
	default:
		return nil, nil
	}
}
