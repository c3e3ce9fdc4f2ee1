package candidates

import (
	"testing"

	"lpscreen/internal/input/inputtest"
)

// sheetCases are files as people write them, for the model plan.
func sheetCases() []candidateCase {
	none := Options{}
	const two, fence = "a 1 [0,] 2 A 3 B; b 4 [0,] 1 A", "```"
	const lines = long + "a,1,,,A,2|a,1,,,B,3|b,4,,,A,1|"
	return []candidateCase{
		{"a signed percentage", scenario + "s,rhs,,,,,B,+5%", none, "s{rhs 0.05 B}", `"+5%" on line 2 was read as the new value 0.05, which replaces the right-hand side of row "B"`},
		{"a percentage", scenario + "s,rhs,,,,,B,105%", none, "s{rhs 1.05 B}", `"times 1.05" or "plus 8"`},
		{"a plus sign", `{"name":"s","bounds":{"y":{"upper":"+8"}}}`, none, "s{y [1,8]}", `{"plus": 8}`},
		{"plus a percentage", scenario + "s,rhs,,,,,B,plus 5%", none, "s{rhs 4.05 B}", "was read as plus 0.05"},
		{"a new column has nothing to be relative to", long + "a,+1,,,A,5%", none, "a 1 [0,] 0.05 A", ""},

		{"a slip of case", long + "rye,1,,,A,1|Rye,1,,,B,1", none, "rye 1 [0,] 1 A; Rye 1 [0,] 1 B", `"rye" (line 2) and "Rye" (line 3)`},
		{"a slip of spacing and accents", long + "crème bun,1,,,A,1|creme_bun,1,,,B,1", none, "crème bun 1 [0,] 1 A; creme_bun 1 [0,] 1 B", "differ only in"},
		{"numbers that differ", long + "c_1_11,1,,,,|c_11_1,1,,,,|c-1,1,,,,|c1,1,,,,", none, "c_1_11 1 [0,]; c_11_1 1 [0,]; c-1 1 [0,]; c1 1 [0,]", ""},
		{"a slip in an added row", scenario + "s,add_row,x,,,1,CAP,1|s,add_row,y,,,,Cap,1", none, "s{row CAP [,1] 1 x, row Cap [,] 1 y}", `adds both "CAP" and, on line 3, "Cap"`},

		{"columns of text", "candidate,supplier,cost,A,valid until,host|a,3M,1,2,2031-01-05,|b,Acme,4,1,,me", none, "a 1 [0,] 2 A; b 4 [0,] 1 A", `left out: "supplier", "valid until", "host"`},
		{"price", "candidate,Price (EUR),A|a,1,2", none, "a 1 [0,] 2 A", ""},
		{"price beside cost", "candidate,price,cost,row,value|a,9,1,A,2", none, "a 1 [0,] 2 A", `"price"`},
		{"price in a title", "name,price|candidate,cost|a,1", none, "a 1 [0,]", ""},
		{"dashes", long + "a,1,-,–,A,2|a,1,n/a,,B,-", none, "a 1 [0,] 2 A", ""},
		{"a dash leaves a bound", scenario + "s,bounds,y,-,-,3,-,-", none, "s{y [1,3]}", ""},
		{"a dash in JSON", `{"name":"a","cost":1,"upper":"-"}`, none, "a 1 [0,]", ""},

		{"a total of values", lines + "Total,,,,,6", none, two, "line 5 sums up"},
		{"a total of every cost", lines + "Grand total:,6,,,,", none, two, "line 5 sums up"},
		{"a total of the candidates' costs", lines + "Sum,5,,,,", none, two, "line 5 sums up"},
		{"a total without a label", lines + ",6,,,,6", none, two, "line 5 sums up"},
		{"a total labelled under row", lines + ",,,,Total,6", none, two, "line 5 sums up"},
		{"subtotals", long + "a,1,,,A,2|a,1,,,B,3|a Total,,,,,5|b,4,,,A,1|b Total,,,,,1", none, two, "line 4 sums up"},
		{"a long candidate called total", lines + "total,6,,,A,1|total,,,2,,", none, two + "; total 6 [0,2] 1 A", ""},
		{"a wide total without a cost", "candidate,cost,A,B|a,1,2,3|b,4,1,|Total,,3,3", none, two, "line 4 sums up"},

		{"a total of steps", relativeTable + "s,rhs,,,,B,,,1|Total,,,,,,,,1", none, "s{rhs 5 B}", "line 3 sums up"},
		{"units", "candidate,cost,A,B|,EUR,kg,-|a,1,2,3|b,4,1,", none, two, "line of units"},
		{"a no-break space", scenario + "s,rhs,,,,,B,times\u00a02", none, "s{rhs 8 B}", ""},

		{"a fence", fence + `jsonl|{"name":"a","cost":1}|` + fence, none, "a 1 [0,]", ""},
		{"fences in prose", "Here they are:|" + fence + `json|{"name":"a","cost":1}|` + fence + "|And one more:|~~~|" + `{"name":"b","cost":1}|~~~`, none, "a 1 [0,]; b 1 [0,]", "line 5"},
		{"a fenced array", fence + `|[{"name":"a","cost":1}]|` + fence + "|Enjoy!", none, "a 1 [0,]", "outside the Markdown fence"},
	}
}

