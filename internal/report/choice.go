package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/study"
)

// WriteChoice writes a choice as a table or as JSON. Of the heading it needs the base and the number of candidates.
func WriteChoice(w io.Writer, heading Heading, c *study.Choice, format Format) error {
	if format == JSON {
		_, err := w.Write(append(choiceJSON(c), '\n'))
		return err
	}
	_, err := io.WriteString(w, choiceText(heading, c))
	return err
}

// totalOf adds up the numbers of the members.
func totalOf(c *study.Choice) (total study.Member) {
	for _, m := range c.Members {
		total.Investment += m.Investment
		total.FixedCost += m.FixedCost
		total.Alone += m.Alone
	}
	return total
}

func choiceJSON(c *study.Choice) []byte {
	status, total := lp.Optimal, totalOf(c)
	if math.IsInf(c.Gain, 1) {
		status = lp.Unbounded
	}
	line := appendObject(nil, []string{
		"status", "objective", "bound", "proven", "base_objective", "objective_change", "gain", "sum_of_single_gains",
		"investment", "fixed_cost", "nodes", "seconds",
	}, []cell{
		words(string(status)), number(c.Objective(c.Gain)), number(c.Objective(c.MostGain)), truth(c.Proven), number(c.BaseObjective),
		number(favourable(c.Gain, c.Maximize)), number(c.Gain), number(total.Alone),
		number(total.Investment), number(total.FixedCost), whole(c.Nodes), number(c.Seconds),
	})
	line = appendArray(line, "chosen", len(c.Members), func(line []byte, k int) []byte { return appendJSONText(line, c.Members[k].Name) })
	return appendArray(line, "members", len(c.Members), func(line []byte, k int) []byte {
		m := c.Members[k]
		return appendObject(line, []string{"candidate", "activity", "investment", "fixed_cost", "gain_alone", "gain_added"},
			[]cell{words(m.Name), number(m.Activity), number(m.Investment), number(m.FixedCost), number(m.Alone), number(m.Added)})
	})
}

func choiceText(heading Heading, c *study.Choice) string {
	var text strings.Builder
	text.WriteString(baseLine(heading))
	total := totalOf(c)
	if len(c.Members) == 0 {
		fmt.Fprintf(&text, "Chosen: none of %s.\n", counted(heading.Candidates, "candidate"))
	} else {
		text.WriteString(memberGrid(c).String())
		fmt.Fprintf(&text, "\nChosen: %s of %s", Count(len(c.Members)), counted(heading.Candidates, "candidate"))
		if total.Investment > 0 {
			fmt.Fprintf(&text, ", for an investment of %s", Number(total.Investment))
		}
		text.WriteString(".\n")
	}
	switch {
	case math.IsInf(c.Gain, 1):
		text.WriteString("With them the model is unbounded: a limit is missing.\n")
	case len(c.Members) > 0:
		fmt.Fprintf(&text, "Together they gain %s, for an objective of %s. Their single gains add up to %s.\n",
			readable(c.Gain), Number(c.Objective(c.Gain)), known(total.Alone, readable))
	}
	if total.FixedCost > 0 {
		text.WriteString("The gains and the objective are net of fixed costs.\n")
	}
	text.WriteString(proofSentence(c) + "\n")
	return text.String()
}

func memberGrid(c *study.Choice) *Grid {
	grid := NewGrid("candidate", ">activity", ">investment", ">fixed cost", ">gain alone", ">adds to the rest")
	column := func(m study.Member, of func(study.Member) float64) string {
		if !slices.ContainsFunc(c.Members, func(other study.Member) bool { return of(other) != 0 }) {
			return ""
		}
		return Number(of(m))
	}
	for _, m := range c.Members {
		grid.Add(shorten(m.Name, nameLimit), known(m.Activity, readable),
			column(m, func(m study.Member) float64 { return m.Investment }), column(m, func(m study.Member) float64 { return m.FixedCost }),
			known(m.Alone, readable), known(m.Added, readable))
	}
	return grid
}

func proofSentence(c *study.Choice) string {
	cause := "the answers for some sets did not pass the check"
	switch {
	case c.Proven:
		return "Proven: no set within the limits does better."
	case c.Stopped:
		cause = "the search was stopped"
	}
	if math.IsInf(c.MostGain, 1) {
		return fmt.Sprintf("Not proven: %s, and there is no bound yet.", cause)
	}
	return fmt.Sprintf("Not proven: %s. No set gains more than %s.", cause, readable(c.MostGain))
}
