package candidates

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
)

const (
	long     = "candidate,cost,lower,upper,row,value|"
	scenario = "candidate,change,column,cost,lower,upper,row,value|"
	// plan is the base of the tests below.
	plan = "min obj: x + y|st| A: x + y >= 1| B: x <= 4| Größe: x = 2| LABOUR: 1 <= y <= 3| UPPER: y <= 9|bounds| 1 <= y <= 5|end"
)

type candidateCase struct {
	name, text string
	options    Options
	want       string // the changes, or what the refusal must hold
	warning    string
}

func acceptedCases() []candidateCase {
	none := Options{}
	return []candidateCase{
		{"cost once, lines apart", long + "a,,,,B,2|b,3,,,A,1|a,1,-inf,1e30,A,0.5|a,1.0,,,LABOUR,0", none, "a 1 [,] 0.5 A 2 B; b 3 [0,] 1 A", ""},
		{"no coefficients", long + "a,1,,5,,", none, "a 1 [0,5]", ""},
		{"other names and order", "Value,Constraint,Upper Bound,Cost (EUR),Name,Notes|2,A,7,1,a,hello", none, "a 1 [0,7] 2 A", ""},
		{"an extra column", "candidate,cost,row,value,owner|a,1,A,2,me", none, "a 1 [0,] 2 A", `"owner"`},
		{"quotes", long + `"a, ""b""|c" , 1,,, "A" ,2|5" pipe,1,,,A,2`, none, "a, \"b\"\nc 1 [0,] 2 A; 5\" pipe 1 [0,] 2 A", ""},
		{"accents stored apart", long + "e\u0301,1,,,Gro\u0308ße,2|é,1,,,A,3", none, "é 1 [0,] 3 A 2 Größe", ""},
		{"wide", ",candidate,name,cost,labour (h),UPPER,upper,A|0,a,Apple,1,2,3,4,-|# a remark|1,b,,5,,0,,6", none, "a 1 [0,4] 2 LABOUR 3 UPPER; b 5 [0,] 6 A", ""},
		{"the objective as the cost", "candidate,OBJ,A|a,1,2", none, "a 1 [0,] 2 A", ""},
		{"a short line", "candidate,cost,A,B|a,1,2", none, "a 1 [0,] 2 A", "fewer cells"},
		{"totals", "candidate,cost,A|a,1,2|b,2.5,1|Total,3.5,3", none, "a 1 [0,] 2 A; b 2.5 [0,] 1 A", "left out"},
		{"a candidate called total", "candidate,cost|a,1|b,2|total,7", none, "a 1 [0,]; b 2 [0,]; total 7 [0,]", "read as a candidate"},
		{"profit negated", "candidate,profit,A|a,4,1", Options{Profit: "negate"}, "a -4 [0,] 1 A", ""},
		{"profit as it stands", `{"name":"a","profit":4}`, Options{Profit: "as-cost"}, "a 4 [0,]", ""},

		{"a later comma settles", "candidate;cost;A|a;1,234;1|b;0,5;1", none, "a 1.234 [0,] 1 A; b 0.5 [0,] 1 A", ""},
		{"later groups settle", `candidate,cost|a,"-1,234"|b,"2,345.5"|c,1.234`, none, "a -1234 [0,]; b 2345.5 [0,]; c 1.234 [0,]", ""},
		{"points as groups", "candidate;cost|a;1.234|b;2.345,5", none, "a 1234 [0,]; b 2345.5 [0,]", ""},
		{"a stated comma", "candidate;cost;A|a;1,234;1.234", Options{Decimal: "comma"}, "a 1.234 [0,] 1234 A", ""},
		{"a stated point", "candidate;cost;A|a;1,234;1.234", Options{Decimal: "point"}, "a 1234 [0,] 1.234 A", ""},
		{"a lone point among semicolons", "candidate;cost|a;1.234", none, "a 1.234 [0,]", "--decimal comma"},
		{"number formats", "candidate;cost;upper;A;B;LABOUR|a;(4,50 €);∞;1\u00a0234,5;−2,5E-1;12,5%|b;$3-;1'000;１２;;", none,
			"a -4.5 [0,] 1234.5 A -0.25 B 0.125 LABOUR; b -3 [0,1000] 12 A", ""},

		{"a code page told by a row", long + "a,1,,,Gr\x94\xe1e,2", none, "a 1 [0,] 2 Größe", ""},
		{"a western code page", long + "caf\xe9,1,,,A,2", none, "café 1 [0,] 2 A", "--encoding"},
		{"a stated code page", long + "\xf5\xeb\xe5\xe1,1,,,A,2", Options{Encoding: "cp1251"}, "хлеб 1 [0,] 2 A", ""},

		{"JSON as programs write it", `// export|{"coefficients":{"A":"0.5",},"Upper":Infinity,"lower":null,"cost":1e0,"name":7,"rhs":{},"meta":{"a":[1]}},|` +
			`{"name":"\u00e9\"","cost":2}`, none, `7 1 [0,] 0.5 A; é" 2 [0,]`, ""},
		{"a JSON array", `[|{|"name": "a",|"cost": 1, "by": "me"|},|{"name": "b", "cost": 2}|]`, none, "a 1 [0,]; b 2 [0,]", `"by"`},
		{"a scenario", `{"coefficients":[{"value":0,"row":"A","column":"x"},{"row":"R","column":"y","value":5},{"row":"B","column":"n","value":6}],` +
			`"add_rows":[{"coefficients":{"n":2},"lower":1,"name":"R"}],"add_columns":[{"cost":3,"name":"n","coefficients":{"A":4}}],` +
			`"rhs":{"LABOUR":7,"B":"inf"},"costs":{"y":8},"bounds":{"y":{"upper":9},"x":{"lower":-1}},"name":"s"}`, none,
			"s{n 3 [0,] 4 A 6 B, row R [1,] 5 y 2 n, x [-1,], y [1,9], A/x=0, costs 8 y, rhs +Inf B 7 LABOUR}", ""},
		{"a bound that crosses the base's", `{"name":"s","bounds":{"y":{"upper":0}}}`, none, "s{y [1,0]}", ""},
		{"no change, and nameless parts", `{"name":"base","costs":{}}|{"name":"s","add_rows":[{"upper":1}]}`, none, "base{}; s{row new row 1 [,1]}", ""},
		{"plain columns among scenarios", scenario + "s,,,2,,,R,3|p,,,1,,,A,1|s,Add Row,s,,,8,Q,4|s,add_row,x,,1,,R,5|s,cost,x,6,,,,", none,
			"s{s 2 [0,], row Q [,8] 4 s, row R [1,] 5 x 3 s, costs 6 x}; p 1 [0,] 1 A", ""},

		{"skipped long lines", long + "a,1,,,A,x|b,1,,,A,1|a,1,,,B,1|c,1,3,2,A,1", Options{SkipInvalid: true},
			`a{line 2: the coefficient in row "A": "x" is not a number}; b 1 [0,] 1 A; ` +
				"c{line 5: crossed bounds: the upper bound, 2, is below the lower one, 3}", "2 of 3 candidates"},
		{"skipped wide lines", "candidate,cost,LABOR|a,1,1|b,1,|,1,|c,1,|c,2,", Options{SkipInvalid: true},
			`a{line 2: unknown row "LABOR"; did you mean "LABOUR"?}; b 1 [0,]; (line 4){line 4: the name is missing}; ` +
				"c{line 6: the name is repeated: line 5 already has it}", "3 of 4"},
		{"skipped JSON", `{"name":"a","cost":|{"name":"b","cost":1}|oops|{"name":"c","cost":1,`, Options{SkipInvalid: true},
			"a{line 1: bad JSON: the line ends before its object does}; b 1 [0,]; " +
				`(line 3){line 3: bad JSON: expected an object, but found "oops"}; c{line 4: bad JSON: the text ends where it needs a key in double quotes}`, "3 of 4"},
	}
}

