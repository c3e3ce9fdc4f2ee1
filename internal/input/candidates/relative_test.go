package candidates

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
)

const relativeTable = "candidate,change,column,lower,upper,row,value,times,plus|"

func relativeCases() []candidateCase {
	none := Options{}
	const all = "s{y [1,2.5], A/x=3, costs 11 x, rhs 2 A 6 LABOUR}"
	return []candidateCase{
		{"in JSON", `{"name":"s","costs":{"x":{"plus":10}},"rhs":{"A":{"times":2},"LABOUR":{"times":2}},"bounds":{"y":{"upper":{"times":0.5}}},` +
			`"coefficients":[{"row":"A","column":"x","value":{"times":3}}]}`, none, all, ""},
		{"in cells", scenario + "s,cost,x,plus 10,,,,|s,rhs,,,,,A,Times 200%|s,rhs,,,,,LABOUR,times 2|s,bounds,y,,,times 0.5,,|s,coefficient,x,,,,A,times 3", none, all, ""},
		{"in columns", relativeTable + "s,cost,x,,,,,,10|s,rhs,,,,A,,2,|s,rhs,,,,LABOUR,,2,|s,bounds,y,,2.5,,,,|s,coefficient,x,,,A,,3,", none, all, ""},
		{"both bounds in JSON", `{"name":"s","bounds":{"y":{"times":2}}}`, none, "s{y [2,10]}", ""},
		{"both bounds in a table", relativeTable + "s,bounds,y,,,,,2,|s,bounds,x,,,,,,1", none, "s{x [1,], y [2,10]}", ""},
		{"a profit's sign", "candidate,change,column,profit|s,cost,x,plus 3|s,cost,y,times 2", Options{Profit: "negate"}, "s{costs -2 x 2 y}", ""},
		{"a decimal comma", "candidate;change;row;value|s;rhs;B;times 1,250|t;rhs;B;0,5", none, "s{rhs 5 B}; t{rhs 0.5 B}", ""},
		{"no effect", `{"name":"s","bounds":{"x":{"upper":{"times":0.5}}}}`, none, "s{x [0,]}", `changes nothing, since the upper bound of column "x"`},
		{"a relative bound may cross", `{"name":"s","bounds":{"y":{"lower":4,"upper":{"times":0.5}}}}`, none, "s{y [4,2.5]}", ""},

		{"a pattern", `{"name":"s","rhs":{"*B*":{"plus":1}}}`, none, "s{rhs 5 B 4 LABOUR}", ""},
		{"a name overrides a pattern", `{"name":"s","costs":{"y":7,"*":{"times":2}}}`, none, "s{costs 2 x 7 y}", ""},
		{"patterns that agree", `{"name":"s","rhs":{"*R":1,"L*":1}}`, none, "s{rhs 1 LABOUR 1 UPPER}", ""},
		{"scaling keeps to the nonzeros", `{"name":"s","coefficients":[{"row":"*R","column":"*","times":2}]}`, none, "s{LABOUR/y=2, UPPER/y=2}", ""},
		{"scaling a row", scenario + "s,coefficient,*,,,,B,times 2", none, "s{B/x=2}", ""},
		{"setting fills the block", scenario + "s,coefficient,*,,,,*R,3", none, "s{LABOUR/x=3, UPPER/x=3, LABOUR/y=3, UPPER/y=3}", ""},
		{"in an added row", `{"name":"s","add_rows":[{"name":"R*","upper":1,"coefficients":{"*":2}}]}`, none, "s{row R* [,1] 2 x 2 y}", ""},
		{"in a candidate", long + "a,1,,,*R,2", none, "a 1 [0,] 2 LABOUR 2 UPPER", ""},
		{"an added name wins", `{"name":"s","add_columns":[{"name":"*","cost":1}],"bounds":{"*":{"upper":2}}}`, none, "s{* 1 [0,2]}", ""},

		{"main in JSON", `{"main":"n","name":"s","add_columns":[{"name":"m","cost":1},{"name":"n","cost":2}]}`, none, "s{m 1 [0,], n 2 [0,], main n}", ""},
		{"main in a table", scenario + "s,main,s,,,,,|s,add_column,m,1,,,,|s,,,2,,,,", none, "s{m 1 [0,], s 2 [0,], main s}", ""},
	}
}

func TestRelativeValuesAndPatterns(t *testing.T) { testAccepted(t, plan, relativeCases()) }

