package candidates

import (
	"fmt"
	"maps"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// applyTerms takes what is said about a candidate as a whole: its main column, investment, fixed cost and weight.
func (a *assembler) applyTerms(edits []edit) {
	var given [setWeight + 1]*edit
	for k := range edits {
		e := &edits[k]
		if e.kind < declareMain || e.kind > setWeight {
			continue
		}
		switch before := given[e.kind]; {
		case before == nil:
			given[e.kind] = e
			if fault := a.applyTerm(e); fault != "" {
				a.reject(e.line, fault)
			}
		case before.column != e.column:
			a.reject(e.line, "there is a second main column, after that of "+a.at(before.line))
		case before.value != e.value:
			a.reject(e.line, fmt.Sprintf("%s is given twice: as %s on %s, and as %s here", a.subject(e), before.written(), a.at(before.line), e.written()))
		}
	}
	if a.content == cases && given[setWeight] == nil {
		a.change.Weight = 1
		a.unweighted++
	}
}

func (a *assembler) applyTerm(e *edit) (fault string) {
	switch c := &a.change; {
	case e.kind == declareMain:
		return a.applyMain(e.column)
	case e.operation != replace || e.value < 0 || text.IsHuge(e.value):
		return fmt.Sprintf("%s must be a finite number that is not negative, but is %s", a.subject(e), e.written())
	case e.kind == setInvestment:
		c.Investment = e.value
	case e.kind == setFixedCost:
		c.FixedCost = e.value
	default:
		c.Weight = e.value
	}
	return ""
}

func (a *assembler) applyMain(column ref) (fault string) {
	if column.index >= 0 {
		column.name = a.model.ColNames[column.index]
	}
	if _, added := a.newColumns[column.name]; !added && (a.own < 0 || column.name != string(a.name)) {
		return "the main column must be one that the scenario adds, and " + text.Quote(column.name) + " is not" +
			names.NewIndex("column", slices.Sorted(maps.Keys(a.newColumns))).Hint([]byte(column.name))
	}
	if a.change.Plain() == nil { // the only column of a plain candidate is its main one anyway
		a.change.Main = column.name
	}
	return ""
}

// warnOfWeights speaks up where only some cases have a weight, since 1 may dwarf the others' probabilities.
func (a *assembler) warnOfWeights(count int) {
	if a.unweighted > 0 && a.unweighted < count {
		a.found.Warn("%d of %s gave no weight, and got the weight 1", a.unweighted, text.Count(count, "case"))
	}
}

// readsTerm reports whether a term is of use to this command.
func (c *collector) readsTerm(f field) bool {
	return f == fieldWeight || c.options.Choosing && c.content == changes
}

func termKind(f field) editKind { return setInvestment + editKind(f-fieldInvestment) }

// termNames lists the terms that this command reads.
func (c *collector) termNames() []string {
	switch {
	case c.content == cases:
		return []string{"weight"}
	case c.readsTerm(fieldInvestment):
		return []string{"investment", "fixed_cost"}
	default:
		return nil
	}
}
