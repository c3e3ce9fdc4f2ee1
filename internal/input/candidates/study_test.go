package candidates

import (
	"fmt"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/lp"
)

func mustReadOne(t *testing.T, m *lp.Model, file string, o Options) *lp.Change {
	t.Helper()
	list, err := Read(t.Context(), "file", strings.NewReader(inputtest.Lines(file)), m, o)
	inputtest.Must(t, err)
	defer list.Close()
	for change, err := range list.All() {
		inputtest.Must(t, err)
		return change
	}
	t.Fatal("the list is empty")
	return nil
}

func TestCases(t *testing.T) {
	m := mustReadBase(t, inputtest.Lines(plan))
	const want = "today{} 1; dear{costs 2 x 2 y} 0.5; short{rhs 3 B} 0; "
	for _, file := range []string{
		`{"name":"today"}|{"name":"dear","weight":0.5,"costs":{"*":{"times":2}}}|{"case":"short","weight":0,"rhs":{"B":3}}`,
		"case,weight,change,column,row,value|today,,,,,|dear,50%,cost,x,,times 2|short,,rhs,,B,3|dear,0.5,cost,y,,2|short,0,,,,|Total,1,,,,",
		"Scenario;Probability;Change;Column;Row;Value;Times|today|dear;0,5;cost;*;;;2|short;0;rhs;;B;3;",
	} {
		all, warnings, err := ReadCases(t.Context(), "file", strings.NewReader(inputtest.Lines(file)), m, Options{})
		inputtest.Must(t, err)
		got := ""
		for _, c := range all {
			got += fmt.Sprint(describe(m, c), " ", c.Weight, "; ")
		}
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		inputtest.WantWarning(t, warnings, "file: 1 of 3 cases gave no weight")
	}
	var many strings.Builder
	for k := range maxCases + 1 {
		fmt.Fprintf(&many, `{"name":"c%d"}|`, k)
	}
	for file, want := range map[string]string{
		"":                                     "there are no cases",
		many.String():                          "more cases than the limit",
		`{"name":"a","weight":-1}`:             `line 1: case "a": the weight must be a finite number that is not negative`,
		`{"name":"a","weight":0}`:              "all the weights are zero",
		`{"name":"a","wieght":2}`:              `did you mean "weight"?`,
		`{"name":"a"}|{"name":"a"}`:            "the name is repeated",
		`{"name":"a","rhs":{"Z":1}}`:           `unknown row "Z"`,
		"case,weight,change|a,1,|a,2,":         "the weight is given twice",
		"case,weight,row,value|a,1,A,2|b,1,A,": `the header has no column "change"`,
	} {
		_, _, err := ReadCases(t.Context(), "file", strings.NewReader(inputtest.Lines(file)), m, Options{SkipInvalid: true})
		inputtest.WantRefusal(t, err, want)
	}
}

func TestMeasures(t *testing.T) {
	m := mustReadBase(t, "max coal1 + coal2 + gas\nend")
	for _, file := range []string{
		`{"name":"co2","coefficients":{"gas":0.4,"coal*":0.9}}|{"name":"fuel","coefficients":{"gas":1}}`,
		"measure,column,value|co2,coal*,0.9|fuel,gas,1|co2,gas,40%",
		"Emissions|Name;Weight;Column;Note|co2;0,9;*;all|co2;0,4;gas;|fuel;1;gas;",
		"measure,coal*,Gas (t)|co2,0.9,0.4|fuel,-,1",
	} {
		all, warnings, err := ReadMeasures(t.Context(), "file", strings.NewReader(inputtest.Lines(file)), m, Options{Cost: "negate"})
		inputtest.Must(t, err)
		if got := fmt.Sprint(all); got != "[{co2 [{0 0.9} {1 0.9} {2 0.4}]} {fuel [{2 1}]}]" {
			t.Errorf("%s gave %s", file, got)
		}
		inputtest.WantWarning(t, warnings, "")
	}
	for file, want := range map[string]string{
		`{"name":"a"}`:                                    `measure "a": it has no coefficients`,
		`{"name":"a","coefficients":{"oil*":1}}`:          `no column matches "oil*"`,
		`{"name":"a","coefficients":{"gas":{"times":2}}}`: "no old value",
		`{"name":"a","costs":{"gas":2}}`:                  `unknown key "costs"`,
		"measure,column,value|a,gas,1|a,gas,1":            `line 3: measure "a": the coefficient of column "gas" is given twice`,
		"measure,gas,caol1|a,1,1":                         `did you mean "coal1"?`,
		"measure,oil|a,1":                                 "a header is like measure,column,value",
	} {
		_, _, err := ReadMeasures(t.Context(), "file", strings.NewReader(inputtest.Lines(file)), m, Options{})
		inputtest.WantRefusal(t, err, want)
	}
}