func TestCandidates(t *testing.T) { testAccepted(t, plan, acceptedCases()) }

func testAccepted(t *testing.T, base string, all []candidateCase) {
	m := mustReadBase(t, inputtest.Lines(base))
	for _, c := range all {
		t.Run(c.name, func(t *testing.T) {
			got, warnings := mustReadCandidates(t, m, inputtest.Lines(c.text), c.options)
			if got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			inputtest.WantWarning(t, warnings, c.warning)
		})
	}
}

func refusedCases() []candidateCase {
	skip := Options{SkipInvalid: true}
	return []candidateCase{
		{text: "", want: "no candidates"},
		{text: long, want: "no candidates"},
		{text: "Title|candidate,worth,row,value|a,1,A,1", want: `line 2: the header has no column "cost"`},
		{text: "candidate,cost|" + strings.Repeat(",", maxFields+1), want: "line 2: the line has more cells than the limit"},
		{text: "a,1,A,1", want: "no header was found"},
		{text: "candidate,cost,uper,row,value|a,1,,A,1", want: `did you mean "upper"?`},
		{text: "candidate,cost,row|a,1,A", want: `needs both "row" and "value"`},
		{text: "candidate,cost,row,value,B|a,1,A,1,2", want: "mixes the wide layout"},
		{text: "candidate,cost,A,a|a,1,1,1", want: `names row "A" twice`},
		{text: "candidate,cost,LABOR|a,1,1", want: `line 1: unknown row "LABOR"; did you mean "LABOUR"?`},
		{text: "candidate,cost,profit|a,1,1", want: `both "cost" and "profit"`},
		{text: "candidate,profit|a,1", options: skip, want: "--profit negate"},
		{text: `{"name":"a","profit":1}`, options: skip, want: "--profit as-cost"},
		{text: "candidate,cost|a,1|b,1|a,1", want: `line 4: candidate "a": the name is repeated: line 2`},
		{text: long + "a,1,,,LABUOR,1", want: `file, line 2: candidate "a": unknown row "LABUOR"; did you mean "LABOUR"?`},
		{text: long + "a,1,,,obj,1", want: "is the objective"},
		{text: long + "a,NaN,,,A,1", want: `the cost: "NaN" is not a number`},
		{text: long + "a,1,,,A,1e999", want: "must be finite"},
		{text: long + "a,1,,-1,A,1", want: "crossed bounds"},
		{text: long + "a,1,inf,,A,1", want: "the lower bound cannot be +Inf"},
		{text: long + "a,,,,A,1", want: "the cost is missing"},
		{text: long + "a,1,,,A,", want: `row "A" has no value`},
		{text: long + "a,1,,,,1", want: "names no row"},
		{text: long + "a,1,,,A,1|b,1,,,A,1|a,2,,,B,1", want: `line 4: candidate "a": the cost is given twice: as 1 on line 2, and as 2 here`},
		{text: long + "a,1,,,A,1|a,1,,,A,1", want: `the coefficient in row "A" is given twice`},
		{text: long + "a,1,,,A,1|,,,,B,1", options: skip, want: "line 3: the line names no candidate"},
		{text: "candidate,cost,A,B|a,4,5,1,", want: `if "4,5" is one number it needs quotes`},
		{text: `{"name":"s","coefficients":[{` + strings.Repeat(`"valu":1,`, 2*text.MaxProblems) + `}]}`, want: "each item of"},
		{text: long + "a,1,,,A,1,5", want: "needs quotes"},
		{text: long + `"a,1,,,A,1|b,1,,,A,1`, want: "line 2: a quote opens"},
		{text: long + `"a,1,,,A,1|"b",1,,,A,1`, want: "line 2: a quote opens"},
		{text: long + "a\x00b,1,,,A,1", options: skip, want: "NUL"},
		{text: long + strings.Repeat("a", text.MaxNameBytes+1) + ",1,,,A,1", want: "longer than the limit"},
		{text: long + "\xf5\xeb\xe5\xe1,1,,,A,2", want: "line 2: the text is not UTF-8"},
		{text: "candidate;cost|a;1,234", options: skip, want: `line 2: "1,234" is ambiguous: it may be 1.234 or 1234; name the decimal mark with --decimal`},
		{text: `candidate,cost|a,0.5|b,"1,234"`, want: `line 3: "1,234" is ambiguous`},
		{text: "candidate;cost|a;1.234|b;0,5", want: `"1.234" is ambiguous`},
		{text: "candidate;cost|a;0.5", options: Options{Decimal: "comma"}, want: "with the mark that --decimal gives"},
		{text: "candidate;cost|a;1,23,4", want: "not a number"},
		{text: long, options: Options{Decimal: "dot", Profit: "yes", Encoding: "morse"}, want: "--encoding must be"},
		{text: "\xd0\xcf\x11\xe0", want: ".xls"},

		{text: `{"name":"a","coefficients":{"A":1}}`, want: "the cost is missing"},
		{text: `{"name":"a"}`, want: "the cost is missing"},
		{text: `{"name":"a","cost":1,"cost":2}`, want: "given twice"},
		{text: `{"name":"a","cost":1,"coefficients":{"A":1,"A":1}}`, want: "given twice"},
		{text: `{"name":"a","cost":1,"coefficients":{"A":null}}`, want: `"null" is not a number`},
		{text: `{"name":"a","cost":1,"coefficients":3}`, want: "must be an object"},
		{text: `{"name":"a","cost":1,"uper":3}`, want: `did you mean "upper"?`},
		{text: `{"name":"a","cost":1,"LABOUR":3}`, want: `unknown key "LABOUR"`},
		{text: `{"name":"a","cost":1,"rhs":{"A":1}}`, want: `put the column in "add_columns"`},
		{text: `{"name":"a","drop_rows":["A"]}`, want: `unknown key "drop_rows"`},
		{text: `{"name":["a"],"cost":1}`, want: "must be a string"},
		{text: `[{"name":"a","cost":1}|{"name":"b","cost":1}]`, options: skip, want: "line 2: bad JSON: expected a comma"},
		{text: `{"name":"a","note":` + strings.Repeat("[", 1000), want: "nested deeper"},
		{text: `{"name":"s","costs":{"yy":1}}`, want: `unknown column "yy"; did you mean "y"?`},
		{text: `{"name":"s","rhs":{"A":1e30}}`, want: `the right-hand side of row "A" cannot be 1e+30`},
		{text: `{"name":"s","bounds":{"y":{"lower":3,"upper":2}}}`, want: "crossed bounds"},
		{text: `{"name":"s","bounds":{"y":{}}}`, want: "neither a lower nor an upper"},
		{text: `{"name":"s","add_rows":[{"name":"R","lower":3,"upper":2}]}`, want: "crossed bounds"},
		{text: `{"name":"s","add_rows":[{"name":"A","upper":2}]}`, want: "the model already has it"},
		{text: `{"name":"s","add_rows":[{"name":"R"}],"rhs":{"R":1}}`, want: "belongs where the row is added"},
		{text: `{"name":"s","add_columns":[{"name":"x","cost":2}]}`, want: "the model already has it"},
		{text: `{"name":"s","add_columns":[{"name":"n","cost":2},{"name":"n","cost":2}]}`, want: "added twice"},
		{text: `{"name":"s","add_columns":[{"name":"n"}]}`, want: `the cost of column "n" is missing`},
		{text: `{"name":"s","coefficients":[{"row":"A","value":1}]}`, want: "needs a row, a column and a value"},
		{text: scenario + "s,drop,x,,,,,", want: `unknown change "drop"`},
		{text: scenario + "s,rhs,,,,7,A,1", want: `"upper" has no meaning where the change is "rhs"`},
		{text: scenario + "s,bounds,x,,,,,", want: "neither a lower nor an upper"},
		{text: scenario + "s,,,,,,A,1", want: "the cost is missing"},
	}
}

