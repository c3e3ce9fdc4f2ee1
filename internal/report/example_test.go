package report_test

import (
	"fmt"
	"os"

	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
)

func ExampleNewWriter() {
	table := report.NewWriter(os.Stdout, report.Heading{Base: "plan", BaseObjective: 100}, report.Options{Format: report.Table})
	for name, change := range map[string]float64{"quota": 4, "wind": -12.5} {
		result := sensitivity.Result{
			Candidate: name, Status: lp.Optimal, Branch: sensitivity.WarmStart, Iterations: 3,
			Objective: sensitivity.Some(100 + change), ObjectiveChange: sensitivity.Some(change),
		}
		if err := table.Write(&result); err != nil {
			fmt.Println(err)
		}
	}
	if err := table.Close(); err != nil {
		fmt.Println(err)
	}
	// Output:
	// Base plan (minimise): objective 100
	//
	// rank  candidate  status   change  objective  branch      iterations
	//    1  wind       optimal   -12.5       87.5  warm_start           3
	//    2  quota      optimal      +4        104  warm_start           3
	//
	// 2 candidates: 1 better, 1 worse.
	//
	// branch      candidates   share  mean iterations
	// warm_start           2  100.0%              3.0
}
