package model

import (
	"fmt"
	"strings"
	"testing"
)

func lpCases() []modelCase {
	const small = "max 3 x 2 y; c1: 1 x 1 y [,4]"
	return []modelCase{
		{"CPLEX", "\\ENCODING=ISO-8859-1|\\Problem name: t||Maximize| obj: 3 x + 2 y|Subject To| c1: x + y <= 4|End", small, ""},
		{"one line", "max 3x+2y st x+y<4 end", small, ""},
		{"other spellings", "MAXIMISE: 3 * x + 2 y \\ gain|such that:| c1 : x + y =< 4|END", small, ""},
		{"a piece on each line", "maximum|obj:|+3|x|+|2|y|s.t.|c1:|x|+1|y|<=|+4|bounds|binary|general|semi-continuous|sos|end", small, ""},
		{"indented keywords", "  max|   3 x + 2 y|  ST.|   x + y < = 4|  Bounds|  End", small, ""},
		{"sums and constants", "min| 10 + 2 x - - 3 x + -1 y - 4|st| r: x + 2 + y - y >= 5|end", "min 5 x -1 y +6; r: 1 x [3,]", ""},
		{"empty objective", "Minimize|Subject To| x >= 1|End", "min 0 x; c1: 1 x [1,]", ""},
		{"constant objective", "Minimize| obj: 7|Subject To| x >= 1|End", "min 0 x +7; c1: 1 x [1,]", ""},
		{"no rows", "min| obj: x + 1|bounds| x >= 2|end", "min 1 x +1; x [2,]", ""},
		{"empty rows", "min x|st| a: >= -0| b: 0 x <= 5| c: 0 >= -1| - x = 2|end", "min 1 x; a: [0,]; b: [,5]; c: [-1,]; c4: -1 x [2,2]", ""},
		{"ranged rows", "min x|st| a: -3 <= x - y + 1 <= 6| b:: 5 > x > 1| c: -inf <= x <= 1e30| d: 2 <= 3 x + y| e: x == 1|end",
			"min 1 x 0 y; a: 1 x -1 y [-4,5]; b: 1 x [1,5]; c: 1 x [,]; d: 3 x 1 y [2,]; e: 1 x [1,1]", ""},
		{"rows without labels", "min x|st| x >= 1| -x >= -4 y => 2| c1: y <= 9|end", "min 1 x 0 y; c1_: 1 x [1,]; c2: -1 x [-4,]; c3: 1 y [2,]; c1: 1 y [,9]", ""},
		{"repeated labels", "min x|st| r: x >= 1| r: x <= 2|end", "min 1 x; r: 1 x [1,]; r#2: 1 x [,2]", `"r#2"`},
		{"bounds", "min a|st|bounds| a FREE| b >= -INF| -Infinity <= c <= -4| 3 >= d| e = 1| 5 >= f >= 2| +-0.0 <= g <= +inf| -1e30 <= h| .5 <= .i|end",
			"min 1 a 0 b 0 c 0 d 0 e 0 f 0 g 0 h 0 .i; a [,]; b [,]; c [,-4]; d [0,3]; e [1,1]; f [2,5]; h [,]; .i [0.5,]", ""},
		{"a negative upper bound", "min x|bounds| x <= -1|end", "min 1 x; x [0,-1]", "lower bound stays 0"},
		{"integers", "min a + b + c|bounds| b <= 9| c = 1|Binaries| b c|Generals| a| d|end", "min 1 a 1 b 1 c 0 d; b [0,1]; c [1,1]", "4 integer columns relaxed"},
		{"indices", "min 2 x[a-b,2024-01-01] + y(-1) + z[New York,1] + w{1}.a/b#2|st| cap-1[x:y]: y(-1)-~r_1 >= 1| 2: y(-1)<=3|end",
			"min 2 x[a-b,2024-01-01] 1 y(-1) 1 z[New York,1] 1 w{1}.a/b#2 0 ~r_1; cap-1[x:y]: 1 y(-1) -1 ~r_1 [1,]; 2: 1 y(-1) [,3]", ""},
		{"names like numbers", "min 3 e1 + 2e + 1e1e2 + inflow + 2 inf + 2 nan|st| inf + nan >= 1|bounds| inf <= inf| nan <= 2|end",
			"min 3 e1 2 e 10 e2 1 inflow 2 inf 2 nan; c1: 1 inf 1 nan [1,]; nan [0,2]", ""},
		{"columns like keywords", "min| st + 2 end + 3|  gen|Subject To| bin + max >= 1| end <= 4| bounds - st = 0|Bounds| gen <= 5| free free| int free|Generals| bin| end gen|End",
			"min 1 st 2 end 3 gen 0 bin 0 max 0 bounds 0 free 0 int; c1: 1 bin 1 max [1,]; c2: 1 end [,4]; c3: -1 st 1 bounds [0,0]; gen [0,5]; free [,]; int [,]",
			"3 integer columns"},
		{"lists in the first column", "Minimize|bin + end + x|Subject To|Generals|bin|end|x|End", "min 1 bin 1 end 1 x", "3 integer columns"},
		{"empty lists beside such a column", "min| gen + x|st|bin|gen| x|end", "min 1 gen 1 x", "1 integer column"},
		{"labels like keywords", "min|max:|+1 x|st|bounds:|+1 x >= 1|end: x <= 2| st: x <= 3|end", "min 1 x; bounds: 1 x [1,]; end: 1 x [,2]; st: 1 x [,3]", ""},
		{"lazy rows and cuts", "max 3 x + 2 y|st|Lazy Constraints| x + y <= 4|User Cuts| x <= 1|end", small, "user cuts"},
		{"text after the end", "max 3 x + 2 y|st| x + y <= 4|end|thanks", small, "after End"},
	}
}