func TestInvestmentAndFixedCost(t *testing.T) {
	m, choosing := mustReadBase(t, inputtest.Lines(plan)), Options{Choosing: true}
	for _, file := range []string{
		`{"name":"a","cost":1,"investment":5,"fixed_cost":2}`,
		`{"name":"a","add_columns":[{"name":"n","cost":1}],"investment":5,"fixed_cost":2}`,
		"candidate,cost,Investment (EUR),Fixed cost,A|a,1,5,2,1",
		"candidate,cost,row,value,investment,fixed_cost|a,1,A,1,5,|a,1,B,1,5,2",
		"candidate,change,column,cost,investment,fixed_cost|b,,,1,,|b,add_column,n,1,5,|b,,,,,2",
	} {
		if c := mustReadOne(t, m, file, choosing); c.Investment != 5 || c.FixedCost != 2 {
			t.Errorf("%s gave %+v", file, c)
		}
		if c := mustReadOne(t, m, file, Options{}); c.Investment != 0 || c.FixedCost != 0 {
			t.Errorf("without choosing, %s gave %+v", file, c)
		}
	}
	testAccepted(t, plan, []candidateCase{{"ignored whatever it holds", "candidate,cost,investment|a,1,soon", Options{}, "a 1 [0,]", ""}})
	testRefused(t, plan, []candidateCase{
		{text: "candidate,cost,investment|a,1,soon", options: choosing, want: `the investment: "soon" is not a number`},
		{text: "candidate,cost,fixed_cost|a,1,-2", options: choosing, want: "not negative"},
		{text: "candidate,cost,invesment,row,value|a,1,2,A,1", options: choosing, want: `did you mean "investment"?`},
		{text: `{"name":"s","add_columns":[{"name":"n","cost":1,"investment":1}]}`, options: choosing, want: `unknown key "investment"`},
	})

	const withRow = "min x|st| investment: x >= 1|end"
	testAccepted(t, withRow, []candidateCase{
		{"a row of that name", "candidate,cost,Investment|a,1,2", Options{}, "a 1 [0,] 2 investment", ""},
		{"a row of that name, when choosing", "candidate,cost,investment|a,1,2", choosing, "a 1 [0,] 2 investment", "read as the model's row"},
	})
	if c := mustReadOne(t, mustReadBase(t, inputtest.Lines(withRow)), "candidate,cost,Investment,investment|a,1,5,2", choosing); c.Investment != 5 || c.Columns[0].Entries[0].Value != 2 {
		t.Errorf("the row and the field gave %+v", c)
	}
}

func TestMessagesCountTheRowsOfATable(t *testing.T) {
	rows := func(yield func([]string, error) bool) {
		_ = yield([]string{"a", "1"}, nil) && yield([]string{"a", "2"}, nil)
	}
	_, err := ReadTable(t.Context(), "ideas", []string{"candidate", "cost"}, rows, mustReadBase(t, inputtest.Lines(plan)), Options{})
	inputtest.WantRefusal(t, err, `ideas, row 2: candidate "a": the name is repeated: row 1 already has it`)
}
