package report

import (
	"strings"
	"testing"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

var studyHeading = Heading{
	Base: "plan", BaseObjective: 90, Candidates: 3, Watched: []string{"row:CO2", `a "mix", b`},
	Cases: []cases.Outcome{
		{Name: "cheap", Weight: 3, Status: lp.Optimal, Objective: 100, Watched: []float64{50, 1}},
		{Name: "drought", Weight: 4, Status: lp.Infeasible, Message: "no water"},
		{Name: "dear", Weight: 1, Status: lp.Optimal, Objective: 200, Watched: []float64{70, 1}},
	},
}

// studyResults belong to a minimisation: "risky" has the best single gain, and "steady" the best mean.
func studyResults() []result {
	under := func(k int, name string, change, co2 float64) result {
		r, c := changed(name, change), studyHeading.Cases[k]
		r.Case, r.Watched = c.Name, []sensitivity.Reading{{Value: c.Watched[0] + co2, Base: c.Watched[0]}, {Value: 1, Base: 1}}
		return r
	}
	return []result{
		under(0, "risky", 4, 8), under(2, "risky", -20, 0),
		under(0, "brittle", -50, 0), {Candidate: "brittle", Case: "dear", Status: lp.Infeasible, Message: "too much"},
		under(0, "steady", -8, -4), under(2, "steady", -4, -8),
	}
}

func TestStudyFieldsFollowTheReleasedOnes(t *testing.T) {
	lines := strings.Split(render(t, studyHeading, Options{Format: CSV}, studyResults()...), "\n")
	objects := strings.Split(render(t, studyHeading, Options{Format: JSONL}, studyResults()...), "\n")
	for line, want := range map[string]string{
		lines[0]: `break_even_cost,case,base:row:CO2,"base:a ""mix"", b",change:row:CO2,"change:a ""mix"", b",row:CO2,"a ""mix"", b"`,
		lines[1]: ",cheap,50,1,8,0,58,1",
		lines[4]: "too much,,dear,,,,,,",
		objects[0]: `"case":"cheap","watched":{"row:CO2":58,"a \"mix\", b":1},` +
			`"watched_change":{"row:CO2":8,"a \"mix\", b":0},"watched_base":{"row:CO2":50,"a \"mix\", b":1}}`,
		objects[3]: `"watched_base":{"row:CO2":null,"a \"mix\", b":null}}`,
	} {
		if !strings.HasSuffix(line, want) {
			t.Errorf("%s\ndoes not end with\n%s", line, want)
		}
	}
}

func TestCasesRankByTheMean(t *testing.T) {
	if got, want := ranked(t, studyHeading, Options{Top: 2}, studyResults()...), "steady steady risky risky"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
	table := squeezed(render(t, studyHeading, Options{}, studyResults()...))
	wantInOrder(t, table, "cheap 75% 100 50 1 dear 25% 200 70 1", "1 steady optimal +4 +7 +8 dear cheap 50 (-5) 1",
		"2 risky optimal -4 +2 +20 cheap dear 61 (+6)", "3 brittle infeasible infeasible infeasible +50", "brittle (infeasible under dear): too much",
		"3 candidates, on the mean of 2 cases: 2 better, 1 infeasible.")
	page := pageText(t, studyHeading, studyResults()...)
	wantInOrder(t, page, "steady gains the most on the mean of the cases: 7", "1 steady +7 +4 +8 dear 50 (-5)", "2 risky +2 -4 +20 cheap",
		"brittle dear too much", "cheap 100 75% 2 1 +50 brittle", "row:CO2 50 to 70 2 -8 steady (dear) +8 risky (cheap)")
	sheet := sheetText(t, openWorkbook(t, render(t, studyHeading, Options{Format: Workbook}, studyResults()...)), "ranking")
	wantInOrder(t, sheet, "cheap 0.75 100", "1 steady better 4 7 8 dear cheap 50 -5")
	for _, text := range []string{table, page, sheet} {
		if strings.Count(text, "drought") != 1 || !strings.Contains(text, "no water") {
			t.Errorf("the case without an optimum is not reported once in %s", text)
		}
	}
}

func TestACandidateThatLacksACaseIsNotRanked(t *testing.T) {
	table := render(t, studyHeading, Options{}, studyResults()[1:]...)
	wantParts(t, table, "1 better, 1 infeasible, 1 without a result")
	wantNone(t, table, "risky")
}

func TestWatchedValuesWithoutCases(t *testing.T) {
	heading := Heading{Watched: []string{"co2"}, Cases: []cases.Outcome{{Weight: 1, Status: lp.Optimal, Watched: []float64{50}}}}
	r := changed("wind", -2)
	r.Watched = []sensitivity.Reading{{Value: 45, Base: 50}}
	wantParts(t, render(t, heading, Options{Format: CSV}, r), "break_even_cost,base:co2,change:co2,co2\n", ",50,-5,45\n")
	wantInOrder(t, render(t, heading, Options{}, r), "Watched in the base: co2 50", "45 (-5)")
	wantInOrder(t, pageText(t, heading, r), "wind 2", "45 (-5)", "co2 50 1 -5 wind")
}