func TestRefusedCandidates(t *testing.T) { testRefused(t, plan, refusedCases()) }

func testRefused(t *testing.T, base string, all []candidateCase) {
	m := mustReadBase(t, inputtest.Lines(base))
	for _, c := range all {
		t.Run(c.want, func(t *testing.T) {
			_, err := Read(t.Context(), "file", strings.NewReader(inputtest.Lines(c.text)), m, c.options)
			inputtest.WantRefusal(t, err, c.want)
		})
	}
}

func TestProblemsAreListedTogether(t *testing.T) {
	m := mustReadBase(t, inputtest.Lines(plan))
	for faulty, more := range map[int]bool{text.MaxProblems: false, text.MaxProblems + 1: true, 1000: true} {
		raw := long
		for k := range faulty {
			// One kind shows in its line, the other only when the candidate is put together.
			raw += fmt.Sprintf([]string{"c%d,1,,,nowhere,1|", "c%d,1,2,1,A,1|"}[k%2], k)
		}
		_, err := Read(t.Context(), "file", strings.NewReader(inputtest.Lines(raw)), m, Options{})
		bad, ok := errors.AsType[*text.Error](err)
		if !ok || len(bad.Problems) != text.MaxProblems || bad.More != more ||
			!slices.IsSortedFunc(bad.Problems, func(p, q text.Problem) int { return p.Line - q.Line }) {
			t.Errorf("%d faults gave %v", faulty, err)
		}
	}
}

