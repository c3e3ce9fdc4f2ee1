package report

import (
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// ranked returns the candidates of a CSV, in order.
func ranked(t *testing.T, heading Heading, options Options, results ...result) string {
	t.Helper()
	options.Format = CSV
	var names []string
	for _, record := range records(t, render(t, heading, options, results...)) {
		names = append(names, record[0])
	}
	return strings.Join(names, " ")
}

func TestTopRanksInEitherSense(t *testing.T) {
	results := []result{
		{Candidate: "invalid", Status: lp.Invalid}, {Candidate: "infeasible", Status: lp.Infeasible},
		changed("z", 0), changed("down", -2), changed("a", 0), changed("up", 3), {Candidate: "unbounded", Status: lp.Unbounded},
	}
	for maximize, order := range map[bool]string{true: "unbounded up z a down infeasible invalid", false: "unbounded down z a up infeasible invalid"} {
		for top := 1; top <= len(results)+1; top++ {
			var got []string
			for _, record := range records(t, render(t, Heading{Maximize: maximize}, Options{Format: CSV, Top: top}, results...)) {
				got = append(got, record[0])
			}
			if want := strings.Fields(order)[:min(top, len(results))]; !slices.Equal(got, want) {
				t.Errorf("maximize %v: %v, want %v", maximize, got, want)
			}
		}
	}
}

func TestTableSumsUpAllResults(t *testing.T) {
	alarm := changed("alarm", 0)
	alarm.Branch, alarm.Iterations, alarm.ReducedCost = sensitivity.DualShift, 0, sensitivity.Some(2.0)
	got := render(t, Heading{Base: "plan", Maximize: true, BaseObjective: 100, Candidates: 6}, Options{Top: 2},
		changed("rye", 2), alarm, changed("호밀", 1234.5), changed("duty", -1), result{Candidate: "oat", Status: lp.Failed, Message: "too slow"})
	want := `Base plan (maximise): objective 100

rank  candidate  status     change  objective  reduced cost  branch      iterations
   1  호밀       optimal  +1,234.5    1,334.5       308.625  warm_start           5
   2  rye        optimal        +2        102           0.5  warm_start           5
… and 3 more: --top shows up to 20,000, and --format csv all.

oat (failed): too slow

6 candidates: 2 better, 1 unchanged (1 false alarm), 1 worse, 1 failed, 1 without a result.

branch      candidates  share  mean iterations
dual_shift           1  20.0%              0.0
warm_start           3  60.0%              5.0
`
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestWorstFirst(t *testing.T) {
	got := ranked(t, Heading{Maximize: true}, Options{Top: 9, Worst: true}, everyOutcome()...)
	if want := "order quota spelt far near overtime rye resale oat"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}

func TestRoundingDoesNotOrderTies(t *testing.T) {
	results := []result{changed("a", 96), changed("b", 96+1e-9), changed("c", 96-1e-9), changed("more", 96.001)}
	for worst, want := range map[bool]string{false: "more a b", true: "a b c"} {
		if got := ranked(t, Heading{Maximize: true}, Options{Top: 3, Worst: worst}, results...); got != want {
			t.Errorf("worst %v: %s, want %s", worst, got, want)
		}
	}
}

func TestLongTableShowsLossesAndFewZeros(t *testing.T) {
	results := append(knockouts(), changed("gain", 1), result{Candidate: "lethal", Status: lp.Infeasible, Message: "no glucose"})
	table := squeezed(render(t, Heading{Maximize: true}, Options{}, results...))
	wantInOrder(t, table, "1 gain optimal +1", "4 knockout-8 optimal 0", "… 97 unchanged, 8 worse 110 knockout-25 optimal -2.5", "201 knockout-298",
		"202 knockout-0 optimal -100", "204 knockout-6", "… 97 worse 302 lethal infeasible", "… and 202 more", "no glucose")
	table = squeezed(render(t, Heading{Maximize: true}, Options{Worst: true}, results...))
	wantInOrder(t, table, "1 lethal infeasible", "2 knockout-0 optimal -100", "… 97 worse 102 knockout-298", "… 8 worse 202 knockout-2 optimal 0", "302 gain")
}

func TestTableCarriesWarningsUnlessJustShown(t *testing.T) {
	heading := Heading{Warnings: []string{"2 integer columns were relaxed"}}
	wantParts(t, render(t, heading, Options{}), "Warning: 2 integer columns")
	wantNone(t, render(t, heading, Options{Terminal: true}), "Warning")
}