func TestSheetsAsPeopleWriteThem(t *testing.T) {
	testAccepted(t, plan, sheetCases())
	testRefused(t, plan, []candidateCase{
		{text: "candidate,cost,stock|a,1,none|b,1,4", want: `line 1: unknown row "stock"`},
		{text: "candidate,cost,LABOR|a,1,2 hours", want: `did you mean "LABOUR"?`},
		{text: "candidate,cost,maximun|a,1,2", want: `unknown row "maximun"`},
		{text: "candidate,cost,lowre|a,1,2", options: Options{SkipInvalid: true}, want: `did you mean "lower"?`},
		{text: long + "a,1,,,A,2|a,1,,,B,3|,,,,,4", want: "names no candidate"},
		{text: long, options: Options{Cost: "yes"}, want: "--cost must be"},
	})
}

func TestMarkdownTable(t *testing.T) {
	got, _ := mustReadCandidates(t, mustReadBase(t, inputtest.Lines(plan)), "| candidate | cost | A |\n|:--|---|--:|\n| a | 1 | 2 |", Options{})
	if got != "a 1 [0,] 2 A" {
		t.Errorf("got %s", got)
	}
}

func TestCostInAMaximisation(t *testing.T) {
	const overtime, income, expense = ",upper,LABOUR|overtime,19,8,-1", "overtime 19 [0,8] -1 LABOUR", "overtime -19 [0,8] -1 LABOUR"
	none, negate := Options{}, Options{Cost: "negate"}
	testAccepted(t, "max margin: x|st| LABOUR: x <= 1|end", []candidateCase{
		{"in doubt", "candidate,cost (EUR/h)" + overtime, none, income, "--cost negate if they are expenses, or --cost as-profit"},
		{"a price", "candidate,price" + overtime, none, income, `under "price" count as profit`},
		{"negated", "candidate,cost" + overtime, negate, expense, ""},
		{"as profit", "candidate,cost" + overtime, Options{Cost: "as-profit"}, income, ""},
		{"a profit", "candidate,profit" + overtime, negate, income, ""},
		{"the objective's name", "candidate,margin" + overtime, negate, income, ""},
		{"an empty column", scenario + "s,cost,x,,,,,2", none, "s{costs 2 x}", ""},
		{"JSON", `{"name":"a","cost":1}`, none, "a 1 [0,]", ""},
		{"JSON negated", `{"name":"a","cost":1}|{"name":"s","costs":{"x":2}}`, negate, "a -1 [0,]; s{costs 2 x}", ""},
	})
	testAccepted(t, plan, []candidateCase{{"in a minimisation", "candidate,cost|a,1", negate, "a 1 [0,]", "has no effect"}})
}

func TestUnitOrIndex(t *testing.T) {
	none := Options{}
	testAccepted(t, "min x|st| cap: x >= 1| cap(a): x >= 1| cap[b,c]: x >= 1| upper(a): x >= 1| oven: x >= 1| oven_2: x >= 1|end", []candidateCase{
		{"an index", "candidate,cost,cap (a),cap,Oven (h)|n,1,2,3,4", none, "n 1 [0,] 3 cap 2 cap(a) 4 oven", ""},
		{"two indices", `candidate,cost,"Cap (b, c)"|n,1,2`, none, "n 1 [0,] 2 cap[b,c]", ""},
		{"a row like a field", "candidate,cost,upper (a),upper (t)|n,1,2,3", none, "n 1 [0,3] 2 upper(a)", ""},
		{"an index that is not there", "candidate,cost,cap (z)|n,1,2", none, "n 1 [0,] 2 cap", `the model also has rows such as "cap(a)"`},
		{"an index spelt otherwise", "candidate,cost,oven (2)|n,1,2", none, "n 1 [0,] 2 oven", `"oven_2"`},
	})
}