// manyCandidates returns lines of the long layout, three for each candidate.
func manyCandidates(n int) []string {
	var rows []string
	for k := range n {
		for i, row := range []string{"A", "B", "LABOUR"} {
			rows = append(rows, fmt.Sprintf("c%d,%d,,100,%s,%d.5\n", k, k, row, k+i))
		}
	}
	return rows
}

func TestScatteredLinesBeyondMemory(t *testing.T) {
	const n = 100_000 // enough for two runs, and for both spools to move to files
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	m, rows := mustReadBase(t, inputtest.Lines(plan)), manyCandidates(n)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	c, err := Read(t.Context(), "file", strings.NewReader(inputtest.Lines(long)+strings.Join(rows, "")), m, Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	if left, _ := os.ReadDir(folder); len(left) > 0 || c.Len() != n {
		t.Fatalf("%d candidates, and a kill would leave %v", c.Len(), left)
	}
	seen := map[string]bool{}
	for change, err := range c.All() {
		if err != nil {
			t.Fatal(err)
		}
		for seen[rows[0][:strings.IndexByte(rows[0], ',')]] {
			rows = rows[1:]
		}
		seen[change.Name] = true
		if p := change.Plain(); !strings.HasPrefix(rows[0], fmt.Sprintf("%s,%.0f,", p.Name, p.Cost)) || len(p.Entries) != 3 || p.Entries[2].Value != p.Cost+2.5 {
			t.Fatalf("got %s where %q comes first", describe(m, change), rows[0])
		}
	}
}

func TestFailuresAreNotBadInput(t *testing.T) {
	m := mustReadBase(t, inputtest.Lines(plan))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(cancelled, "file", strings.NewReader(inputtest.Lines(long)), m, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled read gave %v", err)
	}
	// An unexpected end of the source must not pass for the end of the file.
	for _, start := range []string{inputtest.Lines(long + "a,1,,,A,1|"), inputtest.Gzipped(inputtest.Lines(long))[:20]} {
		_, err := Read(t.Context(), "file", io.MultiReader(strings.NewReader(start), iotest.ErrReader(io.ErrUnexpectedEOF)), m, Options{})
		if !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("a failed read gave %v", err)
		}
	}
	rows := func(yield func([]string, error) bool) { yield(nil, io.ErrClosedPipe) }
	if _, err := ReadTable(t.Context(), "table", []string{"candidate", "cost"}, rows, m, Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed query gave %v", err)
	}
}

func BenchmarkReadCandidates(b *testing.B) {
	m := mustReadBase(b, inputtest.Lines(plan))
	for _, n := range []int{100_000, 1_000_000} {
		text := inputtest.Lines(long) + strings.Join(manyCandidates(n), "")
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				c, err := Read(b.Context(), "file", strings.NewReader(text), m, Options{})
				if err != nil {
					b.Fatal(err)
				}
				c.Close()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/candidate")
		})
	}
}