func TestLPFormat(t *testing.T) { testModels(t, lpCases()) }

func TestLPFormatRefusals(t *testing.T) {
	const head = "min| x + y|st|"
	testRefusedModels(t, [][2]string{
		{head + " x >= 1", "line 4: the file ends without End"},
		{head + " x + ", "cut short"},
		{head + " c: x y >= 1|end", `line 4: expected a sign, <=, >= or =, but found "y >= 1"`},
		{head + " c: x + y| d: x >= 1|end", "line 5: expected a sign"},
		{head + " c: x >= 2 y| - x >= 1|end", "columns belong on the left"},
		{head + " c: x >= y|end", "expected a number"},
		{head + " c: x >= NaN|end", "NaN"},
		{head + " c: nan x >= 1|end", "NaN"},
		{head + " c: inf x >= 1|end", "must be finite"},
		{head + " c: 1,5 x >= 1|end", "decimal point"},
		{head + " c: x >= inf|end", "never meet"},
		{head + " c: 1 <= x >= 2|end", "ranged row"},
		{head + "bounds| x|end", "or free"},
		{head + "bounds| x = inf|end", "can meet the bound"},
		{"min x + [ x ^ 2 ] / 2|end", "quadratic"},
		{"min x^2|end", "quadratic"},
		{head + " q: [ x * y ] <= 1|end", "quadratic"},
		{head + " i: x = 1 -> y <= 1|end", "indicator"},
		{head + " i: x = 1 <-> y <= 1|end", "indicator"},
		{head + "SOS| s: S1:: x:1 y:2|end", "SOS"},
		{head + " s: S2:: x:1 y:2|end", "SOS"},
		{head + "Semi-Continuous| x|end", "semi-continuous"},
		{head + "semis| x|end", "semi-continuous"},
		{head + "General Constraints| g: x = MAX ( y )|end", "general constraints"},
		{head + "PWLObj| x: (0, 1)|end", "piecewise"},
		{"Minimize multi-objectives| a: Priority=2|end", "multi-objective"},
		{"max: 3 x + 2 y;|c: x <= 4;", "lp_solve"},
		{"max: 3 x + 2 y;|end", "lp_solve"},
		{"// plan|max: ;", "lp_solve"},
		{"[1, 2]", "MPS format (NAME or ROWS) or LP format"},
		{" |\\ nothing", "holds no model"},
	})
}

func TestVeryLongLine(t *testing.T) {
	const columns = 30_000
	var sum strings.Builder
	for j := range columns {
		fmt.Fprintf(&sum, "+2x(%d)", j)
	}
	m := mustReadModel(t, "min "+sum.String()+"\nst\n"+sum.String()+">=1\nend")
	if m.Cols() != columns || len(m.A.Value) != columns || m.Cost[columns-1] != 2 {
		t.Errorf("got %d columns and %d coefficients", m.Cols(), len(m.A.Value))
	}
}