func TestRefusedRelativeValuesAndPatterns(t *testing.T) {
	testRefused(t, plan, []candidateCase{
		{text: `{"name":"s","rhs":{"Z*":1}}`, want: `line 1: candidate "s": no row matches "Z*"`},
		{text: `{"name":"s","rhs":{"*R":1,"L*":2}}`, want: `the right-hand side of row "LABOUR" is given twice`},
		{text: `{"name":"s","rhs":{"A":{"times":2,"plus":1}}}`, want: `either "times" or "plus"`},
		{text: `{"name":"s","rhs":{"A":{}}}`, want: `either "times" or "plus"`},
		{text: `{"name":"s","rhs":{"A":{"time":2}}}`, want: `did you mean "times"?`},
		{text: `{"name":"s","rhs":{"A":{"times":null}}}`, want: "is not a number"},
		{text: `{"name":"s","rhs":{"A":{"times":"inf"}}}`, want: "must be finite"},
		{text: `{"name":"s","bounds":{"x":{"upper":{"times":0}}}}`, want: "give the new value itself"},
		{text: `{"name":"a","cost":{"times":2}}`, want: "the model has no old value"},
		{text: relativeTable + "s,rhs,,,,A,1,2,", want: "as 1 on line 2, and as times 2 here"},
		{text: relativeTable + "s,add_row,x,,1,R,1,2,", want: `"times" has no meaning`},
		{text: `{"name":"s","main":"x","costs":{"x":1}}`, want: "must be one that the scenario adds"},
		{text: `{"name":"s","main":"nwe","add_columns":[{"name":"new","cost":1}]}`, want: `did you mean "new"?`},
		{text: scenario + "s,add_column,m,1,,,,|s,add_column,n,1,,,,|s,main,m,,,,,|s,main,n,,,,,", want: "line 5: candidate \"s\": there is a second main column"},
	})
}

// A scenario that is rebased on a case must be what its file would give if it were read against the case.
func TestRebasingIsReadingAgain(t *testing.T) {
	base := mustReadBase(t, inputtest.Lines(plan))
	other := mustReadBase(t, inputtest.Lines("min obj: 3 x + 4 y + z|st| A: 2 x + y + z >= 7| B: x <= 8| Größe: x = 3| LABOUR: 2 <= 5 y <= 9| UPPER: y <= 6| new: z <= 1|bounds| 2 <= y <= 7| -1 <= x <= 3|end"))
	const file = `{"name":"s","costs":{"x":{"plus":10},"y":1},"rhs":{"*R":{"times":2},"A":3},"bounds":{"y":{"upper":{"times":0.5}},"x":{"upper":2}},` +
		`"coefficients":[{"row":"A","column":"x","times":3}],"add_columns":[{"name":"n","cost":1,"coefficients":{"A":1,"R":2}}],"add_rows":[{"name":"R","upper":1,"coefficients":{"x":1}}]}`
	want, _ := mustReadCandidates(t, other, file, Options{})
	change := mustReadOne(t, base, file, Options{})
	before := describe(base, change)
	if got := describe(other, change.Rebase(base, other)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if after := describe(base, change); after != before {
		t.Errorf("%s has become %s", before, after)
	}
	closed := mustReadOne(t, other, `{"name":"s","bounds":{"x":{"upper":{"times":0}}}}`, Options{})
	unbounded := *other
	unbounded.ColUpper = []float64{math.Inf(1), 7, 1}
	if got := closed.Rebase(other, &unbounded); !strings.Contains(got.Invalid, `the upper bound of column "x" is +Inf`) {
		t.Errorf("zero times infinity gave %+v", got)
	}
}

func TestPatternsHaveLimits(t *testing.T) {
	var model, file strings.Builder
	const size = 2000
	model.WriteString("min\nst\n")
	for k := range size {
		fmt.Fprintf(&model, " r%d: x%d >= 1\n", k, k)
	}
	for k := range 60 {
		fmt.Fprintf(&file, `{"name":"s%d","coefficients":[{"row":"r1*","column":"x1*","value":1}],"costs":{"*":1}}|`, k)
		fmt.Fprintf(&file, `{"name":"t%d","coefficients":[{"row":"r1*","column":"x1*","value":1}]}|`, k)
	}
	testRefused(t, model.String()+"end", []candidateCase{
		{text: `{"name":"s","coefficients":[{"row":"*","column":"*","value":1}]}`, want: "one candidate has more values than the limit"},
		{text: file.String(), want: "the patterns up to here stand for more values than the limit"},
	})
}
